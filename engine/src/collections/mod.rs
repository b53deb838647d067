//! Data structures that know nothing of railways.

mod lossy_index_set;
mod ordered_index_set;
mod timer_wheel;

pub(crate) use lossy_index_set::LossyIndexSet;
pub(crate) use ordered_index_set::OrderedIndexSet;
pub(crate) use timer_wheel::TimerWheel;
