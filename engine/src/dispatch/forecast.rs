//! When each train will be where, if trains take sections in a given order.
//! A forecast exists exactly when that order is free of deadlock.

use std::rc::Rc;

use smallvec::SmallVec;

use super::context::{Each, Graph, WHOLE};
use super::itinerary::Itinerary;
use super::line::Line;
use super::wait::Wait;
use crate::units::Time;

pub(super) struct Forecast {
    pub lines: Each<Rc<Line>>,
    pub cost: i64,
    /// Up to this moment it is the same as the one that it was made from.
    pub same_until: Time,
}

impl Graph<'_> {
    /// Draws each line again from the first of its legs that is not `sound`. That must have been [`spread`](super::wait::spread).
    pub fn forecast(
        &self,
        ways: &[&Rc<Itinerary>],
        waits: &[Wait],
        old: &[Rc<Line>],
        sound: &[usize],
    ) -> Option<Forecast> {
        let mut forecast = Forecast { lines: Each::new(), cost: 0, same_until: Time::UNLIMITED };
        for (train, (old, &sound)) in old.iter().zip(sound).enumerate() {
            forecast.lines.push(if sound == WHOLE {
                old.clone()
            } else {
                let line = self.begin(train, ways[train], old, sound);
                forecast.same_until = forecast.same_until.min(line.drawn_until());
                line
            });
        }
        let lines = &mut forecast.lines[..];
        let mut ahead = SmallVec::<[&Wait; 32]>::new();
        waits.iter().filter(|wait| wait.leg >= sound[wait.then]).for_each(|wait| ahead.push(wait));
        ahead.sort_unstable_by_key(|wait| wait.leg);
        let (ahead, mut progress, mut unfinished) = (&ahead[..], true, true);
        while std::mem::take(&mut unfinished) {
            if !std::mem::take(&mut progress) {
                self.discard(forecast);
                return None;
            }
            for train in 0..lines.len() {
                if !lines[train].is_drawn() {
                    progress |= self.draw(train, lines, ahead);
                    unfinished |= !lines[train].is_drawn();
                }
            }
        }
        forecast.cost = self.entries.iter().zip(&*lines).map(|(entry, line)| entry.weight * line.lost).sum();
        Some(forecast)
    }

    /// Keeps for another forecast the lines that only this one had.
    pub fn discard(&self, forecast: Forecast) {
        keep_spare(&mut self.spare.borrow_mut(), forecast.lines);
    }

    /// A line for this way that begins with so many legs of an old one.
    fn begin(&self, train: usize, way: &Rc<Itinerary>, old: &Line, legs: usize) -> Rc<Line> {
        let mut line = self.spare.borrow_mut().pop().unwrap_or_else(|| Rc::new(Line::blank(way.clone())));
        alone(&mut line).begin(self.entries[train], way, old, legs);
        line
    }

    /// Carries a line on until it waits for something that is not yet known, and says whether it got anywhere.
    /// The waits are in order of leg.
    fn draw(&self, train: usize, lines: &mut [Rc<Line>], waits: &[&Wait]) -> bool {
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
}

/// Keeps those of these lines that nothing else uses, to be drawn afresh.
pub(super) fn keep_spare(spare: &mut Vec<Rc<Line>>, lines: impl IntoIterator<Item = Rc<Line>>) {
    spare.extend(lines.into_iter().filter(|line| Rc::strong_count(line) == 1));
}

fn alone(line: &mut Rc<Line>) -> &mut Line {
    Rc::get_mut(line).expect("a line is shared only when it is complete")
}
