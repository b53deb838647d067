//! One train's line on the graph: when it will be where, given when each of
//! its blocks comes free.

use std::rc::Rc;

use super::entry::Entry;
use super::forecast::Graph;
use super::itinerary::Itinerary;
use super::leg::{Gate, Leg, Spot, share};
use super::running::Mph;
use crate::units::{Distance, Speed, Time};

/// What a stop at a signal costs beyond the time lost, in seconds of lateness.
const COST_OF_A_STOP: i64 = 120;
/// The same for going through a siding.
pub(super) const COST_OF_A_SIDING: i64 = 20;

/// The times of one leg.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// At a gate, the last moment at which the block may come free without
    /// slowing the train, and when the train takes it.
    pub wanted: Time,
    pub entered: Time,
    /// When the head sets out, and how fast.
    start: Pass,
    /// When it gets to the end, and when and how fast it could go on.
    reached: Time,
    end: Pass,
}

#[derive(Clone, Copy, Default)]
struct Pass {
    time: Time,
    mph: Mph,
}

/// Time lost before a leg, waiting for its block.
#[derive(Clone, Copy)]
struct Hold {
    leg: usize,
    seconds: i64,
    halted: bool,
    /// For another train, and not just for the route to be lined.
    hindered: bool,
}

pub(super) struct Line {
    pub way: Rc<Itinerary>,
    /// One for each leg so far drawn. Those of the steps behind the train are blank.
    pub marks: Vec<Mark>,
    holds: Vec<Hold>,
    /// Where and when it begins, once that is known.
    origin: Option<(Distance, Time)>,
    /// The first call that it has yet to make.
    call: usize,
    /// Once it is drawn: when the train leaves the line, and what the whole costs in seconds.
    pub ends: Time,
    pub lost: i64,
}

impl Line {
    pub fn blank(way: Rc<Itinerary>) -> Self {
        Self { way, marks: Vec::new(), holds: Vec::new(), origin: None, call: 0, ends: Time::ZERO, lost: 0 }
    }

    /// Begins with so many legs of another line. If the train is past those, begins at its last report.
    pub fn begin(&mut self, entry: &Entry, way: &Rc<Itinerary>, old: &Self, legs: usize) {
        self.way.clone_from(way);
        let behind = way.steps[entry.step()].legs.start;
        self.marks.clear();
        self.holds.clear();
        self.marks.reserve(self.way.legs.len());
        if legs > behind {
            self.marks.extend_from_slice(&old.marks[..legs]);
            self.holds.extend(old.holds.iter().take_while(|hold| hold.leg < legs));
            (self.origin, self.call) = (old.origin, old.call);
        } else {
            self.marks.resize(behind, Mark::default());
            self.origin = None;
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.marks.len() == self.way.legs.len()
    }

    /// Whether another train slows it anywhere.
    pub fn is_hindered(&self) -> bool {
        self.holds.iter().any(|hold| hold.hindered)
    }

    /// When the head first reaches a place, if that is known yet.
    #[inline]
    pub fn time_at(&self, spot: &Spot) -> Option<Time> {
        let (head, began) = self.origin?;
        if spot.at <= head {
            return Some(began);
        }
        let (&Mark { start, reached, .. }, from) = (self.marks.get(spot.leg)?, spot.from.max(head));
        Some(start.time + Time(((reached - start.time).0 as f64 * share(spot.at - from, spot.to - from)) as i64))
    }

    /// Draws on up to a gate or the end. The next block comes free at `free`, and the rest are free already.
    pub fn draw(&mut self, graph: &Graph, entry: &Entry, mut free: Time, until: usize) {
        let (now, lined) = (graph.now, graph.now + graph.setting_time);
        if self.origin.is_none() {
            self.start(entry, std::mem::replace(&mut free, now), now);
        }
        while self.marks.len() < until {
            let (mut wanted, mut pass) = self.take_gate(graph, entry, std::mem::replace(&mut free, now));
            // Any gate that he is warned of before a route could be lined needs the same care.
            let first = self.marks.len();
            let last = if pass.time < lined { self.way.legs[first].next_gate } else { until };
            let mut warned = wanted;
            self.marks.extend(self.way.legs[first..last].iter().map(|leg| {
                if leg.gate.is_some() {
                    (wanted, warned) = (warned, pass.time);
                }
                let mark = Mark { wanted, ..pass.run(entry, leg, now) };
                pass = mark.end;
                warned = if leg.stops { pass.time } else { warned };
                mark
            }));
        }
        if self.is_drawn() {
            (self.ends, self.lost) = (
                self.marks[self.way.end.leg].end.time,
                self.cost(entry, self.holds.iter(), |index| self.marks[index].reached),
            );
        }
    }

    /// A train that gets no clear approach signal slows down, and if the block is still not free when it
    /// comes up, stops. Says when the block is wanted, and when and how fast the train goes in.
    fn take_gate(&mut self, graph: &Graph, entry: &Entry, free: Time) -> (Time, Pass) {
        let (index, now) = (self.marks.len(), graph.now);
        let (leg, arrival) = (&self.way.legs[index], self.marks[index - 1].end);
        let warning = self.marks.get(leg.warning).map_or(arrival, |mark| mark.start);
        let to_line = leg.gate == Some(Gate::Controlled) && leg.step >= entry.granted;
        let (warned, asked) = (warning.time.max(now), if to_line { now + graph.setting_time } else { now });
        let wanted = free.max(asked);
        if wanted <= warned {
            return (warned, arrival);
        }
        let from = self.origin.iter().fold(self.way.legs[leg.warning].from, |from, &(head, _)| from.max(head));
        let (seconds, creeping) = entry.handbook.running.on_approach(leg.from - from, warning.mph);
        let slowed = arrival.time.max(warned + seconds);
        let (time, halted) = (slowed.max(wanted), wanted > slowed);
        self.holds.push(Hold { leg: index, seconds: (time - arrival.time).0, halted, hindered: free > asked });
        (wanted, Pass { time, mph: if halted { 0 } else { arrival.mph.min(creeping) } })
    }

    /// Draws the step that the train is in, from its last report or its first station.
    fn start(&mut self, entry: &Entry, free: Time, now: Time) {
        let (step, first) = (&self.way.steps[self.way.legs[self.marks.len()].step], self.marks.len());
        let unhindered = entry.report.map_or(entry.working.ready.max(now), |report| report.time);
        let entered = if free <= now { unhindered } else { free.max(unhindered) };
        let (head, call, leaves) = match entry.report {
            Some(report) => (report.head, report.call, report.leaves.map(|leaves| leaves.max(entered).max(now))),
            None => (step.gate, 0, Some(entry.working.leaving_time(0, entered))),
        };
        if entered > unhindered {
            let seconds = (entered - unhindered.max(now)).0.max(0);
            self.holds.push(Hold { leg: first, seconds, halted: false, hindered: true });
        }
        (self.origin, self.call) = (Some((head, entered)), call + usize::from(leaves.is_some()));
        let mph = entry.report.map_or(0, |report| report.speed.whole_mph());
        let (mut pass, mut at, mut begun) = (Pass { time: leaves.unwrap_or(entered), mph }, head, false);
        for leg in &self.way.legs[step.legs.clone()] {
            begun |= leg.call >= self.call && (leg.to > head || leg.stops);
            let mark = match begun {
                true if at == leg.from => pass.run(entry, leg, now),
                true => pass.run(entry, &leg.rest_from(at), now),
                false => Mark { wanted: pass.time, entered: pass.time, start: pass, reached: pass.time, end: pass },
            };
            self.marks.push(mark);
            (pass, at) = (mark.end, if begun { at.max(leg.to) } else { at });
        }
        (self.marks[first].wanted, self.marks[first].entered) = (entered.max(free), entered);
    }

    /// The least that it would cost if the train took a leg so much later, and then ran at its best.
    pub fn least_cost(&self, entry: &Entry, leg: usize, delay: Time) -> i64 {
        let (legs, wait) = (&self.way.legs, Hold { leg, seconds: delay.0, halted: false, hindered: true });
        let begins = self.marks[leg].entered + delay - legs[leg].soonest.0;
        let reached = |stop: usize| {
            self.marks[stop].reached.max(if stop < leg { Time::ZERO } else { begins + legs[stop].soonest.1 })
        };
        self.cost(entry, self.holds.iter().take_while(|hold| hold.leg <= leg).chain([&wait]), reached)
    }

    /// Time that a slack schedule would absorb still counts for half.
    #[inline]
    fn cost<'h>(&self, entry: &Entry, holds: impl Iterator<Item = &'h Hold>, reached: impl Fn(usize) -> Time) -> i64 {
        let lateness = |&index: &usize| {
            let leg = &self.way.legs[index];
            let late = (reached(index) - leg.due.unwrap_or(entry.working.ready)).0.max(0);
            match leg.call {
                call if call < self.call => 0,
                call if call + 1 == self.way.places.len() => late,
                _ => late / 2,
            }
        };
        let late: i64 = self.way.stops.iter().map(lateness).sum();
        let (held, halts) =
            holds.fold((0, 0), |(held, halts), hold| (held + hold.seconds, halts + i64::from(hold.halted)));
        late.max(held / 2) + COST_OF_A_STOP * halts + COST_OF_A_SIDING * i64::from(self.way.sidings)
    }
}

impl Pass {
    /// Runs through a leg as if the next signal were clear.
    #[inline(always)]
    fn run(self, entry: &Entry, leg: &Leg, now: Time) -> Mark {
        let (mut seconds, mut mph) = (Time::ZERO, self.mph);
        if leg.to > leg.from {
            (seconds, mph) = entry.handbook.running.over(&leg.stretch, mph);
            if let Some(left) = leg.due.map(|due| due - self.time).filter(|&left| left > seconds) {
                let booked = Time((left.0 as f64 * leg.share + 0.5) as i64);
                if booked > seconds {
                    (seconds, mph) = (booked, mph.min(Speed((leg.to - leg.from).0 / booked.0).whole_mph()));
                }
            }
        }
        let reached = (self.time + seconds).max(now);
        let end = match leg.stops {
            true => Self { time: entry.working.leaving_time(leg.call, reached), mph: 0 },
            false => Self { time: reached, mph },
        };
        Mark { wanted: self.time, entered: self.time, start: self, reached, end }
    }
}
