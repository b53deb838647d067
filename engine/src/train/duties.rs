//! What a train has to do besides keeping its schedule.

use crate::ids::{TrackId, TrainId};
use crate::units::Time;

#[derive(Clone, Debug, Default)]
pub(crate) struct Duties {
    /// The train that its engine and cars go on as.
    pub forms: Option<TrainId>,
    /// In the order of its calls.
    pub work: Vec<Work>,
}

/// Switching at one call, which takes its whole time however late the train is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Work {
    pub call: usize,
    pub lasts: Time,
    /// The spur that the train clears into meanwhile. Without one it stays on its running track.
    pub spur: Option<TrackId>,
}

impl Duties {
    pub fn work_at(&self, call: usize) -> Option<&Work> {
        self.work.iter().find(|work| work.call == call)
    }
}
