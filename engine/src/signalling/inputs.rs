//! What can be done to the field.

use crate::ids::*;
use crate::track::Position;

/// What the office can ask of the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Control {
    Throw(SwitchId, Position),
    Clear { route: RouteId, call_on: bool },
    Stop(ControlPointId),
    Unlock(LockId, bool),
    Auxiliary(ControlPointId, Auxiliary, bool),
}

/// Things at a control point that the director can turn on, and that are not vital.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Auxiliary {
    MaintainerCall,
    SnowMelter,
}

/// Everything that can happen to the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Shunt(CircuitId, bool),
    /// Wheels are forcing a spring switch over, or have left it.
    Trail(SwitchId, bool),
    Control(Control),
    /// The selector of a dual-control machine, to hand or back to power.
    Select(SwitchId, bool),
    HandThrow(SwitchId, Position),
    Lock(LockId, LockAction),
    Road(RoadId, RoadAction),
    /// A setting or an operator's lever.
    Relay(RelayId, bool),
    Duty(bool),
    /// The air leaks down to this pressure.
    Leak(ControlPointId, u32),
    Fault(Fault, bool),
    Expired(Timer),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Timer {
    Gates(RoadId),
    Warning(RoadId),
    Plug(RoadId),
    Relay(RelayId),
    Air(ControlPointId),
    Switch(SwitchId),
    ApproachLocking(ControlPointId),
    SectionLocking(CircuitId),
    Lock(LockId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    /// A broken rail or a dead battery: the track relay drops.
    Circuit(CircuitId),
    /// No code reaches this signal.
    Code(SignalId),
    /// A lamp of this signal has burnt out.
    Lamp(SignalId),
    /// The code line carries nothing, and its messages wait.
    CodeLine,
    /// The next message on the code line does not arrive.
    LostCode,
    /// Something lies in the open point.
    Obstruction(SwitchId),
    /// The lock does not pick up.
    Lock(LockId),
    /// The first compressor does not start.
    Compressor(ControlPointId),
    /// The a.c. supply is off, and everything that can runs on its battery.
    Power,
}

/// What a trainman can do at the switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LockAction {
    /// Takes off the padlock, to leave the main track.
    Unlock,
    /// Pushes the button, to come onto the main track.
    PushButton,
    PushEmergencyButton,
    /// Puts the derail on the rail, or takes it off.
    Derail(bool),
    Throw(Position),
    Relock,
}

/// What a watchman or a trainman can do for a road.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum RoadAction {
    /// True for down, false for up, none for automatic.
    Lever(Option<bool>),
    RaiseButton,
    FlashersOnly(bool),
    /// True for gates down, false for up, none with the box shut.
    Toggle(Option<bool>),
    /// Into the jack for gates up, or back.
    Plug(bool),
    CloseEmergencyBox,
}
