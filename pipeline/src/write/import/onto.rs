//! Imported trains on the track of another dataset.

use super::ORIGINAL;
use super::draft::{Draft, basis, quoted};
use super::standard::add_scenes;
use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;
use crate::tables::{Source, SpeedLimit, TrainPath};

/// Copies the dataset's railway into the draft, with a scenario for each of its layouts.
/// Returns a line that describes it.
pub(super) fn add(draft: &mut Draft, Dataset { folder, tables, .. }: &Dataset) -> Result<String, Problems> {
    let mut problems = Problems::default();
    let plans = folder.files("layouts", &mut problems);
    if plans.is_empty() {
        problems.push(Problem::error(format!("{} has no layout to run the trains on", folder.name())));
        return Err(problems);
    }
    let paths = TrainPath::all(&draft.try_out()?.tables);
    let shared = ["line.xml", "rulebook.xml", "equipment.xml"].map(String::from);
    for file in plans.iter().chain(shared.iter().filter(|file| folder.has(file))) {
        draft.files.insert(file.clone(), folder.bytes(file)?.1);
    }
    for source in tables.rows::<Source>().iter().filter(|source| source.source != ORIGINAL) {
        draft.add_source(
            &source.source,
            &source.title,
            [&source.author, &source.date, &source.note].map(Option::as_deref),
        );
    }
    for limit in tables.rows::<SpeedLimit>() {
        let basis = basis("assumed", &format!("As in {}.", folder.name()));
        let values = [("class", quoted(&limit.class)), ("max_mph", format!("{:?}", limit.max_mph)), ("basis", basis)];
        draft.add_entry("[[speed_limit]]", values);
    }
    let stem = |file: &String| Some(std::path::Path::new(file).file_stem()?.display().to_string());
    let layouts: Vec<_> = plans.iter().filter_map(stem).collect();
    let scenes = add_scenes(draft, &paths, &layouts)?;
    draft.try_out()?;
    Ok(format!("layouts and equipment: those of {}\nscenarios: {}", folder.name(), scenes.join(", ")))
}
