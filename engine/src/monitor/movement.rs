//! Checks on what the trains do.

use super::Monitor;
use crate::field::Points;
use crate::ids::SegmentId;
use crate::layout::Link;
use crate::plan::Machine;
use crate::train::Train;
use crate::units::Speed;

/// The most that rounding within one cycle can add to a speed.
const ROUNDING: Speed = Speed::mph(0.1);

impl Monitor<'_> {
    pub(super) fn check_movement(&mut self, train: &Train, trains: &[Train]) {
        let (layout, body) = (self.layout, &train.body);
        let ends = body.segments.front().zip(body.segments.back()).map(|(&rear, &head)| [rear, head]);
        let before = std::mem::replace(&mut self.watches[train.id].ends, ends);
        if before != ends {
            let limits = body.segments.iter().map(|&segment| layout.segments[segment].speed);
            self.watches[train.id].limit = limits.fold(train.working.consist.max_speed, Speed::min);
            let known = before.and_then(|[_, head]| body.segments.iter().position(|&segment| segment == head));
            for index in known.map_or(0, |head| head + 1)..body.segments.len() {
                let segment = body.segments[index];
                self.suspect_signals_leading_to(segment);
                if let Some([_, head]) = before {
                    self.check_passage(
                        train,
                        index.checked_sub(1).map_or(head, |behind| body.segments[behind]),
                        segment,
                        trains,
                    );
                }
            }
        }
        let zones = layout.limits.iter().filter(|(span, _)| span.overlaps(body.span())).map(|&(_, speed)| speed);
        let limit = zones.fold(self.watches[train.id].limit, Speed::min);
        if body.speed > limit + ROUNDING {
            self.violation(format!("train {} ran faster than a limit of {:.0} mph", self.name(train), limit.in_mph()));
        }
        if ends.is_some_and(|[_, head]| body.head > layout.segments[head].span.end(body.direction)) {
            self.violation(format!("train {} ran off the end of the track", self.name(train)));
        }
    }

    pub(super) fn check_separation(&mut self, one: &Train, other: &Train) {
        let (layout, a, b) = (self.layout, &one.body, &other.body);
        let reach = layout.practice.turnout_length;
        if a.span().from > b.span().to + reach || b.span().from > a.span().to + reach {
            return;
        }
        for (id, segment) in a.segments.iter().map(|&id| (id, &layout.segments[id])) {
            let touching = b.segments.contains(&id) && a.span().overlaps(b.span());
            let foul = segment.leg_of.is_some_and(|(switch, position)| {
                b.segments.contains(&layout.switches[switch].legs[!position as usize])
            });
            if touching || foul {
                let verb = if touching { "collided" } else { "fouled each other at a switch" };
                self.violation(format!("trains {} and {} {verb}", self.name(other), self.name(one)));
            }
        }
    }

    /// The head of a train has gone from one segment to the next.
    fn check_passage(&mut self, train: &Train, from: SegmentId, onto: SegmentId, trains: &[Train]) {
        let (layout, direction, name) = (self.layout, train.body.direction, self.name(train));
        if let Some(signal) = self.signal_at(onto, direction) {
            let permitted = self.watches[train.id].permit.take() == Some(signal);
            // A signal that is taken away in a train's face may be overrun: its route stays locked.
            let in_its_face = self.withdrawn[signal]
                .take()
                .is_some_and(|(from, at)| from == train.id && self.now < at + layout.practice.release_time);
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
