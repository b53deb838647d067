//! polars SQL over the tables.

mod needs;

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use polars::prelude::{DataFrame, IntoLazy, LazyFrame, PolarsError, PolarsResult};
use polars::sql::{SQLContext, extract_table_identifiers};
use rayon::prelude::*;

use crate::dataset::Dataset;
use crate::problem::{Problem, Problems, did_you_mean};
use crate::tables::{Claim, ClaimFact, ColumnMeaning, Row, Scenario, Tables};
use crate::work::together;
use crate::{Answer, Datasets, railway};
use needs::Needs;

impl Datasets {
    /// Runs SQL over the tables. Only the scenarios that it can see are replayed,
    /// and of those `only` the one so named; the claims are judged only if it reads them.
    pub fn ask(mut self, sql: &str, only: Option<&str>) -> Result<Answer, Problems> {
        self.keep_scenario(only)?;
        let mut tables = together(&self.datasets);
        if needs_replay(sql, &tables) {
            check(sql, &tables)?;
            tables = if needs_claims(sql) {
                together(&self.replay(only)?.datasets)
            } else {
                let needs = Needs::of(sql, &tables);
                let results: Vec<_> =
                    self.datasets.par_iter_mut().map(|dataset| replay(dataset, &needs, only)).collect();
                results.into_iter().collect::<Result<(), _>>()?;
                together(&self.datasets)
            };
        }
        Ok(Answer::from_frame(&run(sql, &tables)?))
    }
}

fn replay(Dataset { folder, tables, .. }: &mut Dataset, needs: &Needs, only: Option<&str>) -> Result<(), Problems> {
    let (needed, others): (Vec<_>, Vec<_>) = tables.rows::<Scenario>().into_iter().partition(|row| needs.includes(row));
    if others.is_empty() || only.is_some() {
        return railway::replay(tables, folder.name(), only);
    }
    needed.iter().try_for_each(|row| railway::replay(tables, folder.name(), Some(&row.scenario)))
}

/// Whether the query reads a table that only a replay fills.
pub(crate) fn needs_replay(sql: &str, tables: &Tables) -> bool {
    named_tables(sql).iter().any(|name| tables.needs_replay(name))
}

/// Whether the query reads the verdicts on the claims.
pub(crate) fn needs_claims(sql: &str) -> bool {
    named_tables(sql).iter().any(|name| name == Claim::NAME || name == ClaimFact::NAME)
}

/// Each table with its meaning.
pub(crate) fn tables() -> Answer {
    let columns = Tables::new().rows::<ColumnMeaning>().into_iter();
    let meanings: BTreeMap<_, _> = columns.map(|column| (column.table_name, column.table_meaning)).collect();
    Answer::new(["table", "meaning"], meanings.into_iter().map(|(table, meaning)| [table.into(), meaning.into()]))
}

/// Each column of `table` with its type and meaning.
pub(crate) fn columns(table: &str) -> Result<Answer, Problem> {
    let tables = Tables::new();
    let mut columns = tables.rows::<ColumnMeaning>();
    columns.retain(|column| column.table_name == table);
    if columns.is_empty() {
        return Err(Problem::unknown("table", table, tables.frames().map(|(name, _)| name)));
    }
    let row = |column: ColumnMeaning| [column.column_name, column.data_type, column.meaning].map(Into::into);
    Ok(Answer::new(["column", "type", "meaning"], columns.into_iter().map(row)))
}

/// Checks the query's syntax and names without running it.
pub(crate) fn check(sql: &str, tables: &Tables) -> Result<(), Problem> {
    with_plan(sql, tables, |mut plan| plan.collect_schema().map(drop))
}

pub(crate) fn run(sql: &str, tables: &Tables) -> Result<DataFrame, Problem> {
    with_plan(sql, tables, LazyFrame::collect)
}

fn named_tables(sql: &str) -> Vec<String> {
    extract_table_identifiers(sql, false, true).unwrap_or_default()
}

fn with_plan<T>(sql: &str, tables: &Tables, finish: impl FnOnce(LazyFrame) -> PolarsResult<T>) -> Result<T, Problem> {
    let mut context = SQLContext::new();
    for (name, frame) in tables.frames() {
        context.register(name, frame.clone().lazy());
    }
    // polars panics on some SQL that needs a feature left out of this build.
    catch_unwind(AssertUnwindSafe(|| context.execute(sql).and_then(finish)))
        .map_err(|_| Problem::error("polars cannot run this query"))?
        .map_err(|error| explain(&error, sql, tables))
}

/// polars' message without its query plan, and the name that may have been meant.
fn explain(error: &PolarsError, sql: &str, tables: &Tables) -> Problem {
    let message = error.to_string();
    let first_line = message.lines().next().unwrap_or_default();
    let quoted = first_line.split(['"', '\'']).nth(1).unwrap_or_default();
    if first_line.starts_with("relation") {
        return Problem::unknown("table", quoted, tables.frames().map(|(name, _)| name));
    }
    let problem = Problem::error(format!("the query cannot be run: {first_line}"));
    let named = named_tables(sql);
    let columns = tables.rows::<ColumnMeaning>().into_iter().filter(|column| named.contains(&column.table_name));
    let columns: Vec<_> = columns.map(|column| column.column_name).collect();
    match did_you_mean(quoted, &columns).filter(|&nearest| nearest != quoted) {
        Some(nearest) => problem.help(format!("did you mean `{nearest}`?")),
        None => problem.help("`query --tables` lists the tables, and `query --columns TABLE` the columns of one"),
    }
}
