//! A cell of a train's column that holds a time, or was meant to.

use crate::common::problem::Problem;
use crate::common::time::clock::ClockReading;
use crate::common::time::spelling::{CallSide, Half};
use crate::read::input::Cell;

#[derive(Clone)]
pub(super) struct TimeCell {
    /// The index of the station's first row in the sheet.
    pub station: usize,
    pub cell: Cell,
    pub written: Result<ClockReading, Box<Problem>>,
    /// The half of the day that a heading, an option or an inference gives it.
    pub half: Option<Half>,
    pub side: Option<CallSide>,
    pub marks: Vec<String>,
    /// Whether the train stops, if a mark, a note or the habit of the file says.
    pub stops: Option<bool>,
    pub platform: Option<String>,
    pub is_padded: bool,
    pub corrected_from: Option<String>,
}

impl TimeCell {
    pub fn reading(&self) -> Option<ClockReading> {
        let written = *self.written.as_ref().ok()?;
        Some(self.half.map_or(written, |half| written.in_half(half)))
    }
}
