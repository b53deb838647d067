//! Net elements on one scale of distance, and the places of things on them.

use std::collections::HashMap;

use super::marks::{LEAST_JUMP_M, Marks};
use crate::common::units::{CHAINS_PER_MILE, FEET_PER_MILE, METRES_PER_MILE, YARDS_PER_MILE};
use crate::read::formats::model::number;
use crate::read::formats::notes::Notes;
use crate::read::formats::railml::ruler::{PieceEnd, Ruler};
use crate::read::formats::railml::{by_id, figure, follow, note_jump};
use crate::read::xml::Node;

/// A measure and a place on an element that are farther apart than this contradict each other.
const CONTRADICTION_M: f64 = 500.0;

#[derive(Default)]
pub(super) struct Topology {
    ids: HashMap<String, usize>,
    pub ruler: Ruler,
    /// The positioning system of each element that has measures.
    systems: Vec<Option<String>>,
    /// Metres in the unit of each positioning system.
    units: HashMap<String, f64>,
    relations: HashMap<String, [Option<usize>; 2]>,
}

/// Where something is, as far as the file says. Measures are metres.
#[derive(Default)]
pub(super) struct SpotLocation {
    pub element: Option<usize>,
    pub measure: Option<f64>,
    pub system: String,
    /// 1 with the mileage, -1 against it, 0 for both ways.
    pub way: Option<f64>,
}

impl Topology {
    pub fn read(root: Node, notes: &mut Notes) -> Self {
        let elements: Vec<_> = root.members("netElements", "netElement").collect();
        let mut topology = Self { ids: by_id(&elements), ..Self::default() };
        let mut lengths: Vec<_> = elements.iter().map(|&node| figure(node, "length", notes)).collect();
        // A track that is one whole element gives it its length.
        for track in root.members("tracks", "track") {
            if let [only] = track.members("linearLocation", "associatedNetElement").collect::<Vec<_>>()[..]
                && let Some(&element) = only.get("netElementRef").and_then(|id| topology.ids.get(&id))
            {
                lengths[element] = lengths[element].or_else(|| number(&track.child("length")?.get("value")?));
            }
        }
        let systems = root.members("linearPositioningSystems", "linearPositioningSystem");
        topology.units = systems.filter_map(|node| Some((node.get("id")?, metres_in(&node.get("units")?)))).collect();
        let mut marks: Vec<_> = elements.iter().map(|&element| Marks::of(element, notes)).collect();
        let add = |change| Marks::add_change(&mut marks, change, &topology.ids, &lengths, notes);
        let changes: Vec<_> = root.members("mileageChanges", "mileageChange").map(add).collect();
        for ((&element, marks), length) in elements.iter().zip(marks).zip(lengths) {
            let unit = topology.unit(marks.system.as_ref());
            topology.systems.push(marks.system.clone());
            let piece = marks.into_piece(length, unit);
            piece.jumps.iter().for_each(|jump| note_jump(element, [jump.before, jump.after], notes));
            topology.ruler.add(piece);
        }
        for node in root.members("netRelations", "netRelation") {
            let [a, b] = [("elementA", "positionOnA"), ("elementB", "positionOnB")].map(|(element, position)| {
                let piece = follow(node.child(element)?, "ref", &topology.ids, notes)?;
                let is_end = figure(node, position, notes)? > 0.0;
                let position = topology.ruler.piece(piece).ends[usize::from(is_end)];
                Some(PieceEnd { piece, position, outward: if is_end { 1.0 } else { -1.0 } })
            });
            // The two legs of a switch are related too, but no train goes from one to the other.
            if let Some((a, b)) = a.zip(b).filter(|_| !node.is("navigability", "none")) {
                let labels = [a, b].map(|end| topology.ruler.label(end.piece, end.position));
                let is_jump = changes.contains(&[a.piece, b.piece].into())
                    && topology.systems[a.piece] == topology.systems[b.piece]
                    && (labels[0] - labels[1]).abs() >= LEAST_JUMP_M;
                if is_jump {
                    note_jump(node, labels, notes);
                }
                topology.ruler.join([a, b], is_jump);
            }
            topology.relations.extend(node.get("id").map(|id| (id, [a, b].map(|end| end.map(|end| end.piece)))));
        }
        topology.ruler.lay_out();
        topology
    }

    /// Metres in the unit of a positioning system.
    pub fn unit(&self, system: Option<&String>) -> f64 {
        system.and_then(|system| self.units.get(system)).copied().unwrap_or(1.0)
    }

    /// The position of a place on an element that is given in metres, or as a share of its length.
    fn along(&self, element: usize, node: Node, [metres, share]: [&str; 2], notes: &mut Notes) -> Option<f64> {
        let length = self.ruler.piece(element).ends[1];
        figure(node, metres, notes).or_else(|| Some(figure(node, share, notes)? * length))
    }

    /// Each element that a thing lies along, with the measures at which it begins and ends.
    pub fn stretches(&self, node: Node, notes: &mut Notes) -> Vec<(usize, [f64; 2])> {
        let parts = ["linearLocation", "areaLocation"].map(|location| node.members(location, "associatedNetElement"));
        let stretch = |part: Node| {
            let element = follow(part, "netElementRef", &self.ids, notes)?;
            let keys = [["posBegin", "intrinsicCoordBegin"], ["posEnd", "intrinsicCoordEnd"]];
            let whole = self.ruler.piece(element).ends;
            let ends = [0, 1].map(|end| self.along(element, part, keys[end], notes).unwrap_or(whole[end]));
            Some((element, ends.map(|end| self.ruler.measure(element, end))))
        };
        parts.into_iter().flatten().filter_map(stretch).collect()
    }

    /// A thing's spot location, or else the middle of what it covers.
    pub fn spot(&self, node: Node, notes: &mut Notes) -> SpotLocation {
        let Some(at) = node.child("spotLocation") else {
            let middle = |&(element, [from, to]): &(usize, [f64; 2])| SpotLocation {
                element: Some(element),
                measure: Some((from + to) / 2.0),
                system: self.systems[element].clone().unwrap_or_default(),
                way: None,
            };
            return self.stretches(node, notes).first().map(middle).unwrap_or_default();
        };
        let element = follow(at, "netElementRef", &self.ids, notes);
        let position = element.and_then(|element| self.along(element, at, ["pos", "intrinsicCoord"], notes));
        let on_element = element.zip(position).map(|(element, position)| self.ruler.measure(element, position));
        let own_system = element.and_then(|element| self.systems[element].clone());
        let coordinate = at.child("linearCoordinate");
        let system = coordinate.and_then(|coordinate| coordinate.get("positioningSystemRef"));
        let given = coordinate.and_then(|at| figure(at, "measure", notes)).map(|at| at * self.unit(system.as_ref()));
        let is_its_own = |_: &usize| own_system.is_none() || system.is_none() || own_system == system;
        let given = given.map(|label| match element.filter(is_its_own) {
            Some(element) => self.ruler.measure_of_label(element, position, label),
            None => self.ruler.measure_in(system.as_deref().unwrap_or_default(), label),
        });
        let contradicts = given.zip(on_element).is_some_and(|(given, found)| (given - found).abs() > CONTRADICTION_M);
        let measure = match coordinate.filter(|_| contradicts && own_system.is_some() && own_system == system) {
            Some(coordinate) => {
                notes.warn(
                    "measures not used: far from the place on the net element",
                    node.get("id").unwrap_or_default(),
                    || {
                        coordinate
                            .problem("measure", "this measure is far from the place on the net element, which is used")
                    },
                );
                on_element
            }
            None => given.or(on_element),
        };
        let way = match at.get("applicationDirection").as_deref() {
            Some("normal") => element.map(|element| self.ruler.way(element)),
            Some("reverse") => element.map(|element| -self.ruler.way(element)),
            word => (word == Some("both")).then_some(0.0),
        };
        SpotLocation { element, measure, system: system.or(own_system).unwrap_or_default(), way }
    }

    /// The element that a switch's branch leads to.
    pub fn beyond(&self, branch: Node, from: usize, notes: &mut Notes) -> Option<usize> {
        follow(branch, "netRelationRef", &self.relations, notes)?.into_iter().flatten().find(|&other| other != from)
    }
}

fn metres_in(unit: &str) -> f64 {
    match unit.to_lowercase().trim_end_matches('s') {
        "km" | "kilometre" | "kilometer" => 1000.0,
        "mi" | "mile" => METRES_PER_MILE,
        "ch" | "chain" => METRES_PER_MILE / CHAINS_PER_MILE,
        "yd" | "yard" => METRES_PER_MILE / YARDS_PER_MILE,
        "ft" | "foot" | "feet" => METRES_PER_MILE / FEET_PER_MILE,
        _ => 1.0,
    }
}
