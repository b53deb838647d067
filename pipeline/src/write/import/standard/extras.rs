//! What the standard layout has besides its second tracks. The values are those that its template reads.

use serde_json::{Value, json};

use super::needs::{TrackNeeds, ends};
use super::places::{SecondTrack, named};
use crate::tables::{Station, TrainPath, rounded};

/// Home signals on each side of a station on single track where trains start or end. Traffic
/// runs one way between control points, so without them a train there would hold the line far off.
pub(super) fn control_points(
    paths: &[TrainPath],
    loops: &[SecondTrack],
    stations: &[Station],
    room: f64,
) -> Vec<Value> {
    let (mut points, mut last) = (Vec::new(), f64::MIN);
    for station in stations.iter().filter(|station| paths.iter().any(|path| ends(path).contains(&station.milepost))) {
        for (side, at) in [("inner", station.milepost - room / 2.0), ("outer", station.milepost + room / 2.0)] {
            let is_apart = |each: &SecondTrack| at < each.span[0] - room || each.span[1] + room < at;
            let is_between = |other: &Station| (other.milepost - at).abs() > room / 4.0;
            if at - last > room * 0.9 && loops.iter().all(is_apart) && stations.iter().all(is_between) {
                points.push(json!({"name": format!("{} {side} signals", station.station), "at": rounded(at, 3)}));
                last = at;
            }
        }
    }
    points
}

/// A siding beside each track of double track on which one train passes another.
pub(super) fn refuges(needs: &TrackNeeds, loops: &[SecondTrack], stations: &[Station], room: f64) -> Vec<Value> {
    let mut passes: Vec<_> = needs.passes.iter().map(|&(path, at)| (named(at, stations), path.way() > 0.0)).collect();
    passes.sort_by(|a, b| a.0.1.total_cmp(&b.0.1).then(a.1.cmp(&b.1)));
    let (mut refuges, mut last) = (Vec::new(), [f64::MIN; 2]);
    for ((name, at), is_up) in passes {
        let is_within = |each: &SecondTrack| !each.is_siding() && each.span[0] + room < at && at < each.span[1] - room;
        if loops.iter().any(is_within) && at - last[usize::from(is_up)] >= 2.0 * room {
            let track = if is_up { "outward" } else { "inward" };
            let span = [at - room / 2.0, at + room / 2.0].map(|end| rounded(end, 3));
            refuges.push(json!({"name": format!("{name} {track}"), "beside": track, "span": span}));
            last[usize::from(is_up)] = at;
        }
    }
    refuges
}
