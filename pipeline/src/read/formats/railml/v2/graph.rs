//! The tracks of railML 2 as a graph: each is cut into edges at its switches and crossings.

use std::collections::{BTreeSet, HashMap};

use super::{Tracks, name};
use crate::read::formats::model::number;
use crate::read::formats::notes::Notes;
use crate::read::formats::railml::{by_id, figure, is_running_line, speed};
use crate::read::formats::track_graph::{
    EdgeEnd, EdgeLink, EdgePoint, EdgeValue, FileElement, GraphEdge, Heading, TrackGraph,
};
use crate::read::xml::Node;

struct TrackCutter<'a> {
    tracks: &'a Tracks<'a>,
    graph: TrackGraph,
    /// The edges of each track, each with the positions of its ends.
    pieces: Vec<Vec<(usize, [f64; 2])>>,
    /// Each `<connection>` by its id.
    connections: HashMap<String, Node<'a>>,
    /// The end of an edge that each `<connection>` is at, in the order of the file's tracks.
    ends: Vec<(Node<'a>, EdgeEnd)>,
    /// The place of each `<crossing>` that refers to another, by its place in the file.
    twins: HashMap<usize, EdgePoint>,
}

pub(super) fn read<'a>(root: Node<'a>, tracks: &'a Tracks<'a>, notes: &mut Notes) -> TrackGraph {
    let mut connections = HashMap::new();
    for node in tracks.nodes.iter().flat_map(|track| track.descendants()).filter(|node| node.name() == "connection") {
        node.peek("id").into_iter().for_each(|id| _ = connections.entry(id).or_insert(node));
    }
    let (graph, pieces, ends, twins) = Default::default();
    let mut cutter = TrackCutter { tracks, graph, pieces, connections, ends, twins };
    (0..tracks.nodes.len()).for_each(|track| cutter.cut(track, notes));
    cutter.connect();
    cutter.add_signals();
    cutter.add_changes(notes);
    cutter.add_stations(root);
    cutter.graph
}

fn element(node: Node) -> FileElement {
    FileElement::new(node, name(node))
}

fn position(node: Node) -> Option<f64> {
    number(&node.peek("pos")?)
}

impl<'a> TrackCutter<'a> {
    fn cut(&mut self, track: usize, notes: &mut Notes) {
        let (node, [begin, end]) = (self.tracks.nodes[track], self.tracks.ruler.piece(track).ends);
        let mut cuts = Vec::new();
        for part in ["switch", "crossing"].into_iter().flat_map(|tag| node.members("connections", tag)) {
            match position(part).filter(|at| (begin - 1.0..=end + 1.0).contains(at)) {
                Some(at) => cuts.push((at.max(begin).min(end), part)),
                None => self.refuse(part, "has no `pos` within its track"),
            }
        }
        // Of two at one place, the one that trains trail comes first, so that every way is open.
        let faces = |part: &Node| part.all("connection").all(|each| each.is("orientation", "outgoing"));
        cuts.sort_by(|a, b| a.0.total_cmp(&b.0).then(faces(&a.1).cmp(&faces(&b.1))));
        let positions: Vec<_> = [begin].into_iter().chain(cuts.iter().map(|cut| cut.0)).chain([end]).collect();
        let first = self.graph.edges.len();
        self.pieces.push((first..).zip(positions.array_windows().copied()).collect());
        let topology = ["trackBegin", "trackEnd"].map(|tag| node.members("trackTopology", tag).next());
        let has_length = topology[1].and_then(position).is_some() && begin <= end;
        self.graph.edges.extend(positions.array_windows().map(|&[from, to]| GraphEdge {
            element: element(node),
            is_main: is_running_line(node),
            length: has_length.then_some(to - from),
            measures: [from, to].map(|at| self.tracks.ruler.measure(track, at)),
            buffers: [false; 2],
        }));
        for (end, (edge, at)) in [first, first + cuts.len()].into_iter().zip(topology).enumerate() {
            self.graph.edges[edge].buffers[end] = at.and_then(|at| at.child("bufferStop")).map(Node::used).is_some();
            self.ends.extend(at.and_then(|at| at.child("connection")).map(|node| (node, EdgeEnd { edge, end })));
        }
        for (edge, (_, part)) in (first..).zip(cuts) {
            let sides = [EdgeEnd { edge, end: 1 }, EdgeEnd { edge: edge + 1, end: 0 }];
            match part.name() {
                "switch" => self.add_switch(part, sides),
                _ => self.add_crossing(part, sides, notes),
            }
        }
    }

    fn refuse(&mut self, node: Node, predicate: &str) {
        self.graph.obstacle.get_or_insert_with(|| element(node).problem(predicate));
    }

    fn target(&self, connection: Node) -> Option<Node<'a>> {
        self.connections.get(&connection.peek("ref")?).copied()
    }

    fn link(&mut self, part: Node, ends: [EdgeEnd; 2], is_turnout: bool, speed: Option<f64>) {
        self.graph.links.push(EdgeLink { element: element(part), ends, is_turnout, speed });
    }

    /// An edge of no length that leads from a switch or a crossing to a connection. Returns its inner end.
    fn add_leg(&mut self, connection: Node<'a>, beside: EdgeEnd) -> EdgeEnd {
        let (edge, measure) = (self.graph.edges.len(), self.graph.edges[beside.edge].measures[beside.end]);
        self.graph.edges.push(GraphEdge {
            element: element(connection.parent()),
            is_main: false,
            length: Some(0.0),
            measures: [measure; 2],
            buffers: [false; 2],
        });
        self.ends.push((connection, EdgeEnd { edge, end: 1 }));
        EdgeEnd { edge, end: 0 }
    }

    /// Lets trains turn between a track and a leg, by way of the side that the leg's orientation names.
    fn add_turn(&mut self, connection: Node, leg: EdgeEnd, sides: [EdgeEnd; 2], is_turnout: bool) {
        match ["outgoing", "incoming"].iter().position(|word| connection.is("orientation", word)) {
            Some(side) => {
                let limit = connection.peek("maxSpeed").and_then(|text| number(&text)).and_then(speed);
                self.link(connection.parent(), [sides[side], leg], is_turnout, limit);
            }
            None => self.refuse(connection.parent(), "has a connection that is neither `incoming` nor `outgoing`"),
        }
    }

    fn add_switch(&mut self, switch: Node<'a>, sides: [EdgeEnd; 2]) {
        let is_straight = |connection: &Node| connection.is("course", "straight");
        // Some producers list the switch's own track among its connections.
        let is_own_track = |each: &Node| is_straight(each) && self.target(*each).is_none();
        let has_several = switch.all("connection").count() > 1;
        let legs: Vec<_> = switch.all("connection").filter(|each| !(has_several && is_own_track(each))).collect();
        self.link(switch, sides, legs.iter().any(is_straight), None);
        for connection in legs {
            let leg = self.add_leg(connection, sides[0]);
            self.add_turn(connection, leg, sides, !is_straight(&connection));
        }
    }

    fn add_crossing(&mut self, crossing: Node<'a>, sides: [EdgeEnd; 2], notes: &mut Notes) {
        self.link(crossing, sides, false, None);
        let connections: Vec<_> = crossing.all("connection").collect();
        let mut others = connections.iter().filter_map(|&each| self.target(each)).map(Node::parent);
        if let Some(twin) = others.find(|other| other.name() == "crossing" && other.index != crossing.index) {
            let points = self.twins.get(&twin.index).map(|&there| [there, sides[0].point()]);
            self.graph.diamonds.extend(points.map(|points| (element(crossing), points)));
            self.twins.insert(crossing.index, sides[0].point());
        } else if let [one, other] = connections[..] {
            let legs = [one, other].map(|connection| self.add_leg(connection, sides[0]));
            self.link(crossing, legs, false, None);
            if crossing.is("type", "doubleSwitchCrossing") {
                return [one, other]
                    .into_iter()
                    .zip(legs)
                    .for_each(|(each, leg)| self.add_turn(each, leg, sides, true));
            }
            self.graph.diamonds.push((element(crossing), [sides[0].point(), legs[0].point()]));
        } else {
            let element = element(crossing);
            return notes.warn("crossings not in the layout: no track crosses there", element.locator(), || {
                element.problem("does not have two connections, so the layout has plain track there")
            });
        }
        if crossing.peek("type").is_some_and(|kind| kind.ends_with("SwitchCrossing")) {
            let element = element(crossing);
            notes.warn("slips laid as plain diamonds", element.locator(), || {
                element.problem("does not say which tracks its curves join, so the layout has a plain diamond")
            });
        }
    }

    /// Two connections are joined if either refers to the other.
    fn connect(&mut self) {
        let at: HashMap<_, _> = self.ends.iter().map(|&(node, end)| (node.index, end)).collect();
        let mut joined = BTreeSet::new();
        for (node, here) in std::mem::take(&mut self.ends) {
            if let Some(&there) = self.target(node).and_then(|target| at.get(&target.index))
                && here != there
                && joined.insert([here.min(there), here.max(there)])
            {
                self.link(node, [here, there], false, None);
            }
        }
    }

    /// A point at a switch is on the edge that a train has come along.
    fn heading(&self, track: usize, at: f64, is_forward: bool) -> Heading {
        let pieces = &self.pieces[track];
        let before = pieces.partition_point(|(_, [_, to])| if is_forward { *to < at } else { *to <= at });
        let (edge, [from, to]) = pieces[before.min(pieces.len() - 1)];
        Heading {
            point: EdgePoint { edge, share: if from < to { (at - from) / (to - from) } else { 0.0 } },
            is_forward,
        }
    }

    /// The directions for which an element holds.
    fn headings(&self, track: usize, node: Node) -> Vec<Heading> {
        let ways = [true, false].into_iter().filter(|&is_up| !node.is("dir", if is_up { "down" } else { "up" }));
        ways.filter_map(|is_forward| Some(self.heading(track, position(node)?, is_forward))).collect()
    }

    fn add_signals(&mut self) {
        for (track, node) in self.tracks.along("signals", "signal") {
            let function = node.peek("function");
            let stops_trains =
                function.as_deref().map(|word| ["home", "exit", "blocking", "intermediate"].contains(&word));
            let is_main = match node.peek("type").as_deref() {
                Some("main" | "combined") => stops_trains != Some(false),
                kind => kind.is_none() && stops_trains == Some(true),
            };
            let headings = if is_main { self.headings(track, node) } else { Vec::new() };
            self.graph.signals.extend(headings.into_iter().map(|heading| (element(node), heading)));
        }
    }

    fn add_changes(&mut self, notes: &mut Notes) {
        let change = |node, from, value| EdgeValue { element: element(node), from, until: None, value };
        for (track, node) in self.tracks.along("speedChanges", "speedChange") {
            let value = if node.is("vMax", "end") { None } else { figure(node, "vMax", notes).and_then(speed) };
            if value.is_some() || node.is("vMax", "end") {
                self.graph.limits.extend(self.headings(track, node).into_iter().map(|from| change(node, from, value)));
            }
        }
        for (track, node) in self.tracks.along("gradientChanges", "gradientChange") {
            if let Some((&from, slope)) = self.headings(track, node).first().zip(figure(node, "slope", notes)) {
                self.graph.grades.push(change(node, from, Some(slope / if from.is_forward { 10.0 } else { -10.0 })));
            }
        }
    }

    /// One for each of the file's stations, in order.
    fn add_stations(&mut self, root: Node) {
        let (nodes, tracks): (Vec<_>, _) = (root.members("operationControlPoints", "ocp").collect(), self.tracks);
        let (ids, track_ids) = (by_id(&nodes), by_id(&tracks.nodes));
        let mut points = vec![Vec::new(); nodes.len()];
        let at_ends = ["trackBegin", "trackEnd"].into_iter().flat_map(|end| tracks.along(end, "macroscopicNode"));
        for (track, node) in tracks.along("crossSections", "crossSection").chain(at_ends) {
            let at = position(if node.name() == "crossSection" { node } else { node.parent() });
            if let Some((&station, at)) = node.peek("ocpRef").and_then(|id| ids.get(&id)).zip(at) {
                points[station].push(self.heading(track, at, true).point);
            }
        }
        for (node, points) in nodes.iter().zip(&mut points).filter(|(_, points)| points.is_empty()) {
            let owned = node.members("propEquipment", "trackRef").filter_map(|each| track_ids.get(&each.peek("ref")?));
            points.extend(owned.map(|&track| {
                let [begin, end] = tracks.ruler.piece(track).ends;
                self.heading(track, begin.midpoint(end), true).point
            }));
        }
        self.graph.stations = nodes.into_iter().map(element).zip(points).collect();
    }
}
