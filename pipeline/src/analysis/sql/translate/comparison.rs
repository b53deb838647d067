//! Comparisons, `BETWEEN`, `IN`, `ANY` and `ALL`. SQLite would put any number before any text,
//! so the two sides are first brought to one type.

use std::cmp::Ordering;

use sqlparser::ast::{self, BinaryOperator, Expr};

use super::{Term, Translated, Translator, commas, unsupported};
use crate::analysis::sql::cast::cast;
use crate::analysis::sql::datum::Datum;
use crate::analysis::sql::functions::{Scalar, aggregate};
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

/// SQLite's spelling of a comparison.
pub(super) fn symbol(operator: &BinaryOperator) -> Option<&'static str> {
    Some(match operator {
        BinaryOperator::Eq => "=",
        BinaryOperator::NotEq => "<>",
        BinaryOperator::Lt => "<",
        BinaryOperator::LtEq => "<=",
        BinaryOperator::Gt => ">",
        BinaryOperator::GtEq => ">=",
        BinaryOperator::Spaceship => "IS",
        _ => return None,
    })
}

fn asks_for_order(symbol: &str) -> bool {
    matches!(symbol, "<" | "<=" | ">" | ">=")
}

impl<'q> Translator<'q> {
    pub(super) fn compare(&mut self, a: &Term, symbol: &str, b: &Term) -> Translated {
        let (x, y) = self.comparable(a, b, asks_for_order(symbol))?;
        Ok(a.giving(format!("({x} {symbol} {y})"), Type::Bool))
    }

    /// The two sides of a comparison, in a form that SQLite compares rightly.
    fn comparable(&mut self, a: &Term, b: &Term, needs_order: bool) -> Translated<(String, String)> {
        let [x, y] = match (&a.of, &b.of) {
            (Type::List(_), _) | (_, Type::List(_)) if needs_order => {
                return Err(Problem::error("lists have no order"));
            }
            (x, y) if x.is_numeric() && y.is_numeric() => [a.clone(), b.clone()],
            (Type::Clock(_), Type::Clock(_)) if needs_order => return Ok((a.sql.clone(), b.sql.clone())),
            (Type::Null, _) | (_, Type::Null) | (Type::Text, Type::Text) => [a.clone(), b.clone()],
            (_, Type::Text) => self.against_text(a, b, needs_order)?,
            (Type::Text, _) => return self.comparable(b, a, needs_order).map(|(y, x)| (x, y)),
            (x, y) => {
                let of = x.common(y).map_err(|_| {
                    let sides = format!("`{}` is {x} and `{}` is {y}", a.name, b.name);
                    Problem::error(format!("{sides}, which cannot be compared{}{}", x.advice(), y.advice()))
                })?;
                [self.convert(a, &of)?, self.convert(b, &of)?]
            }
        };
        Ok((x.identity(), y.identity()))
    }

    /// Reads text as the type of the other side. Text that is not of that type equals nothing, so
    /// `train = 332` is false for `WC-1`; but it has no place in an order, and stops the query.
    fn against_text(&mut self, other: &Term, text: &Term, needs_order: bool) -> Translated<[Term; 2]> {
        let of = if other.of == Type::Int { Type::Float } else { other.of.clone() };
        if needs_order || text.constant.as_ref().is_some_and(|text| !of.is_clock() || !text.text().is_empty()) {
            return Ok([other.clone(), self.convert(text, &of)?]);
        }
        if of.is_clock() {
            return Ok([self.convert(other, &Type::Text)?, text.clone()]);
        }
        let read =
            Scalar::new([Type::Text], of.clone(), move |x| Ok(cast(&x[0], &Type::Text, &of).unwrap_or(x[0].clone())));
        Ok([other.clone(), self.apply("read or keep", read, std::slice::from_ref(text))?])
    }

    pub(super) fn between(&mut self, value: &'q Expr, low: &'q Expr, high: &'q Expr) -> Translated {
        let (value, low, high) = (self.expression(value)?, self.expression(low)?, self.expression(high)?);
        let (above, below) = (self.compare(&value, ">=", &low)?, self.compare(&value, "<=", &high)?);
        Ok(value.giving(format!("({} AND {})", above.sql, below.sql), Type::Bool))
    }

    pub(super) fn in_list(&mut self, value: &'q Expr, list: &'q [Expr]) -> Translated {
        let value = self.row(value)?;
        // Each spelling of the left side, with the candidates that are compared with it.
        let mut sets: Vec<(String, Vec<String>)> = Vec::new();
        for candidate in list {
            let candidate = self.row(candidate)?;
            let (left, right) = self.comparable_rows(&value, &candidate)?;
            match sets.iter_mut().find(|(known, _)| *known == left) {
                Some((_, candidates)) => candidates.push(format!("({right})")),
                None => sets.push((left, vec![format!("({right})")])),
            }
        }
        let values = if value.len() > 1 { "VALUES " } else { "" };
        let tests: Vec<_> = sets.iter().map(|(left, set)| format!("({left}) IN ({values}{})", commas(set))).collect();
        Ok(value[0].giving(format!("({})", if tests.is_empty() { "0".into() } else { tests.join(" OR ") }), Type::Bool))
    }

    pub(super) fn in_query(&mut self, value: &'q Expr, query: &'q ast::Query) -> Translated {
        let (value, rows) = (self.row(value)?, self.query(query)?);
        let (left, right) = self.comparable_rows(&value, &rows.terms())?;
        Ok(value[0].giving(format!("(({left}) IN (SELECT {right} FROM ({})))", rows.sql), Type::Bool))
    }

    /// One value, or several in brackets.
    fn row(&mut self, row: &'q Expr) -> Translated<Vec<Term>> {
        match row {
            Expr::Tuple(values) if !values.is_empty() => self.expressions(values),
            value => self.expressions([value]),
        }
    }

    fn comparable_rows(&mut self, a: &[Term], b: &[Term]) -> Translated<(String, String)> {
        if a.len() != b.len() {
            return Err(Problem::error(format!("IN has {} columns on its left and {} on its right", a.len(), b.len())));
        }
        let (left, right): (Vec<_>, Vec<_>) =
            self.each(a.iter().zip(b), |this, (a, b)| this.comparable(a, b, false))?.into_iter().unzip();
        Ok((commas(left), commas(right)))
    }

    /// A comparison with `ANY` or with `ALL` of a subquery or a list.
    pub(super) fn quantified(
        &mut self,
        value: &'q Expr,
        operator: &BinaryOperator,
        among: &'q Expr,
        is_all: bool,
    ) -> Translated {
        let symbol = symbol(operator).filter(|&symbol| symbol != "IS").ok_or_else(|| unsupported(operator))?;
        let value = self.expression(value)?;
        let list = match among {
            Expr::Subquery(query) => self.reduced(query, "list", |of| {
                let element = Term::new("", of.clone(), "").argument();
                aggregate("list", &[element]).expect("`list` is an aggregate")
            })?,
            list => self.expression(list)?,
        };
        let element = list.of.element().unwrap_or(&list.of);
        let of = match (&value.of, element) {
            (Type::Clock(_), Type::Clock(_)) if asks_for_order(symbol) => value.of.clone(),
            (Type::Clock(_), _) | (_, Type::Clock(_)) => Type::Time,
            _ => value.of.common(element).map_err(Problem::error)?,
        };
        let holds = move |order: Ordering| symbol.contains(["<", "=", ">"][(order as i8 + 1) as usize]);
        let test = Scalar::seeing_nulls([of.clone(), Type::list(of)], Type::Bool, move |x| {
            let outcomes =
                x[1].items().iter().map(|item| (!x[0].is_null() && !item.is_null()).then(|| holds(x[0].compare(item))));
            // One failure settles ALL, and one success ANY. Short of that, a null leaves it open.
            Ok(match outcomes.clone().any(|outcome| outcome == Some(!is_all)) {
                true => Datum::from(!is_all),
                false if x[1].is_null() || outcomes.clone().any(|outcome| outcome.is_none()) => Datum::Null,
                false => is_all.into(),
            })
        });
        self.apply(&format!("{symbol} {}", if is_all { "ALL" } else { "ANY" }), test, &[value, list])
    }
}
