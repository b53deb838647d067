//! Turns a value of one type into another.

use super::datum::{Computed, Datum};
use super::temporal::{self, DAY_US, SECOND_US};
use super::types::Type;
use crate::common::answer::plain;
use crate::common::time::{DAY_S, clock};

/// Whether the two types store the same value in the same way.
pub(super) fn changes_nothing(from: &Type, to: &Type) -> bool {
    match (from, to) {
        (Type::List(from), Type::List(to)) => changes_nothing(from, to),
        (Type::Null, _) | (Type::Clock(_), Type::Clock(_)) => true,
        (Type::Bool | Type::Date | Type::Timestamp | Type::Interval, Type::Int) => true,
        (Type::Int, Type::Date | Type::Timestamp | Type::Interval) => true,
        _ => from == to,
    }
}

pub(super) fn cast(value: &Datum, from: &Type, to: &Type) -> Computed {
    if value.is_null() || changes_nothing(from, to) {
        return Ok(value.clone());
    }
    let converted = match (from, to) {
        (Type::List(from), Type::List(to)) => return value.items().iter().map(|item| cast(item, from, to)).collect(),
        (Type::Float, Type::Text) if value.float().is_infinite() => Some(value.float().to_string().into()),
        (_, Type::Text) => Some(plain(&value.to_json(from)?).into()),
        (Type::Text, _) => from_text(value.text().trim(), to),
        (Type::Bool | Type::Int, Type::Float) => Some(value.float().into()),
        (Type::Int | Type::Float, Type::Bool) => Some((value.float() != 0.0).into()),
        (Type::Float, Type::Int) => truncated(value.float()),
        (Type::Clock(_), Type::Time) => Some((value.int()?.rem_euclid(DAY_S) * SECOND_US).into()),
        (Type::Date, Type::Timestamp) => value.int()?.checked_mul(DAY_US).map(Into::into),
        (Type::Timestamp, Type::Date) => Some(value.int()?.div_euclid(DAY_US).into()),
        (Type::Timestamp, Type::Time) => Some(value.int()?.rem_euclid(DAY_US).into()),
        (Type::Time, Type::Interval) => Some(value.clone()),
        // As polars counts them, a time is in nanoseconds.
        (Type::Time, Type::Int) => Some((value.int()? * 1000).into()),
        (Type::Int, Type::Time) => Some(value.int()? / 1000).filter(|time| (0..DAY_US).contains(time)).map(Into::into),
        _ => None,
    };
    let shown = || value.to_json(from).map_or_else(|_| "a value".into(), |value| plain(&value));
    converted.ok_or_else(|| format!("`{}` cannot be read as {to}{}{}", shown(), from.advice(), to.advice()))
}

fn from_text(text: &str, to: &Type) -> Option<Datum> {
    match to {
        Type::Bool => match text.to_lowercase().as_str() {
            "true" | "t" | "1" => Some(true.into()),
            "false" | "f" | "0" => Some(false.into()),
            _ => None,
        },
        Type::Int => text.parse().map(Datum::Int).ok(),
        Type::Float => text.parse::<f64>().ok().map(Into::into),
        Type::Clock(_) => clock::parse(text).ok().map(Into::into),
        Type::Date | Type::Time | Type::Timestamp | Type::Interval => temporal::parse(text, to).map(Into::into),
        Type::Null | Type::Text | Type::List(_) => None,
    }
}

/// The whole part of a number, if it fits.
pub(super) fn truncated(number: f64) -> Option<Datum> {
    (number.abs() < i64::MAX as f64).then_some(Datum::Int(number as i64))
}
