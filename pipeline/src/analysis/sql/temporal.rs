//! Dates, times, timestamps and intervals, to and from text.

use chrono::{DateTime, NaiveDate, NaiveDateTime, NaiveTime};

use super::types::Type;
use crate::common::time::{DAY_S, clock};

pub(super) const SECOND_US: i64 = 1_000_000;
pub(super) const DAY_US: i64 = DAY_S * SECOND_US;

/// The units of an interval, largest first: as printed, as written, and in microseconds.
const UNITS: [(&str, &[&str], i64); 7] = [
    ("", &["w", "week"], 7 * DAY_US),
    ("d", &["d", "day"], DAY_US),
    ("h", &["h", "hr", "hour"], 3600 * SECOND_US),
    ("m", &["m", "min", "minute"], 60 * SECOND_US),
    ("s", &["s", "sec", "second"], SECOND_US),
    ("", &["ms", "millisecond"], 1000),
    ("", &["us", "microsecond"], 1),
];

/// A stored date, time or timestamp on the calendar. A time falls on the first day of 1970.
pub(super) fn on_calendar(stored: i64, of: &Type) -> Result<NaiveDateTime, String> {
    let micros = if *of == Type::Date { stored.checked_mul(DAY_US) } else { Some(stored) };
    let moment = micros.and_then(DateTime::from_timestamp_micros).ok_or("a date is out of range")?;
    Ok(moment.naive_utc())
}

pub(super) fn stored(moment: NaiveDateTime, of: &Type) -> i64 {
    let micros = moment.and_utc().timestamp_micros();
    match of {
        Type::Date => micros.div_euclid(DAY_US),
        Type::Time => micros.rem_euclid(DAY_US),
        _ => micros,
    }
}

pub(super) fn show(stored: i64, of: &Type) -> Result<String, String> {
    Ok(match of {
        Type::Date => on_calendar(stored, of)?.date().to_string(),
        Type::Time => on_calendar(stored, of)?.time().to_string(),
        Type::Interval => show_interval(stored),
        _ => on_calendar(stored, of)?.to_string(),
    })
}

/// `1h 30m`.
fn show_interval(micros: i64) -> String {
    let (mut parts, mut rest) = (Vec::new(), micros);
    for (unit, _, size) in UNITS.into_iter().filter(|(unit, ..)| !unit.is_empty()) {
        parts.extend((rest / size != 0).then(|| format!("{}{unit}", rest / size)));
        rest %= size;
    }
    match rest {
        0 if !parts.is_empty() => {}
        _ if rest != 0 && rest % 1000 == 0 => parts.push(format!("{}ms", rest / 1000)),
        _ => parts.push(format!("{rest}µs")),
    }
    parts.join(" ")
}

/// Reads ISO dates and times, clock times such as `4:35 PM`, and intervals such as `1 hour 30 minutes`.
pub(super) fn parse(text: &str, to: &Type) -> Option<i64> {
    let time = |text: &str| {
        let on_clock = || Some(clock::parse(text).ok().filter(|&seconds| seconds < DAY_S)? * SECOND_US);
        parse_with(text, "%H:%M:%S%.f", &Type::Time).or_else(on_clock)
    };
    match to {
        Type::Time => time(text),
        Type::Interval => parse_interval(text),
        _ => {
            let (date, rest) = text.split_once([' ', 'T']).unwrap_or((text, "0:00"));
            let days = parse_with(&date.replace('/', "-"), "%Y-%m-%d", &Type::Date)?;
            time(rest).map(|time| if *to == Type::Date { days } else { days * DAY_US + time })
        }
    }
}

/// Reads text by a `strftime` pattern, which may give a date, a time or both.
pub(super) fn parse_with(text: &str, pattern: &str, to: &Type) -> Option<i64> {
    let date = || NaiveDate::parse_from_str(text, pattern).ok().filter(|_| *to != Type::Time);
    let time = || NaiveTime::parse_from_str(text, pattern).ok().filter(|_| *to != Type::Date);
    let moment = NaiveDateTime::parse_from_str(text, pattern)
        .ok()
        .or_else(|| Some(date()?.into()))
        .or_else(|| Some(NaiveDate::default().and_time(time()?)))?;
    Some(stored(moment, to))
}

fn parse_interval(text: &str) -> Option<i64> {
    let size = |unit: &str| {
        let is_named = |names: &[&str]| names.contains(&unit) || names.contains(&unit.trim_end_matches('s'));
        let exact = UNITS.iter().find(|(_, names, _)| names.contains(&unit));
        exact.or_else(|| UNITS.iter().find(|(_, names, _)| is_named(names))).map(|(.., size)| *size)
    };
    interval_parts(text)?.iter().try_fold(0_i64, |sum, (count, unit)| sum.checked_add(count.checked_mul(size(unit)?)?))
}

/// An interval that may have months, whose length depends on the date: the months, and the rest.
pub(super) fn parse_months(text: &str) -> Option<(i64, i64)> {
    let (mut months, mut micros) = (0_i64, 0_i64);
    for (count, unit) in interval_parts(text)? {
        match unit.trim_end_matches('s') {
            "y" | "year" => months = months.checked_add(count.checked_mul(12)?)?,
            "q" | "quarter" => months = months.checked_add(count.checked_mul(3)?)?,
            "mo" | "mon" | "month" => months = months.checked_add(count)?,
            _ => micros = micros.checked_add(parse_interval(&format!("{count} {unit}"))?)?,
        }
    }
    Some((months, micros))
}

/// Each count with its unit.
fn interval_parts(text: &str) -> Option<Vec<(i64, String)>> {
    let mut parts = Vec::new();
    let mut rest = text.trim();
    while parts.is_empty() || !rest.is_empty() {
        let (count, after) = rest.split_at(rest.find(char::is_alphabetic)?);
        let (unit, after) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
        parts.push((count.trim().parse().ok()?, unit.to_lowercase()));
        rest = after.trim_start_matches([' ', ',']);
    }
    Some(parts)
}
