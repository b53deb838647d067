//! A scenario's rows as a scenario for the engine.

mod cast;

use std::collections::BTreeMap;

use trainsheet_engine::{self as engine, Director, Time, Working};

use crate::common::problem::Problem;
use crate::common::time::{DAY_S, DaySet, clock};
use crate::read::railway::model::Railway;
use crate::read::railway::scene_file::{ScenarioError, ScenarioLocation};
use crate::tables::{Scenario, ScriptLine, Tables};

fn flaw(spot: ScenarioLocation, words: &str, problem: Problem) -> ScenarioError {
    ScenarioError { spot, words: words.into(), problem }
}

/// The rows that scenarios are made from.
pub(crate) struct ScenarioBuilder<'a> {
    railway: &'a Railway,
    scenarios: Vec<String>,
    script: &'a [ScriptLine],
}

/// A scenario that is ready to run.
pub(crate) struct BuiltScenario<'a> {
    pub scenario: engine::Scenario<'a>,
    pub layout: &'a engine::Layout,
    pub cast: BTreeMap<String, ScenarioWorking>,
    pub script: Vec<&'a ScriptLine>,
    pub director: Director,
    pub starts: Time,
}

/// A train in a scenario.
#[derive(Clone)]
pub(crate) struct ScenarioWorking {
    pub class: String,
    pub working: Working,
    spot: ScenarioLocation,
}

impl ScenarioWorking {
    /// A train that no line of a file gives.
    pub fn new(class: &str, working: Working) -> Self {
        Self { class: class.into(), working, spot: ScenarioLocation::Key("trains") }
    }
}

impl<'a> ScenarioBuilder<'a> {
    pub fn new(railway: &'a Railway, tables: &Tables) -> Self {
        let scenarios = tables.rows::<Scenario>().into_iter().map(|row| row.scenario).collect();
        Self { railway, scenarios, script: &railway.traffic.script }
    }

    pub fn without_scripts(self) -> Self {
        Self { script: &[], ..self }
    }

    pub fn set(&'a self, row: &Scenario) -> Result<BuiltScenario<'a>, Vec<ScenarioError>> {
        let unknown = || {
            vec![flaw(
                ScenarioLocation::Key("layout"),
                &row.layout,
                Problem::unknown("layout", &row.layout, self.railway.lines.keys()),
            )]
        };
        let line = self.railway.lines.get(&row.layout).ok_or_else(unknown)?;
        let mut flaws = Vec::new();
        if let Some(baseline) = row.baseline.as_ref().filter(|baseline| !self.scenarios.contains(baseline)) {
            flaws.push(flaw(
                ScenarioLocation::Key("baseline"),
                baseline,
                Problem::unknown("scenario", baseline, &self.scenarios),
            ));
        }
        let cast = self.cast(row, line, &mut flaws);
        let workings: Vec<_> = cast.values().map(|part| part.working.clone()).collect();
        let starts =
            row.starts_s.map(Time::seconds).or(workings.iter().map(|working| working.ready).min()).unwrap_or_default();
        let director = if row.director == "automatic" {
            Director::Automatic { superior: line.superior }
        } else {
            Director::Scripted
        };
        let mut scenario = match engine::Scenario::new(&line.layout, workings, director, starts) {
            Ok(scenario) if flaws.is_empty() => scenario,
            result => {
                let errors = result.err().into_iter().flatten();
                flaws.extend(errors.map(|error| flaw(cast[&error.train].spot, "", Problem::error(error.to_string()))));
                return Err(flaws);
            }
        };
        set_day(&mut scenario, row);
        // A time of day before the start is one on the next morning.
        let clock = |text: &str| {
            clock::parse(text)
                .ok()
                .map(Time::seconds)
                .map(|time| if time < starts { time + Time::seconds(DAY_S) } else { time })
        };
        let script: Vec<_> = self.script.iter().filter(|line| line.scenario == row.scenario).collect();
        for line in &script {
            if let Err(error) = scenario.script(line.line as usize, &line.text, &clock) {
                let help = Problem::unknown("", &error.words, &error.choices)
                    .help
                    .or(error.like.map(|pattern| format!("the nearest sentence is `{pattern}`")));
                flaws.push(flaw(
                    ScenarioLocation::Line(line.line),
                    &error.words,
                    Problem { help, ..Problem::error(error.message) },
                ));
            }
        }
        if flaws.is_empty() {
            Ok(BuiltScenario { scenario, layout: &line.layout, cast, script, director, starts })
        } else {
            Err(flaws)
        }
    }
}

pub(crate) fn set_day(scenario: &mut engine::Scenario, row: &Scenario) {
    DaySet::from_table(&row.day).iter().for_each(|day| scenario.set_weekday(day.num_days_from_monday()));
}
