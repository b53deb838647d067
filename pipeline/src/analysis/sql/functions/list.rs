//! Functions of lists.

use std::cmp::Ordering;

use super::aggregate::{distinct, mean};
use super::text::joined;
use super::{Argument, Scalar, place, type_of};
use crate::analysis::sql::datum::{Computed, Datum, OVERFLOW};
use crate::analysis::sql::types::Type::{self, Bool, Float, Int, Text};

pub(super) fn find(name: &str, arguments: &[Argument]) -> Option<Scalar> {
    let element = type_of(arguments, 0).element().cloned().unwrap_or(Text);
    let list = Type::list(element.clone());
    let extreme =
        |wanted: Ordering| Scalar::new([list.clone()], element.clone(), move |x| Ok(furthest(x[0].items(), wanted)));
    Some(match name {
        "array_length" => Scalar::new([list], Int, |x| Ok(x[0].items().len())),
        "array_get" => Scalar::new([list, Int], element, |x| {
            Ok(place(x[1].int()?, x[0].items().len()).map(|at| x[0].items()[at].clone()))
        }),
        "array_contains" => {
            let sought = element.common(&type_of(arguments, 1)).unwrap_or(element);
            Scalar::seeing_nulls([Type::list(sought.clone()), sought], Bool, |x| {
                Ok((!x[0].is_null()).then(|| x[0].items().contains(&x[1])))
            })
            .casting()
        }
        "array_lower" => extreme(Ordering::Less),
        "array_upper" => extreme(Ordering::Greater),
        "array_reverse" => {
            Scalar::new([list.clone()], list, |x| Ok(Datum::from_iter(x[0].items().iter().rev().cloned())))
        }
        "array_unique" => Scalar::new([list.clone()], list, |x| {
            Ok(Datum::from_iter(distinct(x[0].items(), Datum::compare).into_iter().cloned()))
        }),
        "array_mean" => Scalar::new([Type::list(Float)], Float, |x| Ok(mean(&numbers(&x[0])))),
        "array_sum" if element == Float => Scalar::new([list], Float, |x| Ok(numbers(&x[0]).iter().sum::<f64>() + 0.0)),
        "array_sum" => Scalar::new([Type::list(Int)], Int, |x| whole_sum(x[0].items())),
        "array_to_string" => Scalar::new([Type::list(Text), Text, Text], Text, |x| {
            let stand_in = x.get(2).filter(|text| !text.text().is_empty()).unwrap_or(&Datum::Null);
            let filled = x[0].items().iter().map(|item| if item.is_null() { stand_in } else { item }.clone());
            joined(&filled.collect::<Vec<_>>(), x[1].text())
        })
        .optional(1)
        .casting(),
        "greatest" | "least" => {
            let wanted = if name == "least" { Ordering::Less } else { Ordering::Greater };
            let of = arguments.iter().fold(Type::Null, |of, next| of.common(&next.of).unwrap_or(of));
            Scalar::seeing_nulls(vec![of.clone(); arguments.len().max(1)], of, move |x| Ok(furthest(x, wanted)))
        }
        _ => return None,
    })
}

/// The least or the greatest of the values that are not null.
fn furthest(values: &[Datum], wanted: Ordering) -> Option<Datum> {
    let known = values.iter().filter(|value| !value.is_null());
    known.reduce(|best, next| if next.compare(best) == wanted { next } else { best }).cloned()
}

fn numbers(list: &Datum) -> Vec<f64> {
    list.items().iter().filter(|item| !item.is_null()).map(Datum::float).collect()
}

fn whole_sum(items: &[Datum]) -> Computed<i64> {
    let mut known = items.iter().filter(|item| !item.is_null());
    known.try_fold(0_i64, |sum, item| sum.checked_add(item.int()?).ok_or(OVERFLOW.into()))
}
