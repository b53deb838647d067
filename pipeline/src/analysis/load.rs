//! One dataset, from its folder to its tables and all that follows from them without a replay.

use super::{graph, study};
use crate::common::problem::{Problem, Problems, Severity};
use crate::read::basis::Sources;
use crate::read::dataset::Dataset;
use crate::read::documents;
use crate::read::input::Folder;
use crate::read::manifest::Manifest;
use crate::read::railway::model::{self, Railway};
use crate::read::railway::plan_values::ValueSpans;
use crate::read::railway::scene_file::Scenes;
use crate::read::railway::{describe, plan, plan_values};
use crate::read::xml::decode_xml;
use crate::replay::staging::ScenarioBuilder;
use crate::tables::{Scenario, Tables};

impl Dataset {
    /// Reads as much as can be read, so that all problems come in one pass. The
    /// warnings about a user's own files also stay with the folder, for the report.
    pub fn read(folder: Folder, problems: &mut Problems) -> Option<Self> {
        Self::read_converted(folder, |folder, _| Some(folder.clone()), problems)
    }

    /// The same, from the files that `convert` makes of the folder's.
    pub fn read_converted(
        folder: Folder,
        convert: fn(&Folder, &mut Problems) -> Option<Folder>,
        problems: &mut Problems,
    ) -> Option<Self> {
        let mut found = Problems::default();
        let read = convert(&folder, &mut found).and_then(|files| ingest(&files, &mut found));
        let is_told = |problem: &&Problem| problem.severity == Severity::Warning && !problem.is_advice;
        let warnings = found.sorted().into_iter().filter(is_told).cloned();
        let folder = if folder.is_built_in() { folder } else { folder.with_warnings(warnings) };
        problems.extend(found);
        read.map(|(sources, tables)| Self { folder, sources, tables })
    }
}

fn ingest(folder: &Folder, problems: &mut Problems) -> Option<(Sources, Tables)> {
    let manifest = Manifest::read(folder, problems)?;
    let mut tables = Tables::new();
    documents::ingest(folder, &manifest, &mut tables, problems);
    ingest_railway(folder, &manifest.sources, &mut tables, problems);
    Some((manifest.sources, tables))
}

/// Reads the railway's files into `tables`, which already hold the documents, and draws the graph.
/// Everything is then built from the tables once, so that a fault is reported
/// now, while its place in the file is known.
fn ingest_railway(folder: &Folder, sources: &Sources, tables: &mut Tables, problems: &mut Problems) {
    let before = problems.errors();
    let mut places = ValueSpans::default();
    let shared = model::SHARED.into_iter().filter(|file| folder.has(file));
    for file in shared.map(String::from).chain(folder.files("layouts", problems)) {
        let text = folder.bytes(&file).and_then(|(shown, bytes)| decode_xml(&shown, bytes, problems));
        if let Some(text) = problems.keep(text) {
            plan_values::ingest(&text, folder.name(), &file, sources, tables, &mut places, problems);
        }
    }
    let well_formed = problems.errors() == before;
    if well_formed {
        plan::take_out_jumps(tables, model::LINE, &places, problems);
    }
    graph::derive(folder.name(), tables, problems);
    let scenes = Scenes::ingest(folder, tables, problems);
    if !well_formed {
        return;
    }
    let railway = Railway::build(folder.name(), tables, &places, problems);
    describe::append(folder.name(), &railway, tables);
    study::appraise(folder.name(), &railway.costs, tables);
    // A train or a layout that failed to read would be reported again as unknown.
    if before == 0 && railway.is_whole() {
        let stage = ScenarioBuilder::new(&railway, tables);
        for scenario in tables.rows::<Scenario>() {
            for flaw in stage.set(&scenario).map_or_else(|errors| errors, |built| built.warnings) {
                problems.push(scenes.locate(&scenario.scenario, flaw));
            }
        }
    }
}
