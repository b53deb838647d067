//! A translated expression.

use crate::analysis::sql::datum::Datum;
use crate::analysis::sql::functions::Argument;
use crate::analysis::sql::reach::Origin;
use crate::analysis::sql::types::Type;
use crate::common::time::DAY_S;

/// The heading of a column that is made from no other.
pub(super) const LITERAL: &str = "literal";

#[derive(Clone, Debug)]
pub(super) struct Term {
    /// In SQLite's dialect, and bracketed so that it can stand anywhere.
    pub sql: String,
    pub of: Type,
    /// Its heading unless `AS` gives one: the name of the first column in it.
    pub name: String,
    /// Its value, if it is a literal.
    pub constant: Option<Datum>,
    /// Where it comes from, if it is just a column of a stored table.
    pub origin: Option<Origin>,
}

impl Term {
    pub fn new(sql: impl Into<String>, of: Type, name: &str) -> Self {
        Self { sql: sql.into(), of, name: name.into(), constant: None, origin: None }
    }

    pub fn literal(value: impl Into<Datum>, of: Type) -> Self {
        let value = value.into();
        let hex = |bytes: &[u8]| bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>();
        let sql = match &value {
            Datum::Null => "NULL".into(),
            Datum::Int(whole) => format!("({whole})"),
            Datum::Float(number) if number.is_infinite() => format!("({:?}e999)", number.signum()),
            Datum::Float(number) => format!("({number:?})"),
            Datum::Text(text) if text.contains('\0') => format!("CAST(x'{}' AS TEXT)", hex(text.as_bytes())),
            Datum::Text(text) => format!("'{}'", text.replace('\'', "''")),
            Datum::List(_) => format!("x'{}'", hex(&serde_json::to_vec(&value).expect("a list has no keys"))),
        };
        Self { constant: Some(value), ..Self::new(sql, of, LITERAL) }
    }

    pub fn text(text: &str) -> Self {
        Self::literal(text, Type::Text)
    }

    /// An expression that is made from this one, and so takes its name.
    pub fn giving(&self, sql: impl Into<String>, of: Type) -> Self {
        Self::new(sql, of, &self.name)
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.into(), ..self }
    }

    pub fn negated_if(self, is_negated: bool) -> Self {
        if is_negated { self.giving(format!("(NOT {})", self.sql), Type::Bool) } else { self }
    }

    /// What tells its values apart. Clock times are the same if they read the same, on whatever day.
    pub fn identity(&self) -> String {
        match self.of {
            Type::Clock(_) => format!("(({} % {DAY_S} + {DAY_S}) % {DAY_S})", self.sql),
            _ => self.sql.clone(),
        }
    }

    pub fn argument(&self) -> Argument {
        Argument { of: self.of.clone(), constant: self.constant.clone() }
    }
}
