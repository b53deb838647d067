//! What a name means within one `SELECT`, and within those around it.

use sqlparser::ast::{Ident, NamedWindowDefinition};

use super::output_item::OutputItem;
use super::{Term, Translated, Translator, position, same_name};
use crate::common::problem::{Problem, Severity, did_you_mean};

/// The part of a `SELECT` that is being translated.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Clause {
    #[default]
    From,
    Where,
    GroupBy,
    Items,
    Having,
    /// `QUALIFY`, `DISTINCT ON` and `ORDER BY`.
    Arrangement,
}

/// A column of a table in `FROM`.
#[derive(Clone)]
pub(super) struct ScopeColumn {
    pub table: String,
    pub term: Term,
    /// What its name means when no table is given. `USING` makes that differ, or hides it.
    pub unqualified: Option<Term>,
    /// Whether `*` takes it in.
    pub is_in_wildcard: bool,
}

#[derive(Default)]
pub(super) struct SelectScope<'q> {
    pub fields: Vec<ScopeColumn>,
    /// How many tables have been given a name for SQLite.
    pub tables: usize,
    /// The row number of each table that is a stored one.
    pub row_numbers: Vec<String>,
    pub clause: Clause,
    /// The select list, as far as its names can be used at this point.
    pub items: Vec<OutputItem<'q>>,
    pub windows: &'q [NamedWindowDefinition],
    /// The lists that `unnest` opens, each with its table's name for SQLite.
    pub unnested: Vec<(String, String)>,
    /// Which of the columns that `COLUMNS(…)` matches it stands for, and how many there are.
    pub match_index: usize,
    pub match_count: Option<usize>,
    pub grouping: Grouping,
}

/// What is needed to tell whether a `SELECT` uses its groups properly.
#[derive(Default)]
pub(super) struct Grouping {
    /// The expressions of `GROUP BY`.
    pub keys: Vec<String>,
    /// Whether the rows are grouped, once that is known.
    pub is_grouped: bool,
    /// The columns that were used outside any key or aggregate.
    pub loose: Vec<String>,
    pub aggregates: usize,
    pub windows: usize,
    /// How often any of its columns has been used.
    pub uses: usize,
    pub is_in_aggregate: bool,
    /// The `FROM` and `WHERE` over which an aggregate is taken where the rows are not grouped.
    pub all_rows: Option<String>,
}

impl<'q> Translator<'q> {
    pub(super) fn scope(&mut self) -> &mut SelectScope<'q> {
        self.scopes.last_mut().expect("expressions are translated within a scope")
    }

    pub(super) fn within<T>(&mut self, scope: SelectScope<'q>, translate: impl FnOnce(&mut Self) -> T) -> T {
        self.scopes.push(scope);
        let translated = translate(self);
        self.scopes.pop();
        translated
    }

    /// A name for SQLite that no table in sight has.
    pub(super) fn table_alias(&mut self) -> String {
        self.scope().tables += 1;
        format!("t{}_{}", self.scopes.len(), self.scope().tables)
    }

    /// A column, or else an item of the select list, of the nearest `SELECT` that has one so named.
    pub(super) fn column(&mut self, name: &Ident) -> Translated {
        for level in (0..self.scopes.len()).rev() {
            let scope = &self.scopes[level];
            let visible: Vec<_> = scope.fields.iter().filter(|field| field.unqualified.is_some()).collect();
            let found = position(&name.value, visible.iter().map(|field| &field.term.name)).map(|at| visible[at]);
            let rival = found.and_then(|found| {
                visible.iter().find(|other| other.term.name == found.term.name && other.term.sql != found.term.sql)
            });
            let term = found.and_then(|field| field.unqualified.clone());
            let item = position(&name.value, scope.items.iter().map(|item| &item.name));
            let item = item.filter(|_| level + 1 == self.scopes.len());
            match (term, found.zip(rival), item) {
                (Some(term), None, None) => return Ok(self.used(level, term)),
                (Some(term), None, Some(_)) if scope.can_use(&term) => return Ok(self.used(level, term)),
                (.., Some(item)) => return self.item_again(item),
                (term, Some((first, second)), None) => {
                    let problem = ambiguous(&name.value, &first.table, &second.table);
                    let only_arranges = matches!(scope.clause, Clause::GroupBy | Clause::Arrangement);
                    let Some(term) = term.filter(|_| only_arranges) else { return Err(problem) };
                    let cause = format!("{}, and the first is taken", problem.cause);
                    self.doubts.push(Problem { cause, severity: Severity::Warning, ..problem });
                    return Ok(self.used(level, term));
                }
                (None, None, None) => {}
            }
        }
        match name.value.split_once(':') {
            // The heading that `SELECT *` gives to the second column of one name.
            Some((column, table)) if name.quote_style.is_some() => {
                Ok(self.column_of(table, column)?.named(&name.value))
            }
            _ => Err(self.no_column(name)),
        }
    }

    pub(super) fn column_of(&mut self, table: &str, column: &str) -> Translated {
        let (level, fields) = self.fields_of(table)?;
        let names = fields.iter().map(|field| &field.term.name);
        match position(column, names.clone()) {
            Some(at) => Ok(self.used(level, fields[at].term.clone())),
            None => {
                let problem = Problem::unknown("column", column, names);
                Err(Problem { cause: format!("there is no column `{column}` in `{table}`"), ..problem })
            }
        }
    }

    /// The columns of the nearest table of this name, and the level of its scope.
    pub(super) fn fields_of(&self, table: &str) -> Translated<(usize, Vec<ScopeColumn>)> {
        let fields =
            |scope: &SelectScope| Vec::from_iter(scope.fields.iter().filter(|f| same_name(&f.table, table)).cloned());
        self.scopes.iter().map(fields).enumerate().rfind(|(_, fields)| !fields.is_empty()).ok_or_else(|| {
            let known = self.scopes.iter().flat_map(|scope| &scope.fields).map(|field| &field.table);
            Problem { cause: format!("there is no table `{table}` in FROM"), ..Problem::unknown("table", table, known) }
        })
    }

    /// Notes that a column of the `SELECT` at this level is used.
    pub(super) fn used(&mut self, level: usize, term: Term) -> Term {
        let grouping = &mut self.scopes[level].grouping;
        grouping.uses += 1;
        if !grouping.keys.contains(&term.sql) {
            grouping.loose.push(term.name.clone());
        }
        term
    }

    fn no_column(&self, name: &Ident) -> Problem {
        let fields = self.scopes.iter().flat_map(|scope| &scope.fields).map(|field| field.term.name.clone());
        let items = self.scopes.iter().flat_map(|scope| &scope.items).map(|item| item.name.clone());
        let (known, text): (Vec<_>, _) = (fields.chain(items).collect(), &name.value);
        Problem::error(format!("there is no column `{text}`")).help(match did_you_mean(text, &known) {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None if name.quote_style == Some('"') => format!("text goes in single quotes: '{text}'"),
            None => "`query --tables` lists the tables, and `query --columns TABLE` the columns of one".into(),
        })
    }
}

impl SelectScope<'_> {
    /// Whether a column can stand here. After grouping only a key can, so that in
    /// `SELECT max(mph) AS mph … HAVING mph > 40` the name means the item.
    fn can_use(&self, column: &Term) -> bool {
        let Grouping { keys, is_grouped, is_in_aggregate, .. } = &self.grouping;
        let is_after_grouping = *is_grouped && matches!(self.clause, Clause::Having | Clause::Arrangement);
        !is_after_grouping || *is_in_aggregate || keys.contains(&column.sql)
    }
}

fn ambiguous(column: &str, first: &str, second: &str) -> Problem {
    Problem::error(format!("`{column}` is a column of both `{first}` and `{second}`"))
        .help(format!("write {first}.{column} or {second}.{column}"))
}
