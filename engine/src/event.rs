//! The log of a run. Everything that is reported is derived from it.

use crate::field::{
    Auxiliary, Fault, Gates, LockState, Plug, Points, Reason, Refusal, RoadAction, RouteLocking, TowerLamp,
};
use crate::ids::*;
use crate::office::{Glow, Lamp, Lever, Message};
use crate::units::{Direction, Distance, Speed, Time};

/// A change, and the second in which it happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    /// When.
    pub time: Time,
    pub(crate) change: Change,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub(crate) enum Change {
    Train(TrainId, Movement),
    Occupied(CircuitId, bool),
    Points(SwitchId, Points),
    ByHand(SwitchId, bool),
    Route(ControlPointId, RouteLocking),
    Traffic(TrackId, Option<Direction>),
    Code(SignalId, Option<CodeId>),
    Aspect(SignalId, AspectId),
    Reason(SignalId, Reason),
    Lit(SignalId, bool),
    Lock(LockId, LockState),
    Derail(LockId, bool),
    Permission(LockId),
    Seal(LockId, Seal),
    Auxiliary(ControlPointId, Auxiliary, bool),
    Air(ControlPointId, u32),
    Compressor(ControlPointId, usize, bool),
    Relay(RelayId, bool),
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
    Lever(Lever),
    Lamp(Lamp, Glow),
    /// A message has reached the far end of the code line.
    Delivered(Message),
    Lost(Message),
    Refused(Subject, Refusal),
    Fault(Fault, bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Movement {
    Enter(TrackId),
    /// These three name a call by its place in the train's schedule.
    Arrive(usize),
    Depart(usize),
    Pass(usize),
    Leave,
    /// Brought to a stand or kept past its time, perhaps for another train.
    Halt(Obstacle, Option<TrainId>),
    /// Still standing, but now for another cause.
    Wait(Obstacle, Option<TrainId>),
    Start,
    Take(TrackId),
    Shunt(CircuitId),
    /// The dispatcher keeps this signal at Stop until another train has gone.
    Hold(SignalId, TrainId),
    Signal(SignalId, AspectId),
    /// The rear has left a control point.
    Clear(ControlPointId),
    /// The head has come to a road (`true`), or the rear has left it.
    Road(RoadId, bool),
    /// It has made the stop that a board requires.
    Board,
    Reverse,
    /// Allowed to pass a signal at its most restrictive aspect.
    Permitted(SignalId),
    Position(Distance, Speed),
}

/// What keeps a train standing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Obstacle {
    Signal(SignalId),
    Switch(SwitchId),
    Derail(LockId),
    Train(TrainId),
    /// A road that is not yet protected.
    Road(RoadId),
    Board,
    EndOfTrack,
    /// It has not the power to move.
    Stalled,
    /// It has not yet been given the track on which it starts.
    Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Seal {
    Broken,
    Reported,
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

/// The events so far, and the present second.
#[derive(Default)]
pub(crate) struct Log {
    pub now: Time,
    pub events: Vec<Event>,
    /// Copies of those in which a person sets a rule aside, for the monitor.
    pub exceptions: Vec<Event>,
    /// Whether it takes what only a reader wants. Without that it has what a
    /// tally needs: the trains' movements, and when their routes were lined.
    pub detailed: bool,
}

impl Log {
    /// Records something that only a reader wants.
    pub fn detail(&mut self, change: Change) {
        if self.detailed {
            self.record(change);
        }
    }

    /// Records that a person has set a rule aside.
    pub fn exception(&mut self, change: Change) {
        self.record(change);
        self.exceptions.push(Event { time: self.now, change });
    }

    pub fn record(&mut self, change: Change) {
        self.events.push(Event { time: self.now, change });
    }
}
