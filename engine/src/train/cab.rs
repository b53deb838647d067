//! What an engineman has to go by.

use crate::ids::SignalId;
use crate::signalling::Field;
use crate::track::{Layout, SlowOrder, Speeds};
use crate::units::Time;

/// What can be seen from a cab.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub layout: &'a Layout,
    pub field: &'a Field<'a>,
    /// Those of the whole run, which he has in writing.
    pub slow_orders: &'a [SlowOrder],
    pub now: Time,
}

/// What the last signal allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Authority {
    Signalled(Speeds),
    /// Able to stop within half the range of vision.
    OnSight,
    /// He could not stop for this signal, and stands until he may go on.
    Overran(SignalId),
}
