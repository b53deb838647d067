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
    /// When the head sets out, how far it goes, and when it gets there.
    starts: Time,
    length: Distance,
    reached: Time,
    after: Progress,
}

/// How things stand with a train at the end of a leg.
#[derive(Clone, Copy, Default)]
struct Progress {
    time: Time,
    mph: Mph,
    /// The place, time and speed at which he takes the warning for the next signal.
    warning: (Distance, Time, Mph),
    /// Seconds of lateness at its stops, seconds for which it is held, and its halts at signals.
    late: i64,
    held: i64,
    halts: u32,
    hindered: bool,
}

pub(super) struct Line {
    pub way: Rc<Itinerary>,
    /// One for each leg so far drawn. Those of the steps behind the train are blank.
    pub marks: Vec<Mark>,
    /// Where and when it begins, once that is known.
    origin: Option<(Distance, Time)>,
    /// When the train leaves the line, and what the whole costs in seconds, once it is drawn.
    pub ends: Time,
    pub lost: i64,
}

impl Line {
    pub fn blank(way: Rc<Itinerary>) -> Self {
        Self { way, marks: Vec::new(), origin: None, ends: Time::ZERO, lost: 0 }
    }

    /// Begins with so many legs of another line. If the train is past those, begins at its last report.
    pub fn begin(&mut self, entry: &Entry, old: &Self, legs: usize) {
        let behind = self.way.steps[entry.step].legs.start;
        self.marks.clear();
        self.marks.reserve(self.way.legs.len());
        if legs > behind {
            self.marks.extend_from_slice(&old.marks[..legs]);
            self.origin = old.origin;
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
        self.marks.last().is_some_and(|mark| mark.after.hindered)
    }

    /// The seconds for which other trains hold it.
    pub fn held(&self) -> i64 {
        self.marks.last().map_or(0, |mark| mark.after.held)
    }

    /// When the head first reaches a place, if that is known yet.
    #[inline]
    pub fn time_at(&self, spot: &Spot) -> Option<Time> {
        let (head, began) = self.origin?;
        if spot.at <= head {
            return Some(began);
        }
        let &Mark { starts, length, reached, .. } = self.marks.get(spot.leg)?;
        Some(starts + Time(((reached - starts).0 as f64 * share(length - spot.to_go, length)) as i64))
    }

    /// Draws on up to a gate or the end. The next block comes free at `free`, and the rest are free already.
    pub fn draw(&mut self, graph: &Graph, entry: &Entry, mut free: Time, until: usize) {
        let (now, lined) = (graph.now, graph.now + graph.setting_time);
        if self.origin.is_none() {
            self.start(entry, std::mem::replace(&mut free, now), now);
        }
        let Self { way, marks, .. } = self;
        let ungiven = way.steps.get(entry.granted).map_or(Distance::UNLIMITED, |step| step.gate);
        let mut progress = marks[marks.len() - 1].after;
        marks.extend(way.legs[marks.len()..until].iter().map(|leg| {
            let mut wanted = progress.warning.1;
            if let Some(gate) = leg.gate {
                let asked = if gate == Gate::Controlled && leg.from >= ungiven { lined } else { now };
                if free.max(asked) > wanted {
                    wanted = free.max(asked);
                    progress.hindered |= free > asked;
                    progress = progress.approach(entry, leg.from, wanted);
                }
                (free, progress.warning) = (now, (leg.from, progress.time.max(now), progress.mph));
            }
            Mark { wanted, ..progress.run(entry, leg, now) }
        }));
        // Time that a slack schedule would absorb still counts for half.
        let Progress { time, late, held, halts, .. } = progress;
        self.lost = late.max(held / 2) + COST_OF_A_STOP * i64::from(halts) + COST_OF_A_SIDING * i64::from(way.sidings);
        self.ends = time;
    }

    /// Draws the step that the train is in, from its last report or its first station.
    fn start(&mut self, entry: &Entry, free: Time, now: Time) {
        let (step, first) = (&self.way.steps[entry.step], self.marks.len());
        let unhindered = entry.report.map_or(entry.working.ready.max(now), |report| report.time);
        let entered = if free <= now { unhindered } else { free.max(unhindered) };
        let (head, call, leaves) = match entry.report {
            Some(report) => (report.head, report.call, report.leaves.map(|leaves| leaves.max(entered).max(now))),
            None => (step.gate, 0, Some(entry.working.leaving_time(0, entered))),
        };
        let (time, mph) = (leaves.unwrap_or(entered), entry.report.map_or(0, |report| report.speed.whole_mph()));
        let mut progress = Progress {
            time,
            mph,
            warning: (head, time.max(now), mph),
            held: (entered - unhindered.max(now)).0.max(0),
            hindered: entered > unhindered,
            ..Progress::default()
        };
        let (call, mut at, mut begun) = (call + usize::from(leaves.is_some()), head, false);
        for leg in &self.way.legs[step.legs.clone()] {
            begun |= leg.call >= call && (leg.to > head || leg.stops);
            self.marks.push(match begun {
                true if at == leg.from => progress.run(entry, leg, now),
                true => progress.run(entry, &leg.rest_from(at), now),
                false => Mark { entered: time, starts: time, reached: time, after: progress, ..Mark::default() },
            });
            at = if begun { at.max(leg.to) } else { at };
        }
        (self.marks[first].wanted, self.marks[first].entered) = (entered.max(free), entered);
        self.origin = Some((head, entered));
    }
}

impl Progress {
    /// Runs through a leg as if the next signal were clear.
    #[inline(always)]
    fn run(&mut self, entry: &Entry, leg: &Leg, now: Time) -> Mark {
        let (starts, length) = (self.time, leg.to - leg.from);
        if length > Distance::ZERO {
            let mut seconds;
            (seconds, self.mph) = entry.handbook.running.over(&leg.stretch, self.mph);
            if let Some(left) = leg.due.map(|due| due - starts).filter(|&left| left > seconds) {
                let booked = Time((left.0 as f64 * leg.share + 0.5) as i64);
                if booked > seconds {
                    (seconds, self.mph) = (booked, self.mph.min(Speed(length.0 / booked.0).whole_mph()));
                }
            }
            self.time += seconds;
        }
        let reached = self.time.max(now);
        self.time = reached;
        if leg.stops {
            let late = (reached - leg.due.unwrap_or(entry.working.ready)).0.max(0);
            self.late += if leg.call + 1 == entry.working.calls.len() { late } else { late / 2 };
            (self.time, self.mph) = (entry.working.leaving_time(leg.call, reached), 0);
            self.warning = (leg.to.max(leg.from), self.time, 0);
        }
        Mark { wanted: starts, entered: starts, starts, length, reached, after: *self }
    }

    /// A train that gets no clear approach signal slows down, and if the block
    /// is still not free when it comes up to the gate, stops.
    #[inline(always)]
    fn approach(self, entry: &Entry, gate: Distance, free: Time) -> Self {
        let (from, warned, mph) = self.warning;
        let (seconds, creeping) = entry.handbook.running.on_approach(gate - from, mph);
        let slowed = self.time.max(warned + seconds);
        let (time, halted) = (slowed.max(free), free > slowed);
        Self {
            time,
            mph: if halted { 0 } else { self.mph.min(creeping) },
            held: self.held + (time - self.time).0,
            halts: self.halts + u32::from(halted),
            ..self
        }
    }
}
