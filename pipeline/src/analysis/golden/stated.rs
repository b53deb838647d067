//! A claim as its file states it, before it is judged.

use std::collections::BTreeSet;

use super::value::ValueTest;
use crate::common::time::DaySet;
use crate::tables::{Claim, Comparison, Row, Scenario};

/// A claim's row, less what judging fills in, and its test.
pub(super) struct Stated {
    pub row: Claim,
    pub test: Test,
    /// See [`Test::replays`].
    pub replays: Option<BTreeSet<String>>,
    /// The items of `facts` on which it rests.
    pub facts: BTreeSet<String>,
}

pub(super) enum Test {
    Meet { trains: [String; 2], days: DaySet, milepost: f64, time_s: i64 },
    Value(Box<ValueTest>),
    Scene { scenario: String, label: Option<String> },
    NotCheckable { printed: Option<String>, reason: String },
}

impl Test {
    /// The statement of a claim whose test says it all.
    pub fn own_statement(&self) -> Option<String> {
        let Self::Meet { trains: [a, b], days, .. } = self else {
            return None;
        };
        Some(format!("{a} meets {b} ({}).", days.in_words()))
    }

    /// The scenarios whose replays it reads, if it reads any: the claim's `own`, those
    /// that its query names, and their baselines if the query follows those.
    pub fn replays(&self, own: Option<&str>, scenarios: &[Scenario]) -> Option<BTreeSet<String>> {
        let sql = match self {
            Self::Value(test) if test.query.needs_replay() => test.sql.as_str(),
            Self::Scene { .. } => "",
            _ => return None,
        };
        let compares = ["baseline", Comparison::NAME].iter().any(|word| sql.contains(word));
        let named = |row: &&Scenario| own == Some(&row.scenario) || sql.contains(&format!("'{}'", row.scenario));
        let with_baseline = |row: &Scenario| [Some(row.scenario.clone()), row.baseline.clone().filter(|_| compares)];
        Some(scenarios.iter().filter(named).flat_map(with_baseline).flatten().collect())
    }
}
