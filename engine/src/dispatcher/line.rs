//! One train's line on the graph: when it will be where, given when each of
//! its blocks comes free.

use super::entry::Entry;
use super::forecast::Graph;
use super::itinerary::{Itinerary, Step};
use crate::units::{Distance, Speed, Time};

/// What a stop at a signal costs beyond the time lost, in seconds of lateness.
const COST_OF_A_STOP: i64 = 120;
/// The same for going through a siding.
pub(super) const COST_OF_A_SIDING: i64 = 20;

/// The times of one step.
#[derive(Clone, Copy, Default)]
pub(super) struct Timing {
    /// The last moment at which the block may come free without slowing the train.
    pub wanted: Time,
    pub entered: Time,
}

#[derive(Default)]
pub(super) struct Line {
    /// Places and times, both ascending; the last is as far as is known.
    knots: Vec<(Distance, Time)>,
    pub timings: Vec<Timing>,
    /// Seconds of lateness at its stops, seconds for which it is held, and the cost of its halts and sidings.
    late: i64,
    pub held: i64,
    nuisance: i64,
    /// Whether another train slows it anywhere.
    pub hindered: bool,
    /// When it leaves the line.
    pub ends: Time,
    speed: Speed,
    /// The place, time and speed at which he takes the warning for the next signal.
    warning: (Distance, Time, Speed),
}

impl Line {
    pub fn new(entry: &Entry, way: &Itinerary) -> Self {
        let mut timings = Vec::with_capacity(way.steps.len());
        timings.resize(entry.report.map_or(0, |report| way.step_at(report.head)), Timing::default());
        let knots = Vec::with_capacity(way.legs.len() + way.steps.len() + way.places.len() + 1);
        Self { knots, timings, nuisance: COST_OF_A_SIDING * i64::from(way.sidings), ..Self::default() }
    }

    /// What the line costs, in seconds. Time that a slack schedule would absorb still counts for half.
    pub fn lost(&self) -> i64 {
        self.late.max(self.held / 2) + self.nuisance
    }

    /// When the head first reaches a place, if that is known yet.
    pub fn time_at(&self, place: Distance) -> Option<Time> {
        let index = self.knots.partition_point(|&(at, _)| at < place);
        let &(to, reached) = self.knots.get(index)?;
        match index.checked_sub(1).map(|before| self.knots[before]) {
            Some((from, left)) if to < Distance::UNLIMITED => {
                Some(left + Time(((reached - left).0 as f64 * share(place - from, to - from)) as i64))
            }
            _ => Some(reached),
        }
    }

    /// When the head moves on from a place.
    pub fn time_from(&self, place: Distance) -> Option<Time> {
        self.time_at(place + Distance(1))
    }

    /// Takes the next step, whose block comes free at `free`.
    pub fn take(&mut self, graph: &Graph, entry: &Entry, way: &Itinerary, free: Time) {
        let (index, now) = (self.timings.len(), graph.now);
        let step = &way.steps[index];
        let (legs, timing) = match self.knots.last() {
            Some(&(_, arrival)) => {
                let to_line = index >= entry.granted && step.point.is_some();
                let asked = if to_line { now + graph.setting_time } else { now };
                self.hindered |= free > asked.max(self.warning.1);
                (step.legs.clone(), self.pass_signal(graph, entry, step, arrival, free.max(asked)))
            }
            None => {
                let (call, timing) = self.start(entry, step, free, now);
                let head = self.knots[0].0;
                let behind =
                    |&leg: &usize| way.legs[leg].call < call || way.legs[leg].to <= head && !way.legs[leg].stops;
                (step.legs.clone().find(|leg| !behind(leg)).unwrap_or(step.legs.end)..step.legs.end, timing)
            }
        };
        self.timings.push(timing);
        let (mut at, mut time) = self.knots[self.knots.len() - 1];
        self.warning = (at, time.max(now), self.speed);
        for leg in &way.legs[legs] {
            let (due, running) = (leg.due, &entry.handbook.running);
            if leg.to > at {
                let (mut seconds, speed) = match at == leg.from {
                    true => running.over(&leg.stretch, self.speed),
                    false => running.over_part(&leg.stretch, share(leg.to - at, leg.to - leg.from), self.speed),
                };
                self.speed = speed;
                if let Some(due) = due.filter(|&due| (due - time).0 as f64 > seconds) {
                    let booked = (due - time).0 as f64 * share(leg.to - at, way.places[leg.call] - at);
                    if booked > seconds {
                        (seconds, self.speed) = (booked, speed.min(Speed(((leg.to - at).0 as f64 / booked) as i64)));
                    }
                }
                (at, time) = (leg.to, time + Time(((seconds + 0.5) as i32).into()));
            }
            time = time.max(now);
            self.knots.push((at, time));
            if leg.stops {
                let late = (time - due.unwrap_or(entry.working.ready)).0.max(0);
                self.late += if leg.call + 1 == way.places.len() { late } else { late / 2 };
                (time, self.speed) = (entry.working.leaving_time(leg.call, time), Speed::ZERO);
                self.knots.push((at, time));
                self.warning = (at, time, self.speed);
            }
        }
        if index + 1 == way.steps.len() {
            self.knots.push((Distance::UNLIMITED, time));
            self.ends = time;
        }
    }

    /// Begins at the last report, or at the first station, and says which call comes next.
    fn start(&mut self, entry: &Entry, step: &Step, free: Time, now: Time) -> (usize, Timing) {
        let unhindered = entry.report.map_or(entry.working.ready.max(now), |report| report.time);
        let entered = if free <= now { unhindered } else { free.max(unhindered) };
        (self.hindered, self.held) = (entered > unhindered, (entered - unhindered.max(now)).0.max(0));
        let (head, call, leaves) = match entry.report {
            Some(report) => (report.head, report.call, report.leaves.map(|leaves| leaves.max(entered).max(now))),
            None => (step.gate, 0, Some(entry.working.leaving_time(0, entered))),
        };
        self.speed = entry.report.map_or(Speed::ZERO, |report| report.speed);
        self.knots.push((head, entered));
        self.knots.extend(leaves.map(|leaves| (head, leaves)));
        (call + usize::from(leaves.is_some()), Timing { wanted: entered.max(free), entered })
    }

    /// A train that gets no clear approach signal slows down, and if the block
    /// is still not free when it comes up, stops.
    fn pass_signal(&mut self, graph: &Graph, entry: &Entry, step: &Step, arrival: Time, free: Time) -> Timing {
        let (from, warned, speed) = self.warning;
        if free <= warned {
            return Timing { wanted: warned, entered: arrival };
        }
        let (layout, running) = (graph.layout, &entry.handbook.running);
        let sighting = entry.working.consist.speed_to_stop_in(layout.practice.sighting);
        let approach = running.stretch(step.gate - from, 0, layout.rulebook.medium_speed, sighting);
        let (seconds, creeping) = running.over_part(&approach, 1.0, speed);
        let slowed = arrival.max(warned + Time(seconds as i64));
        self.speed = if free > slowed { Speed::ZERO } else { self.speed.min(creeping) };
        self.nuisance += if free > slowed { COST_OF_A_STOP } else { 0 };
        self.held += (slowed.max(free) - arrival).0;
        self.knots.push((step.gate, slowed.max(free)));
        Timing { wanted: free, entered: slowed.max(free) }
    }
}

fn share(part: Distance, whole: Distance) -> f64 {
    part.0 as f64 / whole.0.max(1) as f64
}
