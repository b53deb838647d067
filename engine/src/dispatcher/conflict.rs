//! Finding where two lines of a forecast want one section at once.

use std::rc::Rc;

use super::forecast::{Claim, Graph, Precedence};
use super::line::Line;
use crate::layout::Section;
use crate::units::Time;

impl Graph<'_> {
    /// The first section that two trains want at once, with the earlier of them as `first`.
    pub fn earliest_conflict(&self, lines: &[Rc<Line>]) -> Option<Precedence> {
        let mut earliest = (Time::UNLIMITED, None);
        for one in 0..lines.len() {
            for other in one + 1..lines.len() {
                if !self.are_apart(lines, one, other) && !self.are_apart(lines, other, one) {
                    self.compare(lines, one, other, &mut earliest);
                }
            }
        }
        earliest.1
    }

    /// Whether one train has left the line before another wants any of it.
    fn are_apart(&self, lines: &[Rc<Line>], first: usize, then: usize) -> bool {
        self.entries[then].granted == 0 && lines[first].ends + self.setting_time <= lines[then].marks[0].wanted
    }

    /// Looks for a conflict between two trains that comes before the `earliest` so far.
    #[inline(never)]
    fn compare(&self, lines: &[Rc<Line>], one: usize, other: usize, earliest: &mut (Time, Option<Precedence>)) {
        let (mine, theirs) = (&*lines[one], &*lines[other]);
        let granted = [self.entries[one].granted, self.entries[other].granted];
        for own in &mine.way.occupations[self.entries[one].cleared..] {
            let Some(rival) = theirs.way.occupation(own.section) else { continue };
            let marks = [&mine.marks[own.legs.start], &theirs.marks[rival.legs.start]];
            if marks[0].entered > earliest.0 {
                break;
            }
            // Most often one has long gone when the other comes.
            let (gone, wanted, open) = match marks[0].entered <= marks[1].entered {
                true => (mine.marks[own.legs.end].entered, marks[1].wanted, rival.steps.start >= granted[1]),
                false => (theirs.marks[rival.legs.end].entered, marks[0].wanted, own.steps.start >= granted[0]),
            };
            if !open || gone + self.setting_time > wanted {
                let claims = [
                    Claim { train: one, way: &mine.way, occupation: own },
                    Claim { train: other, way: &theirs.way, occupation: rival },
                ];
                self.judge(lines, claims, earliest);
            }
        }
    }

    #[inline(never)]
    fn judge(&self, lines: &[Rc<Line>], [one, other]: [Claim; 2], earliest: &mut (Time, Option<Precedence>)) {
        let given = |claim: Claim| claim.occupation.steps.start < self.entries[claim.train].granted;
        let entered = |claim: Claim| lines[claim.train].marks[claim.occupation.legs.start].entered;
        let in_order = |ahead, behind| !given(behind) && self.keeps_order(lines, ahead, behind);
        let (first, then) = if entered(one) <= entered(other) { (one, other) } else { (other, one) };
        // Settling a track settles the control point before it, so tracks go first.
        let at_a_plant = earliest.1.is_some_and(|found| matches!(found.section, Section::Plant(_)));
        let sooner = entered(then) < earliest.0 || entered(then) == earliest.0 && at_a_plant;
        if sooner && !(given(first) && given(then) || in_order(first, then) || in_order(then, first)) {
            let section = one.occupation.section;
            *earliest = (entered(then), Some(Precedence { first: first.train, then: then.train, section }));
        }
    }
}
