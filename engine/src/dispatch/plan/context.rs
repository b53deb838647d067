//! What every forecast and search of one decision has in common.

use smallvec::SmallVec;

use super::entry::SheetEntry;
use super::impairments::Impairments;
use crate::track::Layout;
use crate::units::Time;

/// Stands for all the legs of a way.
pub(crate) const WHOLE: usize = usize::MAX;

/// One of something for each train that is being planned.
pub(crate) type PerTrain<T> = SmallVec<[T; 8]>;

/// Trains that are planned together, at one moment.
pub(crate) struct PlanningContext<'s> {
    pub layout: &'s Layout,
    pub entries: Vec<&'s SheetEntry<'s>>,
    pub impairments: &'s Impairments,
    pub now: Time,
    /// From a section coming free to the signal into it clearing.
    pub setting_time: Time,
}
