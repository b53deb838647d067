//! A dataset with other values for its assumptions.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use crate::analysis::graph;
use crate::analysis::study::economics::appraise;
use crate::common::problem::Problems;
use crate::read::railway::describe;
use crate::read::railway::model::Railway;
use crate::read::railway::plan_values::ValueSpans;
use crate::tables::{Fact, PlanValue, PlausibleRange, Tables, rounded};

/// The values that share a name, and so move through their ranges in step.
pub(super) struct RangedAssumption {
    pub name: String,
    pub values: Vec<PlausibleRange>,
}

/// One set of values to try.
pub(super) struct Variant {
    pub name: String,
    /// Each value that is changed, with what it becomes.
    changes: Vec<(PlausibleRange, f64)>,
}

impl RangedAssumption {
    /// In order of name.
    pub fn all(tables: &Tables) -> Vec<Self> {
        let mut rows = tables.rows::<PlausibleRange>();
        rows.sort_by(|a, b| a.assumption.cmp(&b.assumption));
        let named = rows.chunk_by(|a, b| a.assumption == b.assumption);
        named.map(|values| Self { name: values[0].assumption.clone(), values: values.to_vec() }).collect()
    }

    /// Its values at a share of the way from their least to their most.
    fn at(&self, share: f64) -> impl Iterator<Item = (PlausibleRange, f64)> {
        self.values.iter().map(move |range| {
            let width = range.high - range.low;
            let decimals = if range.whole { 0 } else { (3.0 - width.log10().floor()).max(0.0) as i32 };
            (range.clone(), rounded(range.low + share * width, decimals).clamp(range.low, range.high))
        })
    }

    /// One share from each of `draws` equal slices of the range, in an order that only the seed and the name decide.
    fn shares(&self, draws: u32, seed: u64) -> Vec<f64> {
        let key = Sha256::new().chain_update(seed.to_le_bytes()).chain_update(&self.name).finalize();
        let mut stream = Pcg64::from_seed(key.into());
        let share = |slice: u32| {
            let within = (stream.next_u64() >> 11) as f64 / (1_u64 << 53) as f64;
            (stream.next_u64(), (f64::from(slice) + within) / f64::from(draws))
        };
        let mut shares: Vec<_> = (0..draws).map(share).collect();
        shares.sort_by_key(|&(order, _)| order);
        shares.into_iter().map(|(_, share)| share).collect()
    }
}

impl Variant {
    pub fn as_given() -> Self {
        Self { name: "the dataset as it is".into(), changes: Vec::new() }
    }

    /// Each assumption at its least, and then at its most.
    pub fn singly(assumptions: &[RangedAssumption]) -> Vec<Self> {
        let ends = |each: &RangedAssumption| {
            [(0.0, "least"), (1.0, "most")].map(|(share, end)| Self {
                name: format!("`{}` at its {end}", each.name),
                changes: each.at(share).collect(),
            })
        };
        assumptions.iter().flat_map(ends).collect()
    }

    /// All the assumptions at once, as a Latin hypercube.
    pub fn together(assumptions: &[RangedAssumption], draws: u32, seed: u64) -> Vec<Self> {
        let shares: Vec<_> = assumptions.iter().map(|each| each.shares(draws, seed)).collect();
        let draw = |draw: usize| Self {
            name: format!("draw {}", draw + 1),
            changes: assumptions.iter().zip(&shares).flat_map(|(each, shares)| each.at(shares[draw])).collect(),
        };
        (0..draws as usize).map(draw).collect()
    }

    /// Its name, and the values to type in to see it again.
    pub fn in_words(&self) -> String {
        let values: Vec<_> = self.changes.iter().map(|(range, value)| format!("{} = {value}", range.item)).collect();
        if values.is_empty() { self.name.clone() } else { format!("{} ({})", self.name, values.join("; ")) }
    }

    /// The tables as they would be read from files with these values.
    pub fn apply(&self, dataset: &str, read: &Tables) -> Result<Tables, Problems> {
        let (mut values, mut facts) = (read.rows::<PlanValue>(), read.rows::<Fact>());
        for (range, new) in &self.changes {
            let is_it = |row: &&mut PlanValue| {
                row.element == range.element
                    && row.file == range.file
                    && row.attribute.as_ref() == Some(&range.attribute)
            };
            values.iter_mut().filter(is_it).for_each(|row| row.value = Some(new.to_string()));
            facts.iter_mut().filter(|fact| fact.item == range.item).for_each(|fact| fact.value = new.to_string());
        }
        let (mut tables, mut problems) = (read.only_given(), Problems::default());
        tables.replace(&values);
        tables.replace(&facts);
        graph::derive(dataset, &mut tables, &mut problems);
        let railway = Railway::build(dataset, &tables, &ValueSpans::default(), &mut problems);
        describe::append(dataset, &railway, &mut tables);
        appraise(dataset, &railway.costs, &mut tables);
        if problems.errors() == 0 { Ok(tables) } else { Err(problems) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assumption(name: &str) -> RangedAssumption {
        let range = |low, high, whole| PlausibleRange { low, high, whole, ..PlausibleRange::default() };
        RangedAssumption { name: name.into(), values: vec![range(10.0, 20.0, true), range(0.0001, 0.0002, false)] }
    }

    #[test]
    fn the_draws_take_each_slice_of_a_range_once_and_in_another_order_for_each_assumption() {
        let slices =
            |name| Vec::from_iter(assumption(name).shares(20, 1).into_iter().map(|share| (share * 20.0) as u32));
        let (mut cars, braking) = (slices("cars"), slices("braking"));
        assert_ne!(cars, braking);
        cars.sort_unstable();
        assert_eq!(cars, Vec::from_iter(0..20));
    }

    #[test]
    fn values_of_one_name_move_in_step_and_whole_numbers_stay_whole() {
        assert_eq!(Vec::from_iter(assumption("cars").at(0.26).map(|(_, value)| value)), [13.0, 0.000_126]);
    }
}
