//! Functions of dates and times.

use std::fmt::Write;

use chrono::{Datelike, Months, NaiveDateTime, Timelike};

use super::{Argument, Scalar, type_of};
use crate::analysis::sql::cast::{cast, truncated};
use crate::analysis::sql::datum::{Computed, Datum};
use crate::analysis::sql::temporal::{on_calendar, parse_with, stored};
use crate::analysis::sql::types::Type::{self, Date, Float, Int, Text, Time, Timestamp};

pub(super) fn find(name: &str, arguments: &[Argument]) -> Option<Scalar> {
    let moment = |index| match type_of(arguments, index) {
        Type::Clock(_) | Time => Time,
        Date => Date,
        _ => Timestamp,
    };
    Some(match name {
        "clock" => Scalar::new([Float], Type::Clock("its argument".into()), |x| Ok(truncated(x[0].float().round()))),
        "date" => read(Date).optional(1),
        "time" => read(Time).optional(1),
        "timestamp" | "datetime" => read(Timestamp).optional(1),
        "strptime" => read(Timestamp),
        "strftime" => {
            let of = moment(0);
            Scalar::new([of.clone(), Text], Text, move |x| {
                let mut text = String::new();
                write!(text, "{}", on_calendar(x[0].int()?, &of)?.format(x[1].text()))
                    .map_err(|_| format!("`{}` is not a pattern for `strftime`", x[1].text()))?;
                Ok(text)
            })
        }
        "date_part" => {
            let (of, field) = (moment(1), arguments.first().and_then(|field| field.constant.clone()));
            let example = field.and_then(|field| part(field.text(), NaiveDateTime::default()).ok());
            let result = example.map_or(Int, |(result, _)| result);
            Scalar::new([Text, of.clone()], result, move |x| Ok(part(x[0].text(), on_calendar(x[1].int()?, &of)?)?.1))
        }
        _ => return None,
    })
}

/// Reads text by the pattern in the second argument, or else as a cast does.
fn read(to: Type) -> Scalar {
    Scalar::new([Text, Text], to.clone(), move |x| match x.get(1).map(Datum::text) {
        None => cast(&x[0], &Text, &to),
        Some(pattern) => parse_with(x[0].text(), pattern, &to)
            .map(Datum::Int)
            .ok_or_else(|| format!("`{}` does not fit the pattern `{pattern}`", x[0].text())),
    })
}

fn part(field: &str, moment: NaiveDateTime) -> Computed<(Type, Datum)> {
    let nanoseconds = f64::from(moment.second()) * 1e9 + f64::from(moment.nanosecond());
    let year = i64::from(moment.year());
    let whole = match field.to_lowercase().as_str() {
        "millennium" | "millennia" => (year + 999).div_euclid(1000),
        "century" | "centuries" | "c" => (year + 99).div_euclid(100),
        "decade" | "decades" => year.div_euclid(10),
        "year" | "years" | "y" => year,
        "isoyear" => moment.iso_week().year().into(),
        "quarter" | "quarters" => moment.quarter().into(),
        "month" | "months" | "mon" | "mons" => moment.month().into(),
        "week" | "weeks" | "isoweek" => moment.iso_week().week().into(),
        "dayofyear" | "doy" => moment.ordinal().into(),
        "dayofweek" | "dow" => moment.weekday().num_days_from_sunday().into(),
        "isodow" => moment.weekday().number_from_monday().into(),
        "day" | "days" | "dayofmonth" | "d" => moment.day().into(),
        "hour" | "hours" | "h" => moment.hour().into(),
        "minute" | "minutes" | "min" | "mins" | "m" => moment.minute().into(),
        "second" | "seconds" | "sec" | "secs" | "s" => moment.second().into(),
        "millisecond" | "milliseconds" | "ms" => return Ok((Float, (nanoseconds / 1e6).into())),
        "microsecond" | "microseconds" | "us" => return Ok((Float, (nanoseconds / 1e3).into())),
        "nanosecond" | "nanoseconds" | "ns" => return Ok((Float, nanoseconds.into())),
        "epoch" => return Ok((Float, (stored(moment, &Timestamp) as f64 / 1e6).into())),
        "time" => return Ok((Time, stored(moment, &Time).into())),
        _ => return Err(format!("`{field}` is not a part of a date or a time")),
    };
    Ok((Int, whole.into()))
}

/// Moves a timestamp by whole months. A day past the end of the month becomes its last.
pub(in crate::analysis::sql) fn add_months() -> Scalar {
    Scalar::new([Timestamp, Int], Timestamp, |x| {
        let (moment, count) = (on_calendar(x[0].int()?, &Timestamp)?, x[1].int()?);
        let months = Months::new(u32::try_from(count.unsigned_abs()).unwrap_or(u32::MAX));
        let moved = if count < 0 { moment.checked_sub_months(months) } else { moment.checked_add_months(months) };
        Ok(stored(moved.ok_or("a date is out of range")?, &Timestamp))
    })
}
