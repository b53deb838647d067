//! `FROM` and its joins, which put columns in scope.

use sqlparser::ast::{Expr, Join, JoinConstraint, JoinOperator, TableAlias, TableFactor, TableWithJoins};

use super::query::{common_table_name, renamed};
use super::scope::ScopeColumn;
use super::{Term, Translated, Translator, commas, position, refuse, same_name, shortened, unsupported, word};
use crate::analysis::sql::ResultColumn;
use crate::analysis::sql::reach::Origin;
use crate::analysis::sql::types::Type;
use crate::common::problem::Problem;
use crate::tables::Tables;

/// Which rows a join keeps although they have no partner.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kept {
    Neither,
    Left,
    Right,
    Both,
}

impl<'q> Translator<'q> {
    /// What follows the word `FROM`.
    pub(super) fn tables_in(&mut self, from: &'q [TableWithJoins]) -> Translated<String> {
        let tables = self.each(from.iter().enumerate(), |this, (place, tables)| match place {
            0 => this.joined(tables),
            _ => this.bracketed(tables),
        })?;
        Ok(commas(tables))
    }

    fn bracketed(&mut self, tables: &'q TableWithJoins) -> Translated<String> {
        let sql = self.joined(tables)?;
        Ok(if tables.joins.is_empty() { sql } else { format!("({sql})") })
    }

    fn joined(&mut self, tables: &'q TableWithJoins) -> Translated<String> {
        let first = self.scope().fields.len();
        let mut sql = self.table(&tables.relation)?;
        for join in &tables.joins {
            sql += &self.join(join, first)?;
        }
        Ok(sql)
    }

    /// Joins a table to those whose fields begin at `first`.
    fn join(&mut self, join: &'q Join, first: usize) -> Translated<String> {
        let (words, kept, constraint) = match &join.join_operator {
            JoinOperator::Join(on) | JoinOperator::Inner(on) | JoinOperator::CrossJoin(on) => {
                ("JOIN", Kept::Neither, on)
            }
            JoinOperator::Left(on) | JoinOperator::LeftOuter(on) => ("LEFT JOIN", Kept::Left, on),
            JoinOperator::Right(on) | JoinOperator::RightOuter(on) => ("RIGHT JOIN", Kept::Right, on),
            JoinOperator::FullOuter(on) => ("FULL JOIN", Kept::Both, on),
            _ => return Err(unsupported(join.to_string().trim())),
        };
        let right = self.scope().fields.len();
        let table = self.table(&join.relation)?;
        let end = self.scope().fields.len();
        // A condition can leave out only the rows of a side that is not kept whole.
        let restricted = match kept {
            Kept::Neither => first..end,
            Kept::Left => right..end,
            Kept::Right => first..right,
            Kept::Both => end..end,
        };
        let shared: Vec<String> = match constraint {
            JoinConstraint::On(condition) => {
                let sql = self.condition(condition)?.sql;
                self.restrict(condition, restricted);
                return Ok(format!(" {words} {table} ON {sql}"));
            }
            JoinConstraint::None if matches!(join.join_operator, JoinOperator::CrossJoin(_)) => {
                return Ok(format!(" JOIN {table}"));
            }
            JoinConstraint::None => Vec::new(),
            JoinConstraint::Using(names) => self.each(names, |_, name| word(name).map(str::to_owned))?,
            JoinConstraint::Natural => {
                let (left, right) = self.scope().fields[first..].split_at(right - first);
                let is_shared = |name: &String| left.iter().any(|field| same_name(&field.term.name, name));
                right.iter().map(|field| field.term.name.clone()).filter(is_shared).collect()
            }
        };
        if shared.is_empty() {
            let problem = Problem::error(format!("`{}` has no condition", shortened(join).trim()));
            return Err(problem.help("add ON or USING; CROSS JOIN pairs every row with every other"));
        }
        let conditions = self.each(&shared, |this, name| {
            let [a, b] = [this.shared_field(name, first..right)?, this.shared_field(name, right..end)?];
            let is_natural = matches!(constraint, JoinConstraint::Natural);
            this.merge([a, b], kept, is_natural, restricted.clone())
        })?;
        Ok(format!(" {words} {table} ON {}", conditions.join(" AND ")))
    }

    /// The place of the one field among some that a name in `USING` means.
    fn shared_field(&mut self, name: &str, among: std::ops::Range<usize>) -> Translated<usize> {
        let fields = &self.scope().fields;
        let named = among.filter(|&at| fields[at].unqualified.is_some() && same_name(&fields[at].term.name, name));
        match named.collect::<Vec<_>>()[..] {
            [only] => Ok(only),
            [] => Err(Problem::error(format!("the join is by `{name}`, which one side of it lacks"))),
            _ => Err(Problem::error(format!("the join is by `{name}`, which one side of it has twice")).help("use ON")),
        }
    }

    /// Makes one column of two, as `USING` does, and returns the condition that they are equal.
    fn merge(
        &mut self,
        [left, right]: [usize; 2],
        kept: Kept,
        is_natural: bool,
        restricted: std::ops::Range<usize>,
    ) -> Translated<String> {
        let fields = &mut self.scope().fields;
        let [a, b] = [left, right].map(|at| fields[at].unqualified.take().expect("the field is not hidden"));
        fields[right].is_in_wildcard = !is_natural;
        self.tie(&a, &b, restricted);
        let condition = self.compare(&a, "=", &b)?.sql;
        self.scope().fields[left].unqualified = Some(match kept {
            Kept::Neither | Kept::Left => a,
            Kept::Right => b,
            Kept::Both => self.coalesce(&[a, b])?,
        });
        Ok(condition)
    }

    fn table(&mut self, table: &'q TableFactor) -> Translated<String> {
        match table {
            TableFactor::Table { name, args: Some(_), .. } | TableFactor::Function { name, .. } => {
                Err(Problem::error(format!("`{name}(…)` is not a table: SQL reads the tables and nothing else"))
                    .help("`query --data FILE` adds a timetable or a dataset to them"))
            }
            TableFactor::Table { name, alias, with_hints, version, with_ordinality, partitions, sample, .. } => {
                let has_more =
                    !with_hints.is_empty() || version.is_some() || *with_ordinality || !partitions.is_empty();
                refuse([(&shortened(table), has_more || sample.is_some())])?;
                self.named_table(word(name)?, alias.as_ref())
            }
            TableFactor::Derived { lateral: false, subquery, alias, sample: None } => {
                // It cannot see the tables beside it.
                let beside = self.scopes.pop();
                let relation = self.query(subquery);
                self.scopes.extend(beside);
                let relation = relation?;
                self.numbered_table(&format!("({})", relation.sql), "", relation.columns, alias.as_ref())
            }
            TableFactor::NestedJoin { table_with_joins, alias } => {
                let first = self.scope().fields.len();
                let sql = self.bracketed(table_with_joins)?;
                if let Some(alias) = alias {
                    refuse([(&shortened(table), !alias.columns.is_empty())])?;
                    self.scope().fields[first..].iter_mut().for_each(|field| field.table = alias.name.value.clone());
                }
                Ok(sql)
            }
            TableFactor::UNNEST { alias, array_exprs, with_offset: false, with_ordinality: false, .. } => {
                self.unnest_table(array_exprs, alias.as_ref())
            }
            _ => Err(unsupported(table)),
        }
    }

    fn named_table(&mut self, name: &str, alias: Option<&TableAlias>) -> Translated<String> {
        if let Some((place, table)) = self.common_table(name) {
            table.is_used = true;
            let columns = table.columns.clone();
            return self.numbered_table(&common_table_name(place), name, columns, alias);
        }
        let tables = self.tables.clone();
        let Some((table, frame)) = tables.frames().find(|(table, _)| same_name(table, name)) else {
            let common = self.common_tables.iter().map(|table| table.name.as_str());
            return Err(Problem::unknown("table", name, tables.frames().map(|(name, _)| name).chain(common)));
        };
        let (id, mention) = (self.table_alias(), self.reach.mention(table));
        let term = |column: &polars_core::prelude::Column| {
            let name = column.name().as_str();
            let (stored, of) = match Tables::seconds_of(table, name) {
                Some(seconds) => (seconds, Type::Clock(seconds.into())),
                None => (name, Type::of_column(column.dtype())),
            };
            let origin = (of == Type::Text).then(|| Origin { mention, column: name.into() });
            Term { origin, ..Term::new(format!("{id}.\"{stored}\""), of, name) }
        };
        self.add_fields(name, frame.columns().iter().map(term).collect(), alias)?;
        self.scope().row_numbers.push(format!("{id}.rowid"));
        Ok(format!("\"{table}\" AS {id}"))
    }

    /// Puts in scope a table whose columns are named as those of a relation.
    pub(super) fn numbered_table(
        &mut self,
        sql: &str,
        name: &str,
        columns: Vec<ResultColumn>,
        alias: Option<&TableAlias>,
    ) -> Translated<String> {
        let id = self.table_alias();
        let term =
            |(index, column): (usize, ResultColumn)| Term::new(format!("{id}.c{index}"), column.of, &column.name);
        self.add_fields(name, columns.into_iter().enumerate().map(term).collect(), alias)?;
        Ok(format!("{sql} AS {id}"))
    }

    /// `UNNEST(a, b) AS t(x, y)`: the lists side by side, for as long as the first.
    fn unnest_table(&mut self, lists: &'q [Expr], alias: Option<&TableAlias>) -> Translated<String> {
        let (mut opened, mut terms) = (Vec::new(), Vec::new());
        for list in self.expressions(lists)? {
            let id = self.table_alias();
            let element = element_of(&list, &id)?;
            terms.push(
                alias.filter(|_| lists.len() == 1).map_or(element.clone(), |alias| element.named(&alias.name.value)),
            );
            opened.push((list.sql, id));
        }
        self.add_fields("", terms, alias)?;
        let (first, others) = opened.split_first().ok_or_else(|| unsupported("UNNEST()"))?;
        let beside =
            others.iter().map(|other| format!(" LEFT JOIN {} ON {}.key = {}.key", open(other), other.1, first.1));
        Ok(open(first) + &beside.collect::<String>())
    }

    fn add_fields(&mut self, name: &str, terms: Vec<Term>, alias: Option<&TableAlias>) -> Translated<()> {
        let table = alias.map_or(name, |alias| &alias.name.value);
        let fields = &mut self.scope().fields;
        if !table.is_empty() && position(table, fields.iter().map(|field| &field.table)).is_some() {
            return Err(Problem::error(format!("`{table}` is in FROM twice")).help("give each its own name with AS"));
        }
        let columns = terms.iter().map(|term| ResultColumn { name: term.name.clone(), of: term.of.clone() });
        for (column, term) in renamed(columns.collect(), alias)?.into_iter().zip(terms) {
            let term = term.named(&column.name);
            fields.push(ScopeColumn {
                table: table.into(),
                unqualified: Some(term.clone()),
                term,
                is_in_wildcard: true,
            });
        }
        Ok(())
    }
}

/// A table with a row for each element of a list, given the list and the table's name.
pub(super) fn open((list, id): &(String, String)) -> String {
    format!("json_each(CAST({list} AS TEXT)) AS {id}")
}

/// The element of a list that the table `id` opens.
pub(super) fn element_of(list: &Term, id: &str) -> Translated {
    match list.of.element() {
        Some(of @ Type::List(_)) => Ok(list.giving(format!("CAST({id}.value AS BLOB)"), of.clone())),
        Some(of) => Ok(list.giving(format!("{id}.value"), of.clone())),
        None => Err(Problem::error(format!("`unnest` takes a list, and `{}` is {}", list.name, list.of))),
    }
}
