//! The tables of a layout as railML's tracks, which run unbroken through their switches.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::common::units::METRES_PER_MILE;
use crate::tables::{Layout, Signal, Switch, Tables, Track, rounded};

/// The tables give tracks in the clear, so one may end this far short of its points or of the next.
const REACH_MILES: f64 = 0.25;
/// The length given to a track that a switch leads to and the tables do not have.
const STUB_MILES: f64 = 0.05;

/// The stations of a line, as mileposts and places among all the stations.
pub(super) type Stations = Vec<(f64, usize)>;

/// An unbroken track. Switches are known by their places in the layout's list.
#[derive(Default)]
struct UnbrokenTrack<'a> {
    name: &'a str,
    kind: &'a str,
    lane: i64,
    span: [f64; 2],
    /// The switch from which it branches at each end.
    ends: [Option<usize>; 2],
    switches: Vec<usize>,
    signals: Vec<&'a Signal>,
    stations: Stations,
}

/// Each line with its tracks, as the template takes them. The layout lies along the first.
pub(super) fn lines(
    mut stations: BTreeMap<Option<&str>, Stations>,
    tables: &Tables,
    layout: Option<&Layout>,
) -> Vec<Value> {
    let is_chosen = |name: &String| layout.is_some_and(|layout| layout.layout == *name);
    let tracks: Vec<Track> = tables.rows().into_iter().filter(|row: &Track| is_chosen(&row.layout)).collect();
    let switches: Vec<Switch> = tables.rows().into_iter().filter(|row: &Switch| is_chosen(&row.layout)).collect();
    let signals: Vec<Signal> = tables.rows().into_iter().filter(|row: &Signal| is_chosen(&row.layout)).collect();
    let words = layout.map_or(["", ""], |layout| [layout.increasing.as_str(), layout.decreasing.as_str()]);
    if stations.is_empty() && layout.is_some() {
        stations.insert(None, Vec::new());
    }
    let line = |(index, (name, stations)): (usize, (Option<&str>, Stations))| {
        let mut runs = if index == 0 { runs(&tracks, &switches, words) } else { runs(&[], &[], words) };
        stations.iter().for_each(|&(milepost, _)| runs[0].cover(milepost));
        runs[0].stations = stations;
        for signal in signals.iter().filter(|_| index == 0) {
            on_lane(&mut runs, signal.lane, signal.milepost).signals.push(signal);
        }
        json!({"name": name.unwrap_or("main"), "tracks": runs.iter().map(|run| run.describe(&switches, words)).collect::<Vec<_>>()})
    };
    stations.into_iter().enumerate().map(line).collect()
}

/// The through track first, and then the others, each tied to the switches that lead to it.
fn runs<'a>(tracks: &'a [Track], switches: &[Switch], [_, decreasing]: [&str; 2]) -> Vec<UnbrokenTrack<'a>> {
    let mut runs = vec![UnbrokenTrack {
        name: "main",
        kind: "main",
        span: [f64::INFINITY, f64::NEG_INFINITY],
        ..UnbrokenTrack::default()
    }];
    // The end of a track at which a switch's branch joins it.
    let end = |switch: &Switch| usize::from(switch.faces == decreasing);
    let mut tracks: Vec<_> = tracks.iter().collect();
    tracks.sort_by(|a, b| a.lane.cmp(&b.lane).then(a.from_milepost.total_cmp(&b.from_milepost)));
    for track in tracks {
        let continues = |run: &&mut UnbrokenTrack| {
            let gap = run.span[1]..=track.from_milepost;
            let is_parted =
                switches.iter().any(|switch| switch.other_lane == track.lane && gap.contains(&switch.milepost));
            run.lane == track.lane && track.from_milepost - run.span[1] < REACH_MILES && !is_parted
        };
        let span = [track.from_milepost, track.to_milepost];
        match if track.lane == 0 { runs.first_mut() } else { runs.last_mut().filter(continues) } {
            Some(run) => span.into_iter().for_each(|milepost| run.cover(milepost)),
            None => runs.push(UnbrokenTrack {
                name: &track.name,
                kind: &track.kind,
                lane: track.lane,
                span,
                ..UnbrokenTrack::default()
            }),
        }
    }
    let (mut links, mut is_tied): (Vec<UnbrokenTrack>, _) = (Vec::new(), vec![false; switches.len()]);
    for (index, switch) in switches.iter().enumerate() {
        let (end, away) = (end(switch), |milepost: f64| (milepost - switch.milepost).abs());
        let free = runs.iter_mut().skip(1).filter(|run| run.lane == switch.other_lane && run.ends[end].is_none());
        let near = free.filter(|run| away(run.span[end]) < REACH_MILES && switch.lane != switch.other_lane);
        if let Some(run) = near.min_by(|a, b| away(a.span[end]).total_cmp(&away(b.span[end]))) {
            run.ends[end] = Some(index);
            run.cover(switch.milepost);
            is_tied[index] = true;
        }
    }
    for (index, switch) in switches.iter().enumerate() {
        on_lane(&mut runs, switch.lane, switch.milepost).switches.push(index);
        if std::mem::replace(&mut is_tied[index], true) {
            continue;
        }
        // Switches come in milepost order, so a crossover is met at its lower end.
        let is_far_end = |&other: &usize| {
            let far = &switches[other];
            !is_tied[other]
                && [end(switch), end(far)] == [0, 1]
                && far.lane == switch.other_lane
                && far.milepost - switch.milepost < REACH_MILES
        };
        let (ends, span) = match ((index + 1..switches.len()).find(is_far_end), end(switch)) {
            (Some(far), _) => ([Some(index), Some(far)], [switch.milepost, switches[far].milepost]),
            (None, 0) => ([Some(index), None], [switch.milepost, switch.milepost + STUB_MILES]),
            (None, _) => ([None, Some(index)], [switch.milepost - STUB_MILES, switch.milepost]),
        };
        ends.into_iter().flatten().for_each(|switch| is_tied[switch] = true);
        links.push(UnbrokenTrack {
            name: "connection",
            kind: "connecting",
            lane: i64::MAX,
            span,
            ends,
            ..UnbrokenTrack::default()
        });
    }
    runs.extend(links);
    runs
}

/// The track of a lane that is nearest a milepost, made to reach it; the through track if the lane has none.
fn on_lane<'r, 'a>(runs: &'r mut [UnbrokenTrack<'a>], lane: i64, milepost: f64) -> &'r mut UnbrokenTrack<'a> {
    let away = |&index: &usize| (runs[index].span[0] - milepost).max(milepost - runs[index].span[1]);
    let nearest = (0..runs.len()).filter(|&index| runs[index].lane == lane).min_by(|a, b| away(a).total_cmp(&away(b)));
    let run = &mut runs[nearest.unwrap_or(0)];
    run.cover(milepost);
    run
}

impl UnbrokenTrack<'_> {
    fn cover(&mut self, milepost: f64) {
        self.span = [self.span[0].min(milepost), self.span[1].max(milepost)];
    }

    fn describe(&self, switches: &[Switch], words: [&str; 2]) -> Value {
        let span = self.span.map(|end| if end.is_finite() { end } else { 0.0 });
        let metres = |miles: f64| rounded(miles * METRES_PER_MILE, 4).to_string();
        let at = |milepost: f64| json!({"pos": metres(milepost - span[0]), "abs": metres(milepost)});
        let switch = |&index: &usize| {
            let Switch { name, kind, milepost, speed_mph, faces, .. } = &switches[index];
            let speed = (*speed_mph > 0.0).then(|| rounded(speed_mph * METRES_PER_MILE / 1000.0, 1));
            json!({"id": index, "name": name, "kind": other(kind), "at": at(*milepost), "speed": speed, "down": faces == words[1]})
        };
        let signal = |signal: &&Signal| {
            let direction = words.iter().zip(["up", "down"]).find(|(word, _)| **word == signal.direction);
            let direction =
                direction.map_or(if signal.direction == "both" { "both" } else { "unknown" }, |found| found.1);
            json!({"name": signal.name, "kind": other(&signal.kind), "at": at(signal.milepost), "direction": direction})
        };
        let kind = match self.kind {
            "main" | "siding" | "connecting" | "secondary" | "station" => Some(format!("{}Track", self.kind)),
            kind => other(kind),
        };
        json!({
            "name": self.name, "kind": kind, "begin": at(span[0]), "end": at(span[1]), "ends": self.ends, "is_spur": self.kind == "spur",
            "switches": self.switches.iter().map(switch).collect::<Vec<_>>(),
            "signals": self.signals.iter().map(signal).collect::<Vec<_>>(),
            "stations": self.stations.iter().map(|&(milepost, station)| json!({"id": station, "at": at(milepost)})).collect::<Vec<_>>(),
        })
    }
}

/// A kind as railML writes one that its lists lack: `dual-control` is `other:dualControl`.
fn other(kind: &str) -> Option<String> {
    let mut words = kind.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let first = words.next()?.to_owned();
    let joined = words.fold(first, |joined, word| joined + &word[..1].to_uppercase() + &word[1..]);
    (joined.len() >= 2 && kind != "unknown").then(|| format!("other:{joined}"))
}
