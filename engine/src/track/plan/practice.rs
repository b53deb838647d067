//! How a railroad does things, all along a line.

use crate::ids::SignalTypeId;
use crate::units::{Distance, Span, Speed, Time};

/// The signal department's figures for a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
    /// How near hand-throw points a train must stand to release their lock.
    pub releasing_distance: Distance,
    /// Whether time runs on every cancelled signal, with or without a train approaching.
    pub time_locking: bool,
    /// Whether home signals are always lit, and the others whenever their track is in use.
    pub block_lighting: bool,
    /// Whether the panel shows occupancy only by whole tracks between control points.
    pub block_indication: bool,
    /// Whether a two-way track carries code only while it is in use.
    pub codes_on_demand: bool,
    /// The air supply at each control point, if the machines are pneumatic.
    pub air: Option<Air>,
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

impl Practice {
    /// Ordinary figures for a line with approach locking and approach lighting.
    pub fn standard(signal_types: [SignalTypeId; Role::ALL.len()]) -> Self {
        Self {
            sighting: Distance::feet(1000.0),
            braking_distance: Distance::feet(7500.0),
            braking_speed: Speed::mph(45.0),
            block_length: Distance::miles(2.0),
            turnout_length: Distance::feet(400.0),
            switch_time: Time::seconds(15),
            code_time: Time::seconds(3),
            release_time: Time::minutes(6),
            signal_types,
            releasing_distance: Distance::feet(100.0),
            time_locking: false,
            block_lighting: false,
            block_indication: false,
            codes_on_demand: false,
            air: None,
        }
    }
}

/// The air supply of electro-pneumatic switch machines, in pounds per square inch.
#[derive(Clone, Copy, Debug)]
pub struct Air {
    /// The pressure at which the first compressor starts, and the second.
    pub cut_in: [u32; 2],
    /// The pressures at which they stop.
    pub cut_out: [u32; 2],
    /// What one throw takes from the reservoir.
    pub per_throw: u32,
    /// The least at which a machine still throws.
    pub least: u32,
    /// How long one compressor takes to add a pound.
    pub pump_time: Time,
}

/// A part of the line that is signalled in another way.
#[derive(Clone, Debug)]
pub struct District {
    /// Its extent.
    pub span: Span,
    /// Its block length.
    pub block_length: Distance,
    /// Its signal types.
    pub signal_types: [SignalTypeId; Role::ALL.len()],
}

/// The hours of a watchman or a part-time operator.
#[derive(Clone, Copy, Debug)]
pub struct Duty {
    /// His days, from Monday.
    pub days: [bool; 7],
    /// When he comes on.
    pub from: Time,
    /// When he goes off, the same day.
    pub to: Time,
}
