//! The dialect on the built-in datasets.

mod dialect;
mod duckdb;
mod generator;
mod reach;
mod refusals;

use std::sync::LazyLock;

use serde_json::Value;

use super::{Budget, Database, Query};
use crate::common::problem::Problem;
use crate::read::dataset::together;
use crate::tables::Tables;
use crate::{Answer, Datasets};

/// One line with a day's trains, of which one runs past midnight.
static NASHUA: LazyLock<Tables> =
    LazyLock::new(|| together(&Datasets::read(&["bm-nashua-concord".into()]).unwrap().datasets));

fn try_ask(sql: &str) -> Result<Answer, Problem> {
    Database::new(&NASHUA, Budget::CLAIM).answer(&Query::new(sql)?)
}

#[track_caller]
fn ask(sql: &str) -> Answer {
    try_ask(sql).unwrap_or_else(|problem| panic!("{sql}\n{problem}"))
}

fn rows(answer: &Answer) -> Vec<Vec<Value>> {
    answer.rows().to_vec()
}
