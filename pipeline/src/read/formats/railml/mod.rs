//! railML: infrastructure and timetable of version 2, and infrastructure of version 3.

mod chains;
mod periods;
mod ruler;
mod train_parts;
mod trains;
mod v2;
mod v3;

use std::collections::HashMap;

use super::model::{ImportedFile, PartKind, number, tell_apart};
use super::notes::Notes;
use crate::common::units::METRES_PER_MILE;
use crate::read::xml::{Document, Node};
use crate::tables::rounded;

/// `wants_graph` asks for the connections, limits and grades of track that has switches.
pub(crate) fn read(document: &Document, wants_graph: bool, notes: &mut Notes) -> ImportedFile {
    let root = document.node(0);
    let is_v3 = root.descendants().any(|node| ["netElements", "functionalInfrastructure"].contains(&node.name()));
    let version = root.get("version").unwrap_or_else(|| if is_v3 { "3" } else { "2" }.into());
    let metadata: Vec<_> = root.child("metadata").into_iter().flat_map(Node::descendants).map(Node::used).collect();
    let about = |name: &str| metadata.iter().find(|node| node.name() == name).and_then(|node| node.words());
    let mut railway = ImportedFile {
        format: format!("railML {version}"),
        title: about("title"),
        author: about("creator").or_else(|| about("source")),
        ..ImportedFile::default()
    };
    note_repeated_ids(root, notes);
    let read_track = if is_v3 { v3::read } else { v2::read };
    let mut station_ids = read_track(root, &mut railway, wants_graph, notes);
    forget_the_impossible(&mut railway);
    if !is_v3 {
        trains::read(document, &mut railway, &mut station_ids, notes);
    }
    let stations = railway.stations.iter_mut().map(|station| &mut station.name);
    tell_apart(stations.zip(station_ids.iter().map(String::as_str)), "stations", notes);
    for ((element, _), station) in railway.graph.iter_mut().flat_map(|graph| &mut graph.stations).zip(&railway.stations)
    {
        element.name.clone_from(&station.name);
    }
    for (kind, what) in PartKind::ALL {
        let parts = railway.parts.iter_mut().filter(|part| part.part == kind);
        tell_apart(parts.map(|part| (&mut part.name, part.id.as_str())), what, notes);
    }
    railway
}

/// A distance that would go round the earth is a slip of the producer's, and leaves its thing unplaced.
fn forget_the_impossible(railway: &mut ImportedFile) {
    let is_possible = |miles: &f64| miles.abs() <= 25_000.0;
    railway.stations.iter_mut().for_each(|station| station.posts.retain(|(_, milepost)| is_possible(milepost)));
    for part in &mut railway.parts {
        for miles in [&mut part.milepost, &mut part.to_milepost, &mut part.length_miles] {
            *miles = miles.filter(is_possible);
        }
    }
}

/// The place of each id among some elements. Of two with one id, references go to the first.
fn by_id(nodes: &[Node]) -> HashMap<String, usize> {
    nodes.iter().enumerate().rev().filter_map(|(index, node)| Some((node.peek("id")?, index))).collect()
}

fn note_repeated_ids(root: Node, notes: &mut Notes) {
    let mut counts: HashMap<String, usize> = HashMap::new();
    for (node, id) in root.descendants().filter_map(|node| Some((node, node.peek("id")?))) {
        if *counts.entry(id.clone()).and_modify(|count| *count += 1).or_insert(1) == 2 {
            notes.warn("ids that are used more than once", &id, || {
                node.problem("id", format_args!("the id `{id}` is used twice; both elements are read"))
            });
        }
    }
}

/// What a reference leads to. One that leads nowhere is listed.
fn follow<T: Copy>(node: Node, key: &str, ids: &HashMap<String, T>, notes: &mut Notes) -> Option<T> {
    let id = node.get(key)?;
    let found = ids.get(&id).copied();
    if found.is_none() {
        notes.warn("references that lead nowhere", format_args!("{} {key}={id}", node.name()), || {
            node.problem(key, format_args!("`{id}` leads nowhere, so this reference is not used"))
        });
    }
    found
}

/// A figure of the infrastructure. One that is no number is listed, and the rest is still read.
fn figure(node: Node, key: &str, notes: &mut Notes) -> Option<f64> {
    let text = node.get(key)?;
    let value = number(&text);
    if value.is_none() {
        notes.warn("values not used: not numbers", format_args!("{} {key}={text}", node.name()), || {
            node.problem(key, format_args!("{key} `{text}` is not a number, so it is not used"))
        });
    }
    value
}

/// Lists a jump in the mileage, between two labels in metres.
fn note_jump(node: Node, [before, after]: [f64; 2], notes: &mut Notes) {
    let jump = format!("from {} m to {} m", rounded(before, 3), rounded(after, 3));
    notes.warn("jumps taken out of the mileage", &jump, || {
        node.problem(
            "",
            format_args!(
                "the mileage jumps {jump}. Mileposts are distances, so those beyond a jump are not the file's own"
            ),
        )
    });
}

fn miles(metres: f64) -> f64 {
    rounded(metres / METRES_PER_MILE, 6)
}

fn mph(km_per_hour: f64) -> f64 {
    rounded(km_per_hour * 1000.0 / METRES_PER_MILE, 1)
}

/// A value of one of railML's lists in plain words: `ordinarySwitch` is `ordinary switch`.
fn in_words(value: &str) -> String {
    let mut words = String::new();
    for letter in value.trim_start_matches("other:").chars() {
        if letter.is_uppercase() && words.ends_with(char::is_lowercase) {
            words.push(' ');
        }
        words.push(letter);
    }
    words.to_lowercase()
}

/// A track's type as the `tracks` table words it.
fn track_kind(track: Node) -> Option<String> {
    track.get("type").map(|kind| in_words(&kind).trim_end_matches(" track").into())
}

fn is_running_line(track: Node) -> bool {
    track_kind(track).is_none_or(|kind| kind == "main" || kind == "connecting")
}

/// A limit in km/h. Producers write 0 or 999 for none.
fn speed(km_per_hour: f64) -> Option<f64> {
    (2.0..=400.0).contains(&km_per_hour).then_some(km_per_hour)
}

/// The direction of the mileposts, for a sign.
fn direction(sign: f64) -> &'static str {
    if sign < 0.0 { "decreasing" } else { "increasing" }
}

/// Latitude and longitude, if the figures can be those.
fn position(coordinates: &str) -> Option<[f64; 2]> {
    let mut figures = coordinates.split(' ').map(number);
    let [north, east] = [figures.next()??, figures.next()??];
    (north.abs() <= 90.0 && east.abs() <= 180.0 && [north, east] != [0.0; 2]).then_some([north, east])
}
