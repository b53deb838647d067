//! The infrastructure of railML 2: tracks, what stands along them, and stations.

mod graph;

use std::collections::{HashMap, HashSet};

use super::ruler::{Jump, PieceEnd, Ruler, RulerPiece};
use super::{by_id, direction, figure, follow, in_words, miles, mph, note_jump, position, track_kind};
use crate::read::formats::model::{ImportedFile, PartKind, TimetableStation, TrackPart, number};
use crate::read::formats::notes::Notes;
use crate::read::xml::Node;

struct Tracks<'a> {
    nodes: Vec<Node<'a>>,
    ruler: Ruler,
    /// The track that each `<connection>` leads to, by the connection's place in the file.
    leads_to: HashMap<usize, usize>,
}

/// Returns the id of each station.
pub(super) fn read(root: Node, railway: &mut ImportedFile, wants_graph: bool, notes: &mut Notes) -> Vec<String> {
    let tracks = Tracks::read(root, notes);
    railway.parts.extend((0..tracks.nodes.len()).map(|track| tracks.track(track)));
    for (kind, group, name) in [
        (PartKind::Switch, "connections", "switch"),
        (PartKind::Crossing, "connections", "crossing"),
        (PartKind::Signal, "signals", "signal"),
    ] {
        railway.parts.extend(tracks.along(group, name).map(|(track, node)| tracks.part(kind, track, node, notes)));
    }
    railway.graph = (wants_graph && railway.has_switches()).then(|| graph::read(root, &tracks, notes));
    stations(root, &tracks, railway, notes)
}

fn name(node: Node) -> String {
    node.first_of(&["name", "code", "id"]).unwrap_or_else(|| node.name().into())
}

fn jump(node: Node, notes: &mut Notes) -> Option<Jump> {
    let [position, before, after] = ["pos", "absPosIn", "absPos"].map(|key| figure(node, key, notes));
    let Some(((position, before), after)) = position.zip(before).zip(after) else {
        notes.warn("changes of mileage not used: incomplete", node.get("id").unwrap_or_default(), || {
            node.problem("", "this change of mileage lacks pos, absPosIn or absPos, so its jump counts as distance")
        });
        return None;
    };
    if before != after {
        note_jump(node, [before, after], notes);
    }
    Some(Jump { position, before, after })
}

impl<'a> Tracks<'a> {
    fn read(root: Node<'a>, notes: &mut Notes) -> Self {
        let nodes: Vec<_> = root.members("tracks", "track").collect();
        let (mut lines, ids) = (vec![String::new(); nodes.len()], by_id(&nodes));
        for line in root.members("trackGroups", "line") {
            for track in line.all("trackRef").filter_map(|node| follow(node, "ref", &ids, notes)) {
                lines[track] = name(line);
            }
        }
        let (mut ruler, mut ends, mut connections) = (Ruler::default(), HashMap::new(), Vec::new());
        for (piece, (&track, mileage)) in nodes.iter().zip(lines).enumerate() {
            let end = |name| figure(track.members("trackTopology", name).next()?, "pos", notes);
            let [begin, end] = ["trackBegin", "trackEnd"].map(end).map(|position| position.unwrap_or(0.0));
            let anchor = |node: Node| Some((number(&node.peek("pos")?)?, number(&node.peek("absPos")?)?));
            let jumps = track.members("mileageChanges", "mileageChange").filter_map(|node| jump(node, notes)).collect();
            ruler.add(RulerPiece {
                ends: [begin, end],
                anchors: track.descendants().filter_map(anchor).collect(),
                jumps,
                mileage,
            });
            for node in track.descendants().filter(|node| node.name() == "connection") {
                let at = node.parent();
                let inward = at.name() == "trackBegin" || at.name() != "trackEnd" && node.is("orientation", "incoming");
                let position = at.get("pos").and_then(|text| number(&text)).unwrap_or(0.0);
                let end = PieceEnd { piece, position, outward: if inward { -1.0 } else { 1.0 } };
                node.get("id").into_iter().for_each(|id| _ = ends.entry(id).or_insert(end));
                connections.push((node, end));
            }
        }
        // Some producers refer to a track or a switch, and not to its connection.
        let mut owners = HashMap::new();
        for (piece, &track) in nodes.iter().enumerate().rev() {
            owners.extend(track.descendants().chain([track]).filter_map(|node| Some((node.peek("id")?, piece))));
        }
        let mut leads_to = HashMap::new();
        for (node, here) in connections {
            node.get("ref")
                .and_then(|id| ends.get(&id))
                .into_iter()
                .for_each(|&there| ruler.join([here, there], false));
            leads_to.extend(follow(node, "ref", &owners, notes).map(|track| (node.index, track)));
        }
        ruler.lay_out();
        Self { nodes, ruler, leads_to }
    }

    fn along(&self, group: &'a str, name: &'a str) -> impl Iterator<Item = (usize, Node<'a>)> {
        let on_track =
            move |(track, node): (usize, &Node<'a>)| node.members(group, name).map(move |node| (track, node));
        self.nodes.iter().enumerate().flat_map(on_track)
    }

    fn milepost(&self, track: usize, node: Node, notes: &mut Notes) -> Option<f64> {
        let [label, position] = ["absPos", "pos"].map(|key| figure(node, key, notes));
        let label = label.or_else(|| Some(self.ruler.label(track, position?)))?;
        Some(miles(self.ruler.measure_of_label(track, position, label)))
    }

    fn track(&self, track: usize) -> TrackPart {
        let (node, ends) = (self.nodes[track], self.ruler.piece(track).ends);
        let [begin, end] = ends.map(|end| miles(self.ruler.measure(track, end)));
        TrackPart {
            name: name(node),
            id: node.get("id").unwrap_or_default(),
            kind: track_kind(node),
            milepost: Some(begin.min(end)),
            to_milepost: Some(begin.max(end)),
            length_miles: Some(miles((ends[1] - ends[0]).abs())),
            direction: self.direction(track, node.get("mainDir")).filter(|&way| way != "both"),
            ..TrackPart::default()
        }
    }

    fn direction(&self, track: usize, word: Option<String>) -> Option<&'static str> {
        match word?.as_str() {
            "up" | "outgoing" => Some(direction(self.ruler.way(track))),
            "down" | "incoming" => Some(direction(-self.ruler.way(track))),
            word => (word == "both").then_some("both"),
        }
    }

    fn part(&self, part: PartKind, track: usize, node: Node, notes: &mut Notes) -> TrackPart {
        let branch = node.child("connection");
        TrackPart {
            part,
            name: name(node),
            id: node.get("id").unwrap_or_default(),
            kind: node.first_of(&["function", "type"]).map(|kind| in_words(&kind)),
            milepost: self.milepost(track, node, notes),
            direction: self
                .direction(track, branch.map_or_else(|| node.get("dir"), |branch| branch.get("orientation"))),
            speed_mph: branch.and_then(|branch| figure(branch, "maxSpeed", notes)).map(mph),
            tracks: [Some(track), branch.and_then(|branch| self.leads_to.get(&branch.index).copied())],
            ..TrackPart::default()
        }
    }
}

/// A station's milepost is that of its first cross-section or macroscopic node on
/// each line; failing those, the middle of a track that it owns.
fn stations(root: Node, tracks: &Tracks, railway: &mut ImportedFile, notes: &mut Notes) -> Vec<String> {
    let nodes: Vec<_> = root.members("operationControlPoints", "ocp").collect();
    let (ids, track_ids) = (by_id(&nodes), by_id(&tracks.nodes));
    let lines: Vec<_> = (0..tracks.nodes.len()).map(|track| tracks.ruler.piece(track).mileage.clone()).collect();
    railway.time_zone = nodes.iter().find_map(|node| node.get("timezone"));
    let station = |node: &Node| TimetableStation {
        name: name(*node),
        position: node.child("geoCoord").filter(is_in_degrees).and_then(|at| position(&at.get("coord")?)),
        time_zone: node.get("timezone"),
        posts: Vec::new(),
    };
    railway.stations = nodes.iter().map(station).collect();
    let at_ends = ["trackBegin", "trackEnd"].into_iter().flat_map(|end| tracks.along(end, "macroscopicNode"));
    let (mut placed_on, mut first_track) = (HashSet::new(), HashMap::new());
    for (track, node) in tracks.along("crossSections", "crossSection").chain(at_ends) {
        let at = if node.name() == "crossSection" { node } else { node.parent() };
        if let Some((station, milepost)) = follow(node, "ocpRef", &ids, notes).zip(tracks.milepost(track, at, notes)) {
            // A station twice on one track is a loop; on two tracks of a line, two platforms.
            if *first_track.entry((station, &lines[track])).or_insert(track) == track {
                railway.stations[station].posts.push((lines[track].clone(), milepost));
                placed_on.insert(track);
            }
        }
    }
    for (station, node) in railway.stations.iter_mut().zip(&nodes) {
        let owned = node.members("propEquipment", "trackRef").find_map(|node| follow(node, "ref", &track_ids, notes));
        let Some(track) = owned else { continue };
        if station.posts.is_empty() {
            let [begin, end] = tracks.ruler.piece(track).ends;
            station.posts.push((lines[track].clone(), miles(tracks.ruler.measure(track, (begin + end) / 2.0))));
            placed_on.insert(track);
        }
        // A junction is counted on the line of the track that it owns.
        station.posts.sort_by_key(|(line, _)| *line != lines[track]);
    }
    railway.scales_are_lines = placed_on.len() == 1 || placed_on.iter().all(|&track| !lines[track].is_empty());
    nodes.iter().map(|node| node.get("id").unwrap_or_default()).collect()
}

/// Whether the coordinates are in WGS 84 or ETRS89, or name no system.
fn is_in_degrees(node: &Node) -> bool {
    node.get("epsgCode").is_none_or(|code| code.ends_with("4326") || code.ends_with("4258"))
}
