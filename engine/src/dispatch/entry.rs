//! One train on the sheet: its part of the plan, and how far it has come.

use std::rc::Rc;

use super::itinerary::{Itinerary, Occupation};
use super::path_cache::PathCache;
use super::trajectory::Trajectory;
use crate::ids::TrainId;
use crate::track::Section;
use crate::train::Working;
use crate::units::{Distance, Speed, Time};

/// How far a train may stray from its forecast before the plan is reconsidered.
const DRIFT: Time = Time::seconds(40);
/// How often the plan is reconsidered while a train is kept from its route.
pub(super) const REVIEW: Time = Time::minutes(1);
/// How long a train that is behind its forecast is left, if no route is asked for meanwhile.
const GRACE: Time = Time::minutes(5);
/// A better plan is sought when a train stands to lose so many seconds more or less than it did.
const WORTH_A_SEARCH: i64 = 90;

/// What the dispatcher hears of a train when it starts, stops, passes a signal or clears a section.
#[derive(Clone, Copy, Debug)]
pub(super) struct Report {
    pub head: Distance,
    pub speed: Speed,
    pub time: Time,
    pub call: usize,
    pub leaves: Option<Time>,
}

/// A place in the queue for a section: the lower goes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Turn {
    /// Turns are handed out in rounds, each behind all that came before.
    pub round: u32,
    pub time: Time,
    pub rank: u32,
}

pub(super) struct SheetEntry<'a> {
    pub train: TrainId,
    pub working: &'a Working,
    pub paths: Rc<PathCache>,
    pub weight: i64,
    pub way: Rc<Itinerary>,
    /// Its turn for each of the way's occupations.
    pub turns: Vec<Turn>,
    pub trajectory: Rc<Trajectory>,
    /// The time that it stood to lose when a better plan was last sought.
    pub lost: Option<i64>,
    /// Where its head will be when it has passed a signal or cleared a section, or before.
    pub next_news: Distance,
    /// How many steps it has been given, and how many of their signals it has passed.
    pub granted: usize,
    pub passed: usize,
    /// Its next step was due, and it was not its turn.
    pub blocked: bool,
    /// A route that it has been given may have been lost, and need lining again.
    pub unlined: bool,
    /// It has been heard of ahead of its forecast, so its next route may be due sooner.
    pub early: bool,
    /// When the dispatcher next has to see to it.
    pub wakes: Time,
    /// How many of the way's sections it has been given, and how many it has left.
    pub given: usize,
    pub cleared: usize,
    /// When its next step should be given.
    pub due: Time,
    /// When its forecast should no longer be trusted.
    pub doubt: Time,
    pub report: Option<Report>,
    /// The steps that it has been kept from, and for which train.
    pub held: Vec<(usize, TrainId)>,
}

impl SheetEntry<'_> {
    pub fn has_reached(&self, place: Distance) -> bool {
        self.report.is_some_and(|report| report.head >= place)
    }

    /// Whether it has been given a section.
    pub fn holds(&self, section: Section) -> bool {
        self.way.occupation(section).is_some_and(|occupation| occupation.steps.start < self.granted)
    }

    pub fn set_wakes(&mut self, now: Time) {
        self.wakes = if self.unlined { now } else { self.due.min(self.review_by()) };
    }

    /// When its forecast has to be made afresh, though no route is asked for.
    pub fn review_by(&self) -> Time {
        if self.early {
            self.doubt
        } else if self.granted == 0 {
            Time::UNLIMITED
        } else {
            self.doubt + GRACE
        }
    }

    /// Whether another plan may have become the better one.
    pub fn is_upset(&self) -> bool {
        self.is_upset_by(&self.trajectory)
    }

    /// The same, were this its trajectory. A new train that nothing hinders upsets no plan.
    pub fn is_upset_by(&self, trajectory: &Trajectory) -> bool {
        match self.lost {
            Some(lost) => (trajectory.lost - lost).abs() > WORTH_A_SEARCH,
            None => trajectory.is_hindered(),
        }
    }

    /// Takes a report. At each signal the train is checked against its forecast.
    pub fn hear(&mut self, report: Report) {
        let entering = self.report.replace(report).is_none();
        if entering || report.head >= self.next_news {
            self.advance(report, entering);
        }
    }

    fn advance(&mut self, report: Report, entering: bool) {
        let (Itinerary { occupations, steps, .. }, before) = (&*self.way, self.passed);
        while occupations[self.cleared].cleared.at <= report.head {
            self.cleared += 1;
        }
        self.passed += steps[self.passed..self.granted].iter().take_while(|step| report.head > step.signal).count();
        let signal = steps.get(self.passed).map_or(Distance::UNLIMITED, |step| step.signal.just_beyond());
        self.next_news = signal.min(occupations[self.cleared].cleared.at);
        if self.passed == before && !entering {
            return;
        }
        let expected = self.trajectory.leg_times[steps[self.passed.saturating_sub(1)].legs.start].entered;
        self.early = report.time < expected - DRIFT;
        if self.early || report.time > expected + DRIFT {
            self.doubt = self.doubt.min(report.time);
        } else {
            self.expect_news(report.time);
        }
        self.set_wakes(report.time);
    }

    /// The step that its head is in.
    pub fn step(&self) -> usize {
        let beyond = self.way.steps[self.passed..].iter().take_while(|step| self.has_reached(step.gate.just_beyond()));
        (self.passed + beyond.count()).saturating_sub(1)
    }

    /// The next report should come by the time that it enters its next block.
    pub fn expect_news(&mut self, now: Time) {
        let next = self.passed.max(usize::from(self.report.is_some()));
        let expected = self
            .way
            .steps
            .get(next)
            .and_then(|step| self.trajectory.leg_times.get(step.legs.start))
            .map_or(self.trajectory.ends, |times| times.entered);
        self.doubt = (expected + DRIFT).max(now + REVIEW);
    }

    /// A route is due `lead` before the train sights a signal whose aspect
    /// depends on it, or leaves a station between the two.
    pub fn set_due(&mut self, lead: Time) {
        self.due = match self.way.steps.get(self.granted) {
            None => Time::UNLIMITED,
            Some(_) if self.granted == 0 => self.working.ready,
            Some(step) => self.trajectory.time_at(&step.sighted).unwrap_or_default() - lead,
        };
    }
}

/// Trains share a track if they run the same way and both are signalled into it.
pub(super) fn may_follow(leader: &SheetEntry, ahead: &Occupation, follower: &SheetEntry, behind: &Occupation) -> bool {
    ahead.shared && behind.shared && leader.working.direction == follower.working.direction
}
