//! The field's timers that are running.

use crate::signalling::Timer;
use crate::units::Time;

pub(super) struct Timers {
    running: Vec<(Timer, Time)>,
    /// A script has stopped them for good.
    held: bool,
    /// When the first runs out.
    pub wakes: Time,
}

impl Timers {
    pub fn new() -> Self {
        Self { running: Vec::new(), held: false, wakes: Time::UNLIMITED }
    }

    pub fn are_still(&self) -> bool {
        self.running.is_empty()
    }

    pub fn hold(&mut self) {
        *self = Self { held: true, ..Self::new() };
    }

    /// Starts a timer, or starts it again.
    pub fn start(&mut self, timer: Timer, until: Time) {
        self.running.retain(|&(other, _)| other != timer);
        self.running.extend((!self.held).then_some((timer, until)));
        self.find_first();
    }

    /// Of those that have run out, the one that was started first.
    pub fn take_expired(&mut self, now: Time) -> Option<Timer> {
        let index = self.running.iter().position(|&(_, until)| until <= now)?;
        let (timer, _) = self.running.remove(index);
        self.find_first();
        Some(timer)
    }

    fn find_first(&mut self) {
        self.wakes = self.running.iter().fold(Time::UNLIMITED, |first, &(_, until)| first.min(until));
    }
}
