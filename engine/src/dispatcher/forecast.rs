//! When each train will be where, if trains take sections in a given order.
//! A forecast exists exactly when that order is free of deadlock.

use std::cell::RefCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::entry::{Entry, may_follow};
use super::itinerary::{Itinerary, Occupation};
use super::leg::Spot;
use super::line::Line;
use crate::layout::{Layout, Section};
use crate::units::{Distance, Time};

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

/// One train before another on a section. Trains are places on the graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct Precedence {
    pub first: usize,
    pub then: usize,
    pub section: Section,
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

pub(super) struct Forecast {
    pub lines: Vec<Rc<Line>>,
    pub cost: i64,
}

impl<'w> Claim<'w> {
    fn on(section: Section, train: usize, way: &'w Itinerary) -> Option<Self> {
        Some(Self { train, way, occupation: way.occupation(section)? })
    }
}

impl Wait<'_> {
    #[inline]
    fn ends(&self, lines: &[Rc<Line>]) -> Option<Time> {
        Some(lines[self.first].time_at(self.spot)? + self.lag)
    }
}

impl Graph<'_> {
    /// The present order, pair by pair, on the sections that both trains have been given.
    pub fn given_order(&self) -> Vec<Precedence> {
        let mut precedences = Vec::with_capacity(16);
        for (one, other) in self.pairs() {
            self.order(one, other, |entry| entry.given).for_each(|each| precedences.push(each));
        }
        precedences
    }

    /// The same on all sections, without those precedences that others imply.
    pub fn whole_order(&self) -> Vec<Precedence> {
        let mut precedences: Vec<Precedence> = Vec::with_capacity(64);
        for (one, other) in self.pairs() {
            let order = self.order(one, other, |entry| entry.turns.len());
            if self.entries[one].working.direction == self.entries[other].working.direction {
                // Waiting for the track is waiting for the control point before it too.
                let mut plant = None;
                for each in order {
                    let implied =
                        |plant: &Precedence| plant.first == each.first && self.leads(one, plant.section, each.section);
                    precedences.extend(plant.take().filter(|plant| !implied(plant)));
                    match each.section {
                        Section::Plant(_) => plant = Some(each),
                        Section::Track(_) => precedences.push(each),
                    }
                }
                precedences.extend(plant);
            } else {
                // Once a train has waited for an opposing one, that has left all that lies further on.
                let (mut waits, mut is_awaited) = (None, None);
                order.for_each(
                    |each| if each.then == one { waits = waits.or(Some(each)) } else { is_awaited = Some(each) },
                );
                precedences.extend(waits.into_iter().chain(is_awaited));
            }
        }
        precedences
    }

    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.entries.len()).flat_map(|one| (0..one).map(move |other| (one, other)))
    }

    /// Whether a train goes from one section straight into another.
    fn leads(&self, train: usize, from: Section, into: Section) -> bool {
        let way = &self.entries[train].way;
        way.position(from).map(|place| place + 1) == way.position(into)
    }

    /// Two trains' order on each section that both have yet to leave, up to a limit, as `one` comes to them.
    fn order(&self, one: usize, other: usize, limit: impl Fn(&Entry) -> usize) -> impl Iterator<Item = Precedence> {
        let (entry, rival) = (self.entries[one], self.entries[other]);
        let (mine, theirs) = (entry.cleared..limit(entry), rival.cleared..limit(rival));
        let turns = entry.way.occupations[mine.clone()].iter().zip(&entry.turns[mine]);
        turns.filter_map(move |(&Occupation { section, .. }, turn)| {
            let place = rival.way.position(section).filter(|place| theirs.contains(place))?;
            let (first, then) = if rival.turns[place] < *turn { (other, one) } else { (one, other) };
            Some(Precedence { first, then, section })
        })
    }

    /// Draws each line again from the first of its legs that is not `sound`, or that waits for a part so redrawn.
    pub fn forecast(
        &self,
        ways: &[&Rc<Itinerary>],
        precedences: &[Precedence],
        old: &[Rc<Line>],
        sound: &mut [usize],
    ) -> Option<Forecast> {
        let mut waits = Vec::with_capacity(24);
        for &Precedence { first, then, section } in precedences {
            if let Some(ahead) = Claim::on(section, first, ways[first])
                && let Some(behind) = Claim::on(section, then, ways[then])
            {
                self.waits(ahead, behind).for_each(|wait| waits.push(wait));
            }
        }
        let mut spreading = true;
        while std::mem::take(&mut spreading) {
            for wait in &waits {
                if sound[wait.first] <= wait.spot.leg && wait.leg < sound[wait.then] {
                    (sound[wait.then], spreading) = (wait.leg, true);
                }
            }
        }
        let begin = |(train, (old, &legs)): (usize, (&Rc<Line>, &usize))| match legs {
            WHOLE => old.clone(),
            _ => {
                let mut line = self.blank_line(ways[train]);
                alone(&mut line).begin(self.entries[train], old, legs);
                line
            }
        };
        let mut lines: Vec<_> = old.iter().zip(&*sound).enumerate().map(begin).collect();
        waits.retain(|wait| wait.leg >= lines[wait.then].marks.len());
        waits.sort_unstable_by_key(|wait| (wait.then, wait.leg));
        let mut unfinished = Each::new();
        let mut rest = &waits[..];
        for train in (0..lines.len()).filter(|&train| sound[train] != WHOLE) {
            let own;
            (own, rest) = rest.split_at(rest.iter().take_while(|wait| wait.then == train).count());
            unfinished.push((train, own));
        }
        let (unfinished, mut left) = (&mut unfinished[..], usize::MAX);
        while left > 0 {
            let mut progress = false;
            left = 0;
            for (train, waits) in unfinished.iter_mut() {
                progress |= self.draw(*train, &mut lines, waits);
                left += usize::from(!lines[*train].is_drawn());
            }
            if !progress && left > 0 {
                return None;
            }
        }
        let cost = self.entries.iter().zip(&lines).map(|(entry, line)| entry.weight * line.lost).sum();
        Some(Forecast { lines, cost })
    }

    /// Keeps for another forecast the lines that only this one had.
    pub fn discard(&self, forecast: Forecast) {
        self.spare.borrow_mut().extend(forecast.lines.into_iter().filter(|line| Rc::strong_count(line) == 1));
    }

    fn blank_line(&self, way: &Rc<Itinerary>) -> Rc<Line> {
        let mut line = self.spare.borrow_mut().pop().unwrap_or_else(|| Rc::new(Line::blank(way.clone())));
        alone(&mut line).way.clone_from(way);
        line
    }

    /// Carries a line on until it waits for something that is not yet known, and says whether it got anywhere.
    fn draw(&self, train: usize, lines: &mut [Rc<Line>], waits: &mut &[Wait]) -> bool {
        let (began, all) = (lines[train].marks.len(), lines[train].way.legs.len());
        let mut leg = began;
        while leg < all {
            let (mut free, mut rest) = (self.now, *waits);
            while let [wait, others @ ..] = rest
                && wait.leg == leg
            {
                let Some(time) = wait.ends(lines) else { return leg > began };
                (free, rest) = (free.max(time), others);
            }
            (*waits, leg) = (rest, rest.first().map_or(all, |wait| wait.leg));
            alone(&mut lines[train]).draw(self, self.entries[train], free, leg);
        }
        leg > began
    }

    /// Whether a forecast already has one train far enough ahead of another.
    pub fn keeps_order(&self, lines: &[Rc<Line>], ahead: Claim, behind: Claim) -> bool {
        let marks = &lines[behind.train].marks;
        self.waits(ahead, behind).all(|wait| wait.ends(lines).is_some_and(|free| free <= marks[wait.leg].wanted))
    }

    /// The least that it would add to a train's cost to wait for another.
    pub fn least_loss(&self, lines: &[Rc<Line>], Precedence { first, then, section }: Precedence) -> i64 {
        let claim = |train: usize| Claim::on(section, train, &lines[train].way);
        let Some((ahead, behind)) = claim(first).zip(claim(then)) else { return 0 };
        let (line, mut worst) = (&*lines[then], (Time::ZERO, 0));
        for wait in self.waits(ahead, behind) {
            worst = worst.max((wait.ends(lines).unwrap_or_default() - line.marks[wait.leg].entered, wait.leg));
        }
        (line.least_cost(self.entries[then], worst.1, worst.0) - line.lost).max(0)
    }

    /// A train follows another block by block. Otherwise it waits at the
    /// entrance until the other has left the section altogether.
    #[inline]
    fn waits<'w>(&self, ahead: Claim<'w>, behind: Claim<'w>) -> impl Iterator<Item = Wait<'w>> + use<'w> {
        let (leader, follower) = (self.entries[ahead.train], self.entries[behind.train]);
        let (head, setting_time) =
            (leader.report.map_or(-Distance::UNLIMITED, |report| report.head), self.setting_time);
        let (mut steps, mut blocks) = (&behind.way.steps[behind.occupation.steps.clone()], [].iter());
        let mut otherwise = &ahead.occupation.cleared;
        if may_follow(leader, ahead.occupation, follower, behind.occupation) {
            (blocks, otherwise) = (ahead.way.steps[ahead.occupation.steps.clone()].iter(), &ahead.way.end);
        } else {
            steps = &steps[..1];
        }
        steps.iter().filter_map(move |step| {
            let spot = blocks.next().map_or(otherwise, |block| &block.cleared);
            let lag = if step.point.is_some() { setting_time } else { Time::seconds(1) };
            (spot.at > head).then_some(Wait { then: behind.train, leg: step.legs.start, first: ahead.train, spot, lag })
        })
    }
}

fn alone(line: &mut Rc<Line>) -> &mut Line {
    Rc::get_mut(line).expect("a line is shared only when it is complete")
}
