//! Calls of aggregates, over a group or over a window.

use sqlparser::ast::{
    self, DuplicateTreatment, Expr, Function, FunctionArgumentClause, FunctionArguments, OrderByExpr, Value,
};

use super::call::wrong_count;
use super::scope::Clause;
use super::window::is_window_function;
use super::{Term, Translated, Translator, refuse, shortened, unsupported};
use crate::analysis::sql::callbacks::Callback;
use crate::analysis::sql::functions::{Reducer, aggregate};
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

/// The aggregates that SQLite computes itself.
const BUILT_IN: [&str; 10] = ["count", "count_if", "sum", "total", "avg", "mean", "min", "max", "bool_and", "bool_or"];

/// What may stand in an aggregate's brackets besides its arguments.
#[derive(Default)]
struct Modifiers<'q> {
    is_distinct: bool,
    order: &'q [OrderByExpr],
    limit: Option<usize>,
}

impl<'q> Modifiers<'q> {
    fn of(call: &'q Function) -> Translated<Self> {
        let FunctionArguments::List(list) = &call.args else { return Ok(Self::default()) };
        let mut modifiers =
            Self { is_distinct: list.duplicate_treatment == Some(DuplicateTreatment::Distinct), ..Self::default() };
        for clause in &list.clauses {
            match clause {
                FunctionArgumentClause::OrderBy(order) => modifiers.order = order,
                FunctionArgumentClause::Limit(Expr::Value(ast::ValueWithSpan {
                    value: Value::Number(count, _),
                    ..
                })) => {
                    modifiers.limit = Some(count.parse().map_err(|_| unsupported(clause))?);
                }
                _ => return Err(unsupported(clause)),
            }
        }
        Ok(modifiers)
    }
}

impl<'q> Translator<'q> {
    /// The call, if the name is that of an aggregate or a window function.
    pub(super) fn aggregate_or_window(
        &mut self,
        name: &str,
        arguments: &[&'q Expr],
        call: &'q Function,
    ) -> Translated<Option<Term>> {
        let is_aggregate = BUILT_IN.contains(&name) || aggregate(name, &[]).is_some();
        if !is_aggregate && !is_window_function(name) {
            return Ok(None);
        }
        refuse([("IGNORE NULLS", call.null_treatment.is_some())])?;
        let modifiers = Modifiers::of(call)?;
        let term = match &call.over {
            Some(window) => {
                let over = self.window(window, call, name == "last")?;
                match is_window_function(name) {
                    true => {
                        let has_more = modifiers.is_distinct || !modifiers.order.is_empty() || call.filter.is_some();
                        refuse([(&shortened(call), has_more)])?;
                        self.window_function(name, arguments, &over)?
                    }
                    false => self.aggregate(name, arguments, &modifiers, call, &over)?,
                }
            }
            None if is_aggregate => {
                self.over_group(call, |this| this.aggregate(name, arguments, &modifiers, call, ""))?
            }
            None => return Err(Problem::error(format!("`{name}` needs OVER (…)"))),
        };
        Ok(Some(term))
    }

    /// Translates an aggregate of this scope's groups, where one can stand.
    fn over_group(&mut self, call: &Function, translate: impl FnOnce(&mut Self) -> Translated) -> Translated {
        let refusal = |reason: &str| Problem::error(format!("`{}` {reason}", shortened(call)));
        let uses = |this: &Self| Vec::from_iter(this.scopes.iter().map(|scope| scope.grouping.uses));
        let (before, scope) = (uses(self), self.scope());
        match scope.clause {
            _ if scope.grouping.is_in_aggregate => return Err(refusal("is within another aggregate")),
            Clause::From => return Err(refusal("is an aggregate, and cannot stand in a join's condition")),
            Clause::GroupBy => return Err(refusal("is an aggregate, and cannot stand in GROUP BY")),
            _ => scope.grouping.is_in_aggregate = true,
        }
        let loose = scope.grouping.loose.len();
        let term = translate(self)?;
        let after = uses(self);
        if after != before && after.last() == before.last() {
            return Err(refusal("takes no column of its own subquery"));
        }
        let scope = self.scope();
        scope.grouping.is_in_aggregate = false;
        scope.grouping.loose.truncate(loose);
        let Some(all_rows) = scope.grouping.all_rows.clone() else {
            scope.grouping.aggregates += 1;
            return Ok(term);
        };
        let mend = if scope.clause == Clause::Where {
            "to choose among groups, use HAVING"
        } else {
            "for each group's, add GROUP BY"
        };
        let doubt =
            Problem::warning(format!("`{}` is taken over all the rows, and is the same for each", shortened(call)));
        self.doubts.push(doubt.help(mend));
        self.reach.unbound();
        Ok(term.giving(format!("(SELECT {} {all_rows})", term.sql), term.of.clone()))
    }

    fn aggregate(
        &mut self,
        name: &str,
        arguments: &[&'q Expr],
        modifiers: &Modifiers<'q>,
        call: &'q Function,
        over: &str,
    ) -> Translated {
        let mut terms = self.expressions(arguments.iter().copied())?;
        let filter = self.each(call.filter.as_deref(), Self::condition)?.pop();
        let after = filter.as_ref().map(|filter| format!(" FILTER (WHERE {})", filter.sql)).unwrap_or_default() + over;
        let counts_rows = name == "count"
            && !modifiers.is_distinct
            && match &terms[..] {
                [term] => term.constant.as_ref().is_some_and(|constant| !constant.is_null()),
                others => others.is_empty(),
            };
        if counts_rows {
            return Ok(Term::new(
                format!("count(*){after}"),
                Type::Int,
                filter.as_ref().map_or("len", |filter| &filter.name),
            ));
        }
        if let Some(first) = terms.first_mut().filter(|_| modifiers.is_distinct && !matches!(name, "min" | "max")) {
            first.sql = first.identity();
        }
        // SQLite has no DISTINCT over a window.
        let is_distinct_window = modifiers.is_distinct && !over.is_empty() && name == "count";
        if BUILT_IN.contains(&name) && !is_distinct_window {
            refuse([(&shortened(call), modifiers.limit.is_some())])?;
            let [term] = &terms[..] else { return Err(wrong_count(name, terms.len())) };
            return self.built_in(name, term, if modifiers.is_distinct { "DISTINCT " } else { "" }, &after);
        }
        let mut reducer =
            aggregate(name, &Vec::from_iter(terms.iter().map(Term::argument))).ok_or_else(|| unsupported(call))?;
        if reducer.parameters.len() != terms.len() {
            return Err(wrong_count(name, terms.len()));
        }
        let sql = self.passed(name, &terms, &reducer.parameters, reducer.result == Type::Text)?
            + &self.order_by(modifiers.order)?;
        let (result, description) = (reducer.result.clone(), format!("{name} {:?}", reducer.parameters));
        if let Some(count) = modifiers.limit {
            reducer = reducer.of_first(count);
        }
        if modifiers.is_distinct {
            reducer = reducer.of_distinct();
        }
        let description = format!("aggregate {description} {} {:?}", modifiers.is_distinct, modifiers.limit);
        let function = self.callback(description, Callback::Aggregate(reducer));
        Ok(terms[0].giving(format!("{function}({sql}){after}"), result))
    }

    fn built_in(&mut self, name: &str, term: &Term, distinct: &str, after: &str) -> Translated {
        let number = term.of.as_number();
        let (function, takes, gives) = match name {
            "count" => ("count", term.of.clone(), Type::Int),
            "count_if" => ("sum", Type::Bool, Type::Int),
            "sum" | "total" | "avg" | "mean" if term.of == Type::Interval => {
                return Err(unsupported(format_args!("{name}(INTERVAL)")));
            }
            "sum" | "total" => ("sum", number.clone(), number),
            "avg" | "mean" => ("avg", number, Type::Float),
            "bool_and" => ("min", Type::Bool, Type::Bool),
            "bool_or" => ("max", Type::Bool, Type::Bool),
            _ if matches!(term.of, Type::List(_)) => return Err(Problem::error("lists have no order")),
            _ => (name, term.of.clone(), term.of.clone()),
        };
        let sql = format!("{function}({distinct}{}){after}", self.widen(term, &takes, name)?.sql);
        Ok(term.giving(if name == "total" { format!("coalesce({sql}, 0)") } else { sql }, gives))
    }

    /// A subquery of one column, reduced to one value by the aggregate for its type.
    pub(super) fn reduced(
        &mut self,
        query: &'q ast::Query,
        description: &str,
        reducer: impl Fn(&Type) -> Reducer,
    ) -> Translated {
        let rows = self.query(query)?;
        let [column] = &rows.columns[..] else {
            return Err(Problem::error(format!(
                "a subquery that stands for a value has {} columns",
                rows.columns.len()
            )));
        };
        let reducer = reducer(&column.of);
        let result = reducer.result.clone();
        let function = self.callback(description.into(), Callback::Aggregate(reducer));
        Ok(Term::new(format!("(SELECT {function}(c0) FROM ({}))", rows.sql), result, &column.name))
    }
}
