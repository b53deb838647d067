//! Casts, written and implied.

use sqlparser::ast::{ArrayElemTypeDef, DataType, ExactNumberInfo};

use super::{Term, Translated, Translator, commas, unsupported};
use crate::analysis::sql::cast::{cast, changes_nothing};
use crate::analysis::sql::datum::Datum;
use crate::analysis::sql::functions::Scalar;
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

pub(super) fn common_type<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Translated<Type> {
    terms.into_iter().try_fold(Type::Null, |of, term| of.common(&term.of).map_err(Problem::error))
}

impl Translator<'_> {
    /// Casts a term. A value that cannot be cast stops the query; a literal does so at once.
    pub(super) fn convert(&mut self, term: &Term, to: &Type) -> Translated {
        let (from, to) = (term.of.clone(), to.clone());
        if changes_nothing(&from, &to) {
            return Ok(Term { of: to, ..term.clone() });
        }
        if let Some(constant) = &term.constant {
            return Ok(Term::literal(cast(constant, &from, &to).map_err(Problem::error)?, to).named(&term.name));
        }
        match (&from, &to) {
            (Type::Bool | Type::Int, Type::Float) => Ok(term.giving(format!("({} + 0.0)", term.sql), to)),
            (Type::Clock(_), Type::Bool | Type::Int | Type::Float) => {
                Err(Problem::error(format!("`{}` is {from}, not {to}{}", term.name, from.advice())))
            }
            _ => {
                let function = Scalar::new([from.clone()], to.clone(), move |x| cast(&x[0], &from, &to));
                self.apply("cast", function, std::slice::from_ref(term))
            }
        }
    }

    /// `CAST`, or with `is_lenient` `TRY_CAST`, which gives null for a value that cannot be cast.
    pub(super) fn cast_to(&mut self, term: Term, written: &DataType, is_lenient: bool) -> Translated {
        let (from, to) = (term.of.clone(), type_named(written)?);
        let cast = if is_lenient {
            let function = Scalar::new([from.clone()], to.clone(), move |x| Ok(cast(&x[0], &from, &to).ok()));
            self.apply("try_cast", function, &[term])?
        } else {
            self.convert(&term, &to)?
        };
        let (DataType::Decimal(size) | DataType::Dec(size) | DataType::Numeric(size)) = written else {
            return Ok(cast);
        };
        match size {
            ExactNumberInfo::None => Ok(cast),
            ExactNumberInfo::Precision(_) => self.call("round", &[cast]),
            ExactNumberInfo::PrecisionAndScale(_, scale) => {
                self.call("round", &[cast, Term::literal(*scale, Type::Int)])
            }
        }
    }

    /// The terms, all cast to one type.
    pub(super) fn alike(&mut self, terms: &[Term]) -> Translated<Vec<Term>> {
        let of = common_type(terms)?;
        self.each(terms, |this, term| this.convert(term, &of))
    }

    pub(super) fn coalesce(&mut self, terms: &[Term]) -> Translated {
        let terms = self.alike(terms)?;
        let first = terms.first().ok_or_else(|| unsupported("coalesce()"))?;
        Ok(first.giving(format!("coalesce({}, NULL)", commas(terms.iter().map(|term| &term.sql))), first.of.clone()))
    }

    /// An argument of a function or an operator, in the type that it takes.
    pub(super) fn widen(&mut self, term: &Term, wanted: &Type, taker: &str) -> Translated {
        let is_spelled_out = matches!(term.constant, Some(Datum::Text(_))) && wanted.is_temporal();
        if term.of.widens_to(wanted) || is_spelled_out {
            return self.convert(term, wanted);
        }
        let what = if term.constant.is_some() { &term.sql } else { &term.name };
        let problem =
            Problem::error(format!("`{taker}` takes {wanted}, and `{what}` is {}{}", term.of, term.of.advice()));
        Err(if term.of.is_clock() { problem } else { problem.help("CAST(… AS type) turns one type into another") })
    }
}

fn type_named(written: &DataType) -> Translated<Type> {
    if let DataType::Array(ArrayElemTypeDef::SquareBracket(element, _) | ArrayElemTypeDef::AngleBracket(element)) =
        written
    {
        return type_named(element).map(Type::list);
    }
    let spelled = written.to_string().to_lowercase();
    let first_word = spelled.split([' ', '(']).next().unwrap_or_default();
    Ok(match first_word.trim_end_matches(|letter: char| letter.is_ascii_digit()) {
        _ if spelled.contains("zone") && !spelled.contains("without") => return Err(unsupported(written)),
        "bool" | "boolean" => Type::Bool,
        "int" | "integer" | "tinyint" | "smallint" | "mediumint" | "bigint" | "hugeint" | "signed" => Type::Int,
        "uint" | "uinteger" | "utinyint" | "usmallint" | "ubigint" | "uhugeint" | "unsigned" => Type::Int,
        "double" | "float" | "real" | "decimal" | "dec" | "numeric" => Type::Float,
        "text" | "varchar" | "char" | "character" | "string" | "clob" | "uuid" => Type::Text,
        "date" => Type::Date,
        "time" => Type::Time,
        "timestamp" | "datetime" => Type::Timestamp,
        "interval" => Type::Interval,
        _ => return Err(unsupported(written)),
    })
}
