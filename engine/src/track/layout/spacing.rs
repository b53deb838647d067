//! Distances in a layout that are shorter than its speeds call for.

use super::*;
use crate::track::plan::{Element, PlanError};

impl Layout {
    /// Each block that is shorter than braking distance, and each approach to a road that is too short for its warning.
    pub fn shortcomings(&self) -> Vec<PlanError> {
        let blocks = self.signals.iter().filter_map(|signal| self.short_block(signal));
        blocks
            .chain(self.roads.iter().enumerate().filter_map(|(index, road)| self.short_approach(index, road)))
            .collect()
    }

    /// Each crossing with another railway that nothing keeps a train off: no interlocking, and on
    /// one of the two lines neither a stop board nor a signal that a relay works.
    pub fn unprotected_diamonds(&self) -> Vec<PlanError> {
        let is_guarded = |&segment: &SegmentId| {
            let Section::Track(track) = self.segments[segment].section else { return true };
            let track = &self.tracks[track];
            let mut signals = track.routes.iter().map(|&route| &self.signals[self.routes[route].signal]);
            !track.boards.is_empty() || signals.any(|signal| signal.clears.is_some())
        };
        let open = self.diamonds.iter().filter(|diamond| !diamond.segments.iter().flatten().all(is_guarded));
        let message = |name| format!("nothing keeps two trains from meeting on the diamond with {name}");
        open.map(|diamond| PlanError::new(diamond.element, message(&diamond.name))).collect()
    }

    /// The distance for which the line is signalled, reduced where the track is slower than the speed that it is reckoned from.
    fn short_block(&self, signal: &Signal) -> Option<PlanError> {
        let Practice { braking_distance, braking_speed, .. } = self.practice;
        let routes = signal.routes.iter().map(|&route| &self.routes[route]).filter(|route| !route.against_current);
        let short = routes.filter_map(|route| {
            let speed =
                self.fastest(self.tracks[route.track].alignment, route.span, route.speed).min(braking_speed).in_mph();
            let needed = braking_distance.in_feet() * (speed / braking_speed.in_mph()).powi(2);
            let room = route.length.in_feet();
            (room < needed.floor()).then_some((route.exit?, room, needed, speed))
        });
        let (exit, room, needed, speed) = short.max_by_key(|&(_, room, needed, _)| (needed - room) as i64)?;
        let (name, next) = (&signal.name, &self.signals[exit].name);
        let message = format!(
            "signal {name} stands {room:.0} ft from {next}, and braking from {speed:.0} mph takes {needed:.0} ft"
        );
        Some(PlanError::new(signal.element, message))
    }

    fn short_approach(&self, index: usize, road: &RoadCrossing) -> Option<PlanError> {
        let plan = &road.plan;
        let speed = self.fastest(AlignmentId::new(0), Span::around(plan.at, plan.approach), self.speed);
        let warning = WARNING.max(plan.gate_delay + plan.gate_travel).in_seconds();
        let needed = Distance(speed.0 * warning);
        let message = format!(
            "the approach to {} is {:.0} ft, and {warning} s of warning at {:.0} mph takes {:.0} ft",
            plan.name,
            plan.approach.in_feet(),
            speed.in_mph(),
            needed.in_feet()
        );
        (plan.approach < needed).then(|| PlanError::new(Element::Road(index), message))
    }

    /// The highest speed in a span, where only a restriction that covers all of it counts.
    fn fastest(&self, alignment: AlignmentId, span: Span, limit: Speed) -> Speed {
        let Alignment { limits, chainage, .. } = &self.alignments[alignment];
        limits.over(chainage.of_span(span)).fold(limit, Speed::min)
    }
}
