//! The railway: track, signals, trains and the people who direct them, one
//! second at a time. It knows no files, no clock, no threads and no place names.
//!
//! A [`Plan`] and a [`Rulebook`] make a [`Layout`]. With [`Working`]s and a
//! [`Director`] that makes a [`Scenario`], whose [`Run`] is a log of [`Event`]s.

// The tests share files with the benchmarks and the pipeline, which know the crate by this name.
#[cfg(test)]
extern crate self as trainsheet_engine;

mod cycle;
mod days;
mod dispatcher;
mod event;
mod field;
mod ids;
mod layout;
mod monitor;
mod office;
mod places;
mod plan;
mod proof;
mod rulebook;
mod scenario;
mod script;
mod tally;
#[cfg(test)]
mod tests;
mod train;
mod units;
mod wording;

pub use days::Days;
pub use dispatcher::Trial;
pub use event::Event;
pub use ids::{AspectId, SignalId, SignalTypeId, TrackId};
pub use layout::{Layout, TrackKind};
pub use plan::{
    Air, Connection, CrossingLine, Derail, District, Duty, Element, Feed, Hold, Intermediate, Leads, Loop, LoopKind,
    Machine, On, Override, Plan, PlanError, Practice, Relay, Release, Road, RoadLever, Role, StopBoard, TrackSection,
    Turnout, Wiring,
};
pub use proof::{Counterexample, Part, Proof};
pub use rulebook::{Aspect, Code, Colour, Indication, Rulebook, SignalType, Speeds};
pub use scenario::{Director, Expectation, Failure, FailureKind, Run, Scenario, Stepping, WorkingError};
pub use script::ScriptError;
pub use tally::{Block, Meet, Tally, Wait};
pub use train::{Call, Consist, Vehicles, Working};
pub use units::{Direction, Distance, Span, Speed, Time};
pub use wording::{Record, Words};
