//! The automatic dispatcher.
//!
//! It always holds a complete plan: a way over the line for every train on its
//! sheet, and an order of trains for every track and control point. It gives a
//! train a route only in its turn, and adopts a new plan only when a forecast
//! has run every train to its end. `docs/dispatcher.md` shows why this cannot
//! deadlock.

mod forecast;
mod itinerary;
mod running;
mod search;
mod sheet;

use crate::event::Log;
use crate::ids::{TrackId, TrainId};
use crate::layout::Layout;
use crate::office::{Office, Operator};
use crate::train::{Train, Working};
use crate::units::{Direction, Distance, Speed, Time};
pub(crate) use itinerary::Itinerary;
use sheet::{Entry, Sheet};

/// How long before it is ready a train comes on the sheet.
pub(crate) const NOTICE: Time = Time::minutes(45);
/// How often the plan is reconsidered.
const REVIEW: Time = Time::minutes(1);

/// What the dispatcher hears of a train when it starts, stops or changes circuits.
#[derive(Clone, Copy, Debug)]
struct Report {
    head: Distance,
    speed: Speed,
    time: Time,
    call: usize,
    leaves: Option<Time>,
}

pub(crate) struct Dispatcher<'a> {
    sheet: Sheet<'a>,
    superior: Option<Direction>,
    next_review: Time,
}

impl<'a> Dispatcher<'a> {
    pub fn new(layout: &'a Layout, superior: Option<Direction>) -> Self {
        Self { sheet: Sheet::new(layout), superior, next_review: Time::ZERO }
    }

    /// When it next has something to do, if no train is on the line.
    pub fn wakes_at(&self) -> Time {
        let due = self.sheet.entries.iter().filter_map(Entry::next_due).min();
        due.map_or(Time::UNLIMITED, |due| due.min(self.next_review))
    }

    /// Puts a train on the sheet, behind every other.
    pub fn expect(&mut self, train: TrainId, working: &'a Working, now: Time) {
        let superior = self.superior == Some(working.direction);
        self.sheet.add(train, working, i64::from(working.consist.priority) * if superior { 11 } else { 10 });
        self.next_review = now;
    }

    pub fn hear(&mut self, train: &Train, now: Time) {
        let report = Report {
            head: train.body.head,
            speed: train.body.speed,
            time: now,
            call: train.call,
            leaves: train.leaves,
        };
        self.sheet.note(train.id, report);
    }

    pub fn strike_off(&mut self, train: TrainId) {
        self.sheet.remove(train);
    }

    /// The train for which this one was last kept from its next route.
    pub fn holding_for(&self, train: TrainId) -> Option<TrainId> {
        let entry = self.sheet.entries.iter().find(|entry| entry.train == train)?;
        entry.held.iter().rfind(|&&(step, _)| step == entry.passed).map(|&(_, other)| other)
    }

    /// Gives out the routes that are due, and returns a train that may now be
    /// put on the track at its first station.
    pub fn work(
        &mut self,
        operator: &mut Operator,
        office: &mut Office,
        log: &mut Log,
    ) -> Option<(TrainId, TrackId, Distance)> {
        if log.now >= self.next_review && !self.sheet.entries.is_empty() {
            self.sheet.review(log.now);
            self.next_review = log.now + REVIEW;
        }
        let layout = self.sheet.layout;
        for entry in &mut self.sheet.entries {
            while let Some(&step) = entry.way.steps[..entry.granted].get(entry.passed)
                && entry
                    .report
                    .is_some_and(|report| report.head > layout.routes[step.route].span.start(entry.working.direction))
            {
                entry.passed += 1;
                if let Some(point) = step.point {
                    operator.finish(point, office, log);
                }
            }
        }
        let mut entering = None;
        for index in 0..self.sheet.entries.len() {
            while self.sheet.entries[index].granted > 0 && self.sheet.grant(index, log) {}
            if entering.is_none() && self.sheet.entries[index].granted == 0 && self.sheet.grant(index, log) {
                let entry = &self.sheet.entries[index];
                entering = Some((entry.train, entry.way.origin, entry.way.places[0]));
            }
            let entry = &self.sheet.entries[index];
            for step in &entry.way.steps[entry.passed..entry.granted] {
                if let Some(point) = step.point.filter(|&point| !operator.is_busy_at(point)) {
                    operator.line(point, step.route, false);
                }
            }
        }
        entering
    }
}
