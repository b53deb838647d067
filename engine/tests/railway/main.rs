//! The engine on small invented railways.

mod dispatching;
mod plans;
mod random_days;
mod running;
mod scripts;
mod signalling;
mod support;
