//! From each variant's observations to the study's tables.

use super::rows::{Influence, SingleEffect, Spread};
use super::subject::{FollowedFigure, VariantResult};
use super::variants::RangedAssumption;
use crate::analysis::golden::Observation;
use crate::tables::rounded;

/// All that was found about one figure.
pub(super) struct FigureSummary {
    pub statement: String,
    pub spread: Spread,
    /// One for each assumption, in their order; none if they were not varied singly.
    pub effects: Vec<SingleEffect>,
    holds_as_given: Option<bool>,
}

impl FigureSummary {
    /// `runs` has the dataset as it is, then the two ends of each assumption in `singly`, and then the draws.
    pub fn new(index: usize, figure: FollowedFigure, singly: &[RangedAssumption], runs: &[VariantResult]) -> Self {
        let seen: Vec<Observation> = runs.iter().map(|run| run.observations[index]).collect();
        let (given, (ends, draws)) = (seen[0], seen[1..].split_at(2 * singly.len()));
        let effect = |(assumption, ends): (&RangedAssumption, &[Observation])| SingleEffect {
            figure: figure.id.clone(),
            assumption: assumption.name.clone(),
            at_low: ends[0].value,
            at_high: ends[1].value,
            holds_at_low: ends[0].holds,
            holds_at_high: ends[1].holds,
        };
        let effects = singly.iter().zip(ends.chunks(2)).map(effect).collect();
        let values = || seen.iter().filter_map(|each| each.value);
        let held = draws.iter().filter(|each| each.holds == Some(true)).count() as i64;
        let spread = Spread {
            figure: figure.id,
            evidence: figure.evidence,
            unit: figure.unit,
            as_given: given.value,
            least: values().reduce(f64::min),
            most: values().reduce(f64::max),
            holds_in: given.holds.filter(|_| !draws.is_empty()).map(|_| held),
            draws: draws.len() as i64,
            matters_most: None,
        };
        let mut summary = Self { statement: figure.statement, spread, effects, holds_as_given: given.holds };
        summary.spread.matters_most = summary.ranked().first().map(|effect| effect.assumption.clone());
        summary
    }

    fn overturns(&self, effect: &SingleEffect) -> bool {
        [effect.holds_at_low, effect.holds_at_high].iter().any(|holds| *holds != self.holds_as_given)
    }

    fn swing(&self, effect: &SingleEffect) -> f64 {
        effect.swing(self.spread.as_given)
    }

    /// The effects that are any: those that overturn the claim, and then the largest.
    pub fn ranked(&self) -> Vec<&SingleEffect> {
        let mut felt: Vec<_> =
            self.effects.iter().filter(|each| self.overturns(each) || self.swing(each) > 0.0).collect();
        felt.sort_by(|a, b| self.overturns(b).cmp(&self.overturns(a)).then(self.swing(b).total_cmp(&self.swing(a))));
        felt
    }
}

/// The assumptions, with those that matter most first.
pub(super) fn influences(assumptions: &[RangedAssumption], figures: &[FigureSummary]) -> Vec<Influence> {
    let total = |figure: &FigureSummary| figure.effects.iter().map(|effect| figure.swing(effect)).sum::<f64>();
    let moved: Vec<_> = figures.iter().filter(|figure| total(figure) > 0.0).collect();
    let is_measured = figures.iter().any(|figure| !figure.effects.is_empty());
    let influence = |(index, assumption): (usize, &RangedAssumption)| {
        let shares = moved.iter().map(|figure| figure.swing(&figure.effects[index]) / total(figure));
        let overturned =
            figures.iter().filter(|figure| figure.effects.get(index).is_some_and(|each| figure.overturns(each)));
        let first = &assumption.values[0];
        Influence {
            assumption: assumption.name.clone(),
            range: format!("{} {} to {}", first.attribute, first.low, first.high),
            values: assumption.values.len() as i64,
            influence_percent: is_measured.then(|| rounded(100.0 * shares.sum::<f64>() / moved.len().max(1) as f64, 1)),
            overturns: is_measured.then(|| overturned.count() as i64),
        }
    };
    let mut rows: Vec<_> = assumptions.iter().enumerate().map(influence).collect();
    rows.sort_by(|a, b| b.influence_percent.unwrap_or_default().total_cmp(&a.influence_percent.unwrap_or_default()));
    rows
}
