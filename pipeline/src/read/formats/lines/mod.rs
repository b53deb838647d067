//! A network as lines. Each line has its own mileposts, and each train runs one
//! way along one line. A branch shares the mileposts of its trunk.

mod distances;
mod merge;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::model::{ImportedFile, TimetableStation};
use crate::tables::rounded;
use distances::{Distances, Method};
use merge::StationGroup;

/// How the mileposts were found, as a basis in `dataset.toml`: its kind and its words.
pub(crate) type MilepostBasis = (&'static str, String);

/// Gives every train its line, and every station its milepost on each of its lines.
pub(crate) fn arrange(railway: &mut ImportedFile) -> MilepostBasis {
    let ImportedFile { stations, trains, scales_are_lines, stations_are_in_order, .. } = railway;
    for train in trains.iter_mut() {
        let scales = stations[train.calls[0].station].posts.iter().map(|(scale, _)| scale);
        let mut candidates = train.line.iter().chain(scales).filter(|_| *scales_are_lines);
        train.line = candidates.find(|line| train.mileposts(line, stations).is_some()).cloned();
    }
    let given = stations.clone();
    let distances = Distances::new(&given, trains);
    let groups = merge::group(trains, &distances, *stations_are_in_order);
    let mut methods = BTreeSet::new();
    if !*scales_are_lines {
        stations.iter_mut().for_each(|station| station.posts.clear());
    }
    let mut names: BTreeSet<String> = stations.iter().flat_map(|at| &at.posts).map(|(line, _)| line.clone()).collect();
    let mut calls = vec![0_usize; stations.len()];
    trains.iter().flat_map(|train| &train.calls).for_each(|call| calls[call.station] += 1);
    for StationGroup { mut path, members } in groups {
        let is_loop = merge::has_repeats(&path);
        let (first, last) = (path[0], path[path.len() - 1]);
        if !is_loop && if *stations_are_in_order { first > last } else { calls[first] < calls[last] } {
            path.reverse();
        }
        let own_scale = given_scale(&path, &given).filter(|_| !is_loop);
        let (scale, mileposts) = own_scale.unzip();
        let mileposts = mileposts.unwrap_or_else(|| {
            let steps = path.array_windows().map(|&[from, to]| distances.best(from, to));
            let steps: Vec<_> = steps.inspect(|&(_, method)| _ = methods.insert(method)).map(|step| step.0).collect();
            measure(&path, &steps, stations, is_loop)
        });
        let mut ends = [path[0], path[path.len() - 1]].map(|end| stations[end].name.as_str());
        if mileposts[0] > mileposts[path.len() - 1] {
            ends.reverse();
        }
        let between = ends.join(" - ");
        let numbered = (2..).map(|number| format!("{between} #{number}"));
        let name = scale.into_iter().chain([between.clone()]).chain(numbered).find(|name| !names.contains(name));
        let name = name.unwrap_or_default();
        path.iter().zip(mileposts).for_each(|(&at, milepost)| stations[at].posts.push((name.clone(), milepost)));
        members.into_iter().for_each(|train| trains[train].line = Some(name.clone()));
        names.insert(name);
    }
    for (station, given) in stations.iter_mut().zip(&given).filter(|(station, _)| station.posts.is_empty()) {
        station.posts.clone_from(&given.posts);
    }
    name_only_several(railway);
    distances::working(&methods.into_iter().collect::<Vec<Method>>())
}

/// A lone line needs no name, and one among several needs one.
pub(crate) fn name_only_several(railway: &mut ImportedFile) {
    let lines: BTreeSet<_> = railway.stations.iter().flat_map(|at| &at.posts).map(|(line, _)| line.clone()).collect();
    let on_posts = railway.stations.iter_mut().flat_map(|station| &mut station.posts).map(|(line, _)| line);
    for line in on_posts.chain(railway.trains.iter_mut().filter_map(|train| train.line.as_mut())) {
        if lines.len() == 1 {
            line.clear();
        } else if line.is_empty() {
            *line = "unnamed line".into();
        }
    }
}

/// One of the file's own scales, if it has every station of the path in order.
fn given_scale(path: &[usize], given: &[TimetableStation]) -> Option<(String, Vec<f64>)> {
    given[path[0]].posts.iter().find_map(|(scale, _)| {
        let mileposts: Vec<_> = path.iter().map(|&at| given[at].posts_on(scale).next()).collect::<Option<_>>()?;
        let in_order = mileposts.is_sorted_by(|a, b| a < b) || mileposts.is_sorted_by(|a, b| a > b);
        in_order.then(|| (scale.clone(), mileposts))
    })
}

/// Mileposts that keep those of an earlier line along the longest stretch shared
/// with one, and go on from there by `steps`. With no such stretch they count from zero.
fn measure(path: &[usize], steps: &[f64], stations: &[TimetableStation], is_loop: bool) -> Vec<f64> {
    let mut on_lines: BTreeMap<&str, HashMap<usize, f64>> = BTreeMap::new();
    for (index, &station) in path.iter().enumerate().filter(|_| !is_loop) {
        for (line, milepost) in &stations[station].posts {
            on_lines.entry(line).or_default().insert(index, *milepost);
        }
    }
    let (mut first, mut trunk, mut way) = (0, vec![0.0], 1.0);
    for (posts, sign) in on_lines.values().flat_map(|posts| [(posts, 1.0), (posts, -1.0)]) {
        let mut run: Vec<f64> = Vec::new();
        for index in 0..path.len() {
            let here = posts.get(&index).copied();
            // The other line may get between the same two stations by another way.
            let is_the_same_way =
                |(here, before): (f64, &f64)| (0.6..1.6).contains(&((here - before) * sign / steps[index - 1]));
            if !here.zip(run.last()).is_some_and(is_the_same_way) {
                run.clear();
            }
            run.extend(here);
            if run.len() > trunk.len() {
                (first, trunk, way) = (index + 1 - run.len(), run.clone(), sign);
            }
        }
    }
    let mut mileposts = vec![0.0; path.len()];
    mileposts[first..first + trunk.len()].copy_from_slice(&trunk);
    (0..first).rev().for_each(|index| mileposts[index] = rounded(mileposts[index + 1] - way * steps[index], 6));
    for index in first + trunk.len()..path.len() {
        mileposts[index] = rounded(mileposts[index - 1] + way * steps[index - 1], 6);
    }
    mileposts
}
