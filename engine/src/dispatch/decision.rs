//! What the dispatcher decides. It works nothing itself.

use crate::control::DirectorCommand;
use crate::ids::{SignalId, TrackId, TrainId};
use crate::units::Distance;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Decision {
    /// The same command as a person at the machine would give.
    Command(DirectorCommand),
    /// A train is kept at a signal until another has gone.
    Hold { train: TrainId, signal: SignalId, other: TrainId },

    /// A train may be put on the track at its first station, with its head here.
    Admit { train: TrainId, track: TrackId, head: Distance },
}
