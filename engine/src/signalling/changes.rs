//! What the field reports, and the states that its apparatus can be in.

use super::inputs::{Auxiliary, Fault, RoadAction};
use crate::ids::*;
use crate::track::Position;
use crate::units::Direction;

/// Something that the field has done, or has refused to do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FieldChange {
    Occupied(CircuitId, bool),
    Points(SwitchId, Points),
    ByHand(SwitchId, bool),
    Route(ControlPointId, RouteLocking),
    /// An OS section beyond a route's first is running time, or else has been released.
    SectionLocking(CircuitId, bool),
    Traffic(TrackId, Option<Direction>),
    Code(SignalId, Option<CodeId>),
    Aspect(SignalId, AspectId),
    Reason(SignalId, Reason),
    Lit(SignalId, bool),
    Lock(LockId, LockState),
    Derail(LockId, bool),
    Auxiliary(ControlPointId, Auxiliary, bool),
    Air(ControlPointId, u32),
    Compressor(ControlPointId, usize, bool),
    Relay(RelayId, bool),
    /// A relay that would not come to rest.
    Oscillating(RelayId),
    Duty(bool),
    Gates(RoadId, Gates),
    Flashers(RoadId, bool),
    Bell(RoadId, bool),
    /// The warning has lasted its full time.
    Warned(RoadId),
    AtRoad(RoadId, RoadAction),
    Plug(RoadId, Plug),
    TowerLamp(TowerLamp, bool),
    Annunciator(Direction),
    Fault(Fault, bool),
    Refused(Subject, Refusal),
}

/// The state of the points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Points {
    Locked(Position),
    Moving(Position),
    /// Stopped short of this position. On a machine the overload relay is up.
    Obstructed(Position),
    /// Held over by the wheels of a trailing train.
    Trailed,
}

/// What holds a control point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum RouteLocking {
    #[default]
    Free,
    /// The director has asked for the signal. It clears when the block allows.
    Lined(RouteId),
    /// A train has taken the signal and is in the OS section.
    Entered(RouteId),
    /// The signal was taken away from a train that may not be able to stop.
    TimeRunning(RouteId),
}

impl RouteLocking {
    pub fn route(self) -> Option<RouteId> {
        match self {
            Self::Free => None,
            Self::Lined(route) | Self::Entered(route) | Self::TimeRunning(route) => Some(route),
        }
    }
}

/// The one thing that decides a signal's aspect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reason {
    NotCleared,
    TimeRunning,
    Occupied(CircuitId),
    Switch(SwitchId),
    Traffic(TrackId),
    Lock(LockId),
    NoCode,
    /// A lamp has burnt out, and the light-out relay has dropped.
    LampOut,
    AgainstCurrent,
    CalledOn,
    /// The crossing has not had its warning, or its emergency plug is in.
    Road(RoadId),
    /// A relay of the plan's own wiring.
    Relay(RelayId),
    /// The track beyond has no circuit.
    Unsignalled,
    /// The block is clear as far as this signal, or to the end of the line.
    Ahead(Option<SignalId>),
}

/// In every state but `Locked`, the signals that lead to the switch are at Stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LockState {
    Locked,
    TimeRunning,
    /// It should have released, and has not.
    Failed,
    Released,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gates {
    Up,
    /// The flashers are working, and the gates have yet to start down.
    Waiting,
    Lowering,
    Down,
    Raising,
}

/// The emergency plug.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Plug {
    Normal,
    /// Signals are at Stop and the time is running.
    Running,
    GatesUp,
}

/// A lever's lamps go by the first road that it works.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TowerLamp {
    /// Red: the lever is not at automatic.
    Lever(RoadId),
    /// Red: the gates are down.
    Gates(RoadId),
    /// Amber.
    Track(CircuitId),
    /// Green, on the machine and in each trainmen's box.
    PowerOn,
    /// Red.
    PowerOff,
    /// Red, in the emergency box.
    Emergency(RoadId),
}

/// What was asked to act and did not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    Switch(SwitchId),
    Signals(ControlPointId),
    Lock(LockId),
    Train(TrainId),
    Road(RoadId),
}

/// Why something was not done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Refusal {
    DetectorLocking,
    RouteLocking,
    ApproachLocking,
    TrafficLocking,
    PointsNotSet,
    OnHand,
    OnPower,
    Overload,
    LockOpen,
    LockNotReleased,
    NoTrainAtPoints,
    LeverControlled,
    NotRestored,
    NoPermission,
    NoExitLight,
    NotStanding,
    DerailOn,
    OffDuty,
    LeverNotUp,
    PlugIn,
    NoAir,
}
