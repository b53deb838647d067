//! The predictions and headlines as numbers, for a study that judges them many times over.

use std::collections::BTreeSet;

use super::Claims;
use super::finding::{ClaimVerdict, scene};
use super::stated::{Stated, Test};
use crate::analysis::evidence::PREDICTION;
use crate::analysis::sql::{Budget, Database};
use crate::tables::{Claim, Tables};

/// What became of a figure in one run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Observation {
    /// None if it is not a number, or could not be computed.
    pub value: Option<f64>,
    /// None if nothing is claimed of it.
    pub holds: Option<bool>,
}

impl Claims {
    /// Only the predictions and the headlines, of those that a railway's files can bear on.
    pub fn chief(mut self) -> Self {
        let is_chief = |row: &Claim| row.headline || row.evidence.as_deref() == Some(PREDICTION);
        self.0.retain(|claim| is_chief(&claim.row) && matches!(claim.test, Test::Value(_) | Test::Scene { .. }));
        self
    }

    /// Each claim's row, with the unit of its number.
    pub fn with_units(&self) -> impl Iterator<Item = (&Claim, String)> {
        self.0.iter().map(|claim| match &claim.test {
            Test::Value(test) => (&claim.row, test.unit_of_number()),
            _ => (&claim.row, String::new()),
        })
    }

    /// Whether any of them may read a scenario's replay.
    pub fn read_replay(&self, scenario: &str) -> bool {
        self.0.iter().flat_map(|claim| &claim.replays).any(|named| named.is_empty() || named.contains(scenario))
    }

    /// Each claim by its own test, whatever else its scenario expects. One that rests on a `broken` replay does not hold.
    pub fn observe(&self, tables: &Tables, broken: &BTreeSet<String>) -> Vec<Observation> {
        let (mut database, expectations) = (Database::new(tables, Budget::CLAIM), tables.rows());
        let observe = |Stated { test, replays, .. }: &Stated| {
            let (value, verdict) = match test {
                _ if replays.iter().flatten().any(|name| broken.contains(name)) => (None, ClaimVerdict::Failed),
                Test::Value(test) => (test.number(&mut database), test.judge(&mut database).verdict),
                Test::Scene { scenario, label } => (None, scene(&expectations, scenario, label.as_deref()).verdict),
                Test::Meet { .. } | Test::NotCheckable { .. } => return Observation::default(),
            };
            Observation { value, holds: Some(verdict == ClaimVerdict::Reproduced) }
        };
        self.0.iter().map(observe).collect()
    }
}
