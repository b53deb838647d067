//! How a part of the engine writes to the log of a run without knowing what else is in it.

use crate::units::Time;

/// Takes changes of one kind, in the present second.
pub(crate) trait Recorder<C> {
    fn now(&self) -> Time;

    /// Whether it keeps what only a reader wants, such as lamps and a moving train's position every few seconds.
    fn is_detailed(&self) -> bool;

    fn record(&mut self, change: C);

    /// Records something that only a reader wants.
    fn detail(&mut self, change: C) {
        if self.is_detailed() {
            self.record(change);
        }
    }
}
