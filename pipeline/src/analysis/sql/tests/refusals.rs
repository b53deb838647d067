//! Queries that have no right answer, or that must not run.

use proptest::prelude::*;

use super::generator::Generator;
use super::{Budget, Database, NASHUA, Query, try_ask};

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (sql, reason) in cases {
        let said = try_ask(sql).map(|answer| answer.to_csv()).expect_err(sql).to_string();
        assert!(said.contains(reason), "{sql}\n{said}");
    }
}

#[test]
fn what_sqlite_would_answer_by_a_guess_is_refused() {
    assert_refused(&[
        ("SELECT station, count(*) FROM stop_times GROUP BY train", "`station` is neither in GROUP BY"),
        ("SELECT count(*) FROM stop_times GROUP BY train ORDER BY seq", "`seq` is neither in GROUP BY"),
        ("SELECT seq + 2 FROM stop_times GROUP BY seq + 1", "`seq` is neither in GROUP BY"),
        ("SELECT (SELECT t.days) FROM trains t GROUP BY class", "`days` is neither in GROUP BY"),
        ("SELECT train FROM trains ORDER BY count(*)", "`train` is neither in GROUP BY"),
        ("SELECT (SELECT max(mph) FROM trains) FROM scheduled_runs", "takes no column of its own subquery"),
        ("SELECT (SELECT train FROM trains)", "gave 32 rows"),
        ("SELECT * FROM trains WHERE class = \"freight\"", "single quotes"),
        ("SELECT train FROM trains JOIN stop_times ON true", "a column of both"),
        ("SELECT * FROM trains JOIN stop_times", "has no condition"),
        ("SELECT * FROM trains ORDER BY 'train'", "is a constant"),
        ("SELECT sum(station) FROM stop_times", "`sum` takes a whole number"),
        ("SELECT * FROM trains WHERE train", "not true or false"),
        ("SELECT * FROM trains WHERE train > 300", "cannot be read as a number"),
        ("SELECT CAST(train AS INT) FROM trains", "cannot be read as a whole number"),
        ("SELECT 9223372036854775807 + 1", "grew past 64 bits"),
        ("SELECT * FROM trains LIMIT -1", "not a number of rows"),
    ]);
}

#[test]
fn sums_on_a_clock_column_are_refused_with_the_name_of_its_seconds() {
    assert_refused(&[
        ("SELECT depart - arrive FROM stop_times", "`depart_s`"),
        ("SELECT avg(t) FROM (SELECT time AS t FROM printed_meets)", "`time_s`"),
        ("SELECT * FROM waits WHERE began > 1600", "`from_s`"),
        ("SELECT * FROM printed_meets WHERE time > 'teatime'", "`time_s`"),
        ("SELECT CAST(time AS INT) FROM printed_meets", "`time_s`"),
    ]);
}

#[test]
fn sql_reads_the_tables_and_nothing_else() {
    assert_refused(&[
        ("SELECT * FROM read_csv('Cargo.toml')", "reads the tables and nothing else"),
        ("SELECT * FROM pragma_database_list()", "reads the tables and nothing else"),
        ("SELECT * FROM 'Cargo.toml'", "there is no table"),
        ("SELECT * FROM sqlite_master", "there is no table"),
        ("SELECT load_extension('x')", "there is no function"),
        ("ATTACH 'x.db' AS x", "can only read"),
        ("DELETE FROM trains", "can only read"),
        ("WITH gone AS (DELETE FROM trains RETURNING train) SELECT * FROM gone", "can only read"),
        ("SELECT 1; SELECT 2", "2 statements"),
        ("SELECT * INTO copy FROM trains", "INTO"),
    ]);
}

#[test]
fn a_runaway_query_ends_at_its_budget_and_the_next_has_a_new_one() {
    let mut database = Database::new(&NASHUA, Budget { steps: 100_000, ..Budget::CLAIM });
    for sql in [
        "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n",
        "SELECT count(*) FROM stop_times a, stop_times b, stop_times c, stop_times d, stop_times e",
    ] {
        let problem = database.single_value(&Query::new(sql).unwrap()).unwrap_err();
        assert!(problem.cause.contains("the limit of 100000 steps"), "{problem}");
    }
    assert_eq!(database.single_value(&Query::new("SELECT count(*) FROM trains").unwrap()), Ok(32.into()));
}

#[test]
fn a_query_that_would_fill_the_memory_or_the_stack_is_refused() {
    let doubling: String = (0..40).map(|n| format!(", a{n} + a{n} AS a{}", n + 1)).collect();
    assert_refused(&[
        ("SELECT lpad('x', 2000000000)", "16 MiB"),
        ("WITH RECURSIVE t(s) AS (SELECT 'x' UNION ALL SELECT s || s FROM t) SELECT count(*) FROM t", "16 MiB"),
        (&format!("SELECT 1 AS a0{doubling}"), "too large"),
        (&format!("SELECT 1{}", "+1".repeat(400_000)), "limit of 900"),
        (&format!("SELECT {}1{}", "(".repeat(500), ")".repeat(500)), "50 deep"),
        (&" ".repeat(2 << 20), "1 MiB"),
    ]);
}

#[test]
fn a_long_chain_within_the_limit_runs() {
    let chain = Vec::from_iter((0..850).map(|number| format!("seq = {number}"))).join(" OR ");
    assert_eq!(try_ask(&format!("SELECT count(*) AS n FROM stop_times WHERE {chain}")).unwrap().to_csv(), "n\n175\n");
}

proptest! {
    #[test]
    fn a_garbled_query_is_answered_or_refused_without_a_panic(seed: u64, swaps: [(usize, usize); 2]) {
        let sql = Generator::query(seed).replace('(', " ( ").replace(')', " ) ");
        let mut words: Vec<_> = sql.split_whitespace().collect();
        for (to, from) in swaps.map(|(to, from)| (to % words.len(), from % words.len())) {
            words[to] = words[from];
        }
        if let Err(problem) = try_ask(&words.join(" ")) {
            // SQLite's own complaint about a name or the syntax would be a fault of the translator.
            prop_assert!(!["syntax error", "no such", "misuse"].iter().any(|words| problem.cause.contains(words)), "{problem}");
        }
    }
}
