//! Checks on what the trains do.

use super::{Monitor, Withdrawal};
use crate::field::Points;
use crate::ids::{SegmentId, TrainId};
use crate::layout::Link;
use crate::plan::Machine;
use crate::train::{Leeway, Train};
use crate::units::{Distance, Speed, Time};

/// The most that rounding within one cycle can add to a speed.
const ROUNDING: Speed = Speed::mph(0.1);

/// A train's place in the list, the segment that its head came from, and the one that it came onto.
pub(super) type Passage = (usize, Option<SegmentId>, SegmentId);

impl Monitor<'_> {
    /// Looks at a train that has moved.
    #[inline(always)]
    pub(super) fn watch_train(&mut self, train: &Train, index: usize) {
        let (body, watch) = (&train.body, &self.watches[train.id]);
        if body.head > watch.end || body.segments.len() != watch.segments.len() {
            self.place(train, index);
        }
        self.check_speed(train);
    }

    /// Notes the segments that a train is on, and lists those that are new.
    fn place(&mut self, train: &Train, index: usize) {
        let (body, watch) = (&train.body, &mut self.watches[train.id]);
        let mut from = watch.segments.last().copied();
        while watch.segments.first().is_some_and(|rear| Some(rear) != body.segments.first()) {
            self.tenants[watch.segments.remove(0)] -= 1;
        }
        watch.limit = train.working.consist.max_speed;
        for (place, &id) in body.segments.iter().enumerate() {
            let segment = &self.layout.segments[id];
            (watch.limit, watch.end) = (watch.limit.min(segment.speed), segment.span.end(body.direction));
            if place == watch.segments.len() {
                self.passages.push((index, from, id));
                from = from.and(Some(id));
                watch.segments.push(id);
                self.tenants[id] += 1;
            }
        }
        if body.head > watch.end {
            self.violation(format!("train {} ran off the end of the track", self.name(train)));
        }
    }

    pub(super) fn turn(&mut self, train: TrainId) {
        self.watches[train].segments.reverse();
        self.watches[train].end = -Distance::UNLIMITED;
    }

    pub(super) fn lift(&mut self, train: TrainId) {
        for segment in self.watches[train].segments.drain(..) {
            self.tenants[segment] -= 1;
        }
    }

    /// How fast and how far a train can run on, between two segments, with nothing to be found against it.
    pub fn leeway(&self, train: &Train) -> Leeway {
        self.watches[train.id].leeway
    }

    #[inline(always)]
    fn check_speed(&mut self, train: &Train) {
        let (body, watch) = (&train.body, &mut self.watches[train.id]);
        let (mut limit, mut next_zone) = (watch.limit, Distance::UNLIMITED);
        for &(span, speed) in &self.layout.limits {
            if span.overlaps(body.span()) {
                limit = limit.min(speed);
            } else if span.start(body.direction) >= body.head {
                next_zone = next_zone.min(span.start(body.direction));
            }
        }
        watch.leeway = Leeway { speed: limit + ROUNDING, head: next_zone };
        if body.speed == Speed::ZERO {
            watch.stood = self.now;
        }
        if body.speed > limit + ROUNDING {
            self.report_speed(train, limit);
        }
    }

    #[cold]
    fn report_speed(&mut self, train: &Train, limit: Speed) {
        self.violation(format!("train {} ran faster than a limit of {:.0} mph", self.name(train), limit.in_mph()));
    }

    pub fn sees_trains_close(&self) -> bool {
        self.close
    }

    /// Called every second while two trains are on one segment.
    #[cold]
    pub fn watch_gaps(&mut self, trains: &[Train], now: Time) {
        (self.now, self.close) = (now, false);
        for (index, one) in trains.iter().enumerate() {
            for other in &trains[..index] {
                let together = one.body.segments.iter().any(|segment| other.body.segments.contains(segment));
                self.close |= together;
                if together && one.body.span().overlaps(other.body.span()) {
                    self.violation(format!("trains {} and {} collided", self.name(other), self.name(one)));
                }
            }
        }
    }

    /// A train has come onto a segment.
    pub(super) fn check_entry(&mut self, train: &Train, from: Option<SegmentId>, onto: SegmentId, trains: &[Train]) {
        let layout = self.layout;
        self.close |= self.tenants[onto] > 1;
        self.suspect_signals_leading_to(onto);
        let beside =
            layout.segments[onto].leg_of.map(|(switch, position)| layout.switches[switch].legs[!position as usize]);
        if let Some(other) = beside.and_then(|leg| self.tenant(leg, trains)) {
            self.violation(format!(
                "trains {} and {} fouled each other at a switch",
                self.name(other),
                self.name(train)
            ));
        }
        if let Some(from) = from {
            self.check_passage(train, from, onto, trains);
        }
    }

    /// The head of a train has gone from one segment to the next.
    fn check_passage(&mut self, train: &Train, from: SegmentId, onto: SegmentId, trains: &[Train]) {
        let (layout, direction, name) = (self.layout, train.body.direction, self.name(train));
        if let Some(signal) = self.signal_at(onto, direction) {
            let permitted = self.watches[train.id].permit.take() == Some(signal);
            self.watches[train.id].given = Some(signal).filter(|_| self.indications[signal].permits_passing());
            // A signal that drops in a train's face may be overrun, so long as its route stays locked.
            let stood = self.watches[train.id].stood;
            let in_its_face = self.withdrawn[signal]
                .take()
                .is_some_and(|Withdrawal { from, at, released }| from == train.id && stood <= at && !released);
            if !(self.indications[signal].permits_passing() || permitted || in_its_face) {
                self.violation(format!("train {name} passed {} at Stop", layout.signals[signal].name));
            }
        }
        self.check_crossings(train, from, onto, trains);
        let astray = match layout.segments[from].links[direction as usize] {
            Link::Facing(switch) => (!matches!(self.points[switch], Points::Locked(_))).then_some(switch),
            Link::Trailing(switch, position) => (layout.switches[switch].machine != Machine::Spring
                && self.points[switch] != Points::Locked(position))
            .then_some(switch),
            _ => None,
        };
        if let Some(switch) = astray {
            self.violation(format!(
                "train {name} ran over switch {} with the points open or against it",
                layout.switches[switch].name
            ));
        }
        if let Some(lock) = layout.segments[onto].derail.filter(|&lock| self.locks[lock].derail_on) {
            self.violation(format!("train {name} ran over the derail at {}", layout.locks[lock].name));
        }
    }
}
