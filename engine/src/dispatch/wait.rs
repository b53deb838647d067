//! What it takes for one train to go before another on a section.

use std::rc::Rc;

use super::context::Graph;
use super::entry::may_follow;
use super::itinerary::{Itinerary, Occupation, Step};
use super::leg::Spot;
use super::line::Line;
use crate::track::Section;
use crate::units::Time;

/// A train's use of a section, on one of its ways.
#[derive(Clone, Copy)]
pub(super) struct Claim<'w> {
    pub train: usize,
    pub way: &'w Itinerary,
    pub occupation: &'w Occupation,
}

/// `then` may not take `leg` until `lag` after the head of `first` has reached `spot`.
#[derive(Clone, Copy)]
pub(super) struct Wait {
    pub then: usize,
    pub leg: usize,
    pub first: usize,
    spot: Spot,
    lag: Time,
}

/// One train before another on a section. Trains are places on the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precedence {
    pub first: usize,
    pub then: usize,
    pub section: Section,
}

impl<'w> Claim<'w> {
    fn on(section: Section, train: usize, way: &'w Itinerary) -> Option<Self> {
        Some(Self { train, way, occupation: way.occupation(section)? })
    }
}

impl Wait {
    #[inline(always)]
    pub fn ends(&self, leader: &Line) -> Option<Time> {
        Some(leader.time_at(&self.spot)? + self.lag)
    }
}

/// Given how many legs of each line are sound, takes away those that wait for a part that is not.
#[inline(never)]
pub(super) fn spread(waits: &[Wait], sound: &mut [usize]) {
    let mut spreading = true;
    while std::mem::take(&mut spreading) {
        for wait in waits {
            if sound[wait.first] <= wait.spot.leg.get() && wait.leg < sound[wait.then] {
                (sound[wait.then], spreading) = (wait.leg, true);
            }
        }
    }
}

impl Graph<'_> {
    /// Adds the waits of a precedence, if both trains' ways have its section.
    pub fn add_precedence(
        &self,
        ways: &[&Rc<Itinerary>],
        &Precedence { first, then, section }: &Precedence,
        waits: &mut Vec<Wait>,
    ) {
        if let Some(ahead) = Claim::on(section, first, ways[first])
            && let Some(behind) = Claim::on(section, then, ways[then])
        {
            self.add_waits(&ahead, &behind, waits);
        }
    }

    #[inline(never)]
    pub fn add_waits(&self, ahead: &Claim, behind: &Claim, waits: &mut Vec<Wait>) {
        self.each_wait(ahead, behind, |wait| {
            waits.push(wait);
            true
        });
    }

    /// Whether a forecast already has one train far enough ahead of another.
    pub fn keeps_order(&self, lines: &[Rc<Line>], ahead: &Claim, behind: &Claim) -> bool {
        let (leader, marks) = (&*lines[ahead.train], &lines[behind.train].marks);
        self.each_wait(ahead, behind, |wait| wait.ends(leader).is_some_and(|free| free <= marks[wait.leg].wanted()))
    }

    /// The least that it would add to a train's cost to wait for another.
    pub fn least_loss(&self, lines: &[Rc<Line>], Precedence { first, then, section }: Precedence) -> i64 {
        let claim = |train: usize| Claim::on(section, train, &lines[train].way);
        let Some((ahead, behind)) = claim(first).zip(claim(then)) else { return 0 };
        let (line, mut worst) = (&*lines[then], (Time::ZERO, 0));
        self.each_wait(&ahead, &behind, |wait| {
            worst =
                worst.max((wait.ends(&lines[first]).unwrap_or_default() - line.marks[wait.leg].entered(), wait.leg));
            true
        });
        (line.least_cost(self.entries[then], worst.1, worst.0) - line.lost).max(0)
    }

    /// A train follows another block by block. Otherwise it waits at the entrance until the other
    /// has left the section altogether. Goes on while `take` says so, and says whether it got through.
    #[inline(always)]
    fn each_wait(&self, ahead: &Claim, behind: &Claim, mut take: impl FnMut(Wait) -> bool) -> bool {
        let (leader, follower) = (self.entries[ahead.train], self.entries[behind.train]);
        let mut wait = |step: &Step, spot: &Spot| {
            let lag = if step.point.is_some() { self.setting_time } else { Time::seconds(1) };
            leader.has_reached(spot.at)
                || take(Wait { then: behind.train, leg: step.legs.start(), first: ahead.train, spot: *spot, lag })
        };
        if !may_follow(leader, ahead.occupation, follower, behind.occupation) {
            return wait(&behind.way.steps[behind.occupation.steps.start()], &ahead.occupation.cleared);
        }
        let mut blocks = ahead.way.steps[ahead.occupation.steps.range()].iter().map(|block| &block.cleared);
        behind.way.steps[behind.occupation.steps.range()]
            .iter()
            .all(|step| wait(step, blocks.next().unwrap_or(&ahead.way.end)))
    }
}
