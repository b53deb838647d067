//! What can be done and seen at the control machine.

use crate::ids::*;
use crate::signalling::{Auxiliary, Control};
use crate::track::Position;
use crate::units::Direction;

/// Something that has happened at the machine or on the code line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum OfficeChange {
    Lever(Lever),
    Lamp(Lamp, Glow),
    /// A message has reached the far end of the code line.
    Delivered(Message),
    Lost(Message),
    /// The start button was pushed with no route set up, and sent nothing.
    NoExitLight(ControlPointId),
}

/// Something that the director's hand can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lever {
    /// Pushing the lever in to turn it starts the code.
    Switch(SwitchId, Position),
    /// Right for up, left for down, or centre. Nothing is sent until `Start`.
    Signal(ControlPointId, Option<Direction>),
    CallOn(ControlPointId, bool),
    Auxiliary(ControlPointId, Auxiliary, bool),
    Start(ControlPointId),
    Lock(LockId, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lamp {
    /// Red: the switch is not locked where its lever stands.
    SwitchLever(SwitchId),
    /// Red: lever and signals disagree. Flashing: approach locking is running.
    SignalLever(ControlPointId),
    /// Green, in the signal's symbol.
    Signal(SignalId),
    /// White, where the route that is set up leaves the control point.
    Exit(ControlPointId, TrackId),
    /// Yellow: a train is in approach to this signal.
    Approach(SignalId),
    /// Red: the OS section is occupied.
    Section(ControlPointId),
    LowAir(ControlPointId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Glow {
    Dark,
    Lit,
    Flashing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Message {
    Control(Control),
    Indication(ControlPointId),
}
