//! Layouts, equipment and scenarios into tables, and tables through the engine.

mod activations;
mod comparisons;
pub(crate) mod costs;
mod describe;
mod element;
mod equipment;
mod explain;
#[cfg(test)]
mod fuzz;
mod meets;
mod metric;
mod mileage;
mod model;
mod plan;
mod proofs;
mod results;
mod rulebook;
mod scene_file;
mod staging;
mod stock;
mod stretches;
mod topology;
mod whereabouts;
mod workbench;
mod xml;

use rayon::prelude::*;
use trainsheet_engine::Stepping;

use crate::basis::Sources;
use crate::input::Folder;
use crate::problem::Problems;
use crate::tables::{Scenario, Tables};
pub use explain::Question;
use model::Railway;
pub use proofs::Proofs;

use scene_file::Scenes;
use staging::Stage;
pub(crate) use whereabouts::Whereabouts;
pub(crate) use workbench::{Setting, Workbench};
use xml::Places;

/// Reads the railway's files into `tables`, which already hold the documents.
/// Everything is then built from the tables once, so that a fault is reported
/// now, while its place in the file is known.
pub(crate) fn ingest(folder: &Folder, sources: &Sources, tables: &mut Tables, problems: &mut Problems) {
    let before = problems.errors();
    let mut places = Places::default();
    let shared = model::SHARED.into_iter().filter(|file| folder.has(file));
    for file in shared.map(String::from).chain(folder.files("layouts", problems)) {
        if let Some(text) = folder.read(&file, problems) {
            xml::ingest(&text, folder.name(), &file, sources, tables, &mut places, problems);
        }
    }
    let well_formed = problems.errors() == before;
    let scenes = Scenes::ingest(folder, tables, problems);
    if !well_formed {
        return;
    }
    let railway = Railway::build(folder.name(), tables, &places, problems);
    describe::append(folder.name(), &railway, tables);
    crate::study::appraise(folder.name(), &railway.costs, tables);
    // A train or a layout that failed to read would be reported again as unknown.
    if before == 0 && railway.is_whole() {
        let stage = Stage::new(&railway, tables);
        for scenario in tables.rows::<Scenario>() {
            for flaw in stage.set(&scenario).err().into_iter().flatten() {
                problems.push(scenes.locate(&scenario.scenario, flaw));
            }
        }
    }
}

/// Replays the dataset's scenarios, or `only` one, and appends the replay tables.
pub(crate) fn replay(tables: &mut Tables, dataset: &str, only: Option<&str>) -> Result<(), Problems> {
    let mut problems = Problems::default();
    let railway = Railway::build(dataset, tables, &Places::default(), &mut problems);
    let stage = Stage::new(&railway, tables);
    let ground = meets::Ground::new(tables);
    let mut scenarios = tables.rows::<Scenario>();
    scenarios.retain(|row| row.dataset == dataset && only.is_none_or(|only| only == row.scenario));
    let play = |row: &Scenario| {
        let staged = stage.set(row)?;
        Ok(results::tables(row, &staged, &staged.scenario.run(Stepping::SkipIdle), &ground))
    };
    let played: Vec<Result<Tables, Vec<staging::Flaw>>> = scenarios.par_iter().map(play).collect();
    for result in played {
        match result {
            Ok(results) => tables.absorb(&results),
            Err(flaws) => flaws.into_iter().for_each(|flaw| problems.push(flaw.problem)),
        }
    }
    tables.append(&comparisons::of(&scenarios, &railway, tables));
    if problems.errors() == 0 { Ok(()) } else { Err(problems) }
}
