//! One pair of wires that carries one message at a time. Controls go first, in
//! the order given; field stations then report in the order in which they have news.

use std::collections::VecDeque;

use index_vec::IndexVec;

use crate::field::{Control, Field, RouteLocking};
use crate::ids::ControlPointId;
use crate::layout::{Layout, Position};
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    Control(Control),
    Indication(ControlPointId),
}

/// All that one field station reports. Switches and approaches are bits, in
/// the order of the control point's own lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Indications {
    pub locking: RouteLocking,
    pub signal_clear: bool,
    pub os_occupied: bool,
    pub low_air: bool,
    switches: [u32; 2],
    pub approaches: u32,
}

impl Default for Indications {
    fn default() -> Self {
        Self {
            locking: RouteLocking::Free,
            signal_clear: false,
            os_occupied: false,
            low_air: false,
            switches: [0; 2],
            approaches: 0,
        }
    }
}

impl Indications {
    #[inline(always)]
    pub fn read(layout: &Layout, field: &Field, id: ControlPointId) -> Self {
        let point = &layout.control_points[id];
        let (locking, os_occupied) = (field.route_locking(id), field.is_occupied(point.os_section));
        let signal_clear = locking.route().is_some_and(|route| field.shows_proceed(layout.routes[route].signal));
        let (mut normal, mut reverse, mut approaches) = (0, 0, 0);
        for (place, &switch) in point.switches.iter().enumerate() {
            let position = field.correspondence(switch);
            normal |= u32::from(position == Some(Position::Normal)) << place;
            reverse |= u32::from(position == Some(Position::Reverse)) << place;
        }
        for &(circuit, place) in &point.indicated {
            approaches |= u32::from(field.is_occupied(circuit)) << place;
        }
        Self {
            locking,
            signal_clear,
            os_occupied,
            low_air: field.air_is_low(id),
            switches: [normal, reverse],
            approaches,
        }
    }

    pub fn switch_is(&self, place: usize, position: Position) -> bool {
        self.switches[position as usize] >> place & 1 == 1
    }
}

/// A field station's end of the line.
struct Station {
    /// What it last sent, unless that was lost.
    sent: Option<Indications>,
    queued: bool,
}

pub(super) struct CodeLine {
    controls: VecDeque<Control>,
    /// The message on the wires, and when it will have arrived.
    pub carrying: Option<Message>,
    pub wakes: Time,
    stations: IndexVec<ControlPointId, Station>,
    /// The stations that may have news.
    news: VecDeque<ControlPointId>,
    /// No message starts while the line has failed.
    pub failed: bool,
    pub loses_the_next: bool,
}

impl CodeLine {
    pub fn new(sent: IndexVec<ControlPointId, Indications>) -> Self {
        Self {
            controls: VecDeque::new(),
            carrying: None,
            wakes: Time::UNLIMITED,
            stations: sent.into_iter().map(|sent| Station { sent: Some(sent), queued: false }).collect(),
            news: VecDeque::new(),
            failed: false,
            loses_the_next: false,
        }
    }

    pub fn send(&mut self, control: Control) {
        self.controls.push_back(control);
    }

    pub fn poll(&mut self, point: ControlPointId) {
        if !std::mem::replace(&mut self.stations[point].queued, true) {
            self.news.push_back(point);
        }
    }

    pub fn is_idle(&self) -> bool {
        self.carrying.is_none() && self.controls.is_empty() && self.news.is_empty()
    }

    /// The message that has had its time on the wires.
    pub fn deliver(&mut self, now: Time) -> Option<Message> {
        let message = self.carrying.take_if(|_| self.wakes <= now)?;
        self.wakes = Time::UNLIMITED;
        Some(message)
    }

    /// What a station's latest indication said.
    pub fn sent_by(&self, point: ControlPointId) -> Indications {
        self.stations[point].sent.unwrap_or_default()
    }

    /// A station repeats an indication that the office has not acknowledged. A lost control is gone.
    pub fn repeat(&mut self, message: Message) {
        if let Message::Indication(point) = message {
            self.stations[point].sent = None;
            self.poll(point);
        }
    }

    /// Starts the next message, if the line is free.
    #[inline(always)]
    pub fn start(&mut self, layout: &Layout, field: &Field, now: Time) {
        while self.carrying.is_none() && !self.is_idle() && !self.failed {
            self.take_next(layout, field, now);
        }
    }

    /// Starts the first control, or else gives the first station its turn. It may have nothing new to say.
    fn take_next(&mut self, layout: &Layout, field: &Field, now: Time) {
        if let Some(control) = self.controls.pop_front() {
            (self.carrying, self.wakes) = (Some(Message::Control(control)), now + layout.practice.code_time);
        } else if let Some(point) = self.news.pop_front() {
            let (station, indications) = (&mut self.stations[point], Indications::read(layout, field, point));
            station.queued = false;
            if station.sent != Some(indications) {
                station.sent = Some(indications);
                (self.carrying, self.wakes) = (Some(Message::Indication(point)), now + layout.practice.code_time);
            }
        }
    }
}
