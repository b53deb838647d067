//! The railways of several files as one. Stations of one name are one station.

use std::collections::HashMap;

use super::model::{ImportedFile, PartKind, tell_apart};
use super::notes::Notes;
use crate::common::problem::Problem;

/// Namesakes that are farther apart than this are different stations.
const FARTHEST_MILES: f64 = 1.0;

/// Adds the railway of `file` to those read before it.
pub(crate) fn add(
    whole: &mut ImportedFile,
    mut more: ImportedFile,
    file: &str,
    notes: &mut Notes,
) -> Result<(), Problem> {
    if let Some((zone, other)) =
        whole.time_zone.as_ref().zip(more.time_zone.as_ref()).filter(|(one, other)| one != other)
    {
        return Err(Problem::error(format!("the times of {file} are in {other}, and those before it in {zone}"))
            .help("a dataset has one clock; import the files one at a time"));
    }
    let known: HashMap<_, _> = whole.stations.iter().map(|station| station.name.to_lowercase()).zip(0..).collect();
    let mut places = Vec::new();
    for mut station in std::mem::take(&mut more.stations) {
        // Each file counts its miles in its own way.
        station.posts.iter_mut().for_each(|(scale, _)| *scale = format!("{scale} ({file})").trim().into());
        let is_near =
            |&place: &usize| whole.stations[place].miles_to(&station).is_none_or(|miles| miles <= FARTHEST_MILES);
        match known.get(&station.name.to_lowercase()).copied().filter(is_near) {
            Some(place) => {
                notes.count("stations joined to those of their names in an earlier file", 1);
                let same = &mut whole.stations[place];
                same.posts.extend(station.posts);
                same.position = same.position.or(station.position);
                places.push(place);
            }
            None => {
                places.push(whole.stations.len());
                whole.stations.push(station);
            }
        }
    }
    more.trains.iter_mut().flat_map(|train| &mut train.calls).for_each(|call| call.station = places[call.station]);
    whole.trains.extend(more.trains);
    more.parts.iter_mut().flat_map(|part| &mut part.tracks).flatten().for_each(|track| *track += whole.parts.len());
    whole.parts.extend(more.parts);
    tell_apart(whole.stations.iter_mut().map(|station| (&mut station.name, "")), "stations", notes);
    for (kind, what) in PartKind::ALL {
        let parts = whole.parts.iter_mut().filter(|part| part.part == kind);
        tell_apart(parts.map(|part| (&mut part.name, "")), what, notes);
    }
    if whole.graph.is_some() && more.graph.is_some() {
        notes.warn("files whose track is not in the layout", file, || {
            Problem::warning(format!(
                "the layout is of the first file that has switches, so the track of {file} is only tabled"
            ))
        });
    }
    whole.graph = whole.graph.take().or(more.graph);
    // The lines are found afresh, from the trains of all the files.
    whole.scales_are_lines = false;
    whole.stations_are_in_order &= more.stations_are_in_order;
    whole.doubtful_unit = whole.doubtful_unit.take().or(more.doubtful_unit);
    whole.time_zone = whole.time_zone.take().or(more.time_zone);
    if !whole.format.contains(&more.format) {
        whole.format += &format!(" and {}", more.format);
    }
    Ok(())
}
