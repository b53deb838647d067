//! Cutting a way into legs, and setting the speeds at which an engineman will take them.

use super::itinerary::Itinerary;
use super::leg::{Gate, Leg, StationStop, share};
use super::running_times::RunningTimes;
use super::trip::Terms;
use crate::ids::RouteId;
use crate::track::{Indication, Layout};
use crate::train::{Working, on_sight_speed};
use crate::units::{Distance, Span, Speed, Time};

/// What decides the time over a leg.
#[derive(Clone, Copy)]
struct LegConditions {
    length: Distance,
    drag: i64,
    limit: Speed,
    exit: Speed,
    /// What the aspect allows. He slows to that only once he has passed the signal.
    signalled: Speed,
}

impl Itinerary {
    pub(super) fn add_legs(&mut self, layout: &Layout, (working, terms): (&Working, &Terms), running: &RunningTimes) {
        let mut all_conditions = self.cut_legs(layout, (working, terms), running);
        self.heed_aspects(layout, working, &mut all_conditions);
        self.time_legs(running, &all_conditions);
        self.heed_long_blocks(layout, working, &mut all_conditions);
        self.time_legs(running, &all_conditions);
    }

    fn cut_legs(
        &mut self,
        layout: &Layout,
        (working, terms): (&Working, &Terms),
        running: &RunningTimes,
    ) -> Vec<LegConditions> {
        let (direction, mut from, mut call) = (working.direction, self.places[0], 1);
        // A turnout speed, and the place up to which it holds.
        let mut through = (Speed::UNLIMITED, from);
        let (mut warning, mut all_conditions) = (0, Vec::new());
        for index in 0..self.steps.len() {
            let (step, next, first) = (&self.steps[index], self.steps.get(index + 1), self.legs.len());
            let end = next.map_or(Distance::UNLIMITED, |next| next.gate);
            let (entry_speed, speed) = limits(layout, working, step.route, index == 0);
            let route = &layout.routes[step.route];
            let alignment = &layout.alignments[layout.tracks[route.track].alignment];
            if step.point.is_some() {
                through = (entry_speed, step.signal + route.interlocked_length() + working.consist.length);
            }
            while let Some(&place) = self.places.get(call) {
                let (mut to, mut limit) = (end.min(place).max(from), speed.min(layout.speed));
                if through.1 > from && through.0 < limit {
                    (to, limit) = (to.min(through.1), through.0);
                }
                let middle = from + (to - from) / 2 - step.shift;
                let zones = alignment.limits.over(Span::around(direction.along(middle), Distance::ZERO));
                let stops = to >= place && working.stops_at(call);
                all_conditions.push(LegConditions {
                    length: to - from,
                    drag: alignment.profile.drag(direction, middle, working.consist.load()).0,
                    limit: zones.fold(limit, Speed::min),
                    exit: match next {
                        _ if stops => Speed::ZERO,
                        Some(next) if to >= end => limits(layout, working, next.route, false).0,
                        _ => Speed::UNLIMITED,
                    },
                    signalled: Speed::UNLIMITED,
                });
                let signal = if step.point.is_some() { Gate::Controlled } else { Gate::Automatic };
                let gate = (self.legs.len() == first).then_some(signal);
                self.legs.push(Leg {
                    from,
                    to,
                    gate,
                    step: index,
                    alignment: layout.tracks[route.track].alignment,
                    shift: step.shift,
                    warning,
                    stretch: running.approach(Distance::ZERO),
                    call,
                    stops,
                    dwell: terms.dwells[call],
                    share: share(to - from, place - from),
                    soonest: Time::ZERO,
                });
                if stops {
                    warning = self.legs.len();
                } else if gate.is_some() {
                    warning = first;
                }
                from = to;
                if to >= place {
                    call += 1;
                } else if to >= end {
                    break;
                }
            }
            // A leg of no length, for the moment at which the train leaves the line.
            if let (None, Some(last)) = (next, self.legs.last()) {
                self.legs.push(Leg { from, gate: None, stops: false, ..last.clone() });
                all_conditions
                    .push(LegConditions { length: Distance::ZERO, ..all_conditions[all_conditions.len() - 1] });
            }
            self.steps[index].legs = first..self.legs.len();
        }
        all_conditions
    }

    /// Follows the codes back along the way. A route beyond a station is lined only as the train is about to leave.
    fn heed_aspects(&self, layout: &Layout, working: &Working, all_conditions: &mut [LegConditions]) {
        // The code that a step receives, and what it would if the next home signal were at Stop.
        let ends_at_a_signal = self
            .steps
            .last()
            .map(|step| &layout.routes[step.route])
            .is_some_and(|last| last.exit.is_some() || last.is_dead_end);
        let (mut code, mut unlined) =
            (layout.clear_code, if ends_at_a_signal { layout.stop_code } else { layout.clear_code });
        for step in self.steps.iter().rev() {
            let (route, legs) = (&layout.routes[step.route], step.legs.clone());
            let stop = legs.clone().find(|&leg| self.legs[leg].stops);
            let (aspect, sends) = route.on_code[if stop.is_some() { unlined } else { code }.index()];
            (code, unlined) =
                (sends, if step.point.is_some() { layout.stop_code } else { route.on_code[unlined.index()].1 });
            let mut next = Speed::ZERO;
            if let Indication::Proceed(speeds) = layout.rulebook.indication(aspect)
                && legs.start > 0
            {
                all_conditions[legs.start..stop.map_or(legs.end, |stop| stop + 1)]
                    .iter_mut()
                    .for_each(|conditions| conditions.signalled = speeds.block);
                next = if stop.is_some() { Speed::ZERO } else { speeds.next };
            }
            if let Some((signal, beyond)) = route.exit.zip(self.legs.get(legs.end)) {
                // Until he sights the next signal he is ready to stop at the one after, or at his station's milepost.
                let call = (beyond.call..).find(|&call| working.stops_at(call)).unwrap_or_default();
                let station = self.mileposts[call] - beyond.from;
                let room =
                    if next > Speed::ZERO { layout.room_beyond(signal, next.min(route.speed)) } else { Distance::ZERO };
                let last = &mut all_conditions[legs.end - 1];
                last.exit = last.exit.min(sighting_speed(layout, working, room.min(station).max(Distance::ZERO)));
                last.exit = if next > Speed::ZERO { last.exit.min(next) } else { last.exit };
            }
        }
    }

    /// He comes up to a home signal prepared to stop after being longer in its block than the release time.
    fn heed_long_blocks(&self, layout: &Layout, working: &Working, all_conditions: &mut [LegConditions]) {
        for (step, next) in self.steps.iter().zip(&self.steps[1..]) {
            let took = self.legs[next.legs.start].soonest - self.legs[step.legs.start].soonest;
            if next.point.is_some() && took > layout.practice.release_time {
                let last = &mut all_conditions[next.legs.start - 1];
                last.exit = last.exit.min(sighting_speed(layout, working, Distance::ZERO));
            }
        }
    }

    /// Carries each limit and stop back as far as the brakes need, and then times the way at its best.
    fn time_legs(&mut self, running: &RunningTimes, all_conditions: &[LegConditions]) {
        let mut ahead = Speed::UNLIMITED;
        for (leg, conditions) in self.legs.iter_mut().zip(all_conditions).rev() {
            leg.stretch = running.stretch(
                conditions.length,
                conditions.drag,
                conditions.limit.min(conditions.signalled),
                conditions.exit.min(ahead),
            );
            ahead = running.braking_speed(&leg.stretch).min(conditions.limit);
        }
        let (mut clock, mut mph) = (Time::ZERO, 0);
        self.stops.clear();
        for (index, leg) in self.legs.iter_mut().enumerate() {
            let (seconds, exit) = if leg.to > leg.from { running.over(&leg.stretch, mph) } else { (Time::ZERO, mph) };
            (leg.soonest, clock, mph) = (clock, clock + seconds, exit);
            if leg.stops {
                let call = leg.call;
                self.stops.push(StationStop { leg: index, call, soonest: clock });
                (clock, mph) = (clock + leg.dwell, 0);
            }
        }
    }
}

/// The speed at which he sights a signal, if he must be able to stop so far beyond it.
fn sighting_speed(layout: &Layout, working: &Working, room: Distance) -> Speed {
    working.consist.speed_to_stop_in(layout.practice.sighting + room)
}

/// The limits at a route's signal and along it. The first of a way is not entered by its signal.
fn limits(layout: &Layout, working: &Working, route: RouteId, first: bool) -> (Speed, Speed) {
    let route = &layout.routes[route];
    let restricting = |&(aspect, _): &(_, _)| layout.rulebook.indication(aspect) == Indication::Restricting;
    let speed = match !first && route.on_code.iter().all(restricting) {
        true => on_sight_speed(layout, &working.consist),
        false => layout.tracks[route.track].speed,
    };
    (route.speed.min(speed), speed)
}
