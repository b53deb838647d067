//! Which trains a study runs, and on which layouts.

use std::cmp::Reverse;

use trainsheet_engine::{Call, Direction, Time, Working};

use crate::common::problem::{Problem, Problems};
use crate::replay::staging::{ON_HAND, ScenarioWorking};
use crate::replay::{Setting, Workbench};
use crate::tables::{Layout, Scenario, Stretch};

/// One day's trains, set on each layout that is studied.
pub(in crate::analysis::study) struct Traffic {
    pub row: Scenario,
    pub settings: Vec<Setting>,
    /// Remarks on the layouts that were not asked for by name, and cannot take these trains.
    pub left_out: Vec<String>,
}

impl Traffic {
    /// With no layouts named, that of the scenario, or else all: the least single track first.
    pub fn new(bench: &Workbench, scenario: Option<&str>, layouts: &[String]) -> Result<Self, Problems> {
        let row = choose(bench, scenario, layouts)?;
        let mut wanted: Vec<String> = Vec::new();
        for layout in layouts.iter().chain(scenario.filter(|_| layouts.is_empty()).map(|_| &row.layout)) {
            wanted.retain(|earlier| earlier != layout);
            wanted.push(layout.clone());
        }
        let traffic = if wanted.is_empty() {
            Self::everywhere(bench, row)?
        } else {
            let settings = wanted.iter().map(|layout| bench.set(&row, layout)).collect::<Result<_, _>>()?;
            Self { row, settings, left_out: Vec::new() }
        };
        if traffic.settings[0].trains.is_empty() {
            let problem = Problem::error(format!("no train of {} runs on {}", bench.dataset, traffic.row.day));
            return Err(problem.help("name a scenario of another day with --scenario").into());
        }
        Ok(traffic)
    }

    /// The trains of `row` on every layout that can take them.
    pub fn everywhere(bench: &Workbench, row: Scenario) -> Result<Self, Problems> {
        let (mut settings, mut left_out, mut problems) = (Vec::new(), Vec::new(), Problems::default());
        for Layout { layout, .. } in bench.tables.rows() {
            match bench.set(&row, &layout) {
                Ok(setting) => settings.push(setting),
                Err(found) => {
                    left_out.push(format!("{layout} is left out: {}.", found.sorted()[0].cause));
                    problems.extend(found);
                }
            }
        }
        let single = |setting: &Setting| {
            let stretches = setting.stretches.iter().filter(|stretch| stretch.kind == "single");
            stretches.map(|Stretch { from_milepost, to_milepost, .. }| to_milepost - from_milepost).sum::<f64>()
        };
        settings.sort_by(|a, b| single(a).total_cmp(&single(b)));
        if settings.is_empty() { Err(problems) } else { Ok(Self { row, settings, left_out }) }
    }
}

/// The scenario so named; or the dataset's weekday, run to its schedule if there is one; or Wednesday's timetable.
fn choose(bench: &Workbench, scenario: Option<&str>, layouts: &[String]) -> Result<Scenario, Problem> {
    if bench.tables.rows::<Layout>().is_empty() {
        let problem = Problem::error(format!("{} has no layout to run trains on", bench.dataset));
        return Err(problem.help("a study needs a dataset folder with a plan in layouts/; `trainsheet new` makes one"));
    }
    let rows = bench.tables.rows::<Scenario>();
    if let Some(name) = scenario {
        let found = rows.iter().find(|row| row.scenario == name).cloned();
        return found.ok_or_else(|| Problem::unknown("scenario", name, rows.iter().map(|row| &row.scenario)));
    }
    let weekdays = rows.into_iter().filter(|row| !row.scripted && !["sat", "sun"].contains(&row.day.as_str()));
    let weekday = weekdays.min_by_key(|row| (row.best_speed, !layouts.contains(&row.layout), row.baseline.is_some()));
    Ok(weekday.unwrap_or_else(|| Scenario {
        dataset: bench.dataset.into(),
        day: "wed".into(),
        days: 1,
        director: "automatic".into(),
        ..Scenario::default()
    }))
}

/// Extra trains, up and down in turn, all booked for the start of the day. Each is like the
/// longest run of its class, by default the lowest, but has no schedule and makes no stop.
pub(super) fn extras(setting: &Setting, count: u32, class: Option<&str>) -> Result<Vec<ScenarioWorking>, Problem> {
    let trains = &setting.trains;
    let is_of_class = |train: &&ScenarioWorking| class.is_none_or(|class| train.class.eq_ignore_ascii_case(class));
    let pattern = |direction| {
        let alike = trains.iter().filter(is_of_class).filter(|train| train.working.direction == direction);
        alike.min_by_key(|ScenarioWorking { working: Working { name, consist, calls, .. }, .. }| {
            let [from, to] = [0, calls.len() - 1].map(|call| calls[call].at);
            (consist.priority, Reverse((to - from).max(from - to)), name)
        })
    };
    let patterns: Vec<_> = [Direction::Up, Direction::Down].into_iter().filter_map(pattern).collect();
    if patterns.is_empty() {
        return Err(Problem::unknown(
            "class of train",
            class.unwrap_or_default(),
            trains.iter().map(|train| &train.class),
        ));
    }
    let ready = Time::seconds(setting.row.begins_s());
    let extra = |(number, ScenarioWorking { class, working: like, .. }): (u32, &ScenarioWorking)| {
        let end = |call: usize, depart| Call { arrive: None, depart, ..like.calls[call].clone() };
        let calls = vec![end(0, Some(ready + ON_HAND)), end(like.calls.len() - 1, None)];
        ScenarioWorking::new(
            class,
            Working { name: format!("Extra {number}"), ready, calls, via: None, ..like.clone() },
        )
    };
    Ok((1..=count).zip(patterns.into_iter().cycle()).map(extra).collect())
}
