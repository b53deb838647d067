//! All that can be done to a railway while it runs.

use crate::control::DirectorCommand;
use crate::ids::{LockId, SignalId, TrackId, TrainId};
use crate::signalling::Input;
use crate::train::Order;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Command {
    /// At the control machine.
    Director(DirectorCommand),
    PermitCrew(LockId),
    PermitTrain(TrainId, SignalId),
    /// What a crew, a maintainer or a fault does to the apparatus.
    Field(Input),
    Order(TrainId, Order),
    Reverse(TrainId),
    /// Takes a track out of service, or gives it back.
    Close(TrackId, bool),
    /// From now on, no timer runs out until a command says so.
    HoldTimers,
}
