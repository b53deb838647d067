//! The order of trains that the sheet's turns lay down, as a forecast takes it.

use super::constraint::{Constraint, Precedence, SectionUse, propagate_invalidity};
use super::context::{PerTrain, PlanningContext, WHOLE};
use super::entry::SheetEntry;

impl PlanningContext<'_> {
    /// The present order, pair by pair, on the sections that both trains have been given.
    pub fn given_order(&self, precedences: &mut Vec<Precedence>) {
        for one in 0..self.entries.len() {
            for other in 0..one {
                for [ahead, behind] in self.order(one, other, |entry| entry.given) {
                    precedences.push(Precedence {
                        first: ahead.train,
                        then: behind.train,
                        section: ahead.occupation.section,
                    });
                }
            }
        }
    }

    /// The constraints of the plan in hand that bear on trajectories that are not `valid`, which spreads along them.
    pub fn planned_constraints(&self, valid: &mut [usize]) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        let mut done = PerTrain::from_elem(false, valid.len());
        while let Some(one) = (0..valid.len()).find(|&train| valid[train] != WHOLE && !done[train]) {
            done[one] = true;
            for other in (0..valid.len()).filter(|&other| !done[other]) {
                self.add_order(one, other, &mut constraints);
            }
            propagate_invalidity(&constraints, valid);
        }
        constraints
    }

    /// Two trains' constraints on each other, without those that others imply.
    fn add_order(&self, one: usize, other: usize, constraints: &mut Vec<Constraint>) {
        let mut add = |[ahead, behind]: [SectionUse; 2]| self.add_constraints(&ahead, &behind, constraints);
        let following = self.entries[one].working.direction == self.entries[other].working.direction;
        let mut pending: Option<[SectionUse; 2]> = None;
        for claims @ [ahead, _] in self.order(one, other, |entry| entry.turns.len()) {
            if following {
                // Waiting for the track is waiting for the control point before it too.
                let implied = |[plant, _]: &[SectionUse; 2]| {
                    plant.train == ahead.train && plant.occupation.steps.start == ahead.occupation.steps.start
                };
                pending.replace(claims).filter(|earlier| !implied(earlier)).map(&mut add);
            } else if ahead.train == one {
                pending = Some(claims);
            } else {
                // Once a train has waited for an opposing one, that has left all that lies further on.
                add(claims);
                break;
            }
        }
        pending.map(add);
    }

    /// The train ahead and the train behind on each section that two have yet to leave, up to a limit, as `one` comes to them.
    fn order(
        &self,
        one: usize,
        other: usize,
        limit: impl Fn(&SheetEntry) -> usize,
    ) -> impl Iterator<Item = [SectionUse<'_>; 2]> {
        let (entry, rival) = (self.entries[one], self.entries[other]);
        let (mine, theirs) = (entry.cleared..limit(entry), rival.cleared..limit(rival));
        let turns = entry.way.occupations[mine.clone()].iter().zip(&entry.turns[mine]);
        turns.filter_map(move |(occupation, turn)| {
            let place = rival.way.position(occupation.section).filter(|place| theirs.contains(place))?;
            let mine = SectionUse { train: one, way: &entry.way, occupation };
            let theirs = SectionUse { train: other, way: &rival.way, occupation: &rival.way.occupations[place] };
            Some(if rival.turns[place] < *turn { [theirs, mine] } else { [mine, theirs] })
        })
    }
}
