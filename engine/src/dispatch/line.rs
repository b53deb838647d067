//! One train's line on the graph: when it will be where, given when each of
//! its blocks comes free.

use std::rc::Rc;

use super::compact::Stamp;
use super::itinerary::Itinerary;
use super::leg::Spot;
use super::running::Mph;
use crate::units::{Distance, Time};

/// The times of one leg.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    /// At a gate, the last moment at which the block may come free without
    /// slowing the train, and when the train takes it.
    pub wanted: Stamp,
    pub entered: Stamp,
    /// When the head sets out, when it gets to the end, and when it could go on.
    pub started: Stamp,
    pub reached: Stamp,
    pub left: Stamp,
    /// How fast it sets out, and could go on.
    pub mph: [u8; 2],
}

#[derive(Clone, Copy, Default)]
pub(super) struct Pass {
    pub time: Time,
    pub mph: Mph,
}

/// Time lost before a leg, waiting for its block.
#[derive(Clone, Copy)]
pub(super) struct Hold {
    pub leg: usize,
    pub seconds: i64,
    pub halted: bool,
    /// For another train, and not just for the route to be lined.
    pub hindered: bool,
}

pub(super) struct Line {
    pub way: Rc<Itinerary>,
    /// One for each leg so far drawn. Those of the steps behind the train are blank.
    pub marks: Vec<Mark>,
    pub holds: Vec<Hold>,
    /// Where and when it begins, once that is known.
    pub origin: Option<(Distance, Time)>,
    /// The leg in the middle of which it begins, if any.
    pub cut: usize,
    /// The first call that it has yet to make.
    pub call: usize,
    /// Once it is drawn: when the train leaves the line, and what the whole costs in seconds.
    pub ends: Time,
    pub lost: i64,
}

impl Mark {
    pub fn new(start: Pass, reached: Time, end: Pass) -> Self {
        let [started, reached, left] = [start.time, reached, end.time].map(Stamp::of);
        Self { wanted: started, entered: started, started, reached, left, mph: [start.mph as u8, end.mph as u8] }
    }

    pub fn wanted(&self) -> Time {
        self.wanted.get()
    }

    pub fn entered(&self) -> Time {
        self.entered.get()
    }

    pub fn reached(&self) -> Time {
        self.reached.get()
    }

    pub fn start(&self) -> Pass {
        Pass { time: self.started.get(), mph: self.mph[0].into() }
    }

    pub fn end(&self) -> Pass {
        Pass { time: self.left.get(), mph: self.mph[1].into() }
    }
}

impl Line {
    pub fn blank(way: Rc<Itinerary>) -> Self {
        Self {
            way,
            marks: Vec::new(),
            holds: Vec::new(),
            origin: None,
            cut: usize::MAX,
            call: 0,
            ends: Time::ZERO,
            lost: 0,
        }
    }

    pub fn is_drawn(&self) -> bool {
        self.marks.len() == self.way.legs.len()
    }

    /// How far in time it has been drawn.
    pub fn drawn_until(&self) -> Time {
        self.origin.and(self.marks.last()).map_or(-Time::UNLIMITED, Mark::reached)
    }

    /// Whether another train slows it anywhere.
    pub fn is_hindered(&self) -> bool {
        self.holds.iter().any(|hold| hold.hindered)
    }

    /// When the head first reaches a place, if that is known yet.
    #[inline]
    pub fn time_at(&self, spot: &Spot) -> Option<Time> {
        let (head, began) = self.origin?;
        if spot.at <= head {
            return Some(began);
        }
        let mark = self.marks.get(spot.leg.get())?;
        let spot = if spot.leg.get() == self.cut { self.on_cut_leg(spot, head) } else { *spot };
        Some(mark.started.get() + spot.share_of(mark.reached() - mark.started.get()))
    }

    #[inline(never)]
    fn on_cut_leg(&self, spot: &Spot, head: Distance) -> Spot {
        let leg = &self.way.legs[self.cut];
        spot.between(leg.from.max(head), leg.to)
    }
}
