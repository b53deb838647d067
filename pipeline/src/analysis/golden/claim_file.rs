//! Reads a file of claims.

use serde::Deserialize;
use toml::Spanned;

use super::grounds::Grounds;
use super::stated::{Stated, Test};
use super::value::{Expected, ValueTest};
use crate::analysis::evidence;
use crate::analysis::sql::Query;
use crate::common::problem::{Problem, Problems};
use crate::common::text::{Text, TextSpan};
use crate::common::time::{DaySet, clock};
use crate::read::basis::Sources;
use crate::tables::{Claim, Scenario, ScriptLine, Tables};

/// Declares the entry for one kind of claim, with the keys that all kinds share.
/// serde's `flatten` would lose their spans, and let unknown keys through.
macro_rules! entry {
    ($name:ident { $($field:ident: $type:ty),* $(,)? }) => {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct $name {
            id: Spanned<String>,
            statement: Option<String>,
            source: Option<Spanned<String>>,
            locator: Option<String>,
            scenario: Option<Spanned<String>>,
            evidence: Option<Spanned<String>>,
            #[serde(default)]
            headline: bool,
            fitted: Option<String>,
            #[serde(default)]
            rests_on: Vec<Spanned<String>>,
            note: Option<String>,
            $($field: $type),*
        }

        impl $name {
            fn shared(&self) -> Shared<'_> {
                let Self { id, statement, source, locator, scenario, evidence, fitted, rests_on, note, .. } = self;
                Shared { id, statement, source, locator, scenario, evidence, headline: self.headline, fitted, rests_on, note }
            }
        }
    };
}

entry!(MeetEntry { trains: [String; 2], days: Spanned<String>, milepost: f64, time: Spanned<String> });
entry!(ValueEntry {
    printed: Spanned<toml::Value>,
    sql: Spanned<String>,
    measure: Option<Spanned<String>>,
    unit: Option<String>,
    tolerance: Option<Spanned<f64>>,
    pinned: Option<Spanned<toml::Value>>,
});
entry!(SceneEntry { label: Option<Spanned<String>> });
entry!(NotCheckableEntry { printed: Option<String>, reason: String });

struct Shared<'a> {
    id: &'a Spanned<String>,
    statement: &'a Option<String>,
    source: &'a Option<Spanned<String>>,
    locator: &'a Option<String>,
    scenario: &'a Option<Spanned<String>>,
    evidence: &'a Option<Spanned<String>>,
    headline: bool,
    fitted: &'a Option<String>,
    rests_on: &'a [Spanned<String>],
    note: &'a Option<String>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct ClaimFile {
    /// For the claims that give none.
    source: Option<Spanned<String>>,
    locator: Option<String>,
    #[serde(default)]
    meet: Vec<MeetEntry>,
    #[serde(default)]
    value: Vec<ValueEntry>,
    #[serde(default)]
    scene: Vec<SceneEntry>,
    #[serde(default)]
    not_checkable: Vec<NotCheckableEntry>,
}

/// The file's claims in the order written, each with the place of its id.
pub(super) fn read(
    text: &Text,
    dataset: &str,
    sources: &Sources,
    tables: &Tables,
    problems: &mut Problems,
) -> Vec<(Stated, TextSpan)> {
    let Some(file) = problems.keep(text.toml::<ClaimFile>()) else {
        return Vec::new();
    };
    let script = tables.rows::<ScriptLine>();
    let mut entries: Vec<(Shared, Result<Test, Problem>)> = Vec::new();
    entries.extend(file.meet.iter().map(|entry| (entry.shared(), meet(entry, text))));
    entries.extend(file.value.iter().map(|entry| (entry.shared(), value(entry, text))));
    entries.extend(file.scene.iter().map(|entry| (entry.shared(), scene(entry, text, &script))));
    entries.extend(file.not_checkable.iter().map(|entry| {
        (entry.shared(), Ok(Test::NotCheckable { printed: entry.printed.clone(), reason: entry.reason.clone() }))
    }));
    entries.sort_by_key(|(shared, _)| shared.id.span().start);

    let scenarios = tables.rows::<Scenario>();
    let names: Vec<_> = scenarios.iter().map(|row| &row.scenario).collect();
    let grounds = Grounds::new(tables);
    let mut claims = Vec::new();
    for (shared, test) in entries {
        let place = text.place_of(shared.id);
        let lacks = |key: &str| Problem::error(format!("claim `{}` has no `{key}`", shared.id)).at(&place);
        let test = problems.keep(test);
        let source = problems.keep(shared.source.as_ref().or(file.source.as_ref()).ok_or_else(|| lacks("source")));
        let locator = problems.keep(shared.locator.clone().or(file.locator.clone()).ok_or_else(|| lacks("locator")));
        if let Some(source) = source {
            problems.keep_at(sources.check(source.get_ref()), &text.place_of(source));
        }
        if let Some(name) = shared.scenario.as_ref().filter(|name| !names.contains(&name.get_ref())) {
            problems.push(Problem::unknown("scenario", name.get_ref(), &names).at(&text.place_of(name)));
        }
        let kinds = evidence::KINDS.map(|(kind, _)| kind);
        if let Some(kind) = shared.evidence.as_ref().filter(|kind| !kinds.contains(&kind.get_ref().as_str())) {
            problems.push(Problem::unknown("kind of evidence", kind.get_ref(), kinds).at(&text.place_of(kind)));
        }
        let (Some(test), Some(source), Some(locator)) = (test, source, locator) else {
            continue;
        };
        let statement = shared.statement.clone().or_else(|| test.own_statement());
        let Some(statement) = problems.keep(statement.ok_or_else(|| lacks("statement"))) else {
            continue;
        };
        let row = Claim {
            dataset: dataset.into(),
            id: shared.id.to_string(),
            statement,
            source: source.to_string(),
            locator,
            evidence: shared.evidence.as_ref().map(Spanned::to_string),
            headline: shared.headline,
            fitted: shared.fitted.clone(),
            note: shared.note.clone(),
            scenario: shared.scenario.as_ref().map(Spanned::to_string),
            ..Claim::default()
        };
        let replays = test.replays(row.scenario.as_deref(), &scenarios);
        let mut facts = grounds.staged_in(replays.iter().flatten());
        for pattern in shared.rests_on {
            facts.extend(
                problems.keep_at(grounds.named(pattern.get_ref()), &text.place_of(pattern)).into_iter().flatten(),
            );
        }
        claims.push((Stated { row, test, replays, facts }, place));
    }
    claims
}

fn meet(entry: &MeetEntry, text: &Text) -> Result<Test, Problem> {
    Ok(Test::Meet {
        trains: entry.trains.clone(),
        days: DaySet::parse(entry.days.get_ref()).map_err(|problem| problem.at(&text.place_of(&entry.days)))?,
        milepost: entry.milepost,
        time_s: clock::parse(entry.time.get_ref()).map_err(|problem| problem.at(&text.place_of(&entry.time)))?,
    })
}

fn scene(entry: &SceneEntry, text: &Text, script: &[ScriptLine]) -> Result<Test, Problem> {
    let lacking = || Problem::error(format!("scene `{}` has no `scenario`", entry.id)).at(&text.place_of(&entry.id));
    let scenario = entry.scenario.as_ref().ok_or_else(lacking)?.to_string();
    let lines: Vec<_> = script.iter().filter(|line| line.scenario == scenario).collect();
    let labels: Vec<_> = lines.iter().filter_map(|line| line.label.as_ref()).collect();
    // With no lines at all, it is the scenario that is at fault.
    if let Some(label) = entry.label.as_ref().filter(|label| !lines.is_empty() && !labels.contains(&label.get_ref())) {
        return Err(Problem::unknown("label", label.get_ref(), labels).at(&text.place_of(label)));
    }
    Ok(Test::Scene { scenario, label: entry.label.as_ref().map(Spanned::to_string) })
}

fn value(entry: &ValueEntry, text: &Text) -> Result<Test, Problem> {
    let expected = |value: &Spanned<toml::Value>| {
        Expected::read(value.get_ref()).map_err(|problem| problem.at(&text.place_of(value)))
    };
    let printed = expected(&entry.printed)?;
    if let Some(tolerance) = &entry.tolerance {
        let is_sound = tolerance.get_ref().is_finite() && *tolerance.get_ref() >= 0.0;
        if !is_sound || !matches!(printed, Expected::Number(_) | Expected::Clock(_)) {
            let problem = Problem::error("a tolerance is zero or more, and goes with a number or a time");
            return Err(problem.at(&text.place_of(tolerance)));
        }
    }
    let query = |sql: &Spanned<String>| Query::new(sql.get_ref()).map_err(|problem| problem.at(&text.place_of(sql)));
    Ok(Test::Value(Box::new(ValueTest {
        printed,
        pinned: entry.pinned.as_ref().map(expected).transpose()?,
        tolerance: entry.tolerance.as_ref().map_or(0.0, |tolerance| *tolerance.get_ref()),
        unit: entry.unit.clone(),
        sql: entry.sql.to_string(),
        query: query(&entry.sql)?,
        measure: entry.measure.as_ref().map(query).transpose()?,
    })))
}
