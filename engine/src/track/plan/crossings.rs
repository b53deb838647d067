//! Highways and other railways that cross the line, and the relays that a
//! historian can wire to work signals with no director.

use super::On;
use crate::units::{Direction, Distance, Span, Speed, Time};

/// A highway crossing with flashers, bells and gates.
#[derive(Clone, Debug)]
pub struct Road {
    /// Its name.
    pub name: String,
    /// Its milepost.
    pub at: Distance,
    /// How far out the approach circuits reach, on each side.
    pub approach: Distance,
    /// How long the flashers work before the gates start down.
    pub gate_delay: Time,
    /// How long the gates take to fall or rise.
    pub gate_travel: Time,
    /// How long the emergency plug holds signals at Stop before the gates rise.
    pub emergency_time: Time,
    /// Home signals behind which a train can wait without closing the road.
    pub held_by: Vec<String>,
    /// Its lever on the watchman's machine, which other roads may share.
    pub lever: Option<RoadLever>,
}

/// A lever on a watchman's machine.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RoadLever {
    /// Its name.
    pub name: String,
    /// Whether it has a down position and a button for the flashers alone.
    pub lowers: bool,
    /// Whether a lamp shows the gates down.
    pub gates_lamp: bool,
}

/// Another railway's single track, which crosses every main track on a diamond.
#[derive(Clone, Debug)]
pub struct CrossingLine {
    /// Its name.
    pub name: String,
    /// Its own mileposts, which lie apart from the main's.
    pub span: Span,
    /// Its limit.
    pub speed: Speed,
    /// The diamond's milepost on the main, and on this line.
    pub at: [Distance; 2],
}

/// A place at which every train must come to a stand.
#[derive(Clone, Debug)]
pub struct StopBoard {
    /// The track.
    pub on: On,
    /// The milepost.
    pub at: Distance,
    /// The trains that it stops.
    pub direction: Direction,
}

/// A length of track with its own circuit and name.
#[derive(Clone, Debug)]
pub struct TrackSection {
    /// Its name.
    pub name: String,
    /// The track.
    pub on: On,
    /// Its extent.
    pub span: Span,
}

/// A named relay.
#[derive(Clone, Debug)]
pub struct Relay {
    /// Its name.
    pub name: String,
    /// What picks it up.
    pub feed: Feed,
}

/// What picks up a relay.
#[derive(Clone, Debug)]
pub enum Feed {
    /// A condition such as `E and not (A or signal 3)`, once it has held so long.
    Circuit(String, Time),
    /// An option of the plant, chosen before trains run; the value is its default.
    Setting(bool),
    /// An operator's lever, normally off.
    Lever,
}

/// The relays, by name, that work a signal beyond its own block.
#[derive(Clone, Debug, Default)]
pub struct Wiring {
    /// It stands at Stop unless this is up.
    pub clears: Option<String>,
    /// It shows no better than for a next signal at Stop while this is up.
    pub caution: Option<String>,
    /// It shows Restricting while this is up: an automatic signal whatever else holds, a home signal only over a safe route.
    pub restricting: Option<String>,
}
