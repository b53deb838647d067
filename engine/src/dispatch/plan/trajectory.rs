//! One train's trajectory: when it will be where, given when each of
//! its blocks comes free.

use std::rc::Rc;

use super::loss::{Delay, Loss};
use crate::dispatch::ways::itinerary::Itinerary;
use crate::dispatch::ways::leg::PathPoint;
use crate::dispatch::ways::running_times::Mph;
use crate::units::{Distance, Time};

/// The times of one leg.
#[derive(Clone, Copy)]
pub(crate) struct LegTimes {
    /// At a gate, the last moment at which the block may come free without
    /// slowing the train, and when the train takes it.
    pub wanted: Time,
    pub entered: Time,
    /// When the head sets out, when it gets to the end, and when it could go on.
    pub started: Time,
    pub reached: Time,
    pub left: Time,
    /// How fast it sets out, and could go on.
    pub mph: [Mph; 2],
}

#[derive(Clone, Copy, Default)]
pub(crate) struct TimeAndSpeed {
    pub time: Time,
    pub mph: Mph,
}

pub(crate) struct Trajectory {
    pub way: Rc<Itinerary>,
    /// One for each leg so far drawn. Those of the steps behind the train were long ago.
    pub leg_times: Vec<LegTimes>,
    pub delays: Vec<Delay>,
    /// Where and when it begins, once that is known.
    pub origin: Option<(Distance, Time)>,
    /// The leg in the middle of which it begins, if any.
    pub cut: usize,
    /// The first call that it has yet to make.
    pub call: usize,
    /// Once it is drawn: when the train leaves the line, and what the whole costs in seconds.
    pub ends: Time,
    pub lost: i64,
    pub loss: Loss,
    /// Whether it has yet to be given track that is closed or out of order.
    pub is_impaired: bool,
}

impl LegTimes {
    /// For a leg that is behind the train.
    pub fn long_ago() -> Self {
        let then = TimeAndSpeed { time: -Time::UNLIMITED, mph: 0 };
        Self::new(then, then.time, then)
    }

    pub fn new(start: TimeAndSpeed, reached: Time, end: TimeAndSpeed) -> Self {
        let (started, left) = (start.time, end.time);
        Self { wanted: started, entered: started, started, reached, left, mph: [start.mph, end.mph] }
    }

    pub fn start(&self) -> TimeAndSpeed {
        TimeAndSpeed { time: self.started, mph: self.mph[0] }
    }

    pub fn end(&self) -> TimeAndSpeed {
        TimeAndSpeed { time: self.left, mph: self.mph[1] }
    }
}

impl Trajectory {
    pub fn blank(way: Rc<Itinerary>) -> Self {
        Self {
            way,
            leg_times: Vec::new(),
            delays: Vec::new(),
            origin: None,
            cut: usize::MAX,
            call: 0,
            ends: Time::ZERO,
            lost: 0,
            loss: Loss::default(),
            is_impaired: false,
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.leg_times.len() == self.way.legs.len()
    }

    /// How far in time it has been drawn.
    pub fn drawn_until(&self) -> Time {
        self.origin.and(self.leg_times.last()).map_or(-Time::UNLIMITED, |last| last.reached)
    }

    /// Whether another train slows it anywhere.
    pub fn is_hindered(&self) -> bool {
        self.delays.iter().any(|delay| delay.hindered)
    }

    /// When the head first reaches a place, if that is known yet.
    pub fn time_at(&self, spot: &PathPoint) -> Option<Time> {
        let (head, began) = self.origin?;
        if spot.at <= head {
            return Some(began);
        }
        let times = self.leg_times.get(spot.leg)?;
        let spot = if spot.leg == self.cut {
            let leg = &self.way.legs[self.cut];
            spot.between(leg.from.max(head), leg.to)
        } else {
            *spot
        };
        Some(times.started + spot.share_of(times.reached - times.started))
    }
}
