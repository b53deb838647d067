//! The warning that each road had, and how long it was shut.

use std::collections::BTreeSet;

use serde::Serialize;

use crate::analysis::draw::{Axis, Plot, Svg};
use crate::common::time::clock;
use crate::tables::{CrossingActivation, Road};
use crate::write::report::posts;
use crate::write::report::records::{LayoutRecords, ScenarioRecords};

/// The least warning that American practice allows.
const LEAST_WARNING_S: f64 = 20.0;

#[derive(Serialize)]
pub(in crate::write::report) struct Crossings<'a> {
    roads: Vec<Warnings<'a>>,
    plot: Svg,
}

#[derive(Serialize)]
struct Warnings<'a> {
    road: &'a Road,
    post: String,
    trains: usize,
    least_s: i64,
    median_s: i64,
    most_s: i64,
    /// How many trains came with the gates not yet down.
    gates_up: usize,
    /// Trains that cross in one closure count once.
    shut_s: i64,
    longest_shut_s: i64,
    /// From the shortest warning to the longest.
    #[serde(skip)]
    activations: Vec<&'a CrossingActivation>,
}

/// None if no train came to a road.
pub(in crate::write::report) fn of<'a>(
    ground: &'a LayoutRecords,
    replay: &'a ScenarioRecords,
) -> Option<Crossings<'a>> {
    let roads: Vec<_> = ground.roads.iter().filter_map(|road| warnings(ground, road, replay)).collect();
    let seconds =
        Axis::numbers("seconds of warning", (0.0, roads.iter().map(|road| road.most_s).max()?.max(30) as f64), 12);
    let names = Axis::names(roads.iter().map(|each| &each.road.name)).reversed();
    let mut plot = Plot::new(&seconds, &names, roads.len() as f64 * 28.0 + 8.0, 22.0);
    plot.line("red", [(LEAST_WARNING_S, names.ends.0), (LEAST_WARNING_S, names.ends.1)]);
    let x = plot.x.at(LEAST_WARNING_S);
    plot.svg.text("note middle", (x, 15.0), &format!("{LEAST_WARNING_S} s at least"));
    for (place, road) in roads.iter().enumerate() {
        let y = place as f64;
        plot.bar("wash", (road.least_s as f64, y - 0.25), (road.most_s as f64, y + 0.25));
        for CrossingActivation { train, time_s, warning_s, .. } in &road.activations {
            let title = format!("{train}, {}: {warning_s} s", clock::format(*time_s));
            plot.dot("ink", (*warning_s as f64, y)).title(&title);
        }
    }
    Some(Crossings { plot: plot.finish("Seconds of warning that each train gave at each road"), roads })
}

fn warnings<'a>(ground: &LayoutRecords, road: &'a Road, replay: &'a ScenarioRecords) -> Option<Warnings<'a>> {
    let mut activations: Vec<_> = replay.activations.iter().filter(|row| row.road == road.name).collect();
    activations.sort_by_key(|row| row.warning_s);
    let closures: BTreeSet<_> = activations.iter().filter_map(|row| Some((row.warned_s?, row.closed_s?))).collect();
    Some(Warnings {
        road,
        post: posts::figure(&ground.mileposts, None, road.milepost),
        trains: activations.len(),
        least_s: activations.first()?.warning_s,
        median_s: (activations[(activations.len() - 1) / 2].warning_s + activations[activations.len() / 2].warning_s)
            / 2,
        most_s: activations.last()?.warning_s,
        gates_up: activations.iter().filter(|row| !row.gates_down).count(),
        shut_s: closures.iter().map(|(_, closed_s)| closed_s).sum(),
        longest_shut_s: closures.iter().map(|&(_, closed_s)| closed_s).max().unwrap_or(0),
        activations,
    })
}
