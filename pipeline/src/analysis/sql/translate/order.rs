//! What is done to the selected rows: `QUALIFY`, `DISTINCT`, `ORDER BY` and `LIMIT`.

use sqlparser::ast::{self, Distinct, Expr, LimitClause, OrderByExpr, OrderByKind, OrderByOptions, Value};

use super::scope::{Clause, SelectScope};
use super::{Relation, Term, Translated, Translator, commas, numbered, position, refuse, same_name, shortened};
use crate::analysis::sql::ResultColumn;
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

/// The clauses, as written.
#[derive(Clone, Copy, Default)]
pub(super) struct Arrangement<'q> {
    pub qualify: Option<&'q Expr>,
    pub distinct: Option<&'q Distinct>,
    pub order: &'q [OrderByExpr],
    pub limit: Option<&'q Expr>,
    pub offset: Option<&'q Expr>,
}

/// The clauses, translated. They work on the columns of an inner `SELECT`: the outputs, and after
/// those whatever else the clauses need.
pub(super) struct Arranged {
    terms: Vec<Term>,
    outputs: usize,
    qualify: Option<String>,
    is_distinct: bool,
    /// Of the rows that agree in these, only the first is kept.
    distinct_on: Vec<String>,
    order: Vec<String>,
    limit: String,
}

impl<'q> Arrangement<'q> {
    pub fn of(query: &'q ast::Query) -> Translated<Self> {
        let order = match query.order_by.as_ref().map(|order| &order.kind) {
            Some(OrderByKind::Expressions(order)) => &order[..],
            _ => &[],
        };
        let (limit, offset, has_by) = match &query.limit_clause {
            Some(LimitClause::LimitOffset { limit, offset, limit_by }) => {
                (limit.as_ref(), offset.as_ref().map(|offset| &offset.value), !limit_by.is_empty())
            }
            Some(LimitClause::OffsetCommaLimit { offset, limit }) => (Some(limit), Some(offset), false),
            None => (None, None, false),
        };
        let fetch = query.fetch.as_ref();
        refuse([
            ("LIMIT … BY", has_by),
            ("LIMIT … FETCH", limit.is_some() && fetch.is_some()),
            ("FETCH without a number of rows", fetch.is_some_and(|fetch| fetch.percent || fetch.quantity.is_none())),
            ("WITH TIES", fetch.is_some_and(|fetch| fetch.with_ties)),
        ])?;
        Ok(Self { order, limit: limit.or(fetch.and_then(|fetch| fetch.quantity.as_ref())), offset, ..Self::default() })
    }

    pub fn is_empty(&self) -> bool {
        self.order.is_empty() && self.limit.is_none() && self.offset.is_none()
    }
}

impl<'q> Translator<'q> {
    /// Orders and limits a result that is not one `SELECT`.
    pub(super) fn arrange_relation(&mut self, rows: Relation, arrangement: &Arrangement<'q>) -> Translated<Relation> {
        if arrangement.is_empty() {
            return Ok(rows);
        }
        self.within(SelectScope::default(), |this| {
            let table = this.numbered_table(&format!("({})", rows.sql), "", rows.columns, None)?;
            let fields = this.scope().fields.clone();
            this.list_fields(&fields, false);
            let outputs = this.outputs()?;
            let arranged = this.arranged(outputs, arrangement)?;
            refuse([("an aggregate in the ORDER BY of a UNION", this.scope().grouping.aggregates > 0)])?;
            Ok(arranged.over(&format!("FROM {table}")))
        })
    }

    pub(super) fn arranged(&mut self, outputs: Vec<Term>, arrangement: &Arrangement<'q>) -> Translated<Arranged> {
        self.scope().clause = Clause::Arrangement;
        let mut rows = Arranged {
            outputs: outputs.len(),
            terms: outputs,
            qualify: None,
            is_distinct: false,
            distinct_on: Vec::new(),
            order: Vec::new(),
            limit: self.limit(arrangement)?,
        };
        if let Some(condition) = arrangement.qualify {
            rows.qualify = Some(rows.column_for(self.condition(condition)?).sql);
        }
        for key in arrangement.order {
            refuse([("WITH FILL", key.with_fill.is_some())])?;
            let is_all = matches!(&key.expr, Expr::Identifier(word) if word.quote_style.is_none() && same_name(&word.value, "all"));
            let terms = if is_all { rows.terms[..rows.outputs].to_vec() } else { vec![self.key(&key.expr, &rows)?] };
            for term in terms {
                let column = rows.column_for(term);
                rows.order.push(sort_key(&column, key.options)?);
            }
        }
        // SQLite's own DISTINCT would count a sort key that is not selected, and the day of a clock time.
        let is_plain = rows.terms.len() == rows.outputs && !rows.terms.iter().any(|term| term.of.is_clock());
        let distinct_on = match arrangement.distinct {
            Some(Distinct::On(keys)) => self.each(keys, |this, key| this.key(key, &rows))?,
            Some(Distinct::Distinct) if !is_plain => rows.terms[..rows.outputs].to_vec(),
            _ => Vec::new(),
        };
        rows.is_distinct = is_plain && arrangement.distinct == Some(&Distinct::Distinct);
        rows.distinct_on = distinct_on.into_iter().map(|key| rows.column_for(key).identity()).collect();
        if rows.order.is_empty() && !rows.is_distinct {
            self.keep_stored_order(&mut rows);
        }
        Ok(rows)
    }

    /// A join or a window would leave the rows in an order that suits SQLite, such as a train's
    /// stations by name. Without `ORDER BY`, a reader expects them as the tables have them.
    fn keep_stored_order(&mut self, rows: &mut Arranged) {
        let is_outermost = self.scopes.len() == 1;
        let SelectScope { tables, row_numbers, grouping, .. } = self.scope();
        let is_sorted = grouping.windows > 0 || !rows.distinct_on.is_empty();
        // Sorting would make the first rows of a vast join wait for all the others.
        let is_shuffled = is_sorted || (*tables > 1 && rows.limit.is_empty());
        if is_outermost && is_shuffled && !grouping.is_grouped && row_numbers.len() == *tables {
            let columns = row_numbers.iter().map(|number| rows.column_for(Term::new(number, Type::Int, "")));
            rows.order = columns.map(|column| format!("{} NULLS LAST", column.sql)).collect();
        }
    }

    /// A key of `ORDER BY`: the number or the name of an output, or else any expression.
    fn key(&mut self, key: &'q Expr, rows: &Arranged) -> Translated {
        let named: Vec<_> = self.scope().items.iter().enumerate().filter(|(_, item)| item.is_named).collect();
        let by_name = match key {
            Expr::Identifier(name) => {
                position(&name.value, named.iter().map(|(_, item)| &item.name)).map(|at| named[at].0)
            }
            _ => None,
        };
        match ordinal(key, rows.outputs)?.or(by_name) {
            Some(place) => Ok(rows.terms[place].clone()),
            None => self.expression(key),
        }
    }

    fn limit(&mut self, arrangement: &Arrangement<'q>) -> Translated<String> {
        let mut count = |count: Option<&'q Expr>, otherwise: &str| {
            let Some(count) = count else { return Ok(otherwise.into()) };
            let term = self.within(SelectScope::default(), |this| this.expression(count))?;
            match term.of == Type::Int && term.constant.is_none_or(|count| count.float() >= 0.0) {
                true => Ok(term.sql),
                false => Err(Problem::error(format!("`{}` is not a number of rows", shortened(count)))),
            }
        };
        Ok(match (arrangement.limit, arrangement.offset) {
            (None, None) => String::new(),
            (limit, offset) => format!(" LIMIT {} OFFSET {}", count(limit, "-1")?, count(offset, "0")?),
        })
    }
}

impl Arranged {
    /// The column of the inner `SELECT` that holds a term, which is added if need be.
    fn column_for(&mut self, term: Term) -> Term {
        let place = self.terms.iter().position(|known| known.sql == term.sql).unwrap_or(self.terms.len());
        let column = term.giving(format!("c{place}"), term.of.clone());
        self.terms.extend((place == self.terms.len()).then_some(term));
        column
    }

    /// The whole statement, given everything from `FROM` to `HAVING`.
    pub fn over(self, source: &str) -> Relation {
        let distinct = if self.is_distinct { "DISTINCT " } else { "" };
        let mut sql = format!("SELECT {distinct}{} {source}", numbered(self.terms.iter().map(|term| &term.sql)));
        let order = if self.order.is_empty() { String::new() } else { format!(" ORDER BY {}", commas(&self.order)) };
        if let Some(condition) = &self.qualify {
            sql = format!("SELECT * FROM ({sql}) WHERE {condition}");
        }
        if !self.distinct_on.is_empty() {
            let rank = format!("row_number() OVER (PARTITION BY {}{order})", commas(&self.distinct_on));
            sql = format!("SELECT * FROM (SELECT *, {rank} AS place FROM ({sql})) WHERE place = 1");
        }
        let is_simple =
            self.qualify.is_none() && self.distinct_on.is_empty() && order.is_empty() && self.limit.is_empty();
        if !is_simple {
            let outputs = commas((0..self.outputs).map(|index| format!("c{index}")));
            sql = format!("SELECT {outputs} FROM ({sql}){order}{}", self.limit);
        }
        let columns =
            self.terms.into_iter().take(self.outputs).map(|term| ResultColumn { name: term.name, of: term.of });
        Relation { sql, columns: columns.collect(), is_simple }
    }
}

/// One key of any `ORDER BY`. Nulls come last, unless it says otherwise.
pub(super) fn sort_key(term: &Term, options: OrderByOptions) -> Translated<String> {
    if let Type::List(_) = term.of {
        return Err(Problem::error(format!("`{}` is a list, and lists have no order", term.name)));
    }
    let direction = if options.asc == Some(false) { "DESC" } else { "ASC" };
    Ok(format!("{} {direction} NULLS {}", term.sql, if options.nulls_first == Some(true) { "FIRST" } else { "LAST" }))
}

/// The place of the item that a bare number means in `GROUP BY` and `ORDER BY`.
pub(super) fn ordinal(key: &Expr, items: usize) -> Translated<Option<usize>> {
    let Expr::Value(value) = key else { return Ok(None) };
    match &value.value {
        Value::Number(number, _) => match number.parse::<usize>() {
            Ok(number) if (1..=items).contains(&number) => Ok(Some(number - 1)),
            _ => Err(Problem::error(format!("there is no column {number}: the query selects {items}"))),
        },
        _ => Err(Problem::error(format!("{value} is a constant, and cannot order or group rows"))
            .help("write a column's name without single quotes")),
    }
}
