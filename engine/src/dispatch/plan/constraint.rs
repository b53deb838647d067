//! What it takes for one train to go before another on a section.

use std::rc::Rc;

use super::context::PlanningContext;
use super::queueing::may_follow;
use super::trajectory::Trajectory;
use crate::dispatch::ways::claim::common_blocks;
use crate::dispatch::ways::itinerary::{Itinerary, Occupation, PathStep};
use crate::dispatch::ways::leg::PathPoint;
use crate::track::Section;
use crate::units::Time;

/// A train's use of a section, on one of its ways.
#[derive(Clone, Copy)]
pub(crate) struct SectionUse<'w> {
    pub train: usize,
    pub way: &'w Itinerary,
    pub occupation: &'w Occupation,
}

/// `then` may not take `leg` until `lag` after the head of `first` has reached `spot`.
#[derive(Clone, Copy)]
pub(crate) struct Constraint {
    pub then: usize,
    pub leg: usize,
    pub first: usize,
    spot: PathPoint,
    lag: Time,
}

/// One train before another on a section. Trains are places in the planning context.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Precedence {
    pub first: usize,
    pub then: usize,
    pub section: Section,
}

impl<'w> SectionUse<'w> {
    fn on(section: Section, train: usize, way: &'w Itinerary) -> Option<Self> {
        Some(Self { train, way, occupation: way.occupation(section)? })
    }
}

impl Constraint {
    /// A trip cannot begin until so long after the end of the one before it, which takes this way.
    pub fn connection(then: usize, before: &Itinerary, lag: Time) -> Self {
        Self { then, leg: 0, first: then - 1, spot: before.end, lag }
    }

    /// Whether the train that it waits for has got so far.
    pub fn is_met(&self, context: &PlanningContext) -> bool {
        context.entries[self.first].has_reached(self.spot.at)
    }

    pub fn ends(&self, leader: &Trajectory) -> Option<Time> {
        Some(leader.time_at(&self.spot)? + self.lag)
    }
}

/// Given how many legs of each trajectory are valid, takes away those that wait for a part that is not.
pub(crate) fn propagate_invalidity(constraints: &[Constraint], valid: &mut [usize]) {
    let mut spreading = true;
    while std::mem::take(&mut spreading) {
        for constraint in constraints {
            if valid[constraint.first] <= constraint.spot.leg && constraint.leg < valid[constraint.then] {
                (valid[constraint.then], spreading) = (constraint.leg, true);
            }
        }
    }
}

impl PlanningContext<'_> {
    /// `then` may not take a step until `first` has reached a place, and the signal has had time to clear.
    pub fn constraint(&self, first: usize, spot: PathPoint, then: usize, step: &PathStep) -> Constraint {
        Constraint { then, leg: step.legs.start, first, spot, lag: self.lag(step) }
    }

    /// From a step coming free until a train can take it.
    pub fn lag(&self, step: &PathStep) -> Time {
        if step.point.is_some() { self.setting_time } else { Time::seconds(1) }
    }

    /// Adds the constraints of a precedence, if both trains' ways have its section.
    pub fn add_precedence(
        &self,
        ways: &[&Rc<Itinerary>],
        &Precedence { first, then, section }: &Precedence,
        constraints: &mut Vec<Constraint>,
    ) {
        if let Some(ahead) = SectionUse::on(section, first, ways[first])
            && let Some(behind) = SectionUse::on(section, then, ways[then])
        {
            self.add_constraints(&ahead, &behind, constraints);
        }
    }

    pub fn add_constraints(&self, ahead: &SectionUse, behind: &SectionUse, constraints: &mut Vec<Constraint>) {
        self.each_constraint(ahead, behind, |constraint| {
            constraints.push(constraint);
            true
        });
    }

    /// Whether a forecast already has one train far enough ahead of another.
    pub fn keeps_order(&self, trajectories: &[Rc<Trajectory>], ahead: &SectionUse, behind: &SectionUse) -> bool {
        let (leader, leg_times) = (&*trajectories[ahead.train], &trajectories[behind.train].leg_times);
        self.each_constraint(ahead, behind, |constraint| {
            constraint.ends(leader).is_some_and(|free| free <= leg_times[constraint.leg].wanted)
        })
    }

    /// The least that it would add to a train's cost to wait for another.
    pub fn least_loss(&self, trajectories: &[Rc<Trajectory>], Precedence { first, then, section }: Precedence) -> i64 {
        let claim = |train: usize| SectionUse::on(section, train, &trajectories[train].way);
        let Some((ahead, behind)) = claim(first).zip(claim(then)) else { return 0 };
        let (trajectory, mut worst) = (&*trajectories[then], (Time::ZERO, 0));
        self.each_constraint(&ahead, &behind, |constraint| {
            worst = worst.max((
                constraint.ends(&trajectories[first]).unwrap_or(-Time::UNLIMITED)
                    - trajectory.leg_times[constraint.leg].entered,
                constraint.leg,
            ));
            true
        });
        (trajectory.least_cost(self.entries[then], worst.1, worst.0) - trajectory.lost).max(0)
    }

    /// A train follows another block by block. Otherwise it waits at the entrance until the other
    /// has left the section altogether. Goes on while `take` says so, and says whether it got through.
    fn each_constraint(
        &self,
        ahead: &SectionUse,
        behind: &SectionUse,
        mut take: impl FnMut(Constraint) -> bool,
    ) -> bool {
        let (leader, follower) = (self.entries[ahead.train], self.entries[behind.train]);
        let mut constraint = |step: usize, spot: PathPoint| {
            leader.has_reached(spot.at)
                || take(self.constraint(ahead.train, spot, behind.train, &behind.way.steps[step]))
        };
        if !may_follow(leader, ahead.occupation, follower, behind.occupation) {
            return constraint(behind.occupation.steps.start, ahead.occupation.cleared);
        }
        common_blocks(ahead.way.blocks(ahead.occupation), behind.way.blocks(behind.occupation))
            .all(|(theirs, own)| constraint(own.step, theirs.cleared))
    }
}
