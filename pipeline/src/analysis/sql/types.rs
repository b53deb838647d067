//! The types of the dialect. SQLite has only numbers and text, so the translator keeps track of them.

use std::fmt;

use polars_core::prelude::DataType;

/// What an expression holds. [`Datum`](super::datum::Datum) says how each is stored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Type {
    /// A bare `NULL`, which goes with any type.
    Null,
    Bool,
    Int,
    Float,
    Text,
    /// A clock column, with the name of the column of seconds that stands in for it.
    Clock(String),
    Date,
    Time,
    Timestamp,
    Interval,
    List(Box<Type>),
}

impl Type {
    pub fn of_column(stored: &DataType) -> Self {
        match stored {
            DataType::Boolean => Self::Bool,
            DataType::Int64 => Self::Int,
            DataType::Float64 => Self::Float,
            _ => Self::Text,
        }
    }

    pub fn list(element: Self) -> Self {
        Self::List(Box::new(element))
    }

    /// The type of a list's elements.
    pub fn element(&self) -> Option<&Self> {
        match self {
            Self::List(element) => Some(element),
            Self::Null => Some(&Self::Null),
            _ => None,
        }
    }

    /// Whether arithmetic takes it. A boolean counts as 0 or 1.
    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Null | Self::Bool | Self::Int | Self::Float)
    }

    pub fn is_clock(&self) -> bool {
        matches!(self, Self::Clock(_))
    }

    pub fn is_temporal(&self) -> bool {
        matches!(self, Self::Date | Self::Time | Self::Timestamp | Self::Interval)
    }

    /// The type in which arithmetic on this one is done.
    pub fn as_number(&self) -> Self {
        if *self == Self::Float { Self::Float } else { Self::Int }
    }

    /// Whether a value turns into `wanted` without a cast being written.
    pub fn widens_to(&self, wanted: &Self) -> bool {
        match (self, wanted) {
            (Self::List(from), Self::List(to)) => from.widens_to(to),
            (Self::Null, _)
            | (Self::Bool, Self::Int | Self::Float)
            | (Self::Int, Self::Float)
            | (Self::Clock(_), Self::Clock(_) | Self::Text | Self::Time)
            | (Self::Date, Self::Timestamp) => true,
            _ => self == wanted,
        }
    }

    /// The type of a column that holds values of both types, as in `CASE` and `UNION`.
    pub fn common(&self, other: &Self) -> Result<Self, String> {
        match (self, other) {
            _ if other.widens_to(self) => Ok(self.clone()),
            _ if self.widens_to(other) => Ok(other.clone()),
            (Self::Text, mixed) | (mixed, Self::Text) if mixed.element().is_none() => Ok(Self::Text),
            _ => Err(format!("{self} and {other} cannot share a column{}{}", self.advice(), other.advice())),
        }
    }

    /// What to add to a message that refuses this type.
    pub fn advice(&self) -> String {
        match self {
            Self::Clock(seconds) => format!("; `{seconds}` has the same time in seconds after midnight"),
            _ => String::new(),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Null => "NULL",
            Self::Bool => "a boolean",
            Self::Int => "a whole number",
            Self::Float => "a number",
            Self::Text => "text",
            Self::Clock(_) => "a clock time",
            Self::Date => "a DATE",
            Self::Time => "a TIME",
            Self::Timestamp => "a TIMESTAMP",
            Self::Interval => "an INTERVAL",
            Self::List(element) => return write!(f, "a list of ({element})"),
        })
    }
}
