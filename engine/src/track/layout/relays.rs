//! The relays that a plan wires for itself, with their conditions read.

use crate::ids::{CircuitId, LockId, RelayId, SignalId, SwitchId};
use crate::units::Time;

#[derive(Clone, Debug)]
pub(crate) struct WiredRelay {
    pub name: String,
    pub feed: RelayFeed,
}

#[derive(Clone, Debug)]
pub(crate) enum RelayFeed {
    Circuit(Contacts, Time),
    Setting(bool),
    Lever,
}

/// Contacts in series and in parallel.
#[derive(Clone, Debug)]
pub(crate) enum Contacts {
    All(Vec<Contacts>),
    Any(Vec<Contacts>),
    Not(Box<Contacts>),
    Occupied(Vec<CircuitId>),
    Up(RelayId),
    Proceed(SignalId),
    Reversed(SwitchId),
    Unlocked(LockId),
    OnDuty,
}
