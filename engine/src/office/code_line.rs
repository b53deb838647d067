//! One pair of wires that carries one message at a time. Controls go first, in
//! the order given; field stations with news then take turns.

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
    approaches: u32,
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
    pub fn read(layout: &Layout, field: &Field, id: ControlPointId) -> Self {
        let point = &layout.control_points[id];
        let lying =
            |position| bits(point.switches.iter().map(|&switch| field.correspondence(switch) == Some(position)));
        Self {
            locking: field.route_locking(id),
            signal_clear: point.signals.iter().any(|&signal| field.shows_proceed(signal)),
            os_occupied: !field.os_section_clear(id),
            low_air: field.air_is_low(id),
            switches: [Position::Normal, Position::Reverse].map(lying),
            approaches: bits(point.signals.iter().map(|&signal| field.any_occupied(&layout.signals[signal].indicated))),
        }
    }

    pub fn switch_is(&self, place: usize, position: Position) -> bool {
        self.switches[position as usize] >> place & 1 == 1
    }

    pub fn approach_occupied(&self, place: usize) -> bool {
        self.approaches >> place & 1 == 1
    }
}

fn bits(flags: impl DoubleEndedIterator<Item = bool>) -> u32 {
    flags.rev().fold(0, |bits, flag| bits << 1 | u32::from(flag))
}

pub(super) struct CodeLine {
    controls: VecDeque<Control>,
    /// The message on the wires, what it says, and when it will have arrived.
    carrying: Option<(Message, Indications, Time)>,
    /// What each station last sent.
    sent: IndexVec<ControlPointId, Indications>,
    /// Whether any station may have news.
    polling: bool,
    next_station: usize,
}

impl CodeLine {
    pub fn new(sent: IndexVec<ControlPointId, Indications>) -> Self {
        Self { controls: VecDeque::new(), carrying: None, sent, polling: false, next_station: 0 }
    }

    pub fn send(&mut self, control: Control) {
        self.controls.push_back(control);
    }

    pub fn poll(&mut self) {
        self.polling = true;
    }

    pub fn is_idle(&self) -> bool {
        self.carrying.is_none() && self.controls.is_empty() && !self.polling
    }

    /// Starts the next message if the line is free, and returns one that has
    /// had its time on the wires by the end of this second.
    pub fn deliver(&mut self, layout: &Layout, field: &Field, now: Time) -> Option<(Message, Indications)> {
        if self.carrying.is_none() {
            let control = self.controls.pop_front().map(|control| (Message::Control(control), Indications::default()));
            let (message, indications) = control.or_else(|| self.next_indication(layout, field))?;
            self.carrying = Some((message, indications, now + layout.practice.code_time - Time::seconds(1)));
        }
        self.carrying.take_if(|(_, _, due)| *due <= now).map(|(message, indications, _)| (message, indications))
    }

    fn next_indication(&mut self, layout: &Layout, field: &Field) -> Option<(Message, Indications)> {
        if !self.polling {
            return None;
        }
        let stations = self.sent.len();
        for point in (0..stations).map(|step| ControlPointId::new((self.next_station + step) % stations)) {
            let indications = Indications::read(layout, field, point);
            if std::mem::replace(&mut self.sent[point], indications) != indications {
                self.next_station = point.index() + 1;
                return Some((Message::Indication(point), indications));
            }
        }
        self.polling = false;
        None
    }
}
