//! The same queries in DuckDB, over the Parquet export.

use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};

use super::generator::Generator;
use super::{Budget, Database, Query, rows};
use crate::read::dataset::together;
use crate::{Datasets, ExportKind};

/// A name and a query on each line. A third cell spells the query for DuckDB where the dialects differ.
const LISTED: &str = include_str!("../../../../../tests/sql/queries.tsv");

struct RecordedQuery {
    name: String,
    ours: String,
    theirs: String,
}

#[test]
#[ignore = "needs Python with the packages of tests/sql/requirements.txt"]
fn listed_and_generated_queries_get_the_answers_that_duckdb_gives() {
    let count = std::env::var("TRAINSHEET_FUZZ").map_or(400, |count| count.parse().unwrap());
    let listed = LISTED.lines().map(|line| {
        let cells: Vec<_> = line.split('\t').collect();
        RecordedQuery { name: cells[0].into(), ours: cells[1].into(), theirs: cells[cells.len() - 1].into() }
    });
    let generated = (0..count).map(|seed| {
        let sql = Generator::query(seed);
        RecordedQuery { name: format!("seed {seed}"), ours: sql.clone(), theirs: sql }
    });
    let cases: Vec<_> = listed.chain(generated).collect();

    let replayed = Datasets::read(&[]).unwrap().replay(None).unwrap();
    let folder = tempfile::tempdir().unwrap();
    replayed.export(ExportKind::Parquet, folder.path()).unwrap();
    let tables = together(&replayed.datasets);
    let mut database = Database::new(&tables, Budget::UNLIMITED);
    let (mut differences, mut with_rows) = (Vec::new(), 0);
    for (case, theirs) in cases.iter().zip(duckdb_answers(&cases, folder.path())) {
        let ours = Query::new(&case.ours).and_then(|query| database.answer(&query));
        let difference = match (ours, theirs) {
            (Ok(ours), Ok(theirs)) => {
                with_rows += usize::from(!theirs.is_empty());
                difference(rows(&ours), theirs, is_ordered(&case.ours))
            }
            (Err(problem), _) => Some(problem.cause),
            (_, Err(cause)) => Some(format!("DuckDB: {cause}")),
        };
        differences.extend(difference.map(|difference| format!("{}: {}\n  {difference}", case.name, case.ours)));
    }
    assert!(differences.is_empty(), "{} of {} differ:\n{}", differences.len(), cases.len(), differences.join("\n"));
    assert!(with_rows > cases.len() * 2 / 3, "only {with_rows} of {} queries gave any row", cases.len());
}

fn duckdb_answers(cases: &[RecordedQuery], export: &Path) -> Vec<Result<Vec<Vec<Value>>, String>> {
    let queries = export.join("queries.json");
    std::fs::write(&queries, json!(Vec::from_iter(cases.iter().map(|case| &case.theirs))).to_string()).unwrap();
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/sql/answer.py");
    let output = Command::new("python3").args([&script, export, &queries]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answers: Vec<_> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(answers.len(), cases.len());
    answers
}

/// Whether the outermost query has an `ORDER BY`.
fn is_ordered(sql: &str) -> bool {
    sql.rfind("ORDER BY").is_some_and(|at| sql[at..].matches(')').count() == sql[at..].matches('(').count())
}

fn difference(mut ours: Vec<Vec<Value>>, mut theirs: Vec<Vec<Value>>, is_ordered: bool) -> Option<String> {
    if ours.len() != theirs.len() {
        return Some(format!("{} rows, and DuckDB has {}", ours.len(), theirs.len()));
    }
    if !is_ordered {
        // Rounded, so that the last digits of a sum do not decide the order.
        let spelled =
            |value: &Value| value.as_f64().map_or(value.to_string(), |number| format!("{:.3}", number + 1.234e-5));
        [&mut ours, &mut theirs]
            .into_iter()
            .for_each(|rows| rows.sort_by_cached_key(|row| Vec::from_iter(row.iter().map(spelled))));
    }
    let agree = |(a, b): (&Value, &Value)| match (a.as_f64(), b.as_f64()) {
        (Some(a), Some(b)) => (a - b).abs() <= 1e-9 * a.abs().max(1.0),
        _ => a == b,
    };
    let mut pairs = ours.iter().zip(&theirs);
    let (ours, theirs) =
        pairs.find(|(ours, theirs)| ours.len() != theirs.len() || !ours.iter().zip(*theirs).all(agree))?;
    Some(format!("{}, and DuckDB has {}", json!(ours), json!(theirs)))
}
