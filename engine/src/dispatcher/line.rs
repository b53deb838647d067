//! One train's line on the graph: when it will be where, given when each of
//! its blocks comes free.

use super::entry::Entry;
use super::forecast::Graph;
use super::itinerary::{Itinerary, Leg, Step};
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
    before: Progress,
}

/// How things stand with a train as it comes to a step.
#[derive(Clone, Copy, Default)]
struct Progress {
    knots: usize,
    speed: Speed,
    /// The place, time and speed at which he takes the warning for the next signal.
    warning: (Distance, Time, Speed),
    /// Seconds of lateness at its stops, seconds for which it is held, and the cost of its halts.
    late: i64,
    held: i64,
    halts: i64,
    hindered: bool,
}

#[derive(Default)]
pub(super) struct Line {
    /// Places and times, both ascending; the last is as far as is known.
    knots: Vec<(Distance, Time)>,
    pub timings: Vec<Timing>,
    /// When it leaves the line.
    pub ends: Time,
    sidings: u32,
    progress: Progress,
}

impl Line {
    /// A line that begins with so many steps of another. With none it begins at the train's last report.
    pub fn new(entry: &Entry, way: &Itinerary, kept: Option<(&Self, usize)>) -> Self {
        let mut line = Self {
            knots: Vec::with_capacity(way.legs.len() + way.steps.len() + way.places.len() + 1),
            timings: Vec::with_capacity(way.steps.len()),
            sidings: way.sidings,
            ..Self::default()
        };
        let behind = entry.report.map_or(0, |report| way.step_at(report.head));
        match kept.filter(|&(_, steps)| steps > behind) {
            Some((old, steps)) => {
                line.progress = old.timings[steps].before;
                line.knots.extend_from_slice(&old.knots[..line.progress.knots]);
                line.timings.extend_from_slice(&old.timings[..steps]);
            }
            None => line.timings.resize(behind, Timing::default()),
        }
        line
    }

    /// Whether another train slows it anywhere.
    pub fn is_hindered(&self) -> bool {
        self.progress.hindered
    }

    /// The seconds for which other trains hold it.
    pub fn held(&self) -> i64 {
        self.progress.held
    }

    /// What the line costs, in seconds. Time that a slack schedule would absorb still counts for half.
    pub fn lost(&self) -> i64 {
        let Progress { late, held, halts, .. } = self.progress;
        late.max(held / 2) + halts + COST_OF_A_SIDING * i64::from(self.sidings)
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
        let (step, before) = (&way.steps[index], self.progress);
        let mut legs = &way.legs[step.legs.clone()];
        let (wanted, entered) = match self.knots.last() {
            Some(&(_, arrival)) => {
                let asked = if index >= entry.granted && step.point.is_some() { now + graph.setting_time } else { now };
                match free.max(asked) {
                    free if free <= before.warning.1 => (before.warning.1, arrival),
                    later => {
                        self.progress.hindered |= free > asked;
                        (later, self.approach(graph, entry, step, arrival, later))
                    }
                }
            }
            None => {
                let (call, entered) = self.start(entry, step, free, now);
                let behind = |leg: &&Leg| leg.call < call || leg.to <= self.knots[0].0 && !leg.stops;
                legs = &legs[legs.iter().take_while(behind).count()..];
                (entered.max(free), entered)
            }
        };
        self.timings.push(Timing { wanted, entered, before });
        self.run(entry, way, legs, now);
        if index + 1 == way.steps.len() {
            self.ends = self.knots[self.knots.len() - 1].1;
            self.knots.push((Distance::UNLIMITED, self.ends));
        }
        self.progress.knots = self.knots.len();
    }

    /// Runs through a step as if the next signal were clear.
    fn run(&mut self, entry: &Entry, way: &Itinerary, legs: &[Leg], now: Time) {
        let ((mut at, mut time), mut speed) = (self.knots[self.knots.len() - 1], self.progress.speed);
        self.progress.warning = (at, time.max(now), speed);
        for leg in legs {
            if leg.to > at {
                let running = &entry.handbook.running;
                let mut seconds;
                (seconds, speed) = match at == leg.from {
                    true => running.over(&leg.stretch, speed),
                    false => running.over_part(&leg.stretch, share(leg.to - at, leg.to - leg.from), speed),
                };
                if let Some(left) = leg.due.map(|due| due - time).filter(|&left| left > seconds) {
                    let booked = Time((left.0 as f64 * share(leg.to - at, way.places[leg.call] - at) + 0.5) as i64);
                    if booked > seconds {
                        (seconds, speed) = (booked, speed.min(Speed((leg.to - at).0 / booked.0)));
                    }
                }
                (at, time) = (leg.to, time + seconds);
            }
            time = time.max(now);
            self.knots.push((at, time));
            if leg.stops {
                let late = (time - leg.due.unwrap_or(entry.working.ready)).0.max(0);
                self.progress.late += if leg.call + 1 == way.places.len() { late } else { late / 2 };
                (time, speed) = (entry.working.leaving_time(leg.call, time), Speed::ZERO);
                self.knots.push((at, time));
                self.progress.warning = (at, time, speed);
            }
        }
        self.progress.speed = speed;
    }

    /// Begins at the last report, or at the first station. Says which call comes next, and when it began.
    fn start(&mut self, entry: &Entry, step: &Step, free: Time, now: Time) -> (usize, Time) {
        let unhindered = entry.report.map_or(entry.working.ready.max(now), |report| report.time);
        let entered = if free <= now { unhindered } else { free.max(unhindered) };
        let (head, call, leaves) = match entry.report {
            Some(report) => (report.head, report.call, report.leaves.map(|leaves| leaves.max(entered).max(now))),
            None => (step.gate, 0, Some(entry.working.leaving_time(0, entered))),
        };
        self.progress = Progress {
            speed: entry.report.map_or(Speed::ZERO, |report| report.speed),
            held: (entered - unhindered.max(now)).0.max(0),
            hindered: entered > unhindered,
            ..Progress::default()
        };
        self.knots.push((head, entered));
        self.knots.extend(leaves.map(|leaves| (head, leaves)));
        (call + usize::from(leaves.is_some()), entered)
    }

    /// A train that gets no clear approach signal slows down, and if the block
    /// is still not free when it comes up, stops. Says when it goes in.
    fn approach(&mut self, graph: &Graph, entry: &Entry, step: &Step, arrival: Time, free: Time) -> Time {
        let (layout, running, progress) = (graph.layout, &entry.handbook.running, &mut self.progress);
        let (from, warned, speed) = progress.warning;
        let sighting = entry.working.consist.speed_to_stop_in(layout.practice.sighting);
        let approach = running.stretch(step.gate - from, 0, layout.rulebook.medium_speed, sighting);
        let (seconds, creeping) = running.over_part(&approach, 1.0, speed);
        let slowed = arrival.max(warned + seconds);
        progress.speed = if free > slowed { Speed::ZERO } else { progress.speed.min(creeping) };
        progress.halts += if free > slowed { COST_OF_A_STOP } else { 0 };
        progress.held += (slowed.max(free) - arrival).0;
        self.knots.push((step.gate, slowed.max(free)));
        slowed.max(free)
    }
}

fn share(part: Distance, whole: Distance) -> f64 {
    part.0 as f64 / whole.0.max(1) as f64
}
