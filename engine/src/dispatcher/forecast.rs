//! When each train will be where, if trains take sections in a given order.
//! A forecast exists exactly when that order is free of deadlock.

use std::rc::Rc;

use smallvec::SmallVec;

use super::entry::{Entry, may_follow};
use super::itinerary::{Itinerary, Occupation};
use super::line::Line;

use crate::layout::{Layout, Section};
use crate::units::{Distance, Time};

/// Stands for all the steps of a way.
pub(super) const WHOLE: usize = usize::MAX;

/// One of something for each train on a graph.
pub(super) type Each<T> = SmallVec<[T; 6]>;

/// Trains that are planned together, at one moment.
pub(super) struct Graph<'s> {
    pub layout: &'s Layout,
    pub entries: Each<&'s Entry<'s>>,
    pub now: Time,
    /// From a section coming free to the signal into it clearing.
    pub setting_time: Time,
}

/// One train before another on a section. Trains are places on the graph.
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

#[derive(Clone)]
pub(super) struct Forecast {
    pub ways: Each<Rc<Itinerary>>,
    pub lines: Each<Rc<Line>>,
    pub cost: i64,
}

impl Graph<'_> {
    /// The present order, pair by pair: on the sections that both trains have been given, or on all.
    pub fn precedences(&self, given_only: bool) -> Vec<Precedence> {
        let mut precedences = Vec::new();
        for (one, entry) in self.entries.iter().enumerate() {
            for (place, &Occupation { section, .. }) in entry.ahead() {
                if given_only && !entry.holds(section) {
                    break;
                }
                for (other, rival) in self.entries[..one].iter().enumerate() {
                    if let Some(turn) = rival.turn(section).filter(|_| !given_only || rival.holds(section)) {
                        let (first, then) = if turn < entry.turns[place] { (other, one) } else { (one, other) };
                        precedences.push(Precedence { first, then, section });
                    }
                }
            }
        }
        precedences
    }

    /// Draws each line again from the first of its steps that is not `sound`, or that waits for a part so redrawn.
    pub fn forecast(
        &self,
        ways: Each<Rc<Itinerary>>,
        precedences: &[Precedence],
        old: &[Rc<Line>],
        mut sound: Each<usize>,
    ) -> Option<Forecast> {
        let mut waits = SmallVec::<[Wait; 32]>::new();
        for &Precedence { first, then, section } in precedences {
            if let (Some(ahead), Some(behind)) = (ways[first].occupation(section), ways[then].occupation(section)) {
                self.waits(&ways, (first, ahead), (then, behind)).for_each(|wait| waits.push(wait));
            }
        }
        let moves = |wait: &&Wait, sound: &[usize]| {
            wait.step < sound[wait.then]
                && ways[wait.first]
                    .steps
                    .get(sound[wait.first])
                    .is_some_and(|step| sound[wait.first] == 0 || step.gate < wait.place)
        };
        while let Some(wait) = waits.iter().find(|wait| moves(wait, &sound)) {
            sound[wait.then] = wait.step;
        }
        let mut unfinished: Each<_> = (0..ways.len()).filter(|&train| sound[train] < ways[train].steps.len()).collect();
        let mut lines: Each<_> = old.iter().cloned().collect();
        for &train in &unfinished {
            lines[train] = Rc::new(Line::new(self.entries[train], &ways[train], Some((&old[train], sound[train]))));
        }
        waits.retain(|wait| wait.step >= lines[wait.then].timings.len());
        waits.sort_unstable_by_key(|wait| (wait.then, wait.step));
        let mut own: Each<_> = (0..ways.len()).map(|train| waits.partition_point(|wait| wait.then < train)).collect();
        while !unfinished.is_empty() {
            let mut progress = false;
            for &train in &unfinished {
                progress |= self.draw(train, &ways, &mut lines, &waits, &mut own[train]);
            }
            if !progress {
                return None;
            }
            unfinished.retain(|&mut train| lines[train].timings.len() < ways[train].steps.len());
        }
        let cost = self.entries.iter().zip(&lines).map(|(entry, line)| entry.weight * line.lost()).sum();
        Some(Forecast { ways, lines, cost })
    }

    /// Carries a line on until it waits for something that is not yet known.
    /// `next` is the first of its waits that it has not dealt with.
    fn draw(
        &self,
        train: usize,
        ways: &[Rc<Itinerary>],
        lines: &mut [Rc<Line>],
        waits: &[Wait],
        next: &mut usize,
    ) -> bool {
        let (way, began) = (&ways[train], lines[train].timings.len());
        let own = |index: usize| waits.get(index).filter(|wait| wait.then == train);
        while let step = lines[train].timings.len()
            && step < way.steps.len()
        {
            let (mut free, mut index) = (self.now, *next);
            while let Some(wait) = own(index).filter(|wait| wait.step == step) {
                let Some(time) = self.free_at(wait, ways, lines) else { return step > began };
                (free, index) = (free.max(time), index + 1);
            }
            *next = index;
            let line = Rc::get_mut(&mut lines[train]).expect("a line is shared only when it is complete");
            for _ in step..own(index).map_or(way.steps.len(), |wait| wait.step) {
                line.take(self, self.entries[train], way, std::mem::replace(&mut free, self.now));
            }
        }
        true
    }

    /// Whether a forecast already has one train far enough ahead of another.
    #[inline]
    pub fn keeps_order(&self, forecast: &Forecast, first: (usize, &Occupation), then: (usize, &Occupation)) -> bool {
        let Forecast { ways, lines, .. } = forecast;
        let (leader, wanted) = (&lines[first.0], lines[then.0].timings[then.1.steps.start].wanted);
        let gone = leader.timings.get(first.1.cleared_by).map_or(leader.ends, |timing| timing.entered);
        if gone + self.setting_time <= wanted {
            return true;
        }
        let in_time = |wait: Wait| {
            self.free_at(&wait, ways, lines).is_some_and(|free| free <= lines[then.0].timings[wait.step].wanted)
        };
        self.waits(ways, first, then).all(in_time)
    }

    /// Whether one train has left the line before another wants any of it.
    pub fn are_apart(&self, Forecast { lines, .. }: &Forecast, first: usize, then: usize) -> bool {
        self.entries[then].granted == 0 && lines[first].ends + self.setting_time <= lines[then].timings[0].wanted
    }

    /// How much later a train would take a section if it waited for another.
    pub fn delay(
        &self,
        Forecast { ways, lines, .. }: &Forecast,
        Precedence { first, then, section }: Precedence,
    ) -> Time {
        let Some((ahead, behind)) = ways[first].occupation(section).zip(ways[then].occupation(section)) else {
            return Time::ZERO;
        };
        let late = |wait: Wait| Some(self.free_at(&wait, ways, lines)? - lines[then].timings[wait.step].entered);
        self.waits(ways, (first, ahead), (then, behind)).filter_map(late).max().unwrap_or_default()
    }

    /// A train follows another block by block. Otherwise it waits at the
    /// entrance until the other has left the section altogether.
    fn waits<'w>(
        &'w self,
        ways: &'w [Rc<Itinerary>],
        (first, ahead): (usize, &Occupation),
        (then, behind): (usize, &Occupation),
    ) -> impl Iterator<Item = Wait> + 'w {
        let (leader, follower) = (self.entries[first], self.entries[then]);
        let follows = may_follow(leader, ahead, follower, behind);
        let steps = if follows { behind.steps.clone() } else { behind.steps.start..behind.steps.start + 1 };
        let cleared_at = ahead.cleared_at;
        let wait = move |step: usize| {
            let block = || self.layout.routes[ways[then].steps[step].route].span.end(leader.working.direction);
            Wait {
                then,
                step,
                first,
                place: if follows { block() + leader.working.consist.length } else { cleared_at },
            }
        };
        steps.map(wait).filter(|wait| !leader.has_reached(wait.place))
    }

    fn free_at(&self, wait: &Wait, ways: &[Rc<Itinerary>], lines: &[Rc<Line>]) -> Option<Time> {
        let to_line = ways[wait.then].steps[wait.step].point.is_some();
        Some(lines[wait.first].time_at(wait.place)? + if to_line { self.setting_time } else { Time::seconds(1) })
    }
}
