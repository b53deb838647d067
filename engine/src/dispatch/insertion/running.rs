//! Runs a train through one passage, between the reservations of the others.

use std::ops::Range;

use smallvec::SmallVec;

use super::outset::{Awaited, PathProgress};
use super::path::{Hindrance, TimedStep};
use super::reservations::{Reservation, Reservations, TOLERANCE};
use crate::dispatch::plan::context::PlanningContext;
use crate::dispatch::plan::loss::Delay;
use crate::dispatch::plan::projection::Arrival;
use crate::dispatch::plan::trajectory::TimeAndSpeed;
use crate::dispatch::ways::claim::{Claim, Taken};
use crate::dispatch::ways::leg::{Leg, PathPoint};
use crate::dispatch::ways::passages::Passage;
use crate::units::{Distance, Time};

/// A reservation whose end is not yet known.
#[derive(Clone, Copy)]
pub(super) struct OpenReservation {
    pub reservation: Reservation,
    /// How far beyond the beginning of the passage the head is when it ends.
    pub ends_at: Distance,
    /// When the next train needs the resource.
    pub deadline: Time,
    /// When the passage would have to be entered to come behind that train; none if it was taken before.
    pub behind_it: Option<Time>,
}

/// All that the runs of one search have laid down. Each run has a range of each list.
pub(super) struct RunLog {
    pub reservations: Vec<Reservation>,
    pub steps: Vec<TimedStep>,
    pub waits: Vec<Hindrance>,
}

pub(super) struct PassageRun<'r> {
    pub context: &'r PlanningContext<'r>,
    pub reservations: &'r Reservations,
    pub passage: &'r Passage,
    pub owner: usize,
    pub progress: PathProgress,
    pub open: SmallVec<[OpenReservation; 8]>,
    pub log: &'r mut RunLog,
    /// When it entered the passage.
    pub entered: Time,
}

/// The train would be in the way of another. It says when to try the passage again, if that could help.
pub(super) struct Overstay(pub Option<Time>);

/// How a train takes a step.
struct StepEntry {
    /// When the step has to be free, and when the train has it.
    wanted: Time,
    entered: Time,
    pass: TimeAndSpeed,
    delay: Option<Delay>,
}

impl RunLog {
    /// With room for about so many.
    pub fn for_runs(runs: usize) -> Self {
        Self {
            reservations: Vec::with_capacity(6 * runs),
            steps: Vec::with_capacity(4 * runs),
            waits: Vec::with_capacity(runs),
        }
    }

    /// How long its lists are.
    pub fn marks(&self) -> [usize; 3] {
        [self.reservations.len(), self.steps.len(), self.waits.len()]
    }

    pub fn since(&self, marks: [usize; 3]) -> [Range<usize>; 3] {
        std::array::from_fn(|list| marks[list]..self.marks()[list])
    }

    pub fn truncate(&mut self, [reservations, steps, waits]: [usize; 3]) {
        self.reservations.truncate(reservations);
        self.steps.truncate(steps);
        self.waits.truncate(waits);
    }
}

impl PassageRun<'_> {
    /// Goes in no sooner than `free`, and says when it gets to the end.
    pub fn run(&mut self, mut free: Time) -> Result<Time, Overstay> {
        let (passage, entry, now) = (self.passage, self.context.entries[self.progress.trip], self.context.now);
        let (way, mut claims) = (&*passage.way, &passage.way.claims[passage.claims.clone()]);
        let (begins, mut pass) = (way.steps[passage.steps.start].gate, TimeAndSpeed::default());
        for index in passage.steps.clone() {
            let own;
            (own, claims) = claims.split_at(claims.iter().take_while(|claim| claim.step == index).count());
            pass = self.enter(index, own, std::mem::replace(&mut free, now))?;
            let mut warning = pass;
            for leg in &way.legs[way.steps[index].legs.clone()] {
                let (reached, end) = pass.run(entry, leg, now);
                self.close(leg.to - begins, |at| time_in(leg, at + begins, pass.time, reached))?;
                if leg.stops {
                    self.progress.loss.add_stop(entry.aim(), leg.call, reached);
                    warning = end;
                }
                pass = end;
            }
            if let Some(approach) = way.approaches.get(index + 1) {
                let arrival = Arrival { clear: pass, warning };
                self.progress.awaited =
                    Awaited::Signal { arrival, slowed: arrival.slowed(&entry.paths.running, approach) };
            }
        }
        self.progress.loss.add_sidings(passage.sidings);
        self.progress.loss.add_penalty(self.context.impairments.penalty_for(&way.steps[passage.steps.clone()]));
        match way.steps.get(passage.steps.end) {
            Some(next) => self.open.iter_mut().for_each(|open| open.ends_at = open.ends_at - (next.gate - begins)),
            None => self.close(Distance::UNLIMITED * 2, |_| pass.time)?,
        }
        match self.open.iter().find(|open| open.deadline + TOLERANCE < pass.time) {
            Some(open) => Err(Overstay(open.behind_it)),
            None => Ok(pass.time),
        }
    }

    /// Takes a step behind every train that comes to it first, and ahead of the rest.
    fn enter(&mut self, index: usize, claims: &[Claim], mut free: Time) -> Result<TimeAndSpeed, Overstay> {
        let (way, is_first) = (&*self.passage.way, index == self.passage.steps.start);
        let (lag, begins, known) =
            (self.context.lag(&way.steps[index]), way.steps[self.passage.steps.start].gate, self.open.len());
        let entrance = 'settling: loop {
            let entrance = self.entrance(free);
            self.open.truncate(known);
            self.entered = if is_first { entrance.entered } else { self.entered };
            for claim in claims {
                let from = match self.progress.awaited {
                    Awaited::Start { since, .. } if claim.taken == Taken::Already => since,
                    _ => entrance.wanted - lag,
                };
                let next = self.reservations.next(claim.excludes, from, claim.is_for_traffic());
                let is_pinned = claim.taken == Taken::Already
                    || matches!(self.progress.awaited, Awaited::Start { on: Some(_), .. });
                if let Some(next) = next.filter(|next| !is_pinned && (next.is_given || next.from < entrance.entered)) {
                    free = next.until + lag;
                    continue 'settling;
                }
                let Claim { takes, excludes, .. } = *claim;
                self.open.push(OpenReservation {
                    reservation: Reservation {
                        takes,
                        excludes,
                        owner: self.owner,
                        from,
                        until: from,
                        given_until: None,
                    },
                    ends_at: claim.cleared.at - begins,
                    deadline: next.map_or(Time::UNLIMITED, |next| next.from),
                    behind_it: next
                        .filter(|_| !is_pinned)
                        .map(|next| self.entered + (next.until + lag - entrance.entered)),
                });
            }
            break entrance;
        };
        if let Some(delay) = entrance.delay {
            self.progress.loss.add_delay(&delay);
            self.log.waits.extend(Hindrance::before(claims, entrance.entered - Time(delay.seconds), entrance.entered));
        }
        self.log.steps.push(TimedStep {
            trip: self.progress.trip,
            route: way.steps[index].route,
            entered: entrance.entered,
        });
        if index == 0 {
            self.close(-Distance(1), |_| entrance.entered)?;
        }
        Ok(entrance.pass)
    }

    fn entrance(&self, free: Time) -> StepEntry {
        match self.progress.awaited {
            Awaited::Start { ready, .. } => {
                let (entry, entered) = (self.context.entries[self.progress.trip], ready.max(free));
                let seconds = entry.wait_to_start(ready, entered);
                let delay = (seconds > 0).then_some(Delay { leg: 0, seconds, halted: false, hindered: true });
                StepEntry {
                    wanted: entered,
                    entered,
                    pass: TimeAndSpeed { time: entry.leaving_time(entered), mph: 0 },
                    delay,
                }
            }
            Awaited::Signal { arrival, .. } if free <= arrival.warning.time => StepEntry {
                wanted: arrival.warning.time,
                entered: arrival.clear.time,
                pass: arrival.clear,
                delay: None,
            },
            Awaited::Signal { arrival, slowed } => {
                let (pass, delay) = arrival.kept_until(free, slowed, 0);
                StepEntry { wanted: free, entered: pass.time, pass, delay: Some(delay) }
            }
        }
    }

    /// Ends the reservations that end by a place, given when the head is at each.
    fn close(&mut self, by: Distance, time_at: impl Fn(Distance) -> Time) -> Result<(), Overstay> {
        while let Some(place) = self.open.iter().position(|open| open.ends_at <= by) {
            let open = self.open.swap_remove(place);
            let until = time_at(open.ends_at);
            if until > open.deadline + TOLERANCE {
                return Err(Overstay(open.behind_it));
            }
            self.log.reservations.push(Reservation { until, ..open.reservation });
        }
        Ok(())
    }
}

fn time_in(leg: &Leg, at: Distance, started: Time, reached: Time) -> Time {
    started + PathPoint::unplaced(at.max(leg.from)).between(leg.from, leg.to).share_of(reached - started)
}
