//! A plan, which is a way and a turn for each train, and the forecast that times it.

pub mod constraint;
pub mod constraint_cache;
pub mod context;
pub mod entry;
pub mod forecast;
pub mod impairments;
pub mod loss;
pub mod order;
pub mod projection;
pub mod queueing;
pub mod trajectory;
