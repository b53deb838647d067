//! Works out a train's trajectory leg by leg, given when each of its blocks comes free, and what that costs.

use std::rc::Rc;

use super::context::PlanningContext;
use super::entry::SheetEntry;
use super::itinerary::Itinerary;
use super::leg::{Gate, Leg, StationStop};
use super::running_times::FASTEST;
use super::trajectory::{Delay, LegTimes, TimeAndSpeed, Trajectory};
use crate::units::{Speed, Time};

/// What a stop at a signal costs beyond the time lost, in seconds of lateness.
const COST_OF_A_STOP: i64 = 120;

/// The same for going through a siding.
pub(super) const COST_OF_A_SIDING: i64 = 20;

impl Trajectory {
    /// Begins with so many legs of another trajectory. If the train is past those, begins at its last report.
    pub fn begin(entry: &SheetEntry, way: &Rc<Itinerary>, old: &Self, legs: usize) -> Self {
        let (mut new, behind) = (Self::blank(way.clone()), way.steps[entry.step()].legs.start);
        new.leg_times.reserve(way.legs.len());
        if legs > behind {
            new.leg_times.extend_from_slice(&old.leg_times[..legs]);
            new.delays.extend(old.delays.iter().take_while(|delay| delay.leg < legs));
            (new.origin, new.cut, new.call) = (old.origin, old.cut, old.call);
        } else {
            new.leg_times.resize(behind, LegTimes::default());
        }
        new
    }

    /// Draws on up to a gate or the end. The next block comes free at `free`, and the rest are free already.
    pub fn draw(&mut self, context: &PlanningContext, entry: &SheetEntry, mut free: Time, until: usize) {
        let (now, lined) = (context.now, context.now + context.setting_time);
        if self.origin.is_none() {
            self.start(entry, std::mem::replace(&mut free, now), now);
        }
        while self.leg_times.len() < until {
            let (mut wanted, mut pass) = self.take_gate(context, entry, std::mem::replace(&mut free, now));
            // Any gate that he is warned of before a route could be lined needs the same care.
            let first = self.leg_times.len();
            let last = if pass.time < lined { self.way.steps[self.way.legs[first].step].legs.end } else { until };
            let mut warned = wanted;
            self.leg_times.extend(self.way.legs[first..last].iter().map(|leg| {
                if leg.gate.is_some() {
                    (wanted, warned) = (warned, pass.time);
                }
                let (reached, end) = pass.run(entry, leg, now);
                let times = LegTimes { wanted, ..LegTimes::new(pass, reached, end) };
                pass = end;
                warned = if leg.stops { pass.time } else { warned };
                times
            }));
        }
        if self.is_drawn() {
            self.ends = self.leg_times[self.way.end.leg].left;
            self.lost = self.cost(entry, &self.way, self.delays.iter(), |stop| self.leg_times[stop.leg].reached);
        }
    }

    /// A train that gets no clear approach signal slows down, and if the block is still not free when it
    /// comes up, stops. Says when the block is wanted, and when and how fast the train goes in.
    fn take_gate(&mut self, context: &PlanningContext, entry: &SheetEntry, free: Time) -> (Time, TimeAndSpeed) {
        let (index, now) = (self.leg_times.len(), context.now);
        let (leg, arrival) = (&self.way.legs[index], self.leg_times[index - 1].end());
        let warning = self.leg_times.get(leg.warning).map_or(arrival, LegTimes::start);
        let to_line = leg.gate == Some(Gate::Controlled) && leg.step >= entry.granted;
        let (warned, asked) = (warning.time.max(now), if to_line { now + context.setting_time } else { now });
        let wanted = free.max(asked);
        if wanted <= warned {
            return (warned, arrival);
        }
        let running = &entry.paths.running;
        let (seconds, creeping) = match self.origin {
            Some((head, _)) if head > self.way.legs[leg.warning].from => {
                running.over(&running.approach(leg.from - head), warning.mph)
            }
            _ => running.over(&self.way.approaches[leg.step], warning.mph),
        };
        let slowed = arrival.time.max(warned + seconds);
        let (time, halted) = (slowed.max(wanted), wanted > slowed);
        self.delays.push(Delay { leg: index, seconds: (time - arrival.time).0, halted, hindered: free > asked });
        (wanted, TimeAndSpeed { time, mph: if halted { 0 } else { arrival.mph.min(creeping) } })
    }

    /// Draws the step that the train is in, from its last report or its first station.
    fn start(&mut self, entry: &SheetEntry, free: Time, now: Time) {
        let (step, first) = (&self.way.steps[self.way.legs[self.leg_times.len()].step], self.leg_times.len());
        let unhindered = entry.report.map_or(entry.working.ready.max(now), |report| report.time);
        let entered = if free <= now { unhindered } else { free.max(unhindered) };
        let (head, call, leaves) = match entry.report {
            Some(report) => (report.head, report.call, report.leaves.map(|leaves| leaves.max(entered).max(now))),
            None => (step.gate, 0, Some(entry.working.leaving_time(0, entered))),
        };
        if entered > unhindered {
            let seconds = (entered - unhindered.max(now)).0.max(0);
            self.delays.push(Delay { leg: first, seconds, halted: false, hindered: true });
        }
        (self.origin, self.call) = (Some((head, entered)), call + usize::from(leaves.is_some()));
        let mph = entry.report.map_or(0, |report| report.speed.whole_mph().min(FASTEST));
        let (mut pass, mut at, mut begun) = (TimeAndSpeed { time: leaves.unwrap_or(entered), mph }, head, false);
        for leg in &self.way.legs[step.legs.clone()] {
            begun |= leg.call >= self.call && (leg.to > head || leg.stops);
            let (reached, end) = if !begun {
                (pass.time, pass)
            } else if at == leg.from {
                pass.run(entry, leg, now)
            } else {
                self.cut = self.cut.min(self.leg_times.len());
                pass.run(entry, &leg.rest_from(at, self.way.places[leg.call]), now)
            };
            self.leg_times.push(LegTimes::new(pass, reached, end));
            (pass, at) = (end, if begun { at.max(leg.to) } else { at });
        }
        (self.leg_times[first].wanted, self.leg_times[first].entered) = (entered.max(free), entered);
    }

    /// The least that it would cost if the train took a leg so much later, and then ran at its best.
    pub fn least_cost(&self, entry: &SheetEntry, leg: usize, delay: Time) -> i64 {
        let (legs, extra) = (&self.way.legs, Delay { leg, seconds: delay.0, halted: false, hindered: true });
        let begins = self.leg_times[leg].entered + delay - legs[leg].soonest;
        let reached = |stop: &StationStop| {
            self.leg_times[stop.leg].reached.max(if stop.leg < leg { Time::ZERO } else { begins + stop.soonest })
        };
        self.cost(entry, &self.way, self.delays.iter().take_while(|delay| delay.leg <= leg).chain([&extra]), reached)
    }

    /// The least that it would cost if the train turned off onto another way, and then ran at its best.
    pub fn least_cost_by(&self, entry: &SheetEntry, way: &Itinerary) -> i64 {
        let leg = self.way.legs_shared_with(way);
        let begins = self.leg_times[leg].entered - way.legs[leg].soonest;
        let reached = |stop: &StationStop| {
            if stop.leg < leg { self.leg_times[stop.leg].reached } else { begins + stop.soonest }
        };
        self.cost(entry, way, self.delays.iter().take_while(|delay| delay.leg < leg), reached)
    }

    /// Time that a slack schedule would absorb still counts for half.
    fn cost<'h>(
        &self,
        entry: &SheetEntry,
        way: &Itinerary,
        delays: impl Iterator<Item = &'h Delay>,
        reached: impl Fn(&StationStop) -> Time,
    ) -> i64 {
        let lateness = |stop: &StationStop| {
            let late = (reached(stop) - entry.working.calls[stop.call].arrive.unwrap_or(entry.working.ready)).0.max(0);
            match stop.call {
                call if call < self.call => 0,
                call if call + 1 == way.places.len() => late,
                _ => late / 2,
            }
        };
        let late: i64 = way.stops.iter().map(lateness).sum();
        let (held, halts) =
            delays.fold((0, 0), |(held, halts), delay| (held + delay.seconds, halts + i64::from(delay.halted)));
        late.max(held / 2) + COST_OF_A_STOP * halts + COST_OF_A_SIDING * i64::from(way.sidings)
    }
}

impl TimeAndSpeed {
    /// Runs through a leg as if the next signal were clear. Says when it gets to the end, and how it could go on.
    fn run(self, entry: &SheetEntry, leg: &Leg, now: Time) -> (Time, Self) {
        let (mut seconds, mut mph) = (Time::ZERO, self.mph);
        if leg.to > leg.from {
            (seconds, mph) = entry.paths.running.over(&leg.stretch, mph);
            let left = entry.working.calls[leg.call].arrive.map_or(Time::ZERO, |due| due - self.time);
            if left > seconds {
                let booked = Time((left.0 as f32 * leg.share + 0.5) as i64);
                if booked > seconds {
                    (seconds, mph) = (booked, mph.min(Speed((leg.to - leg.from).0 / booked.0).whole_mph()));
                }
            }
        }
        let reached = (self.time + seconds).max(now);
        match leg.stops {
            true => (reached, Self { time: entry.working.leaving_time(leg.call, reached), mph: 0 }),
            false => (reached, Self { time: reached, mph }),
        }
    }
}
