//! Numbers and times as the report writes them.

use crate::common::time::{DAY_S, DaySet, HOUR_S, MINUTE_S, clock};

/// `1 h 5 min`, `45 s`.
pub(super) fn duration(seconds: i64) -> String {
    let (sign, seconds) = (if seconds < 0 { "−" } else { "" }, seconds.abs());
    let parts = [(seconds / HOUR_S, "h"), (seconds % HOUR_S / MINUTE_S, "min"), (seconds % MINUTE_S, "s")];
    let parts: Vec<_> =
        parts.iter().filter(|(count, _)| *count > 0).map(|(count, unit)| format!("{count} {unit}")).collect();
    if parts.is_empty() { "0 s".into() } else { format!("{sign}{}", parts.join(" ")) }
}

/// A clock time, and its day if that is not the page's own.
pub(super) fn dated(time_s: i64) -> String {
    format!("{} {}", clock::format(time_s), day_note(time_s)).trim_end().into()
}

/// The day of a time, in words; nothing if that is the page's own.
pub(super) fn day_note(time_s: i64) -> String {
    match time_s.div_euclid(DAY_S) {
        0 => String::new(),
        -1 => "the day before".into(),
        1 => "the day after".into(),
        days => format!("on day {days:+}"),
    }
}

/// A time as a link to the playback names it: on the 24-hour clock, running on past midnight.
pub(super) fn moment(time_s: i64) -> String {
    let (sign, seconds) = (if time_s < 0 { "-" } else { "" }, time_s.abs());
    format!("{sign}{}:{:02}:{:02}", seconds / HOUR_S, seconds % HOUR_S / MINUTE_S, seconds % MINUTE_S)
}

/// `Daily except Sunday`, `Monday, Friday`.
pub(super) fn days(days: DaySet) -> String {
    const NAMES: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];
    NAMES.iter().fold(days.in_words(), |words, name| words.replace(&name[..3], name))
}

/// `12,345`.
pub(super) fn thousands(number: usize) -> String {
    match number {
        0..1000 => number.to_string(),
        _ => format!("{},{:03}", thousands(number / 1000), number % 1000),
    }
}

/// `1 train`, `1,200 trains`; `plural` is for a phrase that does not just add an s.
pub(super) fn count(number: usize, noun: &str, plural: Option<&str>) -> String {
    let noun = if number == 1 { noun.into() } else { plural.map_or_else(|| format!("{noun}s"), Into::into) };
    format!("{} {noun}", thousands(number))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_and_times_read_as_a_book_would_set_them() {
        assert_eq!([count(1, "meet", None), count(12_005, "pass", Some("passes"))], ["1 meet", "12,005 passes"]);
        assert_eq!([duration(3_605), duration(-90), duration(0)], ["1 h 5 s", "−1 min 30 s", "0 s"]);
        assert_eq!([moment(87_840), moment(-240)], ["24:24:00", "-0:04:00"]);
    }
}
