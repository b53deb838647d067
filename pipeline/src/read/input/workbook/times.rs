//! A workbook's time values, to and from text.

use chrono::NaiveDate;

use super::Value;
use crate::common::time::{DAY_S, HOUR_S, MINUTE_S, clock};

/// How a sheet shows a time. `2:45` typed under `11:45 AM` is held as a time in the
/// small hours, so only what is shown may say which half of the day is meant.
#[derive(Clone, Copy)]
pub(super) struct ClockFace {
    /// A leading zero, which is a sign of the 24-hour clock.
    pub is_padded: bool,
    pub shows_half: bool,
}

impl ClockFace {
    pub const PADDED: Self = Self { is_padded: true, shows_half: false };

    pub fn show(self, seconds: i64) -> Value {
        let (hour, minute, second) = (seconds / HOUR_S, seconds % HOUR_S / MINUTE_S, seconds % MINUTE_S);
        let width = if self.is_padded { 2 } else { 1 };
        Value::text(&match second {
            _ if self.shows_half && (0..3 * DAY_S).contains(&seconds) => clock::format(seconds),
            0 => format!("{hour:0width$}:{minute:02}"),
            _ => format!("{hour:0width$}:{minute:02}:{second:02}"),
        })
    }
}

/// The date and the seconds after midnight in `1949-06-01T07:44:00`, which may lack either, or in `PT7H44M`.
pub(super) fn parse_iso(text: &str) -> Option<(Option<NaiveDate>, f64)> {
    if let Some(span) = text.strip_prefix('P') {
        return Some((None, sum_of_parts(&span.replacen('T', "", 1))?));
    }
    let (date, time) = text.split_once('T').unwrap_or(if text.contains(':') { ("", text) } else { (text, "0") });
    let date = if date.is_empty() { None } else { Some(date.get(..10)?.parse().ok()?) };
    // A zone is not applied: a timetable is on the railway's own clock.
    let parts = time.split(['Z', '+', '-']).next()?.split(':').zip([HOUR_S, MINUTE_S, 1]);
    let seconds: Option<f64> = parts.map(|(part, unit)| Some(part.parse::<f64>().ok()? * unit as f64)).sum();
    Some((date, seconds?))
}

/// The seconds in `1D07H44M00S`.
fn sum_of_parts(span: &str) -> Option<f64> {
    const UNITS: [(char, i64); 4] = [('D', DAY_S), ('H', HOUR_S), ('M', MINUTE_S), ('S', 1)];
    let part = |part: &str| {
        let (number, unit) = UNITS.iter().find_map(|&(letter, unit)| Some((part.strip_suffix(letter)?, unit)))?;
        Some(number.parse::<f64>().ok()? * unit as f64)
    };
    span.split_inclusive(UNITS.map(|(letter, _)| letter)).map(part).sum()
}
