//! What the dispatcher decides. It works nothing itself.

use crate::control::DirectorCommand;
use crate::ids::{SignalId, TrackId, TrainId};
use crate::units::{Distance, Time};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Decision {
    /// The same command as a person at the machine would give.
    Command(DirectorCommand),
    /// A train is kept at a signal until another has gone.
    Hold { train: TrainId, signal: SignalId, other: TrainId },
    /// A train may have the track at its first station, with its head here, or come out of its spur.
    /// It cannot be ready before `leaves`.
    Admit { train: TrainId, track: TrackId, head: Distance, leaves: Time },
}
