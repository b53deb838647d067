//! A line as a historian describes it: a few elements placed by milepost.
//! [`Layout::new`](crate::Layout::new) expands it into track, circuits and signals.

use crate::ids::SignalTypeId;
use crate::units::{Direction, Distance, Span, Speed, Time};

/// A line, by milepost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// The main track, from end to end.
    pub span: Span,
    /// The line speed.
    pub speed: Speed,
    /// The railroad's words for up and down, such as "northward".
    pub directions: [String; 2],
    /// The figures that hold for the whole line.
    pub practice: Practice,
    /// Second main tracks and sidings. A loop comes after the one it lies beside.
    pub loops: Vec<Loop>,
    /// Controlled signals that guard no switch.
    pub holds: Vec<Hold>,
    /// Automatic signals at known places; the others are spaced evenly.
    pub intermediates: Vec<Intermediate>,
    /// Hand-throw spurs and crossovers, each with an electric lock.
    pub connections: Vec<Connection>,
    /// Changes to standard signals.
    pub overrides: Vec<Override>,
    /// Speed restrictions on every track.
    pub limits: Vec<(Span, Speed)>,
    /// Grades in per cent, ascending toward higher mileposts. The rest is level.
    pub grades: Vec<(Span, f64)>,
}

impl Plan {
    /// Plain single track, to which elements can be added.
    pub fn new(span: Span, speed: Speed, directions: [String; 2], practice: Practice) -> Self {
        let (loops, holds, intermediates, connections, overrides, limits, grades) = Default::default();
        Self { span, speed, directions, practice, loops, holds, intermediates, connections, overrides, limits, grades }
    }
}

/// The signal department's figures for a line.
#[derive(Clone, Debug)]
pub struct Practice {
    /// How far off an engineman reads a signal or sees an obstruction.
    pub sighting: Distance,
    /// The stopping distance for which signals are laid out.
    pub braking_distance: Distance,
    /// The speed from which that distance is reckoned.
    pub braking_speed: Speed,
    /// The block length aimed at where the plan places no signal.
    pub block_length: Distance,
    /// From the points of a controlled turnout to its clearance point.
    pub turnout_length: Distance,
    /// How long a switch machine takes to throw and lock.
    pub switch_time: Time,
    /// How long the code line takes over one message.
    pub code_time: Time,
    /// How long approach locking holds a cancelled route.
    pub release_time: Time,
    /// The signal type used in each [`Role`], in the order of [`Role::ALL`].
    pub signal_types: [SignalTypeId; Role::ALL.len()],
}

/// The job of a signal, which decides its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A home signal that faces the points.
    Entering,
    /// A home signal for the straight track, trailing the points or with none.
    Main,
    /// A home signal for leaving double track through a turnout.
    Converging,
    /// A home signal for leaving a siding through a turnout.
    Leaving,
    /// The same, where the turnout is not good for medium speed.
    SlowLeaving,
    /// The last automatic signal before a home signal.
    Approach,
    /// Any other automatic signal on a main track.
    Intermediate,
    /// An automatic signal on a siding.
    Siding,
}

impl Role {
    /// Every role.
    pub const ALL: [Self; 8] = [
        Self::Entering,
        Self::Main,
        Self::Converging,
        Self::Leaving,
        Self::SlowLeaving,
        Self::Approach,
        Self::Intermediate,
        Self::Siding,
    ];
}

/// The track on which an element lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum On {
    /// The through track. Beside a second main it carries down trains.
    Main,
    /// The loop with this place in [`Plan::loops`].
    Loop(usize),
}

/// A track that runs beside another and joins it at each end.
#[derive(Clone, Debug)]
pub struct Loop {
    /// The place.
    pub name: String,
    /// From points to points.
    pub span: Span,
    /// The track that it leaves.
    pub beside: On,
    /// Second main or siding.
    pub kind: LoopKind,
    /// The low and the high end. A second main has none where the line ends.
    pub ends: [Option<Turnout>; 2],
}

/// What a loop is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoopKind {
    /// A second main track for up trains, signalled with the current of traffic.
    SecondMain,
    /// A signalled siding with its speed limit.
    Siding(Speed),
}

/// The end of a loop: a switch, its track circuit and three home signals.
#[derive(Clone, Debug)]
pub struct Turnout {
    /// The control point's name.
    pub name: String,
    /// The signal lever's number, from which the signals take their names.
    pub lever: Option<String>,
    /// How the points are moved.
    pub machine: Machine,
    /// The limit through the curved leg.
    pub speed: Speed,
}

/// What moves a switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Machine {
    /// A power machine.
    Power,
    /// A power machine that a crew can take over by hand.
    DualControl,
    /// A spring, with a facing-point lock. Trains trail through it.
    Spring,
    /// A hand stand with an electric lock.
    Hand,
}

/// Home signals on every track at one milepost.
#[derive(Clone, Debug)]
pub struct Hold {
    /// The control point's name.
    pub name: String,
    /// Its milepost.
    pub at: Distance,
}

/// An automatic signal for each direction that the track is signalled in.
#[derive(Clone, Debug)]
pub struct Intermediate {
    /// The track.
    pub on: On,
    /// The milepost.
    pub at: Distance,
}

/// A hand-throw switch off a signalled track.
#[derive(Clone, Debug)]
pub struct Connection {
    /// The name of the switch, its lock and the track behind it.
    pub name: String,
    /// The track that it leaves.
    pub on: On,
    /// The milepost of the points.
    pub at: Distance,
    /// The direction of a train that runs in head first.
    pub faces: Direction,
    /// Where it leads.
    pub leads: Leads,
    /// The limit through the switch and behind it.
    pub speed: Speed,
    /// How long the lock waits when a train may be coming.
    pub release_time: Time,
    /// Whether a lever on the control machine releases the lock, not a button.
    pub lever_controlled: bool,
}

/// What lies behind a hand-throw switch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Leads {
    /// A dead-end track with no circuit.
    Spur {
        /// The room in the clear.
        length: Distance,
        /// Whether a hand-throw derail guards the main track.
        derail: bool,
    },
    /// A crossover to another signalled track.
    Crossover(On),
}

/// A change to the signal that the plan would otherwise give a standard name.
#[derive(Clone, Debug)]
pub struct Override {
    /// The standard name.
    pub standard: String,
    /// Its own name.
    pub name: Option<String>,
    /// Its own type.
    pub kind: Option<SignalTypeId>,
}

/// An element of a plan, by its place in the plan's lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Element {
    /// The line as a whole.
    Line,
    /// One of [`Plan::loops`].
    Loop(usize),
    /// One of [`Plan::holds`].
    Hold(usize),
    /// One of [`Plan::intermediates`].
    Intermediate(usize),
    /// One of [`Plan::connections`].
    Connection(usize),
    /// One of [`Plan::overrides`].
    Override(usize),
    /// One of [`Plan::grades`].
    Grade(usize),
}

/// Why a plan cannot be built.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct PlanError {
    /// The element at fault.
    pub element: Element,
    /// What is wrong with it.
    pub message: String,
}

impl PlanError {
    pub(crate) fn new(element: Element, message: impl Into<String>) -> Self {
        Self { element, message: message.into() }
    }
}
