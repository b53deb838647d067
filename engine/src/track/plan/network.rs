//! Track that the short forms cannot describe: any tracks and switches, and the interlockings
//! and stations among them.
//!
//! Every place is given on one scale, that of the main's mileposts with any jumps taken out, as if the whole railway were
//! drawn along the main. So each track has a low and a high end, and every train runs up or down.
//! A track's true length may differ from its length on that scale.

use super::{Element, On, Plan, Turnout};
use crate::units::{Distance, Span, Speed};

/// An unbroken length of track: a branch, a station track, a third main or a crossover.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TrackPlan {
    /// Its name.
    pub name: String,
    /// From its low end to its high end.
    pub span: Span,
    /// What it is for.
    pub purpose: Purpose,
    /// Its limit.
    pub speed: Speed,
    /// The low and the high end.
    pub ends: [End; 2],
    /// Its true length, if that is not the length of its span.
    pub length: Option<Distance>,
    /// The line that it begins, if it leaves the one that it is joined to. It then has none of that
    /// line's stations, limits and grades. Tracks that lead off it are on its line.
    pub line: Option<String>,
    /// Where it is drawn, beside the track that it leaves. Otherwise, wherever there is room.
    pub side: Option<Side>,
    /// Speed restrictions of its own, which also hold on the tracks that lead off it.
    pub limits: Vec<(Span, Speed)>,
    /// Grades of its own, in place of those of the track that it leaves.
    pub grades: Vec<(Span, f64)>,
    /// For the curve of a slip, the place of its diamond in [`Plan::diamonds`].
    pub slip: Option<usize>,
}

/// What a [`TrackPlan`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Purpose {
    /// A running line, signalled both ways.
    Main,
    /// A signalled siding or station track.
    Siding,
    /// A siding with no track circuit, entered on sight.
    UnsignalledSiding,
    /// A link between two tracks, whose two switches are worked by one lever.
    Crossover,
}

/// How a track ends.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum End {
    /// It goes on beyond the layout.
    Open,
    /// At a buffer stop.
    Buffer,
    /// In a controlled switch on another track.
    Switch(On, Turnout),
}

/// A side of a track, looking toward higher mileposts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The side of a second main.
    Left,
    /// The other.
    Right,
}

/// Switches, diamonds and control points that are worked as one, usually with signals only at the edges.
/// Those too close together for a signal between them make an interlocking unasked.
#[derive(Clone, Debug)]
pub struct InterlockingPlan {
    /// Its name.
    pub name: String,
    /// It takes in all that lies here, on every track of its line.
    pub span: Span,
    /// Its line; none for the main.
    pub line: Option<String>,
    /// Whether its switches keep the signals that they would have without it, so that trains can
    /// stand on the tracks between, as at a station.
    pub has_inner_signals: bool,
}

/// Two of the plan's tracks crossing on the level, within an interlocking.
#[derive(Clone, Debug)]
pub struct DiamondPlan {
    /// Its name.
    pub name: String,
    /// The two tracks.
    pub on: [On; 2],
    /// Its place on each.
    pub at: [Distance; 2],
}

/// Where a call of this name can be made. A call at no such station is made on the main's line.
#[derive(Clone, Debug)]
pub struct Station {
    /// Its name.
    pub name: String,
    /// Its line; none for the main.
    pub line: Option<String>,
    /// The tracks at which trains can stop. If none is named, any track of its line.
    pub tracks: Vec<On>,
}

impl TrackPlan {
    /// A track that is open at both ends, and has nothing of its own but a name.
    pub fn new(name: impl Into<String>, span: Span, purpose: Purpose, speed: Speed) -> Self {
        let (length, line, side, limits, grades) = Default::default();
        Self {
            name: name.into(),
            span,
            purpose,
            speed,
            ends: [End::Open, End::Open],
            length,
            line,
            side,
            limits,
            grades,
            slip: None,
        }
    }
}

/// The elements of a network are numbered after those of the short forms that they are most like.
impl Plan {
    /// How other elements refer to one of [`Plan::tracks`].
    pub fn on_track(&self, track: usize) -> On {
        On::Loop(self.loops.len() + track)
    }

    /// How an error refers to one of [`Plan::tracks`].
    pub fn track_element(&self, track: usize) -> Element {
        Element::Loop(self.loops.len() + track)
    }

    /// How an error refers to one of [`Plan::interlockings`].
    pub fn interlocking_element(&self, interlocking: usize) -> Element {
        Element::Hold(self.holds.len() + interlocking)
    }

    /// How an error refers to one of [`Plan::diamonds`].
    pub fn diamond_element(&self, diamond: usize) -> Element {
        Element::CrossingLine(self.lines.len() + diamond)
    }

    /// How an error refers to one of [`Plan::homes`].
    pub fn home_element(&self, home: usize) -> Element {
        Element::Intermediate(self.intermediates.len() + home)
    }
}

/// A home signal at a known place. It moves the edge of the next interlocking out to there.
#[derive(Clone, Debug)]
pub struct HomeSignal {
    /// Its name.
    pub name: String,
    /// The track.
    pub on: On,
    /// Its place.
    pub at: Distance,
    /// The trains that it governs.
    pub direction: crate::units::Direction,
}
