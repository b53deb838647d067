//! Trains coming onto the line, standing on it, and going off it.

use super::Simulation;
use crate::dispatcher::NOTICE;
use crate::event::{Change, Movement, Obstacle};
use crate::field::Reason;
use crate::ids::{TrackId, TrainId};
use crate::layout::Section;
use crate::train::{Order, Train};
use crate::units::{Distance, Time};

#[derive(Clone, Copy, Default)]
pub(super) struct Status {
    entered: bool,
    gone: bool,
    pub was_held: bool,
    /// The cause last logged for its present halt.
    halt: Option<(Obstacle, Option<TrainId>)>,
    /// An order given before it came on.
    pub order: Option<Order>,
}

impl Status {
    pub fn is_gone(&self) -> bool {
        self.gone
    }
}

impl Simulation<'_> {
    pub(super) fn train(&self, id: TrainId) -> Option<&Train<'_>> {
        self.trains.iter().find(|train| train.id == id)
    }

    /// Announces trains and puts them on the line.
    pub(super) fn direct(&mut self) {
        let (workings, now) = (&self.scenario.workings, self.log.now);
        while self.announcement(self.announced) <= now {
            let id = TrainId::new(self.announced);
            if let Some(dispatcher) = &mut self.dispatcher {
                dispatcher.expect(id, &workings[id], now);
            }
            self.announced += 1;
        }
        if let Some(dispatcher) = &mut self.dispatcher {
            if let Some((id, track, head)) = dispatcher.work(&mut self.operator, &mut self.office, &mut self.log) {
                self.enter(id, track, head);
            }
            return;
        }
        for id in (0..self.announced).map(TrainId::new) {
            if !self.statuses[id].entered
                && let Some((track, head)) = self.scenario.origin(&workings[id])
                && self.field.is_quiet(track)
                && self.occupant(track, id).is_none()
            {
                self.enter(id, track, head);
            }
        }
    }

    /// When the next train will be announced; now, if one is waiting to come on.
    pub(super) fn next_train_due(&self) -> Time {
        let waiting = self.waiting().map(|id| self.scenario.workings[id].ready);
        waiting.fold(self.announcement(self.announced), Time::min)
    }

    pub(super) fn take_off_finished(&mut self) {
        let now = self.log.now;
        for train in self.trains.extract_if(.., |train| train.is_done(now)) {
            train.record_position(&mut self.log);
            self.log.record(Change::Train(train.id, Movement::Leave));
            self.footfalls.extend(train.body.segments.iter().map(|&segment| (segment, false)));
            self.statuses[train.id].gone = true;
            if let Some(dispatcher) = &mut self.dispatcher {
                dispatcher.strike_off(train.id);
            }
        }
    }

    /// Logs each train that stands against its will, and each change of cause.
    pub(super) fn note_halts(&mut self) {
        for id in (0..self.announced).map(TrainId::new) {
            if self.statuses[id].gone {
                continue;
            }
            let halt = self.obstacle(id).map(|obstacle| (obstacle, self.blocker(id, obstacle)));
            let status = &mut self.statuses[id];
            let movement = match (std::mem::replace(&mut status.halt, halt), halt) {
                (None, Some((obstacle, other))) => Movement::Halt(obstacle, other),
                (Some(before), Some(cause)) if before != cause => Movement::Wait(cause.0, cause.1),
                (Some(_), None) => Movement::Start,
                _ => continue,
            };
            status.was_held = true;
            self.log.record(Change::Train(id, movement));
        }
    }

    /// Who has not finished, and why.
    pub(super) fn unfinished(&self) -> impl Iterator<Item = String> {
        self.statuses.iter_enumerated().filter(|(_, status)| !status.gone).map(|(id, status)| {
            let working = &self.scenario.workings[id];
            let last = working.calls.last().map_or("", |call| &call.name);
            let place = self
                .train(id)
                .map(|train| format!(" at milepost {:.2}", train.body.milepost().in_miles()))
                .unwrap_or_default();
            let cause = status
                .halt
                .map_or("waiting for orders".into(), |(obstacle, other)| self.scenario.hindrance(obstacle, other));
            let detail = match status.halt {
                Some((Obstacle::Signal(signal), _)) => {
                    format!(" ({})", self.scenario.reason(self.field.reason(signal)).0)
                }
                _ => String::new(),
            };
            format!("train {} did not reach {last}: it stands{place}, {cause}{detail}", working.name)
        })
    }

    fn announcement(&self, index: usize) -> Time {
        let notice = if self.dispatcher.is_some() { NOTICE } else { Time::ZERO };
        self.scenario.workings.get(index).map_or(Time::UNLIMITED, |working| working.ready - notice)
    }

    fn waiting(&self) -> impl Iterator<Item = TrainId> {
        (0..self.announced).map(TrainId::new).filter(|&id| !self.statuses[id].entered)
    }

    fn enter(&mut self, id: TrainId, track: TrackId, head: Distance) {
        let mut train = Train::enter(id, &self.scenario.workings[id], track, head, self.layout, &mut self.log);
        train.give(self.statuses[id].order.unwrap_or(Order::Proceed));
        self.footfalls.extend(train.body.segments.iter().map(|&segment| (segment, true)));
        if let Some(dispatcher) = &mut self.dispatcher {
            dispatcher.hear(&train, self.log.now);
        }
        self.statuses[id].entered = true;
        self.alive_until = self.alive_until.max(self.log.now);
        self.trains.push(train);
        self.shunt();
        self.settle();
    }

    fn obstacle(&self, id: TrainId) -> Option<Obstacle> {
        let working = &self.scenario.workings[id];
        match self.train(id) {
            Some(train) => train.held.map(|(obstacle, _)| obstacle),
            None => (self.log.now > working.leaving_time(0, working.ready)).then_some(Obstacle::Origin),
        }
    }

    /// The train on whose account another stands.
    fn blocker(&self, id: TrainId, obstacle: Obstacle) -> Option<TrainId> {
        let planned = || self.dispatcher.as_ref()?.holding_for(id);
        match obstacle {
            Obstacle::Train(other) => Some(other),
            Obstacle::Origin => {
                planned().or_else(|| self.occupant(self.scenario.origin(&self.scenario.workings[id])?.0, id))
            }
            Obstacle::Signal(signal) => match self.field.reason(signal) {
                Reason::Occupied(circuit) => {
                    let on_it = |train: &&Train| {
                        train
                            .body
                            .segments
                            .iter()
                            .any(|&segment| self.layout.segments[segment].circuit == Some(circuit))
                    };
                    self.trains.iter().filter(on_it).map(|train| train.id).find(|&other| other != id)
                }
                _ if self.dispatcher.is_some() => planned(),
                _ => self.layout.signals[signal]
                    .routes
                    .iter()
                    .find_map(|&route| self.occupant(self.layout.routes[route].track, id)),
            },
            _ => None,
        }
    }

    fn occupant(&self, track: TrackId, other_than: TrainId) -> Option<TrainId> {
        let on_it = |train: &&Train| {
            train.body.segments.iter().any(|&segment| self.layout.segments[segment].section == Section::Track(track))
        };
        self.trains.iter().filter(on_it).map(|train| train.id).find(|&id| id != other_than)
    }
}
