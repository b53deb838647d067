//! The trains' part of a cycle: each moves, and at its end each looks ahead.

use super::Simulation;
use crate::scenario::Stepping;
use crate::train::{Train, View};
use crate::units::{Speed, Time};

impl Simulation<'_> {
    pub(super) fn move_trains(&mut self) {
        let (now, mut stepped, mut done) = (self.log.now, false, false);
        for index in 0..self.trains.len() {
            if !self.is_due(self.trains[index].wakes) {
                continue;
            }
            let (train, footfalls) = (&mut self.trains[index], self.footfalls.len());
            let was = (train.body.speed > Speed::ZERO, train.call, train.leaves);
            let view = View { layout: self.layout, field: &self.field, now, others: [&[], &[]] };
            train.step(view, &mut self.log, &mut self.footfalls);
            (train.wakes, stepped) = (now, true);
            done |= train.is_done(now);
            let moving = train.body.speed > Speed::ZERO;
            if moving || was.0 {
                self.alive_until = self.alive_until.max(now);
            }
            if let Some(dispatcher) = &mut self.dispatcher
                && (self.footfalls.len() > footfalls || was != (moving, train.call, train.leaves))
            {
                dispatcher.hear(train, now);
            }
        }
        if stepped {
            self.monitor.watch_trains(&self.trains, &self.log);
            if done {
                self.take_off_finished();
            }
            self.shunt();
        }
    }

    /// Brings every train that is running on by itself up to this second.
    pub(super) fn catch_up(&mut self) {
        self.trains.iter_mut().for_each(|train| train.catch_up(self.log.now));
    }

    /// Lets each engineman see what has changed, and finds when his train next needs a cycle.
    pub(super) fn look_ahead(&mut self) {
        let now = self.log.now;
        self.trains_wake = Time::UNLIMITED;
        for index in 0..self.trains.len() {
            let must_look = self.trains[index].must_look(now);
            if must_look {
                self.trains[index].catch_up(now);
                let was_wary = self.trains[index].is_wary();
                self.look(index, was_wary);
                if !was_wary && self.trains[index].is_wary() {
                    self.look(index, true);
                }
            }
            let train = &mut self.trains[index];
            match self.stepping {
                Stepping::SkipIdle if must_look || train.wakes <= now => {
                    train.run_ahead(self.layout, self.monitor.leeway(train), self.log.detailed)
                }
                Stepping::SkipIdle => {}
                Stepping::EveryCycle => train.wakes = now,
            }
            self.trains_wake = self.trains_wake.min(train.wakes);
        }
    }

    /// Only a wary engineman has to be shown the other trains.
    fn look(&mut self, index: usize, at_trains: bool) {
        if at_trains {
            self.catch_up();
        }
        let (before, rest) = self.trains.split_at_mut(index);
        if let Some((train, after)) = rest.split_first_mut() {
            let others: [&[Train]; 2] = if at_trains { [before, after] } else { [&[], &[]] };
            train.look(View { layout: self.layout, field: &self.field, now: self.log.now, others });
        }
    }
}
