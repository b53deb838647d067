//! Times of day and days of the week, as timetables print them.

pub(crate) mod clock;
mod days;

pub(crate) use days::{Days, day_after, day_name};

pub(crate) const MINUTE_S: i64 = 60;
pub(crate) const HOUR_S: i64 = 60 * MINUTE_S;
pub(crate) const DAY_S: i64 = 24 * HOUR_S;
