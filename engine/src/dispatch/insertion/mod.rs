//! Planning for more trains than can be searched. Each new train is inserted by its cheapest path through the gaps
//! that the others leave. Then one train at a time is let go ahead of some that it waits for, and those are inserted
//! again. A change is kept only if the plan is the better for it, and adopted only with a complete forecast.

mod draft;
mod free_path;
mod outset;
mod path;
mod reservations;
mod running;

use rand_pcg::Pcg32;
use rand_pcg::rand_core::{Rng, SeedableRng};

use super::plan::context::PlanningContext;
use super::plan::forecast::{Forecast, WORTH_A_CHANGE};
use crate::units::Time;
use draft::DraftPlan;
use path::{Hindrance, cost_of};

/// How many passages may be run in looking for a better plan, once the new trains have their paths.
/// So the limit costs quality and never safety.
const BUDGET: usize = 1500;
/// A superior train is asked to make way only for a wait that costs more than so much of its own time.
const LEAST_LOSS: Time = Time::minutes(5);
/// The most trains that make way at once to shorten one wait.
const MOST_DISPLACED: usize = 2;

pub(super) struct Improvement {
    pub better: Option<Forecast>,
    /// Whether its work ran out before it had looked at every train whose prospects have changed.
    pub was_cut_short: bool,
}

impl PlanningContext<'_> {
    pub(super) fn improve(&self, present: &Forecast) -> Improvement {
        let mut draft = DraftPlan::new(self, present);
        let order = draft.in_order();
        let is_new = |each: &usize| draft.first_trip(*each).lost.is_none() && draft.first_trip(*each).is_free_to_wait();
        let is_upset = |each: &usize| {
            draft.diagrams[*each].trips.clone().any(|trip| self.entries[trip].is_upset_by(&present.trajectories[trip]))
        };
        let new: Vec<_> = order.iter().copied().filter(is_new).collect();
        let upset: Vec<_> = order.iter().copied().filter(is_upset).collect();
        draft.insert(&new);
        let classes: Vec<_> = upset.chunk_by(|&one, &next| draft.priority(one) == draft.priority(next)).collect();
        classes.into_iter().for_each(|class| draft.prefer_to_inferiors(class, &order));
        let (budget, mut was_cut_short) = (draft.work + BUDGET, false);
        for &each in upset.iter().filter(|each| !new.contains(each)) {
            was_cut_short = draft.work >= budget + BUDGET;
            if !was_cut_short {
                draft.prefer(&[each], &[]);
            }
        }
        draft.shorten_waits(&order, budget);
        let cost = |plan: &Forecast| {
            self.entries.iter().zip(&plan.trajectories).map(|(entry, each)| cost_of(entry, each)).sum::<i64>()
        };
        let better = draft.forecast().filter(|better| cost(better) < cost(present) - WORTH_A_CHANGE);
        Improvement { better, was_cut_short }
    }

    /// The plan of a plain rule, for trains that have not begun.
    pub(super) fn insert_in_order_of_priority(&self, present: &Forecast) -> Option<Forecast> {
        let mut draft = DraftPlan::new(self, present);
        draft.insert(&draft.in_order()).then(|| draft.forecast()).flatten()
    }
}

impl DraftPlan<'_> {
    /// The diagrams that have anything left to choose, in the order in which they do.
    fn in_order(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.diagrams.len()).filter(|&each| self.diagrams[each].outset.is_some()).collect();
        order.sort_by_key(|&each| self.rank(each));
        order
    }

    fn priority(&self, diagram: usize) -> u32 {
        self.first_trip(diagram).working.consist.priority
    }

    /// Tries some diagrams of one priority ahead of all that have a lower: together, or failing that one by one.
    fn prefer_to_inferiors(&mut self, class: &[usize], all: &[usize]) {
        let inferiors: Vec<_> =
            all.iter().copied().filter(|&other| self.priority(other) < self.priority(class[0])).collect();
        if !inferiors.is_empty() && !self.prefer(class, &inferiors) && class.len() > 1 {
            class.iter().for_each(|&each| _ = self.prefer(&[each], &inferiors));
        }
    }

    /// Takes one wait after another, and tries its train ahead of those that it waits for. The costlier
    /// a wait, the likelier it is to be taken; the choice depends on nothing but the plan and the time of day.
    fn shorten_waits(&mut self, all: &[usize], budget: usize) {
        let (mut random, mut tried) =
            (Pcg32::seed_from_u64(self.now().0.rem_euclid(Time::minutes(24 * 60).0) as u64), Vec::new());
        while self.work < budget {
            let waits =
                all.iter().flat_map(|&each| self.diagrams[each].path.waits.iter().map(move |&wait| (each, wait)));
            let waits = waits.filter(|(each, wait)| !tried.contains(&(*each, wait.from)));
            let cost = |&(each, wait): &(usize, Hindrance)| self.first_trip(each).weight * (wait.until - wait.from).0;
            let mut mark = (random.next_u64() >> 1) as i64 % waits.clone().map(|wait| cost(&wait)).sum::<i64>().max(1);
            let Some((each, wait)) = waits.into_iter().find(|wait| {
                mark -= cost(wait);
                mark < 0
            }) else {
                return;
            };
            tried.push((each, wait.from));
            let owners =
                wait.resources.iter().flat_map(|&resource| self.reservations.owners(resource, wait.from, wait.until));
            let may_yield = |&other: &usize| {
                let least = self.first_trip(other).weight * LEAST_LOSS.0;
                other != each && (self.priority(other) <= self.priority(each) || least < cost(&(each, wait)))
            };
            let mut others: Vec<_> = owners.filter(may_yield).collect();
            others.sort_unstable();
            others.dedup();
            while others.len() > MOST_DISPLACED {
                others.remove(random.next_u32() as usize % others.len());
            }
            self.prefer(&[each], &others);
        }
    }
}
