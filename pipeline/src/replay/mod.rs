//! Tables through the engine, and what it did as tables.

mod activations;
mod comparisons;
mod event_places;
#[cfg(test)]
mod fuzz;
mod meets;
mod results;
pub(crate) mod staging;
mod whereabouts;
mod workbench;

use rayon::prelude::*;
use trainsheet_engine::Stepping;

use crate::common::problem::Problems;
use crate::read::railway::model::Railway;
use crate::read::railway::plan_values::ValueSpans;
use crate::read::railway::scene_file::ScenarioError;
use crate::tables::{Scenario, Tables};
use staging::ScenarioBuilder;
pub(crate) use whereabouts::Whereabouts;
pub(crate) use workbench::{Setting, Workbench};

/// Replays the dataset's scenarios, or `only` one, and appends the replay tables.
pub(crate) fn run(tables: &mut Tables, dataset: &str, only: Option<&str>) -> Result<(), Problems> {
    let mut problems = Problems::default();
    let railway = Railway::build(dataset, tables, &ValueSpans::default(), &mut problems);
    let stage = ScenarioBuilder::new(&railway, tables);
    let ground = meets::MeetingPlaces::new(tables);
    let mut scenarios = tables.rows::<Scenario>();
    scenarios.retain(|row| row.dataset == dataset && only.is_none_or(|only| only == row.scenario));
    let play = |row: &Scenario| {
        let staged = stage.set(row)?;
        Ok(results::tables(row, &staged, &staged.scenario.run(Stepping::SkipIdle), &ground))
    };
    let played: Vec<Result<Tables, Vec<ScenarioError>>> = scenarios.par_iter().map(play).collect();
    for result in played {
        match result {
            Ok(results) => tables.absorb(&results),
            Err(flaws) => flaws.into_iter().for_each(|flaw| problems.push(flaw.problem)),
        }
    }
    tables.append(&comparisons::of(&scenarios, &railway, tables));
    if problems.errors() == 0 { Ok(()) } else { Err(problems) }
}
