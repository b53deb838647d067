//! One second on the railway, and the choice of the next second to play.

use super::{Simulation, Stepping};
use crate::collections::LossyIndexSet;
use crate::control::Message;
use crate::signalling::Input;
use crate::units::Time;

impl Simulation<'_> {
    /// Plays the next second in which anything may happen, or `limit` if that comes first.
    pub(super) fn step(&mut self, limit: Time) {
        (self.log.now, self.horizon) = match self.stepping {
            Stepping::SkipIdle => {
                let wake = self.skip_idle(limit);
                (wake, wake)
            }
            Stepping::EveryCycle => {
                self.subscriptions.subscribe_to_all(LossyIndexSet::ALL);
                (self.log.now + Time::seconds(1), Time::UNLIMITED)
            }
        };
        self.cycle();
    }

    /// Moves the trains, runs the timers and the field, delivers a code, directs, and lets each engineman look ahead.
    pub(super) fn cycle(&mut self) {
        let now = self.log.now;
        if self.is_due(self.wheel.wakes) {
            self.move_trains();
        }
        if self.monitor.sees_trains_close() {
            self.catch_up();
            self.monitor.watch_gaps(&self.trains, now);
        }
        if self.is_due(self.timers.wakes) {
            while let Some(timer) = self.timers.take_expired(now) {
                self.field.apply(Input::Expired(timer));
            }
        }
        self.settle();
        if now >= self.duty_changes {
            self.change_duty();
        }
        if self.is_due(self.office.wakes()) {
            self.receive();
        }
        self.direct();
        if self.is_due(self.player.wakes) {
            self.catch_up();
            self.play();
            self.dirty = true;
            self.operator.wake_all();
        }
        if self.is_due(self.operator.wakes)
            && self.operator.work(self.horizon, &mut self.office, &mut self.log)
            && let Some(dispatcher) = &mut self.dispatcher
        {
            dispatcher.check_routes(now);
        }
        self.office.transmit(&self.field, now);
        if self.is_due(self.overdue_at) {
            self.find_overdue();
        }
        if !self.halted.is_empty() {
            self.note_halts();
        }
        if self.dirty || !self.moved.is_empty() {
            self.look_ahead();
        }
    }

    fn is_due(&self, wakes: Time) -> bool {
        wakes <= self.horizon
    }

    /// The next second that needs a cycle. Until then, indications that nobody is waiting for go over the code line.
    fn skip_idle(&mut self, limit: Time) -> Time {
        let wake = self.next_wake().min(limit);
        loop {
            let arrives = self.office.wakes().max(self.log.now + Time::seconds(1));
            if arrives >= wake || self.trains.is_empty() || !self.office.line_carries_an_indication() {
                return arrives.min(wake.max(self.log.now + Time::seconds(1)));
            }
            self.log.now = arrives;
            self.receive();
            if self.operator.wakes <= arrives {
                return arrives;
            }
            self.office.transmit(&self.field, arrives);
        }
    }

    #[inline(always)]
    fn receive(&mut self) {
        match self.office.receive(&mut self.log) {
            Some(Message::Control(control)) => self.input(Input::Control(control)),
            Some(Message::Indication(point)) => self.operator.notice(point, &self.office),
            None => {}
        }
    }

    /// The next second in which anything happens but that trains run on and the code line works.
    fn next_wake(&self) -> Time {
        let now = self.log.now;
        let mut wake = self.announces.min(self.player.wakes).min(self.duty_changes);
        wake = wake.min(self.operator.wakes);
        wake = self.dispatcher.iter().fold(wake, |wake, dispatcher| wake.min(dispatcher.wakes));
        wake = wake.min(self.wheel.wakes).min(self.timers.wakes);
        wake = wake.min(self.overdue_at);
        if self.monitor.sees_trains_close() { now } else { wake }
    }
}
