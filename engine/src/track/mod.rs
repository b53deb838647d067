//! What does not change during a run: the track, and the apparatus along it.
//!
//! A historian's [`plan`] by milepost and a railroad's [`Rulebook`] are compiled to a [`Layout`],
//! which is a graph of segments with the circuits, switches, signals and routes on them.

mod compile;
mod layout;
pub(crate) mod plan;
mod rulebook;

pub(crate) use layout::{
    APPROACH_LAMPS, Alignment, Approach, Chainage, Circuit, Contacts, ISLAND, Interlocking, Link, Load, Position,
    Profile, RelayFeed, RoadCrossing, Route, STANDOFF, Section, Segment, Signal, SlowOrder, SpurAccess, Track, WARNING,
};
pub use layout::{Layout, Rail, TrackKind};
pub use rulebook::{Aspect, Code, Colour, Indication, Rulebook, SignalType, Speeds};
