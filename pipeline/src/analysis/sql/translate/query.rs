//! Whole queries: `WITH`, `UNION` and its kin, and `VALUES`.

use sqlparser::ast::{self, Cte, SetExpr, SetOperator, SetQuantifier, TableAlias, Values};

use super::order::Arrangement;
use super::scope::SelectScope;
use super::{Relation, Term, Translated, Translator, commas, numbered, refuse, same_name, unsupported};
use crate::analysis::sql::ResultColumn;
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;

/// A table that `WITH` defines. SQLite knows it by its place among those in force.
pub(super) struct CommonTable {
    pub name: String,
    pub columns: Vec<ResultColumn>,
    pub is_used: bool,
}

pub(super) fn common_table_name(place: usize) -> String {
    format!("w{place}")
}

impl Relation {
    /// Its columns, for a statement that selects from it alone.
    pub fn terms(&self) -> Vec<Term> {
        let term =
            |(index, column): (usize, &ResultColumn)| Term::new(format!("c{index}"), column.of.clone(), &column.name);
        self.columns.iter().enumerate().map(term).collect()
    }

    /// The same rows with other columns, which are made from its [`terms`](Self::terms).
    fn reselected(&self, terms: &[Term]) -> Self {
        let columns = terms.iter().map(|term| ResultColumn { name: term.name.clone(), of: term.of.clone() }).collect();
        let sql = format!("SELECT {} FROM ({})", numbered(terms.iter().map(|term| &term.sql)), self.sql);
        Self { sql, columns, is_simple: true }
    }
}

/// Gives the first columns the names that an alias lists, as in `AS t(a, b)`.
pub(super) fn renamed(mut columns: Vec<ResultColumn>, alias: Option<&TableAlias>) -> Translated<Vec<ResultColumn>> {
    let Some(alias) = alias else { return Ok(columns) };
    if alias.columns.len() > columns.len() {
        let (named, found) = (alias.columns.len(), columns.len());
        return Err(Problem::error(format!("`{}` names {named} columns, and has {found}", alias.name)));
    }
    columns.iter_mut().zip(&alias.columns).for_each(|(column, name)| column.name = name.name.value.clone());
    Ok(columns)
}

impl<'q> Translator<'q> {
    pub(super) fn query(&mut self, query: &'q ast::Query) -> Translated<Relation> {
        refuse([
            ("FOR", query.for_clause.is_some() || !query.locks.is_empty()),
            ("SETTINGS", query.settings.is_some()),
            ("FORMAT", query.format_clause.is_some()),
            ("|>", !query.pipe_operators.is_empty()),
        ])?;
        let (outer, mut definitions) = (self.common_tables.len(), Vec::new());
        if let Some(with) = &query.with {
            definitions = self.each(&with.cte_tables, |this, table| this.define(table, with.recursive))?;
        }
        let arrangement = Arrangement::of(query)?;
        let body = match &*query.body {
            SetExpr::Select(select) => self.select(select, &arrangement)?,
            body => self.body(body).and_then(|body| self.arrange_relation(body, &arrangement))?,
        };
        self.common_tables.truncate(outer);
        Ok(match definitions.is_empty() {
            true => body,
            false => Relation { sql: format!("WITH {} {}", commas(definitions), body.sql), is_simple: false, ..body },
        })
    }

    fn body(&mut self, body: &'q SetExpr) -> Translated<Relation> {
        match body {
            SetExpr::Select(select) => self.select(select, &Arrangement::default()),
            SetExpr::Query(query) => self.query(query),
            SetExpr::Values(values) => self.within(SelectScope::default(), |this| this.values(values)),
            SetExpr::SetOperation { left, op, set_quantifier, right } => self.nested(|this| {
                let (left, right) = (this.body(left)?, this.body(right)?);
                this.combine(left, *op, *set_quantifier, right)
            }),
            _ => Err(Problem::error("SQL can only read the tables")),
        }
    }

    /// Puts a table of `WITH` in force, and returns its definition.
    fn define(&mut self, table: &'q Cte, may_recurse: bool) -> Translated<String> {
        let place = self.common_tables.len();
        let relation = match self.recursion(table, may_recurse)? {
            Some(relation) => relation,
            None => self.query(&table.query)?,
        };
        self.put_in_force(table, relation.columns)?;
        Ok(format!("{} AS ({})", common_table_name(place), relation.sql))
    }

    fn put_in_force(&mut self, table: &Cte, columns: Vec<ResultColumn>) -> Translated<()> {
        let columns = renamed(columns, Some(&table.alias))?;
        self.common_tables.push(CommonTable { name: table.alias.name.value.clone(), columns, is_used: false });
        Ok(())
    }

    /// A table of `WITH RECURSIVE`, if it does use itself. Its first part gives the types.
    fn recursion(&mut self, table: &'q Cte, may_recurse: bool) -> Translated<Option<Relation>> {
        let SetExpr::SetOperation { left, op: op @ SetOperator::Union, set_quantifier, right } = &*table.query.body
        else {
            return Ok(None);
        };
        if !may_recurse || table.query.with.is_some() {
            return Ok(None);
        }
        let start = self.body(left)?;
        self.put_in_force(table, start.columns.clone())?;
        let step = self.body(right)?;
        if !self.common_tables.pop().is_some_and(|table| table.is_used) {
            return Ok(None);
        }
        refuse([("WITH RECURSIVE … ORDER BY or LIMIT", !Arrangement::of(&table.query)?.is_empty())])?;
        let (name, operator) = (&table.alias.name, operator(*op, *set_quantifier)?);
        let mut pairs = start.columns.iter().zip(&step.columns);
        if let Some((first, later)) =
            pairs.find(|(first, later)| !crate::analysis::sql::cast::changes_nothing(&later.of, &first.of))
        {
            let cause = format!("`{}` of `{name}` starts as {} and goes on as {}", first.name, first.of, later.of);
            return Err(Problem::error(cause).help("cast the first to the type of the second"));
        }
        let sql = format!("{} {operator} {}", beside_operator(&start), step.sql);
        Ok(Some(Relation { sql, columns: start.columns, is_simple: false }))
    }

    pub(super) fn common_table(&mut self, name: &str) -> Option<(usize, &mut CommonTable)> {
        self.common_tables.iter_mut().enumerate().rfind(|(_, table)| same_name(&table.name, name))
    }

    fn combine(
        &mut self,
        left: Relation,
        op: SetOperator,
        all: SetQuantifier,
        right: Relation,
    ) -> Translated<Relation> {
        let operator = operator(op, all)?;
        if left.columns.len() != right.columns.len() {
            let (left, right) = (left.columns.len(), right.columns.len());
            return Err(Problem::error(format!("{op} has {left} columns on its left and {right} on its right")));
        }
        let common = |(a, b): (&ResultColumn, &ResultColumn)| a.of.common(&b.of).map_err(Problem::error);
        let types: Vec<_> = left.columns.iter().zip(&right.columns).map(common).collect::<Translated<_>>()?;
        let mut side = |side: &Relation| {
            let mut terms = self.each(side.terms().iter().zip(&types), |this, (term, of)| this.convert(term, of))?;
            if all != SetQuantifier::All {
                terms.iter_mut().for_each(|term| term.sql = term.identity());
            }
            Translated::Ok(side.reselected(&terms))
        };
        let (left, right) = (side(&left)?, side(&right)?);
        Ok(Relation { sql: format!("{} {operator} {}", left.sql, right.sql), columns: left.columns, is_simple: false })
    }

    fn values(&mut self, values: &'q Values) -> Translated<Relation> {
        let rows = self.each(&values.rows, |this, row| this.expressions(&row.content))?;
        let width = rows.first().map_or(0, Vec::len);
        if width == 0 || rows.iter().any(|row| row.len() != width) {
            return Err(Problem::error("every row of VALUES needs the same number of values"));
        }
        let types: Vec<Type> =
            self.each(0..width, |_, at| super::conversion::common_type(rows.iter().map(|row| &row[at])))?;
        let rows = self.each(&rows, |this, row| {
            let row = this.each(row.iter().zip(&types), |this, (term, of)| this.convert(term, of))?;
            Ok(format!("({})", commas(row.iter().map(|term| &term.sql))))
        })?;
        let list = numbered((1..=width).map(|number| format!("column{number}")));
        let columns =
            types.into_iter().enumerate().map(|(index, of)| ResultColumn { name: format!("column_{index}"), of });
        Ok(Relation {
            sql: format!("SELECT {list} FROM (VALUES {})", commas(rows)),
            columns: columns.collect(),
            is_simple: true,
        })
    }
}

fn operator(op: SetOperator, quantifier: SetQuantifier) -> Translated<&'static str> {
    match (op, quantifier) {
        (SetOperator::Union, SetQuantifier::All) => Ok("UNION ALL"),
        (SetOperator::Union, SetQuantifier::None | SetQuantifier::Distinct) => Ok("UNION"),
        (SetOperator::Intersect, SetQuantifier::None | SetQuantifier::Distinct) => Ok("INTERSECT"),
        (SetOperator::Except, SetQuantifier::None | SetQuantifier::Distinct) => Ok("EXCEPT"),
        _ => Err(unsupported(format_args!("{op} {quantifier}"))),
    }
}

fn beside_operator(relation: &Relation) -> String {
    if relation.is_simple { relation.sql.clone() } else { format!("SELECT * FROM ({})", relation.sql) }
}
