//! The engine on small invented railways.

mod air;
mod aspects;
pub(crate) mod bench;
mod crowds;
mod defeats;
mod dispatching;
mod division;
mod everyday;
mod field;
mod fuzz;
mod house_tracks;
mod interlockings;
mod locks;
mod networks;
mod plans;
pub(crate) mod plants;
mod roads;
mod routes;
mod running;
mod scripts;
mod signalling;
mod simulation;
mod slips;
pub(crate) mod support;
mod switches;
mod throats;
mod tower;
