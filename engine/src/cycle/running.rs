//! The trains' part of a cycle: each moves, and at its end each looks ahead.

use super::Simulation;
use crate::scenario::Stepping;
use crate::train::{Sight, Train, View};
use crate::units::{Speed, Time};

impl Simulation<'_> {
    /// Moves the trains that need this cycle, and finds when the first of the rest needs one.
    pub(super) fn move_trains(&mut self) {
        self.trains_wake = Time::UNLIMITED;
        for (index, train) in self.trains.iter().enumerate() {
            if train.wakes <= self.horizon {
                self.moved.push(index);
            } else {
                self.trains_wake = self.trains_wake.min(train.wakes);
            }
        }
        let (now, mut done, mut noticeable) = (self.log.now, false, false);
        for &index in &self.moved {
            let (train, footfalls) = (&mut self.trains[index], self.footfalls.len());
            let was = (train.body.speed > Speed::ZERO, train.call, train.leaves);
            let head = train.body.head;
            train.step(
                View { layout: self.layout, field: &self.field, now, others: [&[], &[]] },
                &mut self.log,
                &mut self.footfalls,
            );
            train.wakes = now;
            done |= train.is_done(now);
            let moving = train.body.speed > Speed::ZERO;
            if moving || was.0 {
                self.alive_until = self.alive_until.max(now);
            }
            noticeable |= self.footfalls.len() > footfalls || moving != was.0 || !moving && train.body.head != head;
            if train.held.is_some() {
                self.halts_wake = now;
            }
            if let Some(dispatcher) = &mut self.dispatcher
                && (self.footfalls.len() > footfalls || was != (moving, train.call, train.leaves))
            {
                dispatcher.hear(train, now);
            }
        }
        self.monitor.watch_trains(&self.trains, &self.moved, &self.log);
        if done {
            self.take_off_finished();
        }
        if done || noticeable {
            self.show(Sight::Train);
        }
        self.shunt();
    }

    /// Shows a change to every engineman.
    #[inline]
    pub(super) fn show(&mut self, sight: Sight) {
        self.trains.iter_mut().for_each(|train| self.stirred |= train.notice(sight));
    }

    /// Brings every train that is running on by itself up to this second.
    pub(super) fn catch_up(&mut self) {
        self.trains.iter_mut().for_each(|train| train.catch_up(self.log.now));
    }

    /// Lets each engineman see what has changed, and finds when his train next needs a cycle.
    pub(super) fn look_ahead(&mut self) {
        if std::mem::take(&mut self.stirred) {
            self.moved.clear();
            self.moved.extend(0..self.trains.len());
            self.trains_wake = Time::UNLIMITED;
        }
        let now = self.log.now;
        for place in 0..self.moved.len() {
            let index = self.moved[place];
            let must_look = self.trains[index].must_look(now);
            if must_look {
                self.trains[index].catch_up(now);
                let minded = self.trains[index].minds_trains();
                self.look(index, minded);
                if !minded && self.trains[index].minds_trains() {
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
        self.moved.clear();
    }

    /// Only an engineman who minds them has to be shown the other trains.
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
