//! When each train will be where, if trains take sections in a given order.
//! A forecast exists exactly when that order is free of deadlock.

use std::rc::Rc;

use super::itinerary::{Itinerary, Occupation, Step};
use super::{Entry, Sheet};
use crate::layout::Section;
use crate::units::{Distance, Speed, Time};

/// What a stop at a signal costs beyond the time lost, in seconds of lateness.
const COST_OF_A_STOP: i64 = 120;
/// The same for going through a siding.
const COST_OF_A_SIDING: i64 = 20;

/// One train before another on a section. Trains are places on the sheet.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precedence {
    pub first: usize,
    pub then: usize,
    pub section: Section,
}

/// `then` may not take `step` until the head of `first` has reached `place`.
#[derive(Clone, Copy)]
struct Wait {
    then: usize,
    step: usize,
    first: usize,
    place: Distance,
}

/// The times of one step.
#[derive(Clone, Copy, Default)]
pub(super) struct Timing {
    /// The last moment at which the block may come free without slowing the train.
    pub wanted: Time,
    pub entered: Time,
}

/// One train's line on the graph.
pub(super) struct Line {
    /// Places and times, both ascending; the last is as far as is known.
    knots: Vec<(Distance, Time)>,
    pub timings: Vec<Timing>,
    speed: Speed,
    /// A turnout speed, and the place up to which it holds.
    through: (Speed, Distance),
    /// The place, time and speed at which he takes the warning for the next signal.
    warning: (Distance, Time, Speed),
    call: usize,
    lost: i64,
}

pub(super) struct Forecast {
    pub lines: Vec<Line>,
    pub cost: i64,
}

impl Sheet<'_> {
    pub(super) fn forecast(
        &self,
        ways: &[Rc<Itinerary>],
        precedences: impl Iterator<Item = Precedence>,
        now: Time,
    ) -> Option<Forecast> {
        let mut waits = Vec::new();
        for Precedence { first, then, section } in precedences {
            if let (Some(ahead), Some(behind)) = (ways[first].occupation(section), ways[then].occupation(section)) {
                waits.extend(self.waits(ways, (first, ahead), (then, behind)));
            }
        }
        waits.sort_unstable_by_key(|wait| (wait.then, wait.step));
        let mut lines: Vec<_> = self.entries.iter().zip(ways).map(|(entry, way)| Line::new(entry, way)).collect();
        loop {
            let mut progress = false;
            for (train, way) in ways.iter().enumerate() {
                while let step = lines[train].timings.len()
                    && step < way.steps.len()
                {
                    let from = waits.partition_point(|wait| (wait.then, wait.step) < (train, step));
                    let mut own = waits[from..].iter().take_while(|wait| (wait.then, wait.step) == (train, step));
                    let free = own.try_fold(now, |free, wait| Some(free.max(self.free_at(wait, ways, &lines)?)));
                    let Some(free) = free else { break };
                    lines[train].take(self, &self.entries[train], way, free, now);
                    progress = true;
                }
            }
            if !progress {
                break;
            }
        }
        let complete = lines.iter().zip(ways).all(|(line, way)| line.timings.len() == way.steps.len());
        let cost = self.entries.iter().zip(&lines).map(|(entry, line)| entry.weight * line.lost).sum();
        complete.then_some(Forecast { lines, cost })
    }

    /// Whether a forecast already has one train far enough ahead of another.
    pub(super) fn keeps_order(
        &self,
        ways: &[Rc<Itinerary>],
        forecast: &Forecast,
        first: (usize, &Occupation),
        then: (usize, &Occupation),
    ) -> bool {
        let timings = &forecast.lines[then.0].timings;
        let in_time = |wait: Wait| {
            self.free_at(&wait, ways, &forecast.lines).is_some_and(|free| free <= timings[wait.step].wanted)
        };
        self.waits(ways, first, then).all(in_time)
    }

    /// A train follows another block by block. Otherwise it waits at the
    /// entrance until the other has left the section altogether.
    fn waits<'s>(
        &'s self,
        ways: &'s [Rc<Itinerary>],
        (first, ahead): (usize, &Occupation),
        (then, behind): (usize, &Occupation),
    ) -> impl Iterator<Item = Wait> + 's {
        let (leader, follower) = (&self.entries[first], &self.entries[then]);
        let follows = may_follow(leader, ahead, follower, behind);
        let steps = if follows { behind.steps.clone() } else { behind.steps.start..behind.steps.start + 1 };
        let cleared_at = ahead.cleared_at;
        let wait = move |step: usize| {
            let block = self.layout.routes[ways[then].steps[step].route].span;
            let place =
                if follows { block.end(leader.working.direction) + leader.working.consist.length } else { cleared_at };
            Wait { then, step, first, place }
        };
        steps.map(wait).filter(|wait| !leader.has_reached(wait.place))
    }

    fn free_at(&self, wait: &Wait, ways: &[Rc<Itinerary>], lines: &[Line]) -> Option<Time> {
        let setting =
            if ways[wait.then].steps[wait.step].point.is_some() { self.setting_time() } else { Time::seconds(1) };
        Some(lines[wait.first].time_at(wait.place)? + setting)
    }
}

/// Trains share a track if they run the same way and both are signalled into it.
pub(super) fn may_follow(leader: &Entry, ahead: &Occupation, follower: &Entry, behind: &Occupation) -> bool {
    ahead.shared && behind.shared && leader.working.direction == follower.working.direction
}

impl Line {
    fn new(entry: &Entry, way: &Itinerary) -> Self {
        let behind = entry.report.map_or(0, |report| way.step_at(report.head));
        Self {
            knots: Vec::with_capacity(3 * way.steps.len()),
            timings: vec![Timing::default(); behind],
            speed: Speed::ZERO,
            through: (Speed::UNLIMITED, -Distance::UNLIMITED),
            warning: Default::default(),
            call: 0,
            lost: COST_OF_A_SIDING * i64::from(way.sidings),
        }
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
        self.knots.iter().take_while(|&&(at, _)| at <= place).last().map(|&(_, time)| time)
    }

    /// Takes the next step, whose block comes free at `free`.
    fn take(&mut self, sheet: &Sheet, entry: &Entry, way: &Itinerary, free: Time, now: Time) {
        let index = self.timings.len();
        let step = way.steps[index];
        let timing = match (self.knots.last(), entry.report) {
            (Some(&(_, arrival)), _) => {
                let asked =
                    if index >= entry.granted && step.point.is_some() { now + sheet.setting_time() } else { free };
                self.pass_signal(sheet, entry, step, arrival, free.max(asked))
            }
            (None, report) => {
                let entered = match report {
                    Some(report) if free <= now => report.time,
                    _ => free.max(entry.working.ready),
                };
                self.knots.push((report.map_or(step.gate, |report| report.head), entered));
                (self.speed, self.call) = report.map_or((Speed::ZERO, 0), |report| (report.speed, report.call));
                match report.map(|report| report.leaves) {
                    Some(Some(leaves)) => self.dwell(leaves.max(entered).max(now)),
                    Some(None) => {}
                    None => self.dwell(entry.working.leaving_time(0, entered)),
                }
                Timing { wanted: entered.max(free), entered }
            }
        };
        self.timings.push(timing);
        self.run(sheet, entry, way, index, now);
    }

    /// A train that gets no clear approach signal slows down, and if the block
    /// is still not free when it comes up, stops.
    fn pass_signal(&mut self, sheet: &Sheet, entry: &Entry, step: Step, arrival: Time, free: Time) -> Timing {
        let (from, warned, speed) = self.warning;
        let mut entered = arrival;
        if free > warned {
            let medium = sheet.layout.rulebook.medium_speed;
            let sighting = entry.working.consist.speed_to_stop_in(sheet.layout.practice.sighting);
            let (seconds, creeping) = entry.running.over(step.gate - from, 0, speed, medium, sighting);
            let slowed = arrival.max(warned + Time(seconds as i64));
            entered = slowed.max(free);
            self.speed = if free > slowed { Speed::ZERO } else { self.speed.min(creeping) };
            self.lost += if free > slowed { COST_OF_A_STOP } else { 0 };
        }
        self.knots.push((step.gate, entered));
        if let Some(point) = step.point {
            let rear_through =
                sheet.layout.control_points[point].span.end(entry.working.direction) + entry.working.consist.length;
            self.through = (step.entry_speed, rear_through);
        }
        Timing { wanted: warned.max(free), entered }
    }

    /// Runs through a step as if the next signal were clear.
    fn run(&mut self, sheet: &Sheet, entry: &Entry, way: &Itinerary, index: usize, now: Time) {
        let (working, step) = (entry.working, way.steps[index]);
        let mut warned = false;
        while let Some(&(from, left)) = self.knots.last() {
            if !std::mem::replace(&mut warned, true) {
                self.warning = (from, left.max(now), self.speed);
            }
            let Some(&place) = way.places.get(self.call) else {
                return self.knots.push((Distance::UNLIMITED, left));
            };
            let mut to = step.end.min(place);
            let mut limit = step.speed.min(sheet.layout.speed);
            if self.through.1 > from {
                (to, limit) = (to.min(self.through.1), limit.min(self.through.0));
            }
            let to = to.max(from);
            let middle = working.direction.along(from + (to - from) / 2);
            limit = sheet
                .layout
                .limits
                .iter()
                .filter(|(span, _)| span.contains(middle))
                .fold(limit, |limit, zone| limit.min(zone.1));
            let stopping = to >= place && working.stops_at(self.call);
            let exit = match way.steps.get(index + 1) {
                _ if stopping => Speed::ZERO,
                Some(next) if to >= step.end => next.entry_speed,
                _ => Speed::UNLIMITED,
            };
            let due = working.calls[self.call].arrive;
            let mut arrival = left;
            if to > from {
                let distance = Distance(((to - from).0 as f64 / step.scale) as i64);
                let drag = sheet.layout.profile.drag(working.direction, working.direction.along(middle)).0;
                let (fastest, speed) = entry.running.over(distance, drag, self.speed, limit, exit);
                let booked = due.map_or(0.0, |due| (due - left).0 as f64 * share(to - from, place - from));
                self.speed =
                    if booked > fastest { speed.min(Speed(((to - from).0 as f64 / booked) as i64)) } else { speed };
                arrival += Time(fastest.max(booked).round() as i64);
            }
            arrival = arrival.max(now);
            self.knots.push((to, arrival));
            if stopping {
                let late = (arrival - due.unwrap_or(working.ready)).0.max(0);
                self.lost += if self.call + 1 == way.places.len() { late } else { late / 2 };
                self.dwell(working.leaving_time(self.call, arrival));
                warned = false;
            } else if to >= place {
                self.call += 1;
            } else if to >= step.end {
                return;
            }
        }
    }

    fn dwell(&mut self, until: Time) {
        self.knots.extend(self.knots.last().map(|&(at, _)| (at, until)));
        self.speed = Speed::ZERO;
        self.call += 1;
    }
}

fn share(part: Distance, whole: Distance) -> f64 {
    part.0 as f64 / whole.0.max(1) as f64
}
