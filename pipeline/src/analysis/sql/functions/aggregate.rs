//! The aggregates that SQLite lacks. Each is a function of all the rows of a group.

use std::cmp::Ordering;
use std::sync::Arc;

use super::text::joined;
use super::{Argument, type_of};
use crate::analysis::sql::datum::{Computed, Datum};
use crate::analysis::sql::types::Type::{self, Float, Int, Text};

/// The arguments' values in each row of a group.
type GroupValues<'a> = [&'a [Datum]];

/// An aggregate, made for the arguments in one call.
#[derive(Clone)]
pub(in crate::analysis::sql) struct Reducer {
    pub parameters: Vec<Type>,
    pub result: Type,
    pub body: Arc<dyn Fn(&GroupValues) -> Computed + Send + Sync>,
}

impl Reducer {
    pub fn new<T: Into<Datum>>(
        parameters: impl Into<Vec<Type>>,
        result: Type,
        body: impl Fn(&GroupValues) -> Computed<T> + Send + Sync + 'static,
    ) -> Self {
        Self { parameters: parameters.into(), result, body: Arc::new(move |rows| body(rows).map(Into::into)) }
    }

    /// The same aggregate of the rows that differ.
    pub fn of_distinct(self) -> Self {
        let body = self.body;
        Self::new(self.parameters, self.result, move |rows| {
            body(&distinct(rows, |a, b| a[0].compare(&b[0])).into_iter().copied().collect::<Vec<_>>())
        })
    }

    /// The same aggregate of the first rows.
    pub fn of_first(self, count: usize) -> Self {
        let body = self.body;
        Self::new(self.parameters, self.result, move |rows| body(&rows[..count.min(rows.len())]))
    }
}

/// The aggregate of this name, which is in lower case.
pub(in crate::analysis::sql) fn aggregate(name: &str, arguments: &[Argument]) -> Option<Reducer> {
    let first = type_of(arguments, 0);
    let of_numbers = |body: fn(&[f64]) -> f64| Reducer::new([Float], Float, move |rows| Ok(body(&numbers(rows, 0))));
    let of_pairs = |body: fn(&[f64], &[f64]) -> f64| {
        Reducer::new([Float, Float], Float, move |rows| {
            let rows = complete(rows);
            Ok(body(&numbers(&rows, 0), &numbers(&rows, 1)))
        })
    };
    let pick = |pick: for<'a> fn(&GroupValues<'a>) -> Option<&'a [Datum]>| {
        Reducer::new([first.clone()], first.clone(), move |rows| Ok(pick(rows).map(|row| row[0].clone())))
    };
    let pick_by = |wanted: Ordering| {
        Reducer::new([first.clone(), type_of(arguments, 1)], first.clone(), move |rows| {
            let rows = complete(rows).into_iter();
            let best = rows.reduce(|best, next| if next[1].compare(&best[1]) == wanted { next } else { best });
            Ok(best.map(|row| row[0].clone()))
        })
    };
    Some(match name {
        "count" => Reducer::new([first], Int, |rows| Ok(complete(rows).len())),
        "first" | "first_value" => pick(|rows| rows.first().copied()),
        "last" | "last_value" => pick(|rows| rows.last().copied()),
        "any_value" => pick(|rows| complete(rows).first().copied()),
        "mode" => pick(commonest),
        "arg_min" | "min_by" => pick_by(Ordering::Less),
        "arg_max" | "max_by" => pick_by(Ordering::Greater),
        "array_agg" | "list" => Reducer::new([first.clone()], Type::list(first), |rows| {
            Ok(Datum::from_iter(rows.iter().map(|row| row[0].clone())))
        }),
        "string_agg" | "listagg" | "group_concat" => Reducer::new(vec![Text; arguments.len().clamp(1, 2)], Text, join),
        "median" => of_numbers(|numbers| interpolated(numbers, 0.5)),
        "quantile_cont" => quantile(interpolated),
        "quantile_disc" => quantile(|numbers, share| {
            let rank = (share * numbers.len() as f64).ceil() as usize;
            sorted(numbers).get(rank.saturating_sub(1)).copied().unwrap_or(f64::NAN)
        }),
        "var" | "variance" | "var_samp" => of_numbers(|x| covariance(x, x, 1)),
        "var_pop" => of_numbers(|x| covariance(x, x, 0)),
        "stdev" | "stddev" | "stdev_samp" | "stddev_samp" => of_numbers(|x| covariance(x, x, 1).sqrt()),
        "stddev_pop" => of_numbers(|x| covariance(x, x, 0).sqrt()),
        "covar" | "covar_samp" => of_pairs(|x, y| covariance(x, y, 1)),
        "covar_pop" => of_pairs(|x, y| covariance(x, y, 0)),
        "corr" => of_pairs(|x, y| covariance(x, y, 0) / (covariance(x, x, 0) * covariance(y, y, 0)).sqrt()),
        _ => return None,
    })
}

/// The rows without a null.
fn complete<'a>(rows: &GroupValues<'a>) -> Vec<&'a [Datum]> {
    rows.iter().copied().filter(|row| !row.iter().any(Datum::is_null)).collect()
}

fn numbers(rows: &GroupValues, column: usize) -> Vec<f64> {
    rows.iter().filter(|row| !row[column].is_null()).map(|row| row[column].float()).collect()
}

/// The first of each set of equal things, in the order in which they came.
pub(super) fn distinct<T>(things: &[T], compare: impl Fn(&T, &T) -> Ordering) -> Vec<&T> {
    let mut firsts: Vec<_> = things.iter().enumerate().collect();
    firsts.sort_by(|a, b| compare(a.1, b.1));
    firsts.dedup_by(|a, b| compare(a.1, b.1).is_eq());
    firsts.sort_by_key(|&(place, _)| place);
    firsts.into_iter().map(|(_, thing)| thing).collect()
}

/// A row with the commonest value; of several such values, the least.
fn commonest<'a>(rows: &GroupValues<'a>) -> Option<&'a [Datum]> {
    let mut rows = complete(rows);
    rows.sort_by(|a, b| b[0].compare(&a[0]));
    rows.chunk_by(|a, b| a == b).max_by_key(|alike| alike.len()).map(|alike| alike[0])
}

fn join(rows: &GroupValues) -> Computed<Option<String>> {
    let rows = complete(rows);
    let values: Vec<_> = rows.iter().map(|row| row[0].clone()).collect();
    rows.first().map(|row| joined(&values, row.get(1).map_or(",", Datum::text))).transpose()
}

fn quantile(at: fn(&[f64], f64) -> f64) -> Reducer {
    Reducer::new([Float, Float], Float, move |rows| match rows.first().map(|row| row[1].float()) {
        Some(share @ 0.0..=1.0) => Ok(at(&numbers(rows, 0), share)),
        Some(share) => Err(format!("a quantile is from 0 to 1, not {share}")),
        None => Ok(f64::NAN),
    })
}

fn sorted(numbers: &[f64]) -> Vec<f64> {
    let mut sorted = numbers.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted
}

fn interpolated(numbers: &[f64], share: f64) -> f64 {
    let (sorted, place) = (sorted(numbers), share * numbers.len().saturating_sub(1) as f64);
    match (sorted.get(place.floor() as usize), sorted.get(place.ceil() as usize)) {
        (Some(low), Some(high)) if low == high => *low,
        (Some(low), Some(high)) => low + (high - low) * place.fract(),
        _ => f64::NAN,
    }
}

pub(super) fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len() as f64
}

/// `spent` is 1 for a sample and 0 for a whole population.
fn covariance(x: &[f64], y: &[f64], spent: usize) -> f64 {
    // Measured from its first value, a constant column has no spread at all, whatever the rounding.
    let deviations = |values: &[f64]| {
        let shifted: Vec<_> = values.iter().map(|value| value - values[0]).collect();
        let mean = mean(&shifted);
        shifted.into_iter().map(move |value| value - mean)
    };
    deviations(x).zip(deviations(y)).map(|(x, y)| x * y).sum::<f64>() / x.len().saturating_sub(spent) as f64
}
