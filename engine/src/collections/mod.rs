//! Data structures that know nothing of railways.

mod buckets;
mod lossy_index_set;
mod ordered_index_set;

pub(crate) use buckets::Buckets;
pub(crate) use lossy_index_set::LossyIndexSet;
pub(crate) use ordered_index_set::OrderedIndexSet;
