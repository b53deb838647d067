//! Sends each kind of expression to its translation, and does the literals and `CASE`.

use sqlparser::ast::{
    self, AccessExpr, CaseWhen, CastKind, CeilFloorKind, DateTimeField, Expr, Subscript, TrimWhereField, Value,
};

use super::term::LITERAL;
use super::{Term, Translated, Translator, shortened, unsupported};
use crate::analysis::sql::datum::Datum;
use crate::analysis::sql::functions::{Reducer, Scalar};
use crate::analysis::sql::limits::{EXPRESSION_DEPTH, EXPRESSIONS, QUERY_BYTES};
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

impl<'q> Translator<'q> {
    pub(super) fn expression(&mut self, expression: &'q Expr) -> Translated {
        let loose = self.scope().grouping.loose.len();
        let term = self.nested(|this| this.by_kind(expression))?;
        let grouping = &mut self.scope().grouping;
        if grouping.keys.contains(&term.sql) {
            grouping.loose.truncate(loose);
        }
        if term.sql.len() > 4 * QUERY_BYTES { Err(too_large()) } else { Ok(term) }
    }

    pub(super) fn expressions(&mut self, expressions: impl IntoIterator<Item = &'q Expr>) -> Translated<Vec<Term>> {
        self.each(expressions, Self::expression)
    }

    /// Goes one level deeper into the query, within the limits.
    pub(super) fn nested<T>(&mut self, translate: impl FnOnce(&mut Self) -> Translated<T>) -> Translated<T> {
        (self.depth, self.expressions) = (self.depth + 1, self.expressions + 1);
        let translated = match (self.depth > EXPRESSION_DEPTH, self.expressions > EXPRESSIONS) {
            (true, _) => {
                Err(Problem::error(format!("the query chains more than the limit of {EXPRESSION_DEPTH} operators")))
            }
            (_, true) => Err(too_large()),
            _ => translate(self),
        };
        self.depth -= 1;
        translated
    }

    /// An expression that must be true or false. A number is true unless it is 0.
    pub(super) fn condition(&mut self, condition: &'q Expr) -> Translated {
        let term = self.expression(condition)?;
        if !term.of.is_numeric() {
            return Err(Problem::error(format!("`{}` is {}, not true or false", shortened(condition), term.of)));
        }
        self.convert(&term, &Type::Bool)
    }

    fn by_kind(&mut self, expression: &'q Expr) -> Translated {
        const WHOLE: CeilFloorKind = CeilFloorKind::DateTimeField(DateTimeField::NoDateTime);
        match expression {
            Expr::Identifier(name) => self.column(name),
            Expr::CompoundIdentifier(parts) if parts.len() == 2 => self.column_of(&parts[0].value, &parts[1].value),
            Expr::Nested(inner) => self.expression(inner),
            Expr::Value(value) => literal(&value.value),
            Expr::TypedString(typed) => self.cast_to(literal(&typed.value.value)?, &typed.data_type, false),
            Expr::Interval(interval) => self.convert(&Term::text(&interval_text(interval)?), &Type::Interval),
            Expr::Array(array) => self.list(&array.elem),
            Expr::Cast { kind, expr, data_type, format: None, .. } => {
                let term = self.expression(expr)?;
                self.cast_to(term, data_type, matches!(kind, CastKind::TryCast | CastKind::SafeCast))
            }
            Expr::UnaryOp { op, expr } => self.unary(*op, expr),
            Expr::BinaryOp { left, op, right } => self.binary(left, op, right),
            Expr::IsNull(inner) | Expr::IsUnknown(inner) => self.is(inner, "NULL"),
            Expr::IsNotNull(inner) | Expr::IsNotUnknown(inner) => self.is(inner, "NOT NULL"),
            Expr::IsTrue(inner) => self.is(inner, "TRUE"),
            Expr::IsNotTrue(inner) => self.is(inner, "NOT TRUE"),
            Expr::IsFalse(inner) => self.is(inner, "FALSE"),
            Expr::IsNotFalse(inner) => self.is(inner, "NOT FALSE"),
            Expr::Between { expr, negated, low, high } => Ok(self.between(expr, low, high)?.negated_if(*negated)),
            Expr::InList { expr, list, negated } => Ok(self.in_list(expr, list)?.negated_if(*negated)),
            Expr::InSubquery { expr, subquery, negated } => Ok(self.in_query(expr, subquery)?.negated_if(*negated)),
            Expr::AnyOp { left, compare_op, right, .. } => self.quantified(left, compare_op, right, false),
            Expr::AllOp { left, compare_op, right } => self.quantified(left, compare_op, right, true),
            Expr::Like { negated, any: false, expr, pattern, escape_char }
            | Expr::ILike { negated, any: false, expr, pattern, escape_char } => {
                let escape = escape_char.as_ref().map(|escape| literal(&escape.value)).transpose()?;
                let minds_case = matches!(expression, Expr::Like { .. });
                Ok(self.like(expr, pattern, escape, minds_case)?.negated_if(*negated))
            }
            Expr::RLike { negated, expr, pattern, .. } => {
                Ok(self.call_on("regexp_like", [&**expr, pattern])?.negated_if(*negated))
            }
            Expr::Case { operand, conditions, else_result, .. } => {
                self.case(operand.as_deref(), conditions, else_result.as_deref())
            }
            Expr::Exists { subquery, negated } => {
                Ok(Term::new(format!("EXISTS ({})", self.query(subquery)?.sql), Type::Bool, LITERAL)
                    .negated_if(*negated))
            }
            Expr::Subquery(query) => self.single_value(query),
            Expr::Function(function) => self.function(function),
            Expr::Ceil { expr, field } if *field == WHOLE => self.call_on("ceil", [&**expr]),
            Expr::Floor { expr, field } if *field == WHOLE => self.call_on("floor", [&**expr]),
            Expr::Position { expr, r#in } => self.call_on("strpos", [&**r#in, expr]),
            Expr::Substring { expr, substring_from, substring_for, .. } => {
                let mut terms = self.expressions([&**expr].into_iter().chain(substring_from.as_deref()))?;
                terms.extend(substring_from.is_none().then(|| Term::literal(1_i64, Type::Int)));
                terms.extend(self.expressions(substring_for.as_deref())?);
                self.call("substr", &terms)
            }
            Expr::Trim { trim_where, trim_what, expr, trim_characters } => {
                let name = match trim_where {
                    Some(TrimWhereField::Leading) => "ltrim",
                    Some(TrimWhereField::Trailing) => "rtrim",
                    Some(TrimWhereField::Both) | None => "trim",
                };
                self.call_on(
                    name,
                    [&**expr].into_iter().chain(trim_what.as_deref()).chain(trim_characters.iter().flatten()),
                )
            }
            Expr::Extract { field, expr, .. } => {
                let (field, moment) = (Term::text(field.to_string().trim_matches('\'')), self.expression(expr)?);
                self.call("date_part", &[field, moment])
            }
            Expr::CompoundFieldAccess { root, access_chain } => self.element(root, access_chain),
            _ => Err(unsupported(expression)),
        }
    }

    fn is(&mut self, expression: &'q Expr, what: &str) -> Translated {
        let term = if what.ends_with("NULL") { self.expression(expression)? } else { self.condition(expression)? };
        Ok(term.giving(format!("({} IS {what})", term.sql), Type::Bool))
    }

    fn case(&mut self, operand: Option<&'q Expr>, whens: &'q [CaseWhen], otherwise: Option<&'q Expr>) -> Translated {
        let operand = self.expressions(operand)?.pop();
        let conditions = self.each(whens, |this, when| match &operand {
            Some(operand) => this.expression(&when.condition).and_then(|value| this.compare(operand, "=", &value)),
            None => this.condition(&when.condition),
        })?;
        let results = self.expressions(whens.iter().map(|when| &when.result).chain(otherwise))?;
        self.choice(&conditions, &results)
    }

    /// The result that goes with the first condition that holds; failing that, any further one.
    pub(super) fn choice(&mut self, conditions: &[Term], results: &[Term]) -> Translated {
        let results = self.alike(results)?;
        let branch = |(place, result): (usize, &Term)| match conditions.get(place) {
            Some(condition) => format!(" WHEN {} THEN {}", condition.sql, result.sql),
            None => format!(" ELSE {}", result.sql),
        };
        let branches: String = results.iter().enumerate().map(branch).collect();
        Ok(results[0].giving(format!("CASE{branches} END"), results[0].of.clone()))
    }

    fn list(&mut self, elements: &'q [Expr]) -> Translated {
        let elements = self.expressions(elements).and_then(|elements| self.alike(&elements))?;
        let of = elements.first().map_or(Type::Null, |first| first.of.clone());
        if let Some(list) = elements.iter().map(|element| element.constant.clone()).collect::<Option<Datum>>() {
            return Ok(Term::literal(list, Type::list(of)));
        }
        let list =
            Scalar::seeing_nulls(vec![of.clone(); elements.len()], Type::list(of), |x| Ok(Datum::List(x.into())));
        self.apply("[]", list, &elements)
    }

    /// `list[1]`, or `table.list[1]`.
    fn element(&mut self, root: &'q Expr, chain: &'q [AccessExpr]) -> Translated {
        let (mut term, chain) = match (root, chain) {
            (Expr::Identifier(table), [AccessExpr::Dot(Expr::Identifier(column)), rest @ ..]) => {
                (self.column_of(&table.value, &column.value)?, rest)
            }
            _ => (self.expression(root)?, chain),
        };
        for access in chain {
            let AccessExpr::Subscript(Subscript::Index { index }) = access else { return Err(unsupported(access)) };
            let index = self.expression(index)?;
            term = self.call("array_get", &[term, index])?;
        }
        Ok(term)
    }

    /// A subquery that stands for a value. Left to itself, SQLite would take the first of several rows.
    fn single_value(&mut self, query: &'q ast::Query) -> Translated {
        self.reduced(query, "single value", |of| {
            Reducer::new([of.clone()], of.clone(), |rows| match rows {
                [] | [_] => Ok(rows.first().map(|row| row[0].clone())),
                _ => Err(format!("a subquery that stands for one value gave {} rows", rows.len())),
            })
        })
    }
}

fn too_large() -> Problem {
    Problem::error("the query is too large once the names in its select list are written out")
}

fn literal(value: &Value) -> Translated {
    Ok(match value {
        Value::Null => Term::literal(Datum::Null, Type::Null),
        Value::Boolean(truth) => Term::literal(*truth, Type::Bool),
        Value::SingleQuotedString(text) => Term::text(text),
        Value::DollarQuotedString(text) => Term::text(&text.value),
        Value::Number(digits, _) => match (digits.parse::<i64>(), digits.parse::<f64>()) {
            (Ok(whole), _) => Term::literal(whole, Type::Int),
            (_, Ok(number)) => Term::literal(number, Type::Float),
            _ => return Err(unsupported(value)),
        },
        _ => return Err(unsupported(value)),
    })
}

/// `INTERVAL '5 minutes'` or `INTERVAL 5 MINUTE`, in the first form.
pub(super) fn interval_text(interval: &ast::Interval) -> Translated<String> {
    let (Expr::Value(value), None) = (&*interval.value, &interval.last_field) else {
        return Err(unsupported(interval));
    };
    let unit = interval.leading_field.as_ref().map(ToString::to_string).unwrap_or_default();
    Ok(format!("{} {unit}", value.to_string().trim_matches('\'')).trim().into())
}
