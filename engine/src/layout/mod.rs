//! The railway as a graph of track segments, with the circuits, switches and
//! signals on them and the routes that follow from it.

mod aspects;
mod profile;
mod routes;
mod signals;
mod survey;
mod tracklaying;

use std::ops::Not;

use index_vec::IndexVec;

use crate::ids::*;
use crate::plan::{Element, Machine, Plan, PlanError, Practice, Role};
use crate::rulebook::Rulebook;
use crate::units::{Direction, Distance, Span, Speed, Time};
pub(crate) use profile::Profile;

/// How far short of a signal or an obstruction a train stops.
pub(crate) const STANDOFF: Distance = Distance::feet(50.0);

/// A signalled railway, ready to run trains on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// The rules that its signals follow.
    pub rulebook: Rulebook,
    /// The figures that it was laid out with.
    pub practice: Practice,
    /// From end to end.
    pub span: Span,
    /// Its track circuits.
    pub circuits: IndexVec<CircuitId, Circuit>,
    /// Its switches.
    pub switches: IndexVec<SwitchId, Switch>,
    /// Its signals. Each comes before those in rear of it.
    pub signals: IndexVec<SignalId, Signal>,
    /// Every way from one signal to the next.
    pub routes: IndexVec<RouteId, Route>,
    /// The tracks between control points, and the spurs.
    pub tracks: IndexVec<TrackId, Track>,
    /// Its control points.
    pub control_points: IndexVec<ControlPointId, ControlPoint>,
    /// Its electric locks.
    pub locks: IndexVec<LockId, Lock>,
    pub(crate) segments: IndexVec<SegmentId, Segment>,
    pub(crate) speed: Speed,
    pub(crate) limits: Vec<(Span, Speed)>,
    pub(crate) profile: Profile,
    directions: [String; 2],
}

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
    /// The signals whose aspect or lighting it enters into.
    pub(crate) signals: Vec<SignalId>,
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
    pub routes: Vec<RouteId>,
    /// The element of the plan that it comes from.
    pub element: Element,
    /// The first segment beyond it.
    pub(crate) segment: SegmentId,
    /// Its most restrictive aspect.
    pub(crate) stop: AspectId,
    /// The signals whose routes end at it.
    pub(crate) in_rear: Vec<SignalId>,
    /// The circuits of the track in rear, back to the last signal.
    pub(crate) approach: Vec<CircuitId>,
    /// The circuits on which a train may already be running on its word.
    pub(crate) approach_locking: Vec<CircuitId>,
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
    pub circuits: Vec<CircuitId>,
    /// The controlled switches, each with the lie that the route needs.
    pub(crate) switches: Vec<(SwitchId, Position)>,
    /// The lowest limit along it.
    pub(crate) speed: Speed,
    /// Against the current of traffic, and so for a call-on only.
    pub(crate) against_current: bool,
    pub(crate) restricting: Option<AspectId>,
    /// For each code received, the aspect shown and the code sent to the rear.
    pub(crate) on_code: IndexVec<CodeId, (AspectId, CodeId)>,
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
}

/// What a track is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrackKind {
    /// A main track.
    Main,
    /// A signalled siding.
    Siding,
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
    pub signals: Vec<SignalId>,
    /// Its switches.
    pub switches: Vec<SwitchId>,
    pub(crate) os_section: CircuitId,
}

/// An electric lock on a hand-throw switch, or on both ends of a crossover.
#[derive(Clone, Debug)]
pub struct Lock {
    /// Its name.
    pub name: String,
    /// The switches that it holds.
    pub switches: Vec<SwitchId>,
    /// How long it waits when a train may be coming.
    pub release_time: Time,
    /// Whether the director's lever releases it.
    pub lever_controlled: bool,
    /// Whether a derail goes with it.
    pub derail: bool,
    /// Each track that it opens, with the short circuit ahead of the points.
    pub releasing: Vec<(TrackId, CircuitId)>,
}

impl Layout {
    /// Expands a plan, or says everything that is wrong with it.
    pub fn new(plan: &Plan, rulebook: &Rulebook) -> Result<Self, Vec<PlanError>> {
        let survey = survey::survey(plan)?;
        let mut layout = Self {
            rulebook: rulebook.clone(),
            practice: plan.practice.clone(),
            span: plan.span,
            circuits: IndexVec::new(),
            switches: IndexVec::new(),
            signals: IndexVec::new(),
            routes: IndexVec::new(),
            tracks: IndexVec::new(),
            control_points: IndexVec::new(),
            locks: IndexVec::new(),
            segments: IndexVec::new(),
            speed: plan.speed,
            limits: plan.limits.clone(),
            profile: Profile::new(&plan.grades)?,
            directions: plan.directions.clone(),
        };
        let posts = tracklaying::lay(&mut layout, plan, &survey)?;
        signals::erect(&mut layout, plan, posts)?;
        routes::derive(&mut layout);
        aspects::wire(&mut layout)?;
        Ok(layout)
    }

    /// The railroad's word for a direction.
    pub fn direction_name(&self, direction: Direction) -> &str {
        &self.directions[direction as usize]
    }

    /// Whether the signal stands braking distance from the next one.
    pub fn at_braking_distance(&self, signal: SignalId) -> bool {
        self.shortest_block(signal) >= self.practice.braking_distance
    }

    /// The distance to the nearest signal that can follow this one.
    pub fn shortest_block(&self, signal: SignalId) -> Distance {
        let lengths = self.signals[signal].routes.iter().map(|&route| self.routes[route].span.length());
        lengths.min().unwrap_or_default()
    }

    /// The segment beyond this one, as the facing points lie.
    pub(crate) fn beyond(
        &self,
        segment: SegmentId,
        direction: Direction,
        lie: impl Fn(SwitchId) -> Position,
    ) -> Option<SegmentId> {
        match self.segments[segment].links[direction as usize] {
            Link::Joint(next) => Some(next),
            Link::Facing(switch) => Some(self.switches[switch].legs[lie(switch) as usize]),
            Link::Trailing(switch, _) => Some(self.switches[switch].toe),
            Link::Boundary | Link::Buffer => None,
        }
    }
}

impl Track {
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
