//! When each train will be where, if trains take sections in a given order.
//! A forecast exists exactly when that order is free of deadlock.

use std::cell::RefCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::entry::{Entry, may_follow};
use super::itinerary::{Itinerary, Occupation, Step};
use super::leg::Spot;
use super::line::Line;
use super::order::Precedence;
use crate::layout::{Layout, Section};
use crate::units::Time;

/// Stands for all the legs of a way.
pub(super) const WHOLE: usize = usize::MAX;

/// One of something for each train on a graph.
pub(super) type Each<T> = SmallVec<[T; 8]>;

/// Trains that are planned together, at one moment.
pub(super) struct Graph<'s> {
    pub layout: &'s Layout,
    pub entries: Vec<&'s Entry<'s>>,
    pub now: Time,
    /// From a section coming free to the signal into it clearing.
    pub setting_time: Time,
    /// Lines that nothing uses any more, to be drawn afresh.
    pub spare: &'s RefCell<Vec<Rc<Line>>>,
}

/// A train's use of a section, on one of its ways.
#[derive(Clone, Copy)]
pub(super) struct Claim<'w> {
    pub train: usize,
    pub way: &'w Itinerary,
    pub occupation: &'w Occupation,
}

/// `then` may not take `leg` until `lag` after the head of `first` has reached `spot`.
#[derive(Clone, Copy)]
struct Wait<'w> {
    then: usize,
    leg: usize,
    first: usize,
    spot: &'w Spot,
    lag: Time,
}

type Waits<'w> = SmallVec<[Wait<'w>; 64]>;

pub(super) struct Forecast {
    pub lines: Each<Rc<Line>>,
    pub cost: i64,
}

impl<'w> Claim<'w> {
    fn on(section: Section, train: usize, way: &'w Itinerary) -> Option<Self> {
        Some(Self { train, way, occupation: way.occupation(section)? })
    }
}

impl Wait<'_> {
    #[inline(always)]
    fn ends(&self, leader: &Line) -> Option<Time> {
        Some(leader.time_at(self.spot)? + self.lag)
    }
}

impl Graph<'_> {
    /// Draws each line again from the first of its legs that is not `sound`, or that waits for a part so redrawn.
    pub fn forecast(
        &self,
        ways: &[&Rc<Itinerary>],
        precedences: &[Precedence],
        old: &[Rc<Line>],
        sound: &mut [usize],
    ) -> Option<Forecast> {
        let mut waits = Waits::new();
        precedences.iter().for_each(|precedence| self.add_waits(ways, precedence, &mut waits));
        let mut spreading = true;
        while std::mem::take(&mut spreading) {
            for wait in &waits {
                if sound[wait.first] <= wait.spot.leg && wait.leg < sound[wait.then] {
                    (sound[wait.then], spreading) = (wait.leg, true);
                }
            }
        }
        let mut lines = Each::new();
        for (train, old) in old.iter().enumerate() {
            lines.push(if sound[train] == WHOLE {
                old.clone()
            } else {
                self.begin(train, ways[train], old, sound[train])
            });
        }
        waits.retain(|wait| sound[wait.then] != WHOLE);
        waits.sort_unstable_by_key(|wait| wait.leg);
        let (drawing, mut progress, mut unfinished) = (&mut lines[..], true, true);
        while std::mem::take(&mut unfinished) {
            if !std::mem::take(&mut progress) {
                return None;
            }
            for (train, sound) in sound.iter_mut().enumerate().filter(|(_, sound)| **sound != WHOLE) {
                progress |= self.draw(train, drawing, &waits);
                if drawing[train].is_drawn() {
                    *sound = WHOLE;
                } else {
                    unfinished = true;
                }
            }
        }
        let cost = self.entries.iter().zip(&lines).map(|(entry, line)| entry.weight * line.lost).sum();
        Some(Forecast { lines, cost })
    }

    fn add_waits<'w>(
        &self,
        ways: &[&'w Rc<Itinerary>],
        &Precedence { first, then, section }: &Precedence,
        waits: &mut Waits<'w>,
    ) {
        if let Some(ahead) = Claim::on(section, first, ways[first])
            && let Some(behind) = Claim::on(section, then, ways[then])
        {
            self.each_wait(&ahead, &behind, |wait| {
                waits.push(wait);
                true
            });
        }
    }

    /// Keeps for another forecast the lines that only this one had.
    pub fn discard(&self, forecast: Forecast) {
        self.spare.borrow_mut().extend(forecast.lines.into_iter().filter(|line| Rc::strong_count(line) == 1));
    }

    /// A line for this way that begins with so many legs of an old one.
    fn begin(&self, train: usize, way: &Rc<Itinerary>, old: &Line, legs: usize) -> Rc<Line> {
        let mut line = self.spare.borrow_mut().pop().unwrap_or_else(|| Rc::new(Line::blank(way.clone())));
        alone(&mut line).begin(self.entries[train], way, old, legs);
        line
    }

    /// Carries a line on until it waits for something that is not yet known, and says whether it got anywhere.
    /// The waits are in order of leg.
    fn draw(&self, train: usize, lines: &mut [Rc<Line>], waits: &[Wait]) -> bool {
        let (began, entry) = (lines[train].marks.len(), self.entries[train]);
        let (mut leg, mut free) = (began, self.now);
        for wait in waits.iter().filter(|wait| wait.then == train && wait.leg >= began) {
            if wait.leg > leg {
                alone(&mut lines[train]).draw(self, entry, free, wait.leg);
                (leg, free) = (wait.leg, self.now);
            }
            let Some(time) = wait.ends(&lines[wait.first]) else { return leg > began };
            free = free.max(time);
        }
        let line = alone(&mut lines[train]);
        line.draw(self, entry, free, line.way.legs.len());
        true
    }

    /// Whether a forecast already has one train far enough ahead of another.
    pub fn keeps_order(&self, lines: &[Rc<Line>], ahead: &Claim, behind: &Claim) -> bool {
        let (leader, marks) = (&*lines[ahead.train], &lines[behind.train].marks);
        self.each_wait(ahead, behind, |wait| wait.ends(leader).is_some_and(|free| free <= marks[wait.leg].wanted))
    }

    /// The least that it would add to a train's cost to wait for another.
    pub fn least_loss(&self, lines: &[Rc<Line>], Precedence { first, then, section }: Precedence) -> i64 {
        let claim = |train: usize| Claim::on(section, train, &lines[train].way);
        let Some((ahead, behind)) = claim(first).zip(claim(then)) else { return 0 };
        let (line, mut worst) = (&*lines[then], (Time::ZERO, 0));
        self.each_wait(&ahead, &behind, |wait| {
            worst = worst.max((wait.ends(&lines[first]).unwrap_or_default() - line.marks[wait.leg].entered, wait.leg));
            true
        });
        (line.least_cost(self.entries[then], worst.1, worst.0) - line.lost).max(0)
    }

    /// A train follows another block by block. Otherwise it waits at the entrance until the other
    /// has left the section altogether. Goes on while `take` says so, and says whether it got through.
    #[inline(always)]
    fn each_wait<'w>(&self, ahead: &Claim<'w>, behind: &Claim<'w>, mut take: impl FnMut(Wait<'w>) -> bool) -> bool {
        let (leader, follower) = (self.entries[ahead.train], self.entries[behind.train]);
        let mut wait = |step: &Step, spot: &'w Spot| {
            let lag = if step.point.is_some() { self.setting_time } else { Time::seconds(1) };
            leader.has_reached(spot.at)
                || take(Wait { then: behind.train, leg: step.legs.start, first: ahead.train, spot, lag })
        };
        if !may_follow(leader, ahead.occupation, follower, behind.occupation) {
            return wait(&behind.way.steps[behind.occupation.steps.start], &ahead.occupation.cleared);
        }
        let mut blocks = ahead.way.steps[ahead.occupation.steps.clone()].iter().map(|block| &block.cleared);
        behind.way.steps[behind.occupation.steps.clone()]
            .iter()
            .all(|step| wait(step, blocks.next().unwrap_or(&ahead.way.end)))
    }
}

fn alone(line: &mut Rc<Line>) -> &mut Line {
    Rc::get_mut(line).expect("a line is shared only when it is complete")
}
