//! A file's track as it gives it: lengths of rail that each count from their own beginning, and the ways between them.

use std::fmt;

use crate::common::problem::Problem;
use crate::common::text::TextSpan;
use crate::read::xml::Node;

/// Lengths are metres, and speeds km/h.
#[derive(Default)]
pub(crate) struct TrackGraph {
    pub edges: Vec<GraphEdge>,
    pub links: Vec<EdgeLink>,
    pub diamonds: Vec<(FileElement, [EdgePoint; 2])>,
    /// The signals that can stop a train.
    pub signals: Vec<(FileElement, Heading)>,
    /// Each station's name, and where it is on each of its tracks.
    pub stations: Vec<(FileElement, Vec<EdgePoint>)>,
    pub limits: Vec<EdgeValue>,
    /// In per cent, rising toward the end of the edge.
    pub grades: Vec<EdgeValue>,
    /// What the file leaves too open for any layout.
    pub obstacle: Option<Problem>,
}

/// The element from which something was read.
#[derive(Clone)]
pub(crate) struct FileElement {
    pub name: String,
    tag: String,
    id: Option<String>,
    place: TextSpan,
}

/// Track with no switch along it. It may have no length.
pub(crate) struct GraphEdge {
    pub element: FileElement,
    /// Whether the file makes it a running line, or does not say.
    pub is_main: bool,
    pub length: Option<f64>,
    /// The file's mileage at its beginning and its end.
    pub measures: [f64; 2],
    pub buffers: [bool; 2],
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct EdgeEnd {
    pub edge: usize,
    /// 0 for its beginning and 1 for its end.
    pub end: usize,
}

/// Two ends between which a train can run.
pub(crate) struct EdgeLink {
    /// The switch, if there is one.
    pub element: FileElement,
    pub ends: [EdgeEnd; 2],
    pub is_turnout: bool,
    pub speed: Option<f64>,
}

#[derive(Clone, Copy)]
pub(crate) struct EdgePoint {
    pub edge: usize,
    /// From 0 at its beginning to 1 at its end.
    pub share: f64,
}

/// A place, and a direction of travel there.
#[derive(Clone, Copy)]
pub(crate) struct Heading {
    pub point: EdgePoint,
    /// Toward the end of the edge.
    pub is_forward: bool,
}

/// A limit or a grade.
pub(crate) struct EdgeValue {
    pub element: FileElement,
    pub from: Heading,
    /// The share of the edge at which it ends. If none, it holds to the next change in its direction.
    pub until: Option<f64>,
    /// None ends the last value, and brings back the one before.
    pub value: Option<f64>,
}

impl FileElement {
    pub fn new(node: Node, name: String) -> Self {
        Self { name, tag: node.name().into(), id: node.peek("id"), place: node.place() }
    }

    /// An error whose cause goes on from the element's tag and id.
    pub fn problem(&self, predicate: impl fmt::Display) -> Problem {
        Problem::error(format!("{self} {predicate}")).at(&self.place)
    }

    pub fn name_and_id(&self) -> (&str, &str) {
        (&self.name, self.id.as_deref().unwrap_or_default())
    }

    pub fn locator(&self) -> String {
        format!("{self}, line {}", self.place.locate().line)
    }
}

impl fmt::Display for FileElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} `{}`", self.tag, self.id.as_ref().unwrap_or(&self.name))
    }
}

impl EdgeEnd {
    pub fn point(self) -> EdgePoint {
        EdgePoint { edge: self.edge, share: self.end as f64 }
    }
}
