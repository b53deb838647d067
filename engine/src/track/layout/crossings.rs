//! Where roads and other railways cross the line.

use super::parts::Position;
use crate::ids::{CircuitId, SegmentId, SignalId, SwitchId};
use crate::track::plan;
use crate::units::{Direction, Distance, Span, Time};

/// How far the island circuits reach on each side of a road.
pub(crate) const ISLAND: Distance = Distance::feet(50.0);

/// The least warning that a road must have of a train.
pub(crate) const WARNING: Time = Time::seconds(20);

/// A highway crossing, with its circuits.
#[derive(Clone, Debug)]
pub struct RoadCrossing {
    /// The crossing as it was planned.
    pub plan: plan::Road,
    pub(crate) islands: Vec<CircuitId>,
    /// Nearer circuits come before those beyond them.
    pub(crate) approaches: Vec<Approach>,
}

/// One circuit of an approach.
#[derive(Clone, Debug)]
pub(crate) struct Approach {
    pub circuit: CircuitId,
    /// The direction of a train that is coming to the road.
    pub toward: Direction,
    /// Each circuit next nearer the road, with the lie of the switch that joins them.
    pub inner: Vec<(CircuitId, Option<(SwitchId, Position)>)>,
    /// The home signals between it and the road, and whether each holds off the warning.
    pub homes: Vec<(SignalId, bool)>,
}

/// A crossing of two railways on the level.
#[derive(Clone, Debug)]
pub struct Diamond {
    /// The name of the line that crosses.
    pub name: String,
    /// Its milepost on the main, and on that line.
    pub at: [Distance; 2],
    /// The element of the plan that it comes from.
    pub element: plan::Element,
    /// Its segments on the main tracks, and on that line.
    pub(crate) segments: [Vec<SegmentId>; 2],
    /// How many curves lead from one track onto the other: one in a single slip, and two in a double.
    pub curves: usize,
    /// The extent of those curves.
    pub(crate) points: Span,
}

impl Diamond {
    pub(crate) fn new(name: &str, at: [Distance; 2], element: plan::Element) -> Self {
        let points = Span::between(at[0], at[0]);
        Self { name: name.into(), at, element, segments: Default::default(), curves: 0, points }
    }
}
