//! Small forms of times and ranges. A search waits on memory more than on
//! arithmetic, so ways and trajectories are kept as short as they can be.

use std::ops::Range;

use crate::units::Time;

/// A time of less than 68 years either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Stamp(i32);

impl Stamp {
    /// Before any real time.
    pub const NEVER: Self = Self(i32::MIN);

    pub fn of(time: Time) -> Self {
        Self(time.0 as i32)
    }

    pub fn get(self) -> Time {
        Time(self.0.into())
    }
}

/// A place in one of a way's lists.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Nth(u16);

impl Nth {
    pub const MOST: usize = u16::MAX as usize;

    pub fn of(place: usize) -> Self {
        Self(place as u16)
    }

    pub fn get(self) -> usize {
        self.0.into()
    }
}

/// A part of one of those lists.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct IndexRange(Nth, Nth);

impl IndexRange {
    pub fn of(range: Range<usize>) -> Self {
        Self(Nth::of(range.start), Nth::of(range.end))
    }

    pub fn start(self) -> usize {
        self.0.get()
    }

    pub fn end(self) -> usize {
        self.1.get()
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }
}
