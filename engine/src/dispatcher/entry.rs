//! One train on the sheet: its part of the plan, and how far it has come.

use std::rc::Rc;

use super::handbook::Handbook;
use super::itinerary::{Itinerary, Occupation, Step};
use super::leg::Spot;
use super::line::Line;
use crate::ids::TrainId;
use crate::layout::{Layout, Section};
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

/// What the dispatcher hears of a train when it starts, stops or changes circuits.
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

pub(super) struct Entry<'a> {
    pub train: TrainId,
    pub working: &'a Working,
    pub handbook: &'a Handbook,
    pub weight: i64,
    pub way: Rc<Itinerary>,
    /// Its turn for each of the way's occupations.
    pub turns: Vec<Turn>,
    pub line: Rc<Line>,
    /// The time that it stood to lose when a better plan was last sought.
    pub lost: Option<i64>,
    /// The step that its head is in.
    pub step: usize,
    /// How many steps it has been given, and how many of their signals it has passed.
    pub granted: usize,
    pub passed: usize,
    /// How many of those signals have had their levers restored.
    pub restored: usize,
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

impl Entry<'_> {
    pub fn has_reached(&self, place: Distance) -> bool {
        self.report.is_some_and(|report| report.head >= place)
    }

    /// Whether it has been given a section.
    pub fn holds(&self, section: Section) -> bool {
        self.way.occupation(section).is_some_and(|occupation| occupation.steps.start < self.granted)
    }

    /// Its turn for a section that it has yet to leave.
    pub fn turn(&self, section: Section) -> Option<Turn> {
        self.way.position(section).filter(|&place| place >= self.cleared).map(|place| self.turns[place])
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
        self.is_upset_by(&self.line)
    }

    /// The same, were this its line. A new train that nothing hinders upsets no plan.
    pub fn is_upset_by(&self, line: &Line) -> bool {
        match self.lost {
            Some(lost) => (line.lost - lost).abs() > WORTH_A_SEARCH,
            None => line.is_hindered(),
        }
    }

    pub fn hear(&mut self, report: Report, layout: &Layout) {
        let before = (self.cleared, self.passed);
        self.report = Some(report);
        while self.way.occupations[self.cleared].cleared.at <= report.head {
            self.cleared += 1;
        }
        self.step += self.way.steps[self.step + 1..].iter().take_while(|step| step.gate < report.head).count();
        let signal = |step: &Step| layout.routes[step.route].span.start(self.working.direction);
        self.passed +=
            self.way.steps[self.passed..self.granted].iter().take_while(|step| report.head > signal(step)).count();
        if before == (self.cleared, self.passed) && report.speed > Speed::ZERO {
            return;
        }
        let time_at =
            |place| self.line.time_at(&Spot::after(&self.way.legs, self.way.steps[self.step].legs.start, place));
        let reached = time_at(report.head).unwrap_or_default();
        let left = || time_at(report.head.just_beyond()).unwrap_or(reached);
        self.early = report.time < reached - DRIFT;
        if self.early || report.time > reached + DRIFT && report.time > left() + DRIFT {
            self.doubt = self.doubt.min(report.time);
        } else {
            self.expect_news(report.time);
        }
        if self.early || self.restored < self.passed {
            self.wakes = report.time;
        }
    }

    /// The next report should come by the time that it enters its next block.
    pub fn expect_news(&mut self, now: Time) {
        let next = self.passed.max(usize::from(self.report.is_some()));
        let expected = self
            .way
            .steps
            .get(next)
            .and_then(|step| self.line.marks.get(step.legs.start))
            .map_or(self.line.ends, |mark| mark.entered);
        self.doubt = (expected + DRIFT).max(now + REVIEW);
    }

    /// A route is due `lead` before the train sights a signal whose aspect
    /// depends on it, or leaves a station between the two.
    pub fn set_due(&mut self, lead: Time) {
        self.due = match self.way.steps.get(self.granted) {
            None => Time::UNLIMITED,
            Some(_) if self.granted == 0 => self.working.ready,
            Some(step) => self.line.time_at(&step.sighted).unwrap_or_default() - lead,
        };
    }
}

/// Trains share a track if they run the same way and both are signalled into it.
pub(super) fn may_follow(leader: &Entry, ahead: &Occupation, follower: &Entry, behind: &Occupation) -> bool {
    ahead.shared && behind.shared && leader.working.direction == follower.working.direction
}
