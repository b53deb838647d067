//! All that the field remembers.

use index_vec::{IndexVec, index_vec};

use super::aspects::SignalState;
use super::inputs::Fault;
use super::locks::ElectricLock;
use super::relays::Armature;
use super::roads::CrossingState;
use super::routes::LeverLocking;
use super::sections::SectionLock;
use super::switches::Mechanism;
use crate::ids::*;
use crate::track::Layout;
use crate::units::Direction;

/// Every relay's position: all that decides what the field will do next.
#[derive(Clone, Debug)]
pub(crate) struct FieldState {
    pub(super) shunted: IndexVec<CircuitId, bool>,
    /// The track relays that are down, for a train or for a fault.
    pub(super) occupied: IndexVec<CircuitId, bool>,
    pub(super) switches: IndexVec<SwitchId, Mechanism>,
    pub(super) signal_levers: IndexVec<ControlPointId, LeverLocking>,
    pub(super) section_locks: IndexVec<CircuitId, Option<SectionLock>>,
    pub(super) traffic: IndexVec<TrackId, Option<Direction>>,
    pub(super) locks: IndexVec<LockId, ElectricLock>,
    pub(super) signals: IndexVec<SignalId, SignalState>,
    pub(super) crossings: IndexVec<RoadId, CrossingState>,
    pub(super) relays: IndexVec<RelayId, Armature>,
    pub(super) on_duty: bool,
    pub(super) faults: Vec<Fault>,
}

impl FieldState {
    /// With every relay down and every signal dead.
    pub(super) fn new(layout: &Layout) -> Self {
        Self {
            shunted: index_vec![false; layout.circuits.len()],
            occupied: index_vec![false; layout.circuits.len()],
            switches: index_vec![Mechanism::AT_REST; layout.switches.len()],
            signal_levers: index_vec![LeverLocking::AT_REST; layout.control_points.len()],
            section_locks: index_vec![None; layout.circuits.len()],
            traffic: index_vec![None; layout.tracks.len()],
            locks: index_vec![ElectricLock::AT_REST; layout.locks.len()],
            signals: layout.signals.iter().map(SignalState::dead).collect(),
            crossings: layout.roads.iter().map(CrossingState::at_rest).collect(),
            relays: index_vec![Armature::Down; layout.relays.len()],
            on_duty: false,
            faults: Vec::new(),
        }
    }
}
