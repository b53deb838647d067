//! The tracks, switches, signals and crossings of a listing into the tables of a layout.

use std::collections::HashMap;

use super::reader::ListingReader;
use super::{name, rows, words};
use crate::common::problem::Problem;
use crate::common::text::Text;
use crate::read::formats::model::{PartKind, number};
use crate::tables::{Diamond, Layout, Signal, Switch, Track, rounded};

const LAYOUT: &str = "imported";
const NOT_GIVEN: &str = "unknown";

struct TrackPartLine {
    name: String,
    kind: String,
    milepost: f64,
    direction: Option<String>,
    speed_mph: f64,
    to_milepost: Option<f64>,
    length_miles: Option<f64>,
    tracks: [Option<String>; 2],
}

pub(super) fn ingest(reader: &mut ListingReader, open: &mut impl FnMut(&str) -> Text) -> Result<(), Problem> {
    let [tracks, switches, signals, crossings] = PartKind::ALL.map(|(_, list)| read(reader, &open(list), list));
    let (tracks, switches, signals, crossings) = (tracks?, switches?, signals?, crossings?);
    if [&tracks, &switches, &signals, &crossings].iter().all(|rows| rows.is_empty()) {
        return Ok(());
    }
    let lanes = lanes(&tracks);
    let lane = |track: &Option<String>| track.as_ref().and_then(|track| lanes.get(track)).copied();
    let (dataset, layout) = (|| reader.dataset.to_owned(), || LAYOUT.to_owned());
    let track = |row: TrackPartLine| {
        let to_milepost = row.to_milepost.unwrap_or(row.milepost);
        Track {
            dataset: dataset(),
            layout: layout(),
            kind: row.kind,
            from_milepost: row.milepost,
            to_milepost,
            current: row.direction,
            speed_mph: row.speed_mph,
            length_miles: row.length_miles.unwrap_or(rounded(to_milepost - row.milepost, 6)),
            signalled: signals.iter().any(|signal| signal.tracks[0].as_ref() == Some(&row.name)),
            lane: lanes[&row.name],
            name: row.name,
            line: None,
        }
    };
    let tracks: Vec<_> = tracks.into_iter().map(track).collect();
    let switch = |row: TrackPartLine| Switch {
        dataset: dataset(),
        layout: layout(),
        milepost: row.milepost,
        speed_mph: row.speed_mph,
        lane: lane(&row.tracks[0]).unwrap_or(0),
        other_lane: lane(&row.tracks[1]).or(lane(&row.tracks[0])).unwrap_or(0),
        faces: row.direction.unwrap_or_else(|| NOT_GIVEN.into()),
        kind: row.kind,
        name: row.name,
        ..Switch::default()
    };
    let switches: Vec<_> = switches.into_iter().map(switch).collect();
    let signal = |row: TrackPartLine| Signal {
        dataset: dataset(),
        layout: layout(),
        milepost: row.milepost,
        lane: lane(&row.tracks[0]).unwrap_or(0),
        direction: row.direction.unwrap_or_else(|| NOT_GIVEN.into()),
        kind: row.kind,
        name: row.name,
        ..Signal::default()
    };
    let signals: Vec<_> = signals.into_iter().map(signal).collect();
    let diamond = |TrackPartLine { name, milepost, .. }| Diamond {
        dataset: dataset(),
        layout: layout(),
        name,
        milepost,
        own_milepost: milepost,
        ..Diamond::default()
    };
    let diamonds: Vec<_> = crossings.into_iter().map(diamond).collect();
    let [title, increasing, decreasing] = ["The track as imported", "increasing", "decreasing"].map(String::from);
    let about = Layout { dataset: dataset(), layout: layout(), title, increasing, decreasing };
    reader.tables.append(&[about]);
    reader.tables.append(&tracks);
    reader.tables.append(&switches);
    reader.tables.append(&signals);
    reader.tables.append(&diamonds);
    Ok(())
}

/// The rows of one list, in milepost order.
fn read(reader: &mut ListingReader, text: &Text, list: &str) -> Result<Vec<TrackPartLine>, Problem> {
    let (mut rows, mut found) = (rows(text, &mut reader.notes)?, Vec::new());
    let [named, milepost] = rows.required(["name", "milepost"])?;
    let [kind, direction, track, leads_to] = rows.optional(["kind", "direction", "track", "leads_to"]);
    let [speed, to, length] = rows.optional(["speed_mph", "to_milepost", "length_miles"]);
    while rows.advance(&mut reader.notes)? {
        let [milepost, speed, to_milepost, length_miles] =
            [milepost, speed, to, length].map(|column| reader.notes.keep(rows.value(column, "a number", number))?);
        let Some(name) = reader.notes.keep(name(&rows, named)) else { continue };
        found.push(TrackPartLine {
            milepost: reader.milepost(&format!("{name}, among the {list}"), milepost),
            kind: words(&rows, kind).unwrap_or_else(|| NOT_GIVEN.into()),
            direction: words(&rows, direction),
            speed_mph: speed.unwrap_or(0.0),
            tracks: [track, leads_to].map(|column| words(&rows, column)),
            name,
            to_milepost,
            length_miles,
        });
    }
    found.sort_by(|a, b| a.milepost.total_cmp(&b.milepost));
    Ok(found)
}

/// Each track takes the free lane nearest the middle: 0, 1, -1, 2 and so on.
fn lanes(tracks: &[TrackPartLine]) -> HashMap<String, i64> {
    let mut free_from: Vec<f64> = Vec::new();
    let place = |track: &TrackPartLine| {
        let slot = free_from.iter().position(|&end| end <= track.milepost).unwrap_or(free_from.len());
        free_from.resize(free_from.len().max(slot + 1), 0.0);
        free_from[slot] = track.to_milepost.unwrap_or(track.milepost);
        let slot = slot as i64;
        (track.name.clone(), if slot % 2 == 1 { (slot + 1) / 2 } else { -slot / 2 })
    };
    tracks.iter().map(place).collect()
}
