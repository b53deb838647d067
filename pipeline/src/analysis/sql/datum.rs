//! One value, as it passes between SQLite and Rust.

use std::cmp::Ordering;

use rusqlite::types::{Value as Stored, ValueRef};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::temporal;
use super::types::Type;
use crate::common::time::clock;

/// A value, or why a query cannot go on.
pub(super) type Computed<T = Datum> = Result<T, String>;

pub(super) const OVERFLOW: &str = "a whole number grew past 64 bits; multiply by 1.0 first";

/// A value without its [`Type`]. `Int` also holds booleans, clock times in seconds, dates in days
/// since 1970, and the other temporal types in microseconds. SQLite keeps a list as a blob of JSON.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Datum {
    Null,
    Int(i64),
    Float(f64),
    Text(String),
    List(Vec<Datum>),
}

impl Datum {
    pub fn read(stored: ValueRef) -> Self {
        match stored {
            ValueRef::Null => Self::Null,
            ValueRef::Integer(whole) => Self::Int(whole),
            ValueRef::Real(number) => Self::Float(number),
            ValueRef::Text(bytes) => Self::Text(String::from_utf8_lossy(bytes).into_owned()),
            ValueRef::Blob(json) => serde_json::from_slice(json).expect("every blob was written by `store`"),
        }
    }

    pub fn store(self) -> Stored {
        match self {
            Self::Null => Stored::Null,
            Self::Int(whole) => Stored::Integer(whole),
            Self::Float(number) => Stored::Real(number),
            Self::Text(text) => Stored::Text(text),
            Self::List(_) => Stored::Blob(serde_json::to_vec(&self).expect("a list has no keys")),
        }
    }

    pub fn is_null(&self) -> bool {
        *self == Self::Null
    }

    /// A value whose type is stored as an integer. SQLite turns one that overflows into a float.
    pub fn int(&self) -> Computed<i64> {
        if let Self::Int(whole) = self { Ok(*whole) } else { Err(OVERFLOW.into()) }
    }

    pub fn float(&self) -> f64 {
        match self {
            Self::Int(whole) => *whole as f64,
            Self::Float(number) => *number,
            _ => f64::NAN,
        }
    }

    pub fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    /// Roughly how much memory it takes.
    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.text().len() + self.items().iter().map(Self::bytes).sum::<usize>()
    }

    /// The order of two values of one type, with nulls last.
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Null, _) | (_, Self::Null) => self.is_null().cmp(&other.is_null()),
            (Self::Int(a), Self::Int(b)) => a.cmp(b),
            (Self::Text(a), Self::Text(b)) => a.cmp(b),
            (Self::List(a), Self::List(b)) => {
                a.iter().zip(b).map(|(a, b)| a.compare(b)).find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
            }
            // Adding zero turns -0 into 0.
            _ => (self.float() + 0.0).total_cmp(&(other.float() + 0.0)),
        }
    }

    /// The value as an answer holds it.
    pub fn to_json(&self, of: &Type) -> Computed<Value> {
        Ok(match (self, of) {
            (Self::Null, _) | (_, Type::Null) => Value::Null,
            (_, Type::Bool) => (self.int()? != 0).into(),
            (_, Type::Int) => self.int()?.into(),
            (_, Type::Float) => self.float().into(),
            (_, Type::Text) => self.text().into(),
            (_, Type::Clock(_)) => clock::format(self.int()?).into(),
            (_, Type::List(element)) => {
                self.items().iter().map(|item| item.to_json(element)).collect::<Computed<_>>()?
            }
            (_, Type::Date | Type::Time | Type::Timestamp | Type::Interval) => temporal::show(self.int()?, of)?.into(),
        })
    }
}

impl From<bool> for Datum {
    fn from(truth: bool) -> Self {
        Self::Int(truth.into())
    }
}

impl From<i64> for Datum {
    fn from(whole: i64) -> Self {
        Self::Int(whole)
    }
}

impl From<usize> for Datum {
    fn from(count: usize) -> Self {
        Self::Int(count as i64)
    }
}

impl From<f64> for Datum {
    fn from(number: f64) -> Self {
        if number.is_nan() { Self::Null } else { Self::Float(number) }
    }
}

impl From<String> for Datum {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Datum {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl<T: Into<Datum>> From<Option<T>> for Datum {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl<T: Into<Datum>> FromIterator<T> for Datum {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
