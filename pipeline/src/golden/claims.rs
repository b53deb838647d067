//! Judges what the documents say against the tables.

use std::collections::BTreeMap;

use super::claim_file;
use super::finding::{Finding, Verdict, meet, scene};
use super::value::ValueTest;
use crate::dataset::Dataset;
use crate::input::Place;
use crate::problem::{Problem, Problems};
use crate::tables::{Claim, Scenario, Tables};
use crate::time::Days;
use crate::{outcome, sql};

/// A dataset's claims, read and not yet judged.
pub(crate) struct Claims(pub(super) Vec<Stated>);

/// A claim's row, less what judging fills in, and its test.
pub(super) struct Stated {
    pub row: Claim,
    pub test: Test,
}

pub(super) enum Test {
    Meet { trains: [String; 2], days: Days, milepost: f64, time_s: i64 },
    Value(ValueTest),
    Scene { scenario: String, label: Option<String> },
    NotCheckable { printed: Option<String>, reason: String },
}

impl Claims {
    pub fn read(dataset: &Dataset, problems: &mut Problems) -> Self {
        let folder = dataset.folder.golden("claims");
        let mut claims = Vec::new();
        let mut places: BTreeMap<String, Place> = BTreeMap::new();
        for file in folder.files("", problems).iter().filter(|file| file.to_lowercase().ends_with(".toml")) {
            let Some(text) = folder.read(file, problems) else {
                continue;
            };
            for (claim, place) in claim_file::read(&text, dataset.name(), &dataset.sources, &dataset.tables, problems) {
                if let Some(first) = places.insert(claim.row.id.clone(), place.clone()) {
                    problems.push(Problem::error(format!("claim `{}` is also at {first}", claim.row.id)).at(&place));
                }
                claims.push(claim);
            }
        }
        Self(claims)
    }

    /// The rows of `claims`. When `only` one scenario was replayed, the claims
    /// that rest on others are left out.
    pub fn judge(self, tables: &Tables, only: Option<&str>) -> Vec<Claim> {
        let (meets, expectations, faults) = (tables.rows(), tables.rows(), outcome::faults(tables));
        let judge = |Stated { row, test }: Stated| {
            let mut finding = match &test {
                Test::Meet { trains, days, milepost, time_s } => meet(&meets, trains, *days, *milepost, *time_s),
                Test::Value(test) => test.judge(tables),
                Test::Scene { scenario, label } => scene(&expectations, scenario, label.as_deref()),
                Test::NotCheckable { printed, reason } => Finding {
                    verdict: Verdict::NotCheckable,
                    printed: printed.clone(),
                    why: Some(reason.clone()),
                    ..Finding::default()
                },
            };
            // A replay that went wrong is evidence for nothing.
            let failed = row.scenario.as_ref().filter(|&name| faults.contains_key(name) && test.needs_replay(tables));
            if let (Some(scenario), false) = (failed, finding.verdict == Verdict::Failed) {
                (finding.verdict, finding.why) = (Verdict::Failed, Some(format!("Scenario {scenario} failed.")));
            }
            finding.into_row(row)
        };
        self.0
            .into_iter()
            .filter(|claim| only.is_none_or(|only| claim.is_settled_by(only, tables)))
            .map(judge)
            .collect()
    }
}

impl Stated {
    fn is_settled_by(&self, only: &str, tables: &Tables) -> bool {
        let reads = |name: &str| matches!(&self.test, Test::Value(test) if test.sql.contains(&format!("'{name}'")));
        let reads_another = || tables.rows::<Scenario>().iter().any(|row| row.scenario != only && reads(&row.scenario));
        !self.test.needs_replay(tables) || (self.row.scenario.as_deref() == Some(only) && !reads_another())
    }
}

impl Test {
    /// The statement of a claim whose test says it all.
    pub fn own_statement(&self) -> Option<String> {
        let Self::Meet { trains: [a, b], days, .. } = self else {
            return None;
        };
        Some(format!("{a} meets {b} ({}).", days.in_words()))
    }

    fn needs_replay(&self, tables: &Tables) -> bool {
        match self {
            Self::Value(test) => sql::needs_replay(&test.sql, tables),
            Self::Scene { .. } => true,
            Self::Meet { .. } | Self::NotCheckable { .. } => false,
        }
    }
}
