//! One pair of wires that carries one message at a time. Controls go first, in
//! the order given; field stations then report in the order in which they have news.

use std::collections::VecDeque;

use index_vec::IndexVec;

use super::Message;
use super::station::{FieldStation, Indications};
use crate::ids::ControlPointId;
use crate::signalling::{Control, Field};
use crate::track::Layout;
use crate::units::Time;

pub(super) struct CodeLine {
    controls: VecDeque<Control>,
    /// The message on the wires, and when it will have arrived.
    pub carrying: Option<Message>,
    pub wakes: Time,
    stations: IndexVec<ControlPointId, FieldStation>,
    /// The stations that may have news.
    news: VecDeque<ControlPointId>,
    /// No message starts while the line has failed.
    pub failed: bool,
    pub loses_the_next: bool,
}

impl CodeLine {
    pub fn new(stations: IndexVec<ControlPointId, FieldStation>) -> Self {
        Self {
            controls: VecDeque::new(),
            carrying: None,
            wakes: Time::UNLIMITED,
            stations,
            news: VecDeque::new(),
            failed: false,
            loses_the_next: false,
        }
    }

    pub fn send(&mut self, control: Control) {
        self.controls.push_back(control);
    }

    /// Takes back those of the waiting controls that are no longer wanted.
    pub fn cancel(&mut self, is_unwanted: impl Fn(Control) -> bool) {
        self.controls.retain(|&control| !is_unwanted(control));
    }

    /// Takes a change in a circuit of one of its track lamps.
    pub fn poll_for_circuit(&mut self, point: ControlPointId, lamp: usize, occupied: bool) {
        self.stations[point].count_circuit(lamp, occupied);
        self.poll(point);
    }

    /// Takes a change at a control point.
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
        self.stations[point].sent
    }

    /// A station repeats an indication that the office has not acknowledged. A lost control is gone.
    pub fn repeat(&mut self, message: Message) {
        if let Message::Indication(point) = message {
            self.stations[point].repeats = true;
            self.poll(point);
        }
    }

    /// Starts the next message, if the line is free.
    pub fn start(&mut self, layout: &Layout, field: &Field, now: Time) {
        if self.carrying.is_none() && !self.is_idle() && !self.failed {
            self.take_next(layout, field, now);
        }
    }

    /// Starts the first control, or else the indication of the first station that has anything new to say.
    fn take_next(&mut self, layout: &Layout, field: &Field, now: Time) {
        let arrives = now + layout.practice.code_time;
        if let Some(control) = self.controls.pop_front() {
            (self.carrying, self.wakes) = (Some(Message::Control(control)), arrives);
            return;
        }
        while let Some(point) = self.news.pop_front() {
            if self.stations[point].report(layout, field, point) {
                (self.carrying, self.wakes) = (Some(Message::Indication(point)), arrives);
                return;
            }
        }
    }
}
