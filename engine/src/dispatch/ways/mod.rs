//! All that is known of a train before any time is: its trips, its ways over the line, and how long each piece takes.

pub mod claim;
mod claiming;
pub mod itinerary;
pub mod leg;
pub mod passages;
pub mod path_cache;
pub mod path_caches;
pub mod path_finder;
pub mod running_times;
mod timing;
pub mod trip;
