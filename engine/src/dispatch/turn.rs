//! A train's place in the queue for a section or a block.

use crate::units::Time;

/// The lower goes first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Turn {
    /// Turns are handed out in rounds, each behind all that came before.
    pub round: u32,
    /// When the plan brought the train there.
    pub time: Time,
    pub rank: u32,
}
