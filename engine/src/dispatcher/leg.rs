//! The pieces of a way that are timed one by one.

use super::running::Stretch;
use crate::units::{Distance, Time};

/// A part of a step that ends at a station, the next gate or a change of limit.
#[derive(Clone, Debug)]
pub(super) struct Leg {
    pub from: Distance,
    pub to: Distance,
    /// The signal at its beginning, if it is the first of a step.
    pub gate: Option<Gate>,
    /// Its step, and the first leg of the next.
    pub step: usize,
    pub next_gate: usize,
    /// The leg at whose beginning he takes the warning for that signal: at the last signal or stop before it.
    pub warning: usize,
    pub stretch: Stretch,
    /// The call that the train is making for, and whether it stops for it here.
    pub call: usize,
    pub stops: bool,
    /// When it is due there, and the leg's share of the distance that is left.
    pub due: Option<Time>,
    pub share: f64,
    /// The least time from the first station to its beginning, and to its end.
    pub soonest: (Time, Time),
    /// Where that call is.
    pub goal: Distance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gate {
    Automatic,
    Controlled,
}

/// A place on a way, with the leg in which the head comes to it and the ends of that.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    pub at: Distance,
    pub leg: usize,
    pub from: Distance,
    pub to: Distance,
}

impl Leg {
    /// What is left of it for a head at this place.
    pub fn rest_from(&self, from: Distance) -> Self {
        Self {
            from,
            stretch: self.stretch.part(share(self.to - from, self.to - self.from)),
            share: share(self.to - from, self.goal - from),
            ..*self
        }
    }
}

impl Spot {
    /// A place beyond the last station lies in the last leg, which has no length.
    pub fn on(legs: &[Leg], at: Distance) -> Self {
        let leg = legs[..legs.len() - 1].partition_point(|leg| leg.to < at);
        Self { at, leg, from: legs[leg].from, to: legs[leg].to.max(at) }
    }
}

pub(super) fn share(part: Distance, whole: Distance) -> f64 {
    part.0 as f64 / whole.0.max(1) as f64
}
