//! `OVER (…)`, and the functions that need it.

use sqlparser::ast::{
    Expr, Function, Ident, NamedWindowExpr, OrderByExpr, WindowFrame, WindowFrameBound, WindowFrameUnits, WindowSpec,
    WindowType,
};

use super::call::wrong_count;
use super::order::sort_key;
use super::scope::Clause;
use super::term::LITERAL;
use super::{Term, Translated, Translator, commas, position, shortened};
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

pub(super) fn is_window_function(name: &str) -> bool {
    const RANKS: [&str; 6] = ["row_number", "rank", "dense_rank", "percent_rank", "cume_dist", "ntile"];
    RANKS.contains(&name) || matches!(name, "lag" | "lead" | "first_value" | "last_value" | "nth_value")
}

/// A window, with what it takes from the named windows that it builds on.
#[derive(Default)]
struct ResolvedWindow<'q> {
    partition: &'q [Expr],
    order: &'q [OrderByExpr],
    frame: Option<&'q WindowFrame>,
}

impl<'q> Translator<'q> {
    pub(super) fn window_function(&mut self, name: &str, arguments: &[&'q Expr], over: &str) -> Translated {
        let terms = self.expressions(arguments.iter().copied())?;
        let value = terms.first().map_or(Type::Null, |first| first.of.clone());
        let (parameters, result) = match (name, &terms[..]) {
            ("row_number" | "rank" | "dense_rank", []) => (vec![], Type::Int),
            ("percent_rank" | "cume_dist", []) => (vec![], Type::Float),
            ("ntile", [_]) => (vec![Type::Int], Type::Int),
            ("first_value" | "last_value" | "lag" | "lead", [_]) => (vec![value.clone()], value),
            ("nth_value" | "lag" | "lead", [_, _]) => (vec![value.clone(), Type::Int], value),
            ("lag" | "lead", [_, _, default]) => {
                let of = value.common(&default.of).map_err(Problem::error)?;
                (vec![of.clone(), Type::Int, of.clone()], of)
            }
            _ => return Err(wrong_count(name, terms.len())),
        };
        let sql = format!("{name}({}){over}", self.passed(name, &terms, &parameters, true)?);
        Ok(Term::new(sql, result, terms.first().map_or(LITERAL, |first| &first.name)))
    }

    /// `OVER (…)`, with its keyword. With `looks_ahead`, a window without a frame is its whole partition.
    pub(super) fn window(&mut self, window: &'q WindowType, call: &Function, looks_ahead: bool) -> Translated<String> {
        let scope = self.scope();
        if !matches!(scope.clause, Clause::Items | Clause::Arrangement) || scope.grouping.is_in_aggregate {
            return Err(Problem::error(format!("`{}` is a window function, and cannot stand here", shortened(call)))
                .help("to choose rows by it, use QUALIFY; otherwise put it in a subquery"));
        }
        scope.grouping.windows += 1;
        let known = scope.windows.len();
        let window = match window {
            WindowType::WindowSpec(spec) => self.spelled_window(spec, known)?,
            WindowType::NamedWindow(name) => self.named_window(name, known)?,
        };
        let keys = self.expressions(window.partition)?;
        let partition = if keys.is_empty() {
            String::new()
        } else {
            format!("PARTITION BY {}", commas(keys.iter().map(Term::identity)))
        };
        let order = self.order_by(window.order)?;
        let frame = match window.frame {
            Some(frame) => self.frame(frame, window.order)?,
            None if looks_ahead => " ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING".into(),
            None => String::new(),
        };
        Ok(format!(" OVER ({partition}{order}{frame})"))
    }

    /// The `ORDER BY` of a window or an aggregate, with its keywords.
    pub(super) fn order_by(&mut self, order: &'q [OrderByExpr]) -> Translated<String> {
        let keys = self.each(order, |this, key| sort_key(&this.expression(&key.expr)?, key.options))?;
        Ok(if keys.is_empty() { String::new() } else { format!(" ORDER BY {}", commas(keys)) })
    }

    /// `known` is how many of the named windows it may build on.
    fn spelled_window(&mut self, spec: &'q WindowSpec, known: usize) -> Translated<ResolvedWindow<'q>> {
        let base = self.each(&spec.window_name, |this, name| this.named_window(name, known))?.pop().unwrap_or_default();
        Ok(ResolvedWindow {
            partition: if spec.partition_by.is_empty() { base.partition } else { &spec.partition_by },
            order: if spec.order_by.is_empty() { base.order } else { &spec.order_by },
            frame: spec.window_frame.as_ref().or(base.frame),
        })
    }

    fn named_window(&mut self, name: &Ident, known: usize) -> Translated<ResolvedWindow<'q>> {
        let windows = &self.scope().windows[..known];
        let names = windows.iter().map(|window| &window.0.value);
        let place =
            position(&name.value, names.clone()).ok_or_else(|| Problem::unknown("window", &name.value, names))?;
        match &windows[place].1 {
            NamedWindowExpr::NamedWindow(other) => self.named_window(other, place),
            NamedWindowExpr::WindowSpec(spec) => self.spelled_window(spec, place),
        }
    }

    fn frame(&mut self, frame: &'q WindowFrame, order: &'q [OrderByExpr]) -> Translated<String> {
        let end = frame.end_bound.as_ref().unwrap_or(&WindowFrameBound::CurrentRow);
        let bounds = self.each([&frame.start_bound, end], |this, bound| {
            let (distance, side) = match bound {
                WindowFrameBound::Preceding(Some(distance)) => (distance, "PRECEDING"),
                WindowFrameBound::Following(Some(distance)) => (distance, "FOLLOWING"),
                _ => return Ok(bound.to_string()),
            };
            // A range is measured along the key, so both must be numbers.
            let keys = order.iter().map(|key| &key.expr).filter(|_| frame.units == WindowFrameUnits::Range);
            let terms = this.expressions([&**distance].into_iter().chain(keys))?;
            let terms = this.each(&terms, |this, term| this.widen(term, &term.of.as_number(), side))?;
            Ok(format!("{} {side}", terms[0].sql))
        })?;
        Ok(format!(" {} BETWEEN {} AND {}", frame.units, bounds[0], bounds[1]))
    }
}
