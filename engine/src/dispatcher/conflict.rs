//! Finding where two lines of a forecast want one section at once.

use std::rc::Rc;

use super::forecast::{Claim, Graph, Precedence};
use super::line::Line;
use crate::layout::Section;
use crate::units::Time;

/// The earliest conflict so far found, and when the second train comes to it.
type Earliest = (Time, Option<Precedence>);

impl Graph<'_> {
    /// The first section that two trains want at once, with the earlier of them as `first`.
    pub fn earliest_conflict(&self, lines: &[Rc<Line>]) -> Option<Precedence> {
        let mut earliest = (Time::UNLIMITED, None);
        for one in 0..lines.len() {
            for other in one + 1..lines.len() {
                let (sooner, later) = if lines[one].ends <= lines[other].ends { (one, other) } else { (other, one) };
                // All that has gone before the later train wants its first track is clear of it.
                let clear_until = match self.entries[later].granted {
                    0 => lines[later].marks[0].wanted - self.setting_time,
                    _ => -Time::UNLIMITED,
                };
                if lines[sooner].ends > clear_until {
                    self.compare(lines, (sooner, later), clear_until, &mut earliest);
                }
            }
        }
        earliest.1
    }

    /// Looks for a conflict between two trains that comes before the `earliest` so far.
    #[inline(never)]
    fn compare(
        &self,
        lines: &[Rc<Line>],
        (one, other): (usize, usize),
        mut clear_until: Time,
        earliest: &mut Earliest,
    ) {
        let (mine, theirs, entries) = (&*lines[one], &*lines[other], [self.entries[one], self.entries[other]]);
        let opposing = entries[0].working.direction != entries[1].working.direction;
        for own in &mine.way.occupations[entries[0].cleared..] {
            let gone = mine.marks[own.legs.end].entered;
            if gone <= clear_until {
                continue;
            }
            let Some(rival) = theirs.way.occupation(own.section) else { continue };
            let marks = [&mine.marks[own.legs.start], &theirs.marks[rival.legs.start]];
            if marks[0].entered > earliest.0 {
                break;
            }
            // Most often one has long gone when the other comes.
            if gone + self.setting_time <= marks[1].wanted && rival.steps.start >= entries[1].granted {
                clear_until = if opposing { clear_until } else { marks[1].wanted - self.setting_time };
            } else if theirs.marks[rival.legs.end].entered + self.setting_time <= marks[0].wanted
                && own.steps.start >= entries[0].granted
            {
                // An opposing train that has been here has been everywhere further on.
                if opposing {
                    break;
                }
            } else {
                let own = Claim { train: one, way: &mine.way, occupation: own };
                let rival = Claim { train: other, way: &theirs.way, occupation: rival };
                match (marks[0].entered, one) <= (marks[1].entered, other) {
                    true => self.judge(lines, &own, &rival, marks[1].entered, earliest),
                    false => self.judge(lines, &rival, &own, marks[0].entered, earliest),
                }
            }
        }
    }

    /// The same on one section, which `then` enters at `time` and `first` no later.
    #[inline(never)]
    fn judge(&self, lines: &[Rc<Line>], first: &Claim, then: &Claim, time: Time, earliest: &mut Earliest) {
        let given = |claim: &Claim| claim.occupation.steps.start < self.entries[claim.train].granted;
        let in_order = |ahead, behind| !given(behind) && self.keeps_order(lines, ahead, behind);
        // Settling a track settles the control point before it, so tracks go first.
        let at_a_plant = || earliest.1.is_some_and(|found| matches!(found.section, Section::Plant(_)));
        let sooner = time < earliest.0 || time == earliest.0 && at_a_plant();
        if sooner && !(given(first) && given(then) || in_order(first, then) || in_order(then, first)) {
            *earliest =
                (time, Some(Precedence { first: first.train, then: then.train, section: first.occupation.section }));
        }
    }
}
