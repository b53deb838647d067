//! The things that a layout is made of.

use std::ops::Not;

use smallvec::SmallVec;

use super::STANDOFF;
use crate::ids::*;
use crate::track::plan::{Derail, Element, Machine, Release, Role};
use crate::units::{Direction, Distance, Span, Speed, Time};

/// A list that is usually short.
pub type SmallList<T> = SmallVec<[T; 4]>;

/// The lie of a switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Position {
    /// For the straight track.
    Normal,
    /// For the turnout.
    Reverse,
}

impl Not for Position {
    type Output = Self;
    fn not(self) -> Self {
        match self {
            Self::Normal => Self::Reverse,
            Self::Reverse => Self::Normal,
        }
    }
}

/// A piece of one track with nothing along it: an edge of the graph.
#[derive(Clone, Debug)]
pub(crate) struct Segment {
    pub span: Span,
    pub speed: Speed,
    pub circuit: Option<CircuitId>,
    pub section: Section,
    /// What a train meets at the far end, by direction.
    pub links: [Link; 2],
    /// The signal that a train passes as it comes on, by direction.
    pub signals: [Option<SignalId>; 2],
    /// The switch whose leg this is. Trains on the two legs foul each other.
    pub leg_of: Option<(SwitchId, Position)>,
    /// The lock whose derail stands where this segment meets its spur.
    pub derail: Option<LockId>,
    /// The unbroken length of rail that it belongs to, and that rail's place in a drawing.
    pub way: usize,
    pub lane: i32,
    /// Mileposts passed for each mile run: less than 1 on a roundabout route.
    pub scale: f64,
    /// The road that a train comes to as it comes on, by direction.
    pub roads: [Option<RoadId>; 2],
    /// The diamond that it is part of, and on which of the two lines.
    pub diamond: Option<(DiamondId, usize)>,
}

/// What the director gives to one train at a time, or to one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Section {
    Plant(ControlPointId),
    Track(TrackId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Link {
    Joint(SegmentId),
    Facing(SwitchId),
    Trailing(SwitchId, Position),
    /// The line goes on beyond the layout.
    Boundary,
    Buffer,
}

/// A track circuit.
#[derive(Clone, Debug)]
pub struct Circuit {
    /// Its name.
    pub name: String,
    /// Its extent.
    pub span: Span,
    pub(crate) section: Section,
    /// The signals whose block it lies in, and those that it lights from the rear.
    pub(crate) signals: Vec<SignalId>,
    pub(crate) lights: Vec<SignalId>,
    /// The panel lamps that it lights, in order. At each control point, 0 is the OS section's and the signals' approaches follow.
    pub(crate) lamps: Vec<(ControlPointId, u8)>,
    /// The roads whose warning it enters into.
    pub(crate) roads: Vec<RoadId>,
}

/// A switch.
#[derive(Clone, Debug)]
pub struct Switch {
    /// Its name.
    pub name: String,
    /// The milepost of its points.
    pub at: Distance,
    /// What moves it.
    pub machine: Machine,
    /// The limit through its curved leg.
    pub speed: Speed,
    /// The element of the plan that it comes from.
    pub element: Element,
    pub(crate) toe: SegmentId,
    /// The normal and the reverse leg.
    pub(crate) legs: [SegmentId; 2],
    /// The section that its points lie in.
    pub(crate) section: Section,
}

/// A signal.
#[derive(Clone, Debug)]
pub struct Signal {
    /// Its name.
    pub name: String,
    /// Its milepost.
    pub at: Distance,
    /// The direction of the trains that it governs.
    pub direction: Direction,
    /// Its job.
    pub role: Role,
    /// Its build.
    pub kind: SignalTypeId,
    /// The control point of a home signal; none for an automatic one.
    pub control_point: Option<ControlPointId>,
    /// The routes that start at it.
    pub routes: SmallList<RouteId>,
    /// The element of the plan that it comes from.
    pub element: Element,
    /// The first segment beyond it.
    pub(crate) segment: SegmentId,
    /// The distance to the nearest signal that can follow it.
    pub(crate) shortest_block: Distance,
    /// Its most restrictive aspect.
    pub(crate) stop: AspectId,
    /// The signals whose routes end at it.
    pub(crate) in_rear: Vec<SignalId>,
    /// The circuits of the track in rear, back to the last signal.
    pub(crate) approach: Vec<CircuitId>,
    /// The circuits on which a train may already be running on its word.
    pub(crate) approach_locking: Vec<CircuitId>,
    /// A road or a diamond lies within sighting distance of it.
    pub(crate) near_a_crossing: bool,
    /// The roads in whose approach a home signal stands.
    pub(crate) roads: Vec<RoadId>,
    /// The relays of its [`Wiring`](crate::Wiring).
    pub(crate) clears: Option<RelayId>,
    pub(crate) caution: Option<RelayId>,
    pub(crate) restricting: Option<RelayId>,
}

/// The way from one signal to the next.
#[derive(Clone, Debug)]
pub struct Route {
    /// Where it starts.
    pub signal: SignalId,
    /// The next signal; none at the end of the line.
    pub exit: Option<SignalId>,
    /// The track that it leads into or along.
    pub track: TrackId,
    /// From signal to signal.
    pub span: Span,
    /// Its track circuits, in running order.
    pub circuits: SmallList<CircuitId>,
    /// The controlled switches, each with the lie that the route needs.
    pub(crate) switches: Vec<(SwitchId, Position)>,
    /// The lowest limit along it.
    pub(crate) speed: Speed,
    /// Against the current of traffic, and so for a call-on only.
    pub(crate) against_current: bool,
    /// A hand-throw switch that it comes to from the branch. No signal clears over that.
    pub(crate) by_hand: Option<SwitchId>,
    pub(crate) restricting: Option<AspectId>,
    /// The roads that it runs over.
    pub(crate) roads: Vec<RoadId>,
    /// For each code received, the aspect shown and the code sent to the rear.
    pub(crate) on_code: Vec<(AspectId, CodeId)>,
}

/// A track between control points, or a spur.
#[derive(Clone, Debug)]
pub struct Track {
    /// Its name.
    pub name: String,
    /// Its extent in the clear.
    pub span: Span,
    /// What it is for.
    pub kind: TrackKind,
    /// The one direction that it is signalled in; none if both.
    pub current: Option<Direction>,
    /// Its limit.
    pub speed: Speed,
    /// In order of milepost.
    pub(crate) segments: Vec<SegmentId>,
    pub(crate) circuits: Vec<CircuitId>,
    /// The routes that lead into it or along it.
    pub(crate) routes: Vec<RouteId>,
    /// Its electric locks, each with the milepost of the points.
    pub(crate) locks: Vec<(LockId, Distance)>,
    /// The track with the control point at each end, out to the far signals.
    pub(crate) reach: Span,
    /// Its place in a drawing: 0 for the through track, and one more or less for each track out.
    pub lane: i32,
    /// Mileposts passed for each mile run.
    pub scale: f64,
    /// Where trains must stop, as a direction and a distance along.
    pub(crate) boards: Vec<(Direction, Distance)>,
}

/// What a track is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrackKind {
    /// A main track.
    Main,
    /// A siding.
    Siding,
    /// Another way between two junctions.
    Route,
    /// A dead end with no circuit.
    Spur,
}

/// A place where the director controls signals: one station on the code line.
#[derive(Clone, Debug)]
pub struct ControlPoint {
    /// Its name, which its levers share.
    pub name: String,
    /// From home signal to home signal.
    pub span: Span,
    /// Its home signals.
    pub signals: SmallList<SignalId>,
    /// Its switches.
    pub switches: SmallList<SwitchId>,
    pub(crate) os_section: CircuitId,
}

/// An electric lock on a hand-throw switch, or on both ends of a crossover.
#[derive(Clone, Debug)]
pub struct Lock {
    /// Its name.
    pub name: String,
    /// The switches that it holds.
    pub switches: SmallList<SwitchId>,
    /// How long it waits when a train may be coming.
    pub release_time: Time,
    /// What releases it.
    pub release: Release,
    /// The derail that goes with it.
    pub derail: Derail,
    /// The relays that a [`Release::Relay`] names.
    pub(crate) relays: Option<[RelayId; 2]>,
    /// Each track that it opens, with the short circuit ahead of the points.
    pub releasing: Vec<(TrackId, CircuitId)>,
}

impl Track {
    /// Whether it has track circuits.
    pub fn is_signalled(&self) -> bool {
        !self.circuits.is_empty()
    }

    /// Whether a train has room to stand on it, clear at both ends.
    pub(crate) fn holds(&self, length: Distance) -> bool {
        length + STANDOFF * 2 <= self.span.length()
    }

    /// Where on this track the head of a train stops for a station: at its
    /// milepost, or as far beyond as brings the rear into the clear. None if
    /// the station is served from another track. Both are distances along.
    pub(crate) fn berth(&self, direction: Direction, station: Distance, length: Distance) -> Option<Distance> {
        let last = self.span.end(direction) - STANDOFF;
        let first = (self.span.start(direction) + length + STANDOFF).min(last);
        let served = self.reach.start(direction) - STANDOFF < station && station <= last;
        served.then(|| station.max(first))
    }
}

impl Position {
    /// The word for it in the log and in scripts.
    pub(crate) fn word(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Reverse => "reverse",
        }
    }
}
