//! The functions of the dialect that run in Rust: their names, their types and what they compute.

mod aggregate;
mod list;
mod math;
mod text;
mod time;

use std::sync::Arc;

pub(super) use aggregate::{Reducer, aggregate};
pub(super) use time::add_months;

use super::datum::{Computed, Datum};
use super::types::Type;

pub(super) type ScalarBody = Arc<dyn Fn(&[Datum]) -> Computed + Send + Sync>;

/// What is known of an argument before the query runs.
#[derive(Clone, Debug)]
pub(super) struct Argument {
    pub of: Type,
    /// Its value, if it is a literal.
    pub constant: Option<Datum>,
}

/// A function of one row's values, made for the types of the arguments in one call.
pub(super) struct Scalar {
    pub parameters: Vec<Type>,
    /// How many of the last parameters may be left out.
    pub optional: usize,
    /// Whether arguments of any type are cast to the parameters' types, and not only widened.
    pub casts: bool,
    pub result: Type,
    pub body: ScalarBody,
}

impl Scalar {
    /// A function whose result is null if any argument is.
    pub fn new<T: Into<Datum>>(
        parameters: impl Into<Vec<Type>>,
        result: Type,
        body: impl Fn(&[Datum]) -> Computed<T> + Send + Sync + 'static,
    ) -> Self {
        Self::seeing_nulls(parameters, result, move |values| match values.iter().any(Datum::is_null) {
            true => Ok(Datum::Null),
            false => body(values).map(Into::into),
        })
    }

    pub fn seeing_nulls<T: Into<Datum>>(
        parameters: impl Into<Vec<Type>>,
        result: Type,
        body: impl Fn(&[Datum]) -> Computed<T> + Send + Sync + 'static,
    ) -> Self {
        let body = Arc::new(move |values: &[Datum]| body(values).map(Into::into));
        Self { parameters: parameters.into(), optional: 0, casts: false, result, body }
    }

    fn optional(self, optional: usize) -> Self {
        Self { optional, ..self }
    }

    fn casting(self) -> Self {
        Self { casts: true, ..self }
    }
}

/// The scalar function of this name, which is in lower case.
pub(super) fn scalar(name: &str, arguments: &[Argument]) -> Option<Scalar> {
    [math::find, text::find, list::find, time::find].iter().find_map(|find| find(name, arguments))
}

/// The type of an argument, which a wrong call may lack.
fn type_of(arguments: &[Argument], index: usize) -> Type {
    arguments.get(index).map_or(Type::Null, |argument| argument.of.clone())
}

/// The place of the `index`th of `count` things, counted from 1, or from -1 at the end.
fn place(index: i64, count: usize) -> Option<usize> {
    let steps = usize::try_from(index.unsigned_abs()).ok().filter(|steps| (1..=count).contains(steps))?;
    Some(if index > 0 { steps - 1 } else { count - steps })
}
