//! The net elements of railML 3 as a graph. Those that only gather others are no track, and are left out.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::name;
use super::topology::Topology;
use crate::read::formats::model::number;
use crate::read::formats::railml::{is_running_line, speed};
use crate::read::formats::track_graph::{
    EdgeEnd, EdgeLink, EdgePoint, EdgeValue, FileElement, GraphEdge, Heading, TrackGraph,
};
use crate::read::xml::Node;

/// The functions of a `<signalIL>` that can stop a train.
const MAIN_FUNCTIONS: [&str; 7] = ["entry", "exit", "block", "blockInterface", "intermediate", "junction", "main"];

struct NetReader<'a> {
    root: Node<'a>,
    topology: &'a Topology,
    graph: TrackGraph,
    /// Each edge by its net element's id, and the other way round, each edge's number among the net elements.
    edges: HashMap<String, usize>,
    elements: Vec<usize>,
    /// Each link by its relation's id.
    links: HashMap<String, usize>,
    /// The ends that are side by side at a switch or a crossing.
    abreast: Vec<[EdgeEnd; 2]>,
}

pub(super) fn read(root: Node, topology: &Topology) -> TrackGraph {
    let (graph, edges, elements, links, abreast) = Default::default();
    let mut reader = NetReader { root, topology, graph, edges, elements, links, abreast };
    reader.add_edges();
    root.members("tracks", "track").for_each(|track| reader.describe_edges(track));
    reader.add_links();
    reader.name_switches();
    root.members("crossings", "crossing").for_each(|crossing| reader.add_diamond(crossing));
    reader.add_buffers_and_stations();
    reader.add_signals();
    let limit = |node: Node| speed(value(node, "maxSpeed")?);
    reader.graph.limits = reader.values("speeds", "speedSection", limit, 1.0);
    let grade = |node: Node| Some(value(node, "gradient")? / 10.0);
    reader.graph.grades = reader.values("gradientCurves", "gradientCurve", grade, -1.0);
    reader.graph
}

fn element(node: Node) -> FileElement {
    FileElement::new(node, name(node))
}

fn value(node: Node, key: &str) -> Option<f64> {
    number(&node.peek(key)?)
}

impl NetReader<'_> {
    fn add_edges(&mut self) {
        let levels = self.root.members("network", "level");
        let coarse = levels.filter(|level| level.peek("descriptionLevel").is_some_and(|level| level != "Micro"));
        let mut coarse: HashSet<_> = coarse.flat_map(Node::children).filter_map(|each| each.peek("ref")).collect();
        let fine =
            self.root.members("network", "level").filter(|each| each.peek("descriptionLevel") == Some("Micro".into()));
        fine.flat_map(Node::children).filter_map(|each| each.peek("ref")).for_each(|id| _ = coarse.remove(&id));
        for (index, node) in self.root.members("netElements", "netElement").enumerate() {
            let id = node.peek("id").unwrap_or_default();
            if coarse.contains(&id) || node.children().any(|child| child.name().starts_with("elementCollection")) {
                continue;
            }
            let (ruler, ends) = (&self.topology.ruler, self.topology.ruler.piece(index).ends);
            self.edges.entry(id).or_insert(self.elements.len());
            self.elements.push(index);
            self.graph.edges.push(GraphEdge {
                element: element(node),
                is_main: true,
                length: (ends[1] > 0.0 || value(node, "length") == Some(0.0)).then_some(ends[1]),
                measures: ends.map(|end| ruler.measure(index, end)),
                buffers: [false; 2],
            });
        }
    }

    fn edge(&self, node: Node, key: &str) -> Option<usize> {
        self.edges.get(&node.peek(key)?).copied()
    }

    /// Gives a track's edges its name and kind. Those with no length share what is left of the track's.
    fn describe_edges(&mut self, track: Node) {
        let parts = track.members("linearLocation", "associatedNetElement");
        let edges: Vec<_> = parts.filter_map(|part| self.edge(part, "netElementRef")).collect();
        let known: Vec<_> = edges.iter().filter_map(|&edge| self.graph.edges[edge].length).collect();
        let rest =
            track.child("length").and_then(|length| value(length, "value")).map(|all| all - known.iter().sum::<f64>());
        let share = rest.filter(|&rest| rest > 0.0).map(|rest| rest / (edges.len() - known.len()) as f64);
        for edge in edges {
            let edge = &mut self.graph.edges[edge];
            (edge.element.name, edge.is_main, edge.length) =
                (name(track), is_running_line(track), edge.length.or(share));
        }
    }

    fn add_links(&mut self) {
        let mut joined = BTreeSet::new();
        for node in self.root.members("netRelations", "netRelation") {
            let [a, b] = [("elementA", "positionOnA"), ("elementB", "positionOnB")].map(|(side, position)| {
                Some(EdgeEnd {
                    edge: self.edge(node.child(side)?, "ref")?,
                    end: usize::from(value(node, position)? > 0.0),
                })
            });
            let Some((a, b)) = a.zip(b).filter(|(a, b)| a != b) else { continue };
            if node.is("navigability", "none") {
                self.abreast.push([a, b]);
            } else if joined.insert([a.min(b), a.max(b)]) {
                self.links.extend(node.peek("id").map(|id| (id, self.graph.links.len())));
                self.graph.links.push(EdgeLink {
                    element: element(node),
                    ends: [a, b],
                    is_turnout: false,
                    speed: None,
                });
            }
        }
    }

    fn link(&self, branch: Node) -> Option<usize> {
        self.links.get(&branch.peek("netRelationRef")?).copied()
    }

    /// A slip comes after its parts, as it alone says which of its ways are straight.
    fn name_switches(&mut self) {
        let mut switches: Vec<_> = self.root.members("switchesIS", "switchIS").collect();
        switches.sort_by_key(|switch| switch.child("turningBranch").is_some());
        for switch in switches {
            for branch in switch.children() {
                let Some((link, side)) = self.link(branch).zip(branch.name().strip_suffix("Branch")) else { continue };
                let is_turnout = match (side, switch.peek("branchCourse"), switch.peek("continueCourse")) {
                    ("turning" | "straight", ..) => side == "turning",
                    (_, Some(course), _) => course == side,
                    (_, _, Some(course)) => course != side,
                    _ => value(branch, "radius").is_some_and(|radius| radius != 0.0),
                };
                let speeds =
                    ["branchingSpeed", "joiningSpeed"].into_iter().filter_map(|key| speed(value(branch, key)?));
                let link = &mut self.graph.links[link];
                (link.element, link.is_turnout, link.speed) = (element(switch), is_turnout, speeds.reduce(f64::min));
            }
        }
    }

    /// A place that is given in metres, as a share of its edge, or by the mileage.
    fn share(&self, edge: usize, node: Node, [metres, share, coordinate]: [&str; 3]) -> Option<f64> {
        let by_metres = || Some(value(node, metres)? / self.graph.edges[edge].length.filter(|&length| length > 0.0)?);
        let by_mileage = || {
            let at = node.children().find(|child| child.name() == coordinate)?;
            let label = value(at, "measure")? * self.topology.unit(at.peek("positioningSystemRef").as_ref());
            let [from, to] = self.graph.edges[edge].measures;
            (from != to)
                .then(|| (self.topology.ruler.measure_of_label(self.elements[edge], None, label) - from) / (to - from))
        };
        by_metres().or_else(|| value(node, share)).or_else(by_mileage)
    }

    /// Each place of a thing that is on track, with the element that gives it.
    fn spots<'n>(&self, node: Node<'n>) -> Vec<(Node<'n>, EdgePoint)> {
        let point = |at: Node<'n>| {
            let edge = self.edge(at, "netElementRef")?;
            Some((at, EdgePoint { edge, share: self.share(edge, at, ["pos", "intrinsicCoord", "linearCoordinate"])? }))
        };
        node.all("spotLocation").filter_map(point).collect()
    }

    /// A crossing names its two ways, or has a place on each, or has one at an end that is abreast of the other's.
    fn add_diamond(&mut self, crossing: Node) {
        let ways = crossing.all("straightBranch").filter_map(|branch| self.link(branch));
        let mut points: Vec<_> = ways.map(|link| self.graph.links[link].ends[0].point()).collect();
        if points.len() < 2 {
            points = self.spots(crossing).into_iter().map(|(_, point)| point).collect();
        }
        if let Some(&first) = points.first() {
            let is_here = |at: EdgeEnd| at.edge == first.edge && at.point().share == first.share;
            let pairs = self.abreast.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
            let beside: Vec<_> = pairs.filter(|&[here, _]| is_here(here)).map(|[_, there]| there.point()).collect();
            let onward = self.graph.links.iter().filter(|link| link.ends.into_iter().any(is_here));
            let own: Vec<_> = onward.flat_map(|link| link.ends.map(|at| at.edge)).chain([first.edge]).collect();
            if let Some(other) = points.into_iter().chain(beside).find(|other| !own.contains(&other.edge)) {
                return self.graph.diamonds.push((element(crossing), [first, other]));
            }
        }
        self.graph.obstacle.get_or_insert_with(|| {
            element(crossing).problem("does not say which two tracks cross").help("give it a <spotLocation> on each")
        });
    }

    fn add_buffers_and_stations(&mut self) {
        for buffer in self.root.members("bufferStops", "bufferStop") {
            for (at, point) in self.spots(buffer) {
                at.used();
                self.graph.edges[point.edge].buffers[usize::from(point.share > 0.5)] = true;
            }
        }
        for node in self.root.members("operationalPoints", "operationalPoint") {
            let points = self.spots(node).into_iter().map(|(_, point)| point).collect();
            self.graph.stations.push((element(node), points));
        }
    }

    /// The interlocking's word on a signal holds. In a file that has none, the signal's own does.
    fn add_signals(&mut self) {
        let function = |node: Node| Some((node.child("refersTo")?.peek("ref")?, node.peek("function")));
        let functions: HashMap<_, _> = self.root.members("signalsIL", "signalIL").filter_map(function).collect();
        let names_functions = functions.values().any(Option::is_some);
        for node in self.root.members("signalsIS", "signalIS") {
            let is_main = match (node.peek("id").and_then(|id| functions.get(&id)), node.child("isTrainMovementSignal"))
            {
                (Some(Some(function)), _) => MAIN_FUNCTIONS.contains(&function.as_str()),
                (Some(None), _) => !names_functions,
                (None, _) if !functions.is_empty() => false,
                (None, Some(kind)) => kind.peek("type").is_none_or(|kind| kind == "main" || kind == "combined"),
                (None, None) => node.children().all(|child| !child.name().starts_with("is")),
            };
            for (at, point) in self.spots(node).into_iter().take(usize::from(is_main)) {
                let ways = [true, false].into_iter();
                let ways = ways.filter(|&way| !at.is("applicationDirection", if way { "reverse" } else { "normal" }));
                self.graph.signals.extend(ways.map(|is_forward| (element(node), Heading { point, is_forward })));
            }
        }
    }

    /// `if_turned` multiplies the value on an edge that runs against the stretch.
    fn values(&self, group: &str, tag: &str, read: fn(Node) -> Option<f64>, if_turned: f64) -> Vec<EdgeValue> {
        let mut values = Vec::new();
        for (node, figure) in self.root.members(group, tag).filter_map(|node| Some((node, read(node)?))) {
            for part in node.members("linearLocation", "associatedNetElement") {
                let Some(edge) = self.edge(part, "netElementRef") else { continue };
                let from = self.share(edge, part, ["posBegin", "intrinsicCoordBegin", "linearCoordinateBegin"]);
                let to = self.share(edge, part, ["posEnd", "intrinsicCoordEnd", "linearCoordinateEnd"]);
                part.descendants().for_each(|each| _ = each.used());
                values.push(EdgeValue {
                    element: element(node),
                    from: Heading { point: EdgePoint { edge, share: from.unwrap_or(0.0) }, is_forward: true },
                    until: to.or(Some(1.0)),
                    value: Some(if part.is("keepsOrientation", "false") { figure * if_turned } else { figure }),
                });
            }
        }
        values
    }
}
