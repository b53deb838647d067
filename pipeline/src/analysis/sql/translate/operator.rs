//! Arithmetic, logic and the operators on text.

use sqlparser::ast::{BinaryOperator, Expr, UnaryOperator};

use super::comparison::symbol;
use super::expression::interval_text;
use super::term::LITERAL;
use super::{Term, Translated, Translator, unsupported};
use crate::analysis::sql::datum::Datum;
use crate::analysis::sql::functions::add_months;
use crate::analysis::sql::parse::DISTINCT_FROM;
use crate::analysis::sql::temporal::{DAY_US, parse_months};
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

impl<'q> Translator<'q> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: &'q Expr) -> Translated {
        let sign = match operator {
            UnaryOperator::Not => return Ok(self.condition(operand)?.negated_if(true)),
            UnaryOperator::Plus => 1,
            UnaryOperator::Minus => -1,
            _ => return Err(unsupported(operator)),
        };
        let term = self.expression(operand)?;
        let of = if term.of == Type::Interval { Type::Interval } else { term.of.as_number() };
        let term = self.widen(&term, &of, &operator.to_string())?;
        Ok(match term.constant {
            Some(Datum::Int(whole)) if whole != i64::MIN => Term::literal(sign * whole, of),
            Some(Datum::Float(number)) => Term::literal(sign as f64 * number, of),
            _ => Term::new(format!("(0 {operator} {})", term.sql), of, LITERAL),
        })
    }

    pub(super) fn binary(&mut self, left: &'q Expr, operator: &BinaryOperator, right: &'q Expr) -> Translated {
        use BinaryOperator::*;
        match (operator, right) {
            (And | Or, _) => {
                let (a, b) = (self.condition(left)?, self.condition(right)?);
                return Ok(a.giving(format!("({} {operator} {})", a.sql, b.sql), Type::Bool));
            }
            (PGLikeMatch | PGNotLikeMatch | PGILikeMatch | PGNotILikeMatch, _) => {
                let term = self.like(left, right, None, matches!(operator, PGLikeMatch | PGNotLikeMatch))?;
                return Ok(term.negated_if(matches!(operator, PGNotLikeMatch | PGNotILikeMatch)));
            }
            (Plus | Minus, Expr::Interval(interval)) => {
                if let Some(length @ (1.., _)) = parse_months(&interval_text(interval)?) {
                    return self.shift_by_months(left, operator, length);
                }
            }
            _ => {}
        }
        let (a, b) = (self.expression(left)?, self.expression(right)?);
        match operator {
            _ if let Some(symbol) = symbol(operator) => self.compare(&a, symbol, &b),
            PGCustomBinaryOperator(name) if *name == [DISTINCT_FROM] => self.compare(&a, "IS NOT", &b),
            Plus if a.of == Type::Text && b.of == Type::Text => self.concatenate(&a, &b),
            StringConcat => self.concatenate(&a, &b),
            Plus | Minus if a.of.is_temporal() || b.of.is_temporal() => self.time_arithmetic(&a, operator, &b),
            Plus | Minus | Multiply => {
                let of = if a.of == Type::Float { Type::Float } else { b.of.as_number() };
                let [x, y] = [&a, &b].map(|term| self.widen(term, &term.of.as_number(), &operator.to_string()));
                Ok(a.giving(format!("({} {operator} {})", x?.sql, y?.sql), of))
            }
            Divide => self.call("/", &[a, b]),
            DuckIntegerDivide => self.call("div", &[a, b]),
            Modulo => self.call("mod", &[a, b]),
            BitwiseAnd | BitwiseOr if a.of == Type::Bool && b.of == Type::Bool => {
                let word = if *operator == BitwiseAnd { "AND" } else { "OR" };
                Ok(a.giving(format!("({} {word} {})", a.sql, b.sql), Type::Bool))
            }
            BitwiseAnd => self.call("bit_and", &[a, b]),
            BitwiseOr => self.call("bit_or", &[a, b]),
            Xor => self.call("xor", &[a, b]),
            PGStartsWith => self.call("starts_with", &[a, b]),
            PGRegexMatch | PGRegexNotMatch => {
                Ok(self.call("regexp_like", &[a, b])?.negated_if(*operator == PGRegexNotMatch))
            }
            PGRegexIMatch | PGRegexNotIMatch => {
                Ok(self.call("regexp_like", &[a, b, Term::text("i")])?.negated_if(*operator == PGRegexNotIMatch))
            }
            BitwiseXor => Err(unsupported(operator).help("write pow(a, b) for a power, or xor(a, b)")),
            _ => Err(unsupported(operator)),
        }
    }

    pub(super) fn like(
        &mut self,
        text: &'q Expr,
        pattern: &'q Expr,
        escape: Option<Term>,
        minds_case: bool,
    ) -> Translated {
        let sides = self.each([text, pattern], |this, side| {
            let side = this.expression(side).and_then(|side| this.widen(&side, &Type::Text, "LIKE"))?;
            if minds_case { Ok(side) } else { this.call("lower", &[side]) }
        })?;
        let escape = escape.map(|escape| format!(" ESCAPE {}", escape.sql)).unwrap_or_default();
        Ok(sides[0].giving(format!("({} LIKE {}{escape})", sides[0].sql, sides[1].sql), Type::Bool))
    }

    fn concatenate(&mut self, a: &Term, b: &Term) -> Translated {
        let (x, y) = (self.convert(a, &Type::Text)?, self.convert(b, &Type::Text)?);
        Ok(a.giving(format!("({} || {})", x.sql, y.sql), Type::Text))
    }

    /// Sums and differences of dates, times and intervals, which are all done in microseconds.
    fn time_arithmetic(&mut self, a: &Term, operator: &BinaryOperator, b: &Term) -> Translated {
        let is_difference = *operator == BinaryOperator::Minus;
        let (left, right, result) = match (&a.of, &b.of) {
            (Type::Interval, Type::Interval) => (Type::Interval, Type::Interval, Type::Interval),
            (Type::Date | Type::Timestamp, Type::Interval) => (Type::Timestamp, Type::Interval, Type::Timestamp),
            (Type::Time | Type::Clock(_), Type::Interval) => (Type::Time, Type::Interval, Type::Time),
            (Type::Date, Type::Int) => (Type::Date, Type::Int, Type::Date),
            (Type::Time, Type::Time) if is_difference => (Type::Time, Type::Time, Type::Interval),
            (Type::Date | Type::Timestamp, Type::Date | Type::Timestamp) if is_difference => {
                (Type::Timestamp, Type::Timestamp, Type::Interval)
            }
            (x, y) => {
                return Err(Problem::error(format!(
                    "`{operator}` does not take {x} and {y}{}{}",
                    x.advice(),
                    y.advice()
                )));
            }
        };
        let sql = format!("({} {operator} {})", self.convert(a, &left)?.sql, self.convert(b, &right)?.sql);
        let sql = if result == Type::Time { format!("(({sql} % {DAY_US} + {DAY_US}) % {DAY_US})") } else { sql };
        let term = a.giving(sql, result);
        if a.of == Type::Date && b.of == Type::Interval { self.convert(&term, &Type::Date) } else { Ok(term) }
    }

    fn shift_by_months(
        &mut self,
        moment: &'q Expr,
        operator: &BinaryOperator,
        (months, rest): (i64, i64),
    ) -> Translated {
        let moment = self.expression(moment)?;
        let months = Term::literal(if *operator == BinaryOperator::Minus { -months } else { months }, Type::Int);
        let shifted = self.apply("INTERVAL", add_months(), &[moment.clone(), months])?;
        let shifted = self.time_arithmetic(&shifted, operator, &Term::literal(rest, Type::Interval))?;
        self.convert(&shifted, &moment.of)
    }
}
