//! The exact search, for a few trains.

mod conflict;
pub mod search;
