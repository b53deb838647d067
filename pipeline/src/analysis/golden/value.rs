//! Claims whose computed value is an SQL query.

use serde_json::Value;

use super::finding::{ClaimFinding, ClaimVerdict};
use crate::analysis::sql::{Database, Query};
use crate::common::answer::plain;
use crate::common::problem::Problem;
use crate::common::time::clock;
use crate::tables::rounded;

/// Differences are compared to this many decimals, past the dust of arithmetic.
const COMPARED_DECIMALS: i32 = 9;
const SHOWN_DECIMALS: i32 = 4;

pub(super) struct ValueTest {
    pub printed: Expected,
    /// What the computed value is known to be, where the source is in conflict.
    pub pinned: Option<Expected>,
    /// In the value's unit; in seconds for a clock time.
    pub tolerance: f64,
    pub unit: Option<String>,
    pub sql: String,
    pub query: Query,
    /// The number behind a claim that is true or false.
    pub measure: Option<Query>,
}

pub(super) enum Expected {
    Number(f64),
    Clock(i64),
    Text(String),
    Truth(bool),
}

impl Expected {
    pub fn read(value: &toml::Value) -> Result<Self, Problem> {
        Ok(match value {
            toml::Value::Integer(number) => Self::Number(*number as f64),
            toml::Value::Float(number) if number.is_finite() => Self::Number(*number),
            toml::Value::Boolean(truth) => Self::Truth(*truth),
            toml::Value::String(text) => match clock::parse(text) {
                Ok(seconds) if text.contains(':') => Self::Clock(seconds),
                _ => Self::Text(text.clone()),
            },
            _ => {
                return Err(Problem::error("a claimed value is a number, a time in quotes, text, true or false"));
            }
        })
    }

    fn matches(&self, computed: &Value, tolerance: f64) -> bool {
        match self {
            Self::Number(number) => {
                computed.as_f64().is_some_and(|found| rounded((found - number).abs(), COMPARED_DECIMALS) <= tolerance)
            }
            Self::Clock(time) => {
                seconds(computed).is_some_and(|found| clock::difference(found, *time).abs() as f64 <= tolerance)
            }
            Self::Text(text) => computed.as_str() == Some(text),
            Self::Truth(truth) => computed.as_bool() == Some(*truth),
        }
    }

    /// Half of the last digit of a number: a pin holds as closely as it is written.
    fn precision(&self) -> f64 {
        let Self::Number(number) = self else {
            return 0.0;
        };
        let decimals = number.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len());
        0.5 / 10_f64.powi(decimals as i32)
    }

    fn to_value(&self) -> Value {
        match self {
            Self::Number(number) => (*number).into(),
            Self::Clock(time) => clock::format(*time).into(),
            Self::Text(text) => text.as_str().into(),
            Self::Truth(truth) => (*truth).into(),
        }
    }
}

/// A time from either an `_s` column or the clock column beside it.
fn seconds(computed: &Value) -> Option<i64> {
    let from_clock = || clock::parse(computed.as_str()?).ok();
    computed.as_f64().map(|seconds| seconds.round() as i32 as i64).or_else(from_clock)
}

impl ValueTest {
    pub fn judge(&self, database: &mut Database) -> ClaimFinding {
        let finding = ClaimFinding {
            printed: Some(self.show(&self.printed.to_value())),
            tolerance: Some(match self.printed {
                _ if self.tolerance == 0.0 => "exact".into(),
                Expected::Clock(_) => format!("{} s", self.tolerance),
                _ => self.show(&self.tolerance.into()),
            }),
            ..ClaimFinding::default()
        };
        let computed = match database.single_value(&self.query) {
            Ok(Value::Null) => {
                return ClaimFinding { why: Some("The query gave no value.".into()), ..finding };
            }
            Ok(computed) => computed,
            Err(Problem { cause, .. }) => {
                return ClaimFinding { why: Some(format!("Not computed: {cause}.")), ..finding };
            }
        };
        let (verdict, why) = match (self.printed.matches(&computed, self.tolerance), &self.pinned) {
            (true, None) => (ClaimVerdict::Reproduced, None),
            (false, None) => (ClaimVerdict::Failed, None),
            (true, Some(_)) => (ClaimVerdict::Failed, Some("The two agree, yet the claim pins a conflict.".into())),
            (false, Some(pin)) if pin.matches(&computed, pin.precision()) => (ClaimVerdict::SourceConflict, None),
            (false, Some(pin)) => (
                ClaimVerdict::Failed,
                Some(format!("The computed value was pinned at {}.", self.show(&pin.to_value()))),
            ),
        };
        let moment_s = computed.as_i64().filter(|_| matches!(self.printed, Expected::Clock(_)));
        ClaimFinding { verdict, why, moment_s, computed: Some(self.show(&self.trimmed(computed))), ..finding }
    }

    /// The claim as a number: its measure, or else its value. A time counts from the printed one.
    pub fn number(&self, database: &mut Database) -> Option<f64> {
        let computed = database.single_value(self.measure.as_ref().unwrap_or(&self.query)).ok()?;
        match (&self.measure, &self.printed) {
            (Some(_), _) => computed.as_f64().map(|number| rounded(number, 1)),
            (None, Expected::Clock(time)) => Some(clock::difference(seconds(&computed)?, *time) as f64),
            (None, _) => self.trimmed(computed).as_f64(),
        }
    }

    pub fn unit_of_number(&self) -> String {
        match (&self.measure, &self.printed) {
            (None, Expected::Clock(time)) => format!("s after {}", clock::format(*time)),
            _ => self.unit.clone().unwrap_or_default(),
        }
    }

    /// A computed number without the digits that lie far below its tolerance.
    fn trimmed(&self, value: Value) -> Value {
        let decimals = (1.0 - self.tolerance.log10().floor()).clamp(0.0, SHOWN_DECIMALS.into()) as i32;
        value.as_f64().filter(|_| value.is_f64()).map_or(value, |number| rounded(number, decimals).into())
    }

    fn show(&self, value: &Value) -> String {
        match (&self.printed, seconds(value), value.as_f64(), &self.unit) {
            (Expected::Clock(_), Some(time), ..) => clock::format(time),
            (.., Some(number), Some(unit)) => format!("{} {unit}", rounded(number, SHOWN_DECIMALS)),
            (.., Some(number), None) => rounded(number, SHOWN_DECIMALS).to_string(),
            _ => plain(value),
        }
    }
}
