//! `query` and `list`.

use std::process::Stdio;

use serde_json::json;

use crate::support::{BRANCH, COPY, Desk, NASHUA};

#[test]
fn the_1949_documents_hold_24_passenger_trains_8_freights_and_22_meets() {
    let desk = Desk::new();
    let sql = format!("SELECT class, count(*) AS n FROM trains WHERE dataset = '{NASHUA}' GROUP BY class ORDER BY n");
    assert_eq!(desk.query(&sql, &[]), json!([{"class": "freight", "n": 8}, {"class": "passenger", "n": 24}]));
    let sql = format!("SELECT count(*) AS n FROM printed_meets WHERE dataset = '{NASHUA}'");
    assert_eq!(desk.query(&sql, &[]), json!([{"n": 22}]));
}

#[test]
fn a_lone_timetable_is_a_dataset_named_after_its_file() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH);
    let sql = "SELECT train_a, milepost, time FROM graph_meets WHERE dataset = 'branch' AND day = 'mon'";
    let ran = desk.run(&["query", sql, "--data", "branch.csv", "--format", "csv"]);
    assert_eq!(ran.exits(0).stdout, "train_a,milepost,time\n2,14.0,7:10 AM\n");
}

#[test]
fn shuffling_rows_columns_and_files_changes_no_table() {
    let desk = Desk::with_copy();
    let reorder = |file: &str, change: fn(Vec<&str>) -> Vec<String>| {
        let file = format!("{NASHUA}/{file}");
        desk.write(&file, change(desk.read(&file).lines().collect()).join("\n"));
    };
    reorder("meets/weekday.csv", |rows| {
        rows[..1].iter().chain(rows[1..].iter().rev()).map(|row| row.to_string()).collect()
    });
    reorder("timetables/southward.csv", |rows| {
        rows.iter().map(|row| row.rsplit(',').collect::<Vec<_>>().join(",")).collect()
    });
    std::fs::rename(desk.path(&format!("{NASHUA}/timetables/northward.csv")), desk.path(&format!("{NASHUA}/z.csv")))
        .unwrap();
    desk.edit("dataset.toml", "timetables/northward.csv", "z.csv");
    for table in ["stations", "trains", "stop_times", "printed_meets", "graph_meets", "facts"] {
        let sql = format!("SELECT * FROM {table}");
        assert_eq!(desk.query(&sql, &["--data", COPY]), desk.query(&sql, &[]), "{table}");
    }
}

#[test]
fn only_a_query_that_reads_a_replay_table_replays() {
    // Claims are read by a replay and by nothing before it.
    let desk = Desk::with_copy();
    desk.write(&format!("{NASHUA}/claims/broken.toml"), "[[");
    let run = |sql| desk.run(&["query", sql, "--data", COPY]);
    run("SELECT count(*) AS meets FROM trains").exits(0);
    run("SELECT * FROM trains WHERE train IN (SELECT train FROM runs)").exits(2).says("broken.toml:1");
}

#[test]
fn a_mistyped_name_gets_the_nearest_one() {
    let desk = Desk::new();
    desk.run(&["query", "SELECT * FROM station"]).exits(2).says("did you mean `stations`?");
    desk.run(&["query", "SELECT milpost FROM meets"]).exits(2).says("did you mean `milepost`?");
}

#[test]
fn a_closed_pipe_is_no_fault() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = Desk::new().command(&["list"]).stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn list_names_the_built_in_dataset() {
    Desk::new().run(&["list"]).exits(0).says(NASHUA).says("Boston & Maine, Nashua to Concord");
}
