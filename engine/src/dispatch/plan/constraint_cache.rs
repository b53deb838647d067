//! The constraints of the plan in hand, kept from one review to the next. This is only a saving of work.

use super::constraint::{Constraint, Precedence};
use super::context::{PerTrain, PlanningContext};
use super::entry::SheetEntry;

/// Up to so many trains, it is quicker to set a new one behind each of them than to work out all afresh.
const MOST_TO_EXTEND: usize = 6;

#[derive(Default)]
pub(crate) struct ConstraintCache {
    /// The places on the sheet of the entries that it is for.
    group: PerTrain<usize>,
    constraints: Vec<Constraint>,
}

impl ConstraintCache {
    /// Those that are yet to be met, for a context made of the entries at these places.
    /// An entry that has never had a forecast comes last on every section.
    pub fn get(&mut self, group: &[usize], context: &PlanningContext) -> &[Constraint] {
        let known = self.group.len();
        let is_simple =
            |entry: &&SheetEntry| group.len() <= MOST_TO_EXTEND && !entry.trajectory.is_drawn() && !entry.follows;
        if !(known > 0 && group.starts_with(&self.group) && context.entries[known..].iter().all(is_simple)) {
            self.constraints = context.planned_constraints();
        } else {
            let ways: PerTrain<_> = context.entries.iter().map(|entry| &entry.way).collect();
            for (then, first) in (known..group.len()).flat_map(|then| (0..then).map(move |first| (then, first))) {
                let sections = ways[then].occupations.iter().map(|occupation| occupation.section);
                sections.for_each(|section| {
                    context.add_precedence(&ways, &Precedence { first, then, section }, &mut self.constraints)
                });
            }
        }
        self.group = group.into();
        self.constraints.retain(|constraint| !constraint.is_met(context));
        &self.constraints
    }

    /// For when the order of trains has changed.
    pub fn clear(&mut self) {
        *self = Self::default();
    }

    /// For when the entry at this place has been taken off the sheet. Whoever waited for it waits no longer.
    pub fn remove(&mut self, index: usize) {
        if let Some(gone) = self.group.iter().position(|&each| each == index) {
            self.group.remove(gone);
            self.constraints.retain(|constraint| constraint.first != gone && constraint.then != gone);
            let trains =
                self.constraints.iter_mut().flat_map(|constraint| [&mut constraint.first, &mut constraint.then]);
            trains.for_each(|train| *train -= usize::from(*train > gone));
        }
        self.group.iter_mut().for_each(|each| *each -= usize::from(*each > index));
    }
}
