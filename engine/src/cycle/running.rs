//! The trains' part of a cycle: each moves, and at its end each looks ahead.

use super::Simulation;
use crate::scenario::Stepping;
use crate::train::{Sight, Stride, Train, View};
use crate::units::Time;

impl Simulation<'_> {
    /// Moves the trains that need this cycle, and finds when the first of the rest needs one.
    #[inline]
    pub(super) fn move_trains(&mut self) {
        let (now, horizon) = (self.log.now, self.horizon);
        let view = View { layout: self.layout, field: &self.field, now };
        let (mut rest_wake, mut done) = (Time::UNLIMITED, false);
        for (index, train) in self.trains.iter_mut().enumerate() {
            if train.wakes > horizon {
                rest_wake = rest_wake.min(train.wakes);
                continue;
            }
            self.moved.push(index);
            let stride = train.step(view, &mut self.log, &mut self.footfalls);
            train.wakes = now;
            if stride != Stride::Still {
                self.alive_until = self.alive_until.max(now);
            }
            if matches!(stride, Stride::Still | Stride::News) {
                done |= train.is_done(now);
                let status = &mut self.statuses[train.id];
                status.obstacle = train.held.map(|(obstacle, _)| obstacle);
                if status.obstacle.is_some() && !self.halted.contains(&train.id) {
                    self.halted.push(train.id);
                }
            }
            if self.on_the_lookout && matches!(stride, Stride::Passing | Stride::News) {
                self.noticed.push(index);
            }
            let reports = stride == Stride::News || stride == Stride::Passing && train.body.head >= train.reports_at;
            if reports && let Some(dispatcher) = &mut self.dispatcher {
                dispatcher.hear(train, &mut self.operator, &mut self.office, &mut self.log);
            }
        }
        self.trains_wake = rest_wake;
        if !self.footfalls.is_empty() {
            self.shunt();
        }
        for &index in &self.moved {
            self.monitor.watch_speed(&self.trains[index], now);
        }
        if !self.noticed.is_empty() {
            self.show_trains();
        }
        if done {
            self.take_off_finished();
        }
    }

    /// Shows the trains that have news to the enginemen who are running on sight.
    #[inline(never)]
    fn show_trains(&mut self) {
        self.on_the_lookout = self.trains.iter().any(Train::minds_trains);
        while let Some(index) = self.noticed.pop() {
            self.show(Sight::Train(self.trains[index].body.seen_from(self.layout)));
        }
    }

    /// Shows a change to every engineman.
    #[inline(always)]
    pub(super) fn show(&mut self, sight: Sight) {
        if matches!(sight, Sight::Aspect(signal) if !std::mem::take(&mut self.heeded[signal])) {
            return;
        }
        for (index, train) in self.trains.iter_mut().enumerate() {
            if train.notice(sight) {
                self.moved.push(index);
            }
        }
    }

    /// Brings every train that is running on by itself up to this second.
    pub(super) fn catch_up(&mut self) {
        self.trains.iter_mut().for_each(|train| train.catch_up(self.log.now));
    }

    /// Lets each engineman see what has changed, and finds when his train next needs a cycle.
    #[inline]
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
                self.look(index);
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

    /// Only an engineman who minds the other trains has to be shown them.
    fn look(&mut self, index: usize) {
        let (train, view) =
            (&mut self.trains[index], View { layout: self.layout, field: &self.field, now: self.log.now });
        train.catch_up(view.now);
        if !train.minds_trains() {
            train.look(view, [&[], &[]]);
        }
        if train.minds_trains() {
            // At a diamond he also judges trains on another line, which has other mileposts.
            let (layout, at) = (self.layout, train.body.milepost());
            let in_sight =
                |train: &&mut Train| !layout.diamonds.is_empty() || train.body.seen_from(layout).contains(at);
            self.trains.iter_mut().filter(in_sight).for_each(|train| train.catch_up(view.now));
            let (before, rest) = self.trains.split_at_mut(index);
            if let Some((train, after)) = rest.split_first_mut() {
                train.look(view, [before, after]);
            }
            self.on_the_lookout = true;
        }
        match self.trains[index].signals_heeded() {
            Some(signals) => signals.for_each(|signal| self.heeded[signal] = true),
            None => self.heeded.raw.fill(true),
        }
    }
}
