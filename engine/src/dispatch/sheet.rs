//! The train sheet: the trains in hand, and the plan for them.

use std::collections::VecDeque;
use std::rc::Rc;

use super::context::{PerTrain, PlanningContext, WHOLE};
use super::decision::Decision;
use super::entry::{REVIEW, SheetEntry, Turn, may_follow};
use super::forecast::Forecast;
use super::itinerary::Occupation;
use super::path_cache::PathCache;
use super::trajectory::Trajectory;
use crate::control::{DirectorCommand, Operator};
use crate::ids::{ControlPointId, TrainId};
use crate::track::Layout;
use crate::train::Working;
use crate::units::{Distance, Time};

/// How much sooner than strictly needed a route is lined.
const MARGIN: Time = Time::seconds(60);

pub(super) struct TrainSheet<'a> {
    pub layout: &'a Layout,
    pub entries: Vec<SheetEntry<'a>>,
    /// Whether the plan is only timed afresh, and never replaced.
    pub fixed: bool,
    rounds: u32,
    /// When the dispatcher next has to see to it.
    pub wakes: Time,
}

impl<'a> TrainSheet<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, entries: Vec::new(), fixed: false, rounds: 0, wakes: Time::UNLIMITED }
    }

    /// From a section coming free to the signal clearing: the indication, the
    /// switch control, the throw, its indication and the signal control.
    fn setting_time(layout: &Layout) -> Time {
        layout.practice.switch_time + layout.practice.code_time * 5
    }

    /// Has the dispatcher look again at all that could be waiting for a train, and says whether there are any.
    pub fn unblock(&mut self, index: usize, now: Time) -> bool {
        let (range, mut any) = (self.entries[index].paths.range, false);
        for entry in self.entries.iter_mut().filter(|entry| entry.blocked && entry.paths.range.overlaps(range)) {
            (entry.blocked, entry.due, entry.wakes, any) = (false, now, now, true);
        }
        any
    }

    /// A new train comes last everywhere, so no other waits for it. Says its place, if it has any way over the line.
    pub fn add(
        &mut self,
        train: TrainId,
        working: &'a Working,
        paths: Rc<PathCache>,
        weight: i64,
        now: Time,
    ) -> Option<usize> {
        let way = paths.way(self.layout, working, None, [].into_iter())?;
        self.rounds += 1;
        self.entries.push(SheetEntry {
            train,
            working,
            paths,
            weight,
            turns: vec![Turn { round: self.rounds, time: now, rank: 0 }; way.occupations.len()],
            trajectory: Rc::new(Trajectory::blank(way.clone())),
            way,
            next_news: -Distance::UNLIMITED,
            granted: 0,
            given: 0,
            passed: 0,
            blocked: false,
            unlined: false,
            early: false,
            wakes: working.ready,
            lost: None,
            cleared: 0,
            due: working.ready,
            doubt: now,
            report: None,
            held: Vec::new(),
        });
        Some(self.entries.len() - 1)
    }

    pub fn remove(&mut self, index: usize, now: Time) {
        self.unblock(index, now);
        self.entries.remove(index);
    }

    /// Lines what is due ahead of a train. Says whether it may now come on the line.
    pub fn tend(&mut self, index: usize, operator: &Operator, now: Time, decisions: &mut VecDeque<Decision>) -> bool {
        let entry = &self.entries[index];
        let (before, range) = (entry.granted, entry.paths.range);
        let unsettled =
            |other: &SheetEntry| (other.doubt <= now || other.is_upset()) && other.paths.range.overlaps(range);
        if entry.due <= now {
            if self.entries.iter().any(unsettled) {
                self.review(index, now, true);
            }
        } else if entry.review_by() <= now {
            self.review(index, now, false);
        }
        // A train that is not yet on the line is given only its first track.
        while self.entries[index].due <= now && self.grant(index, now, decisions) && before > 0 {}
        let entry = &mut self.entries[index];
        let first = if std::mem::take(&mut entry.unlined) { entry.passed } else { before };
        for step in &entry.way.steps[first..entry.granted] {
            if let Some(point) = step.point.filter(|&point| !is_being_lined(point, operator, decisions)) {
                decisions.push_back(Decision::Command(DirectorCommand::Line {
                    point,
                    route: step.route,
                    call_on: false,
                }));
            }
        }
        entry.set_wakes(now);
        // What one train has been given may let another follow it.
        let (blocked, given) = (std::mem::take(&mut entry.blocked), entry.granted > before);
        if given {
            self.unblock(index, now);
        }
        self.entries[index].blocked = blocked;
        given && before == 0
    }

    /// Gives a train its next track, if its turn has come.
    fn grant(&mut self, index: usize, now: Time, decisions: &mut VecDeque<Decision>) -> bool {
        let entry = &self.entries[index];
        let (mut given, mut blocker) = (entry.given, None);
        while let Some(wanted) = entry.way.occupations.get(given).filter(|each| each.steps.start == entry.granted) {
            blocker = blocker.or_else(|| self.first_before(entry, wanted, entry.turns[given]));
            given += 1;
        }
        self.entries[index].blocked = blocker.is_some();
        if let Some(blocker) = blocker {
            self.hold(index, blocker, now, decisions);
            return false;
        }
        let entry = &mut self.entries[index];
        (entry.given, entry.granted) = (given, entry.way.occupations[given - 1].steps.end);
        entry.set_due(Self::setting_time(self.layout) + MARGIN);
        true
    }

    /// The first in the queue for a section, of those that a train must wait for.
    fn first_before(&self, entry: &SheetEntry, wanted: &Occupation, own: Turn) -> Option<TrainId> {
        let (mut first, mut least) = (None, own);
        for other in self.entries.iter().filter(|other| other.train != entry.train) {
            let Some(place) = other.way.position(wanted.section).filter(|&place| place >= other.cleared) else {
                continue;
            };
            if other.turns[place] < least
                && !(place < other.given && may_follow(other, &other.way.occupations[place], entry, wanted))
            {
                (first, least) = (Some(other.train), other.turns[place]);
            }
        }
        first
    }

    fn hold(&mut self, index: usize, other: TrainId, now: Time, decisions: &mut VecDeque<Decision>) {
        let entry = &mut self.entries[index];
        entry.due = now + REVIEW;
        if entry.held.last() == Some(&(entry.granted, other)) {
            return;
        }
        entry.held.push((entry.granted, other));
        if entry.granted > 0 {
            let signal = self.layout.routes[entry.way.steps[entry.granted].route].signal;
            decisions.push_back(Decision::Hold { train: entry.train, signal, other });
        }
    }

    /// A train with all whose ranges touch its own, or theirs. No other train can want a section that these do.
    pub fn group(&self, index: usize) -> PerTrain<usize> {
        let mut range = self.entries[index].paths.range;
        loop {
            let touching =
                || (0..self.entries.len()).filter(move |&each| self.entries[each].paths.range.overlaps(range));
            let whole = touching().fold(range, |whole, each| whole.with(self.entries[each].paths.range));
            if whole == range {
                return touching().collect();
            }
            range = whole;
        }
    }

    /// A group's trains, with the plan in hand timed afresh where it is in doubt.
    pub fn context(&self, group: &[usize], now: Time) -> (PlanningContext<'_>, Forecast) {
        let context = PlanningContext {
            layout: self.layout,
            entries: group.iter().map(|&each| &self.entries[each]).collect(),
            now,
            setting_time: Self::setting_time(self.layout),
        };
        let ways: PerTrain<_> = context.entries.iter().map(|entry| &entry.way).collect();
        let trajectories: PerTrain<_> = context.entries.iter().map(|entry| entry.trajectory.clone()).collect();
        let mut valid: PerTrain<_> =
            context.entries.iter().map(|entry| if entry.doubt <= now { 0 } else { WHOLE }).collect();
        let constraints = context.planned_constraints(&mut valid);
        let present = context.forecast(&ways, &constraints, &trajectories, &valid);
        (context, present.expect("the plan in hand is free of deadlock"))
    }

    /// Times the plan of a train's group afresh, and replaces it if a better is found.
    fn review(&mut self, index: usize, now: Time, deciding: bool) {
        let group = self.group(index);
        let (context, present) = self.context(&group, now);
        let upset = |(entry, trajectory): (&&SheetEntry, &Rc<Trajectory>)| entry.is_upset_by(trajectory);
        let searching = deciding && context.entries.iter().zip(&present.trajectories).any(upset);
        let plan = match (searching && !self.fixed).then(|| context.search(&present)).flatten() {
            Some(better) => {
                self.adopt(&group, &better);
                better
            }
            None => present,
        };
        for (&each, trajectory) in group.iter().zip(plan.trajectories) {
            let entry = &mut self.entries[each];
            if searching || entry.lost.is_none() && !trajectory.is_hindered() {
                entry.lost = Some(trajectory.lost);
            }
            // A train that is overdue may be standing for a route that has been lost.
            entry.unlined |= entry.doubt <= now;
            let old = std::mem::replace(&mut entry.trajectory, trajectory);
            if !Rc::ptr_eq(&entry.trajectory, &old) {
                entry.early = false;
                entry.expect_news(now);
            }
            entry.blocked = false;
            entry.set_due(Self::setting_time(self.layout) + MARGIN);
            entry.set_wakes(now);
        }
    }

    /// Trains keep their turn where they have been given a section. Elsewhere
    /// they go in the order in which the forecast brings them there.
    pub fn adopt(&mut self, group: &[usize], forecast: &Forecast) {
        self.rounds += 1;
        for (rank, (&each, trajectory)) in (0..).zip(group.iter().zip(&forecast.trajectories)) {
            let (entry, way) = (&mut self.entries[each], &trajectory.way);
            let times = way.occupations[entry.given..]
                .iter()
                .map(|occupation| trajectory.leg_times[occupation.legs.start].entered);
            entry.turns.truncate(entry.given);
            entry.turns.extend(times.map(|time| Turn { round: self.rounds, time, rank }));
            entry.way = way.clone();
        }
    }
}

/// Whether the operator has a route in hand at a control point, or is about to be given one.
fn is_being_lined(at: ControlPointId, operator: &Operator, decisions: &VecDeque<Decision>) -> bool {
    let lines_it = |decision: &Decision| matches!(decision, Decision::Command(DirectorCommand::Line { point, .. }) if *point == at);
    operator.is_busy_at(at) || decisions.iter().any(lines_it)
}
