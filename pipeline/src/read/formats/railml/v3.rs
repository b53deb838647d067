//! The infrastructure of railML 3: a topology of net elements, and things located on it.

mod graph;
mod marks;
mod topology;

use std::collections::HashMap;

use super::{direction, figure, in_words, miles, mph, position, track_kind};
use crate::read::formats::model::{ImportedFile, PartKind, TimetableStation, TrackPart};
use crate::read::formats::notes::Notes;
use crate::read::xml::Node;
use topology::Topology;

/// Returns the id of each station.
pub(super) fn read(root: Node, railway: &mut ImportedFile, wants_graph: bool, notes: &mut Notes) -> Vec<String> {
    let topology = Topology::read(root, notes);
    let mut track_on = HashMap::new();
    for (index, node) in root.members("tracks", "track").enumerate() {
        let stretches = topology.stretches(node, notes);
        stretches.iter().for_each(|&(element, _)| _ = track_on.entry(element).or_insert(index));
        let ends = || stretches.iter().flat_map(|(_, ends)| *ends).map(miles);
        let covered = stretches.iter().map(|(_, [from, to])| (to - from).abs()).reduce(|a, b| a + b);
        railway.parts.push(TrackPart {
            kind: track_kind(node),
            milepost: ends().reduce(f64::min),
            to_milepost: ends().reduce(f64::max),
            length_miles: node.child("length").and_then(|length| figure(length, "value", notes)).or(covered).map(miles),
            ..named(PartKind::Track, node)
        });
    }
    let function = |node: Node| Some((node.child("refersTo")?.get("ref")?, node.get("function")?));
    let functions: HashMap<_, _> = root.members("signalsIL", "signalIL").filter_map(function).collect();
    for (part, group, name) in [
        (PartKind::Switch, "switchesIS", "switchIS"),
        (PartKind::Crossing, "crossings", "crossing"),
        (PartKind::Signal, "signalsIS", "signalIS"),
    ] {
        for node in root.members(group, name) {
            let (spot, named) = (topology.spot(node, notes), named(part, node));
            let branch = node.child(if node.is("branchCourse", "left") { "leftBranch" } else { "rightBranch" });
            node.children().filter(|child| child.name().ends_with("Branch")).for_each(|branch| _ = branch.used());
            let beyond = branch.zip(spot.element).and_then(|(branch, from)| topology.beyond(branch, from, notes));
            let purpose = || node.children().find_map(|child| child.name().strip_prefix("is")?.strip_suffix("Signal"));
            let kind = node.get("type").or_else(|| functions.get(&named.id).cloned());
            railway.parts.push(TrackPart {
                kind: kind.as_deref().or_else(purpose).map(in_words),
                milepost: spot.measure.map(miles),
                direction: spot.way.map(|way| if way == 0.0 { "both" } else { direction(way) }),
                speed_mph: branch.and_then(|branch| figure(branch, "branchingSpeed", notes)).map(mph),
                tracks: [spot.element, beyond].map(|element| track_on.get(&element?).copied()),
                ..named
            });
        }
    }
    railway.graph = (wants_graph && railway.has_switches()).then(|| graph::read(root, &topology));
    let points: Vec<_> = root.members("operationalPoints", "operationalPoint").collect();
    for &node in &points {
        let spot = topology.spot(node, notes);
        let degrees =
            node.members("point", "pos").find(|at| at.parent().get("srsName").is_some_and(|s| s.ends_with("4326")));
        railway.stations.push(TimetableStation {
            name: name(node),
            posts: spot.measure.map(|measure| (spot.system, miles(measure))).into_iter().collect(),
            position: degrees.and_then(|at| position(&at.used().words()?)),
            time_zone: node.get("timezone"),
        });
    }
    if let Some(timetable) = root.child("timetable").filter(|node| node.children().next().is_some()) {
        notes.warn("timetables not read: only the infrastructure of railML 3 is", "<timetable>", || {
            timetable.problem("", "the timetable of railML 3 is not read").help("export it as railML 2 or as GTFS")
        });
    }
    points.iter().map(|node| node.get("id").unwrap_or_default()).collect()
}

fn name(node: Node) -> String {
    let given = node.all("name").find_map(|name| name.get("name"));
    let given = given.or_else(|| node.child("designator")?.get("entry")).or_else(|| node.get("id"));
    given.unwrap_or_else(|| node.name().into())
}

fn named(part: PartKind, node: Node) -> TrackPart {
    TrackPart { part, name: name(node), id: node.get("id").unwrap_or_default(), ..TrackPart::default() }
}
