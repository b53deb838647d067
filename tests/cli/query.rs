//! `query` and `list`.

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
fn only_a_query_that_reads_the_claims_judges_them() {
    let desk = Desk::with_copy();
    desk.write(&format!("{NASHUA}/claims/broken.toml"), "[[");
    let run = |sql| desk.run(&["query", sql, "--dataset", COPY]);
    run("SELECT count(*) AS claims FROM trains").exits(0);
    run("SELECT count(*) FROM events").exits(0);
    run("SELECT * FROM sources WHERE source IN (SELECT source FROM claims)").exits(2).says("broken.toml:1");
}

#[test]
fn tables_and_columns_are_listed_with_their_meanings() {
    let desk = Desk::new();
    desk.run(&["query"]).exits(0).says("graph_meets").says("Where opposing trains meet");
    desk.run(&["query", "--columns", "graph_meets"]).exits(0).says("milepost").says("Where, in miles.");
    desk.run(&["query", "--columns", "graph_meet"]).exits(2).says("did you mean `graph_meets`?");
}

#[test]
fn sql_is_read_from_a_file_or_from_standard_input() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH).write("q.sql", "\u{feff}-- How many?\r\nSELECT count(*) AS n FROM trains;\r\n");
    let query = ["query", "--dataset", "branch.csv", "--format", "csv"];
    assert_eq!(desk.run(&[&query[..], &["--file", "q.sql"]].concat()).exits(0).stdout, "n\n2\n");
    let input = std::fs::File::open(desk.path("q.sql")).unwrap();
    assert_eq!(desk.command(&query).arg("-").stdin(input).output().unwrap().stdout, b"n\n2\n");
    desk.run(&["query", "--file", "lost.sql"]).exits(2).says("lost.sql");
}

#[test]
fn a_mistyped_name_gets_the_nearest_one() {
    let desk = Desk::new();
    desk.run(&["query", "SELECT * FROM station"]).exits(2).says("did you mean `stations`?");
    desk.run(&["query", "SELECT milpost FROM meets"]).exits(2).says("did you mean `milepost`?");
}

#[test]
fn list_names_the_built_in_dataset() {
    Desk::new().run(&["list"]).exits(0).says(NASHUA).says("Boston & Maine, Nashua to Concord");
}

#[test]
fn replaying_only_the_scenarios_that_a_query_names_gives_the_same_answer() {
    let desk = Desk::new();
    let ask = |condition: &str| {
        desk.query(&format!("SELECT * FROM runs WHERE {condition}"), &["--dataset", "milw-automatic"])
    };
    let narrowed = ask("scenario IN ('single-track-day', 'crossing-day')");
    assert_eq!(narrowed.as_array().unwrap().len(), 52);
    assert_eq!(narrowed, ask("scenario LIKE 'single-track-day' OR scenario LIKE 'crossing-day'"));
}

#[test]
fn the_manual_has_every_kind_of_event() {
    let kinds = Desk::new().query("SELECT DISTINCT kind FROM events", &[]);
    let manual = include_str!("../../docs/tables.md").split_once("## Kinds of event").unwrap().1;
    let listed: String = manual.lines().filter_map(|line| line.split('|').nth(1)).collect();
    assert!(kinds.as_array().unwrap().len() > 40);
    for kind in kinds.as_array().unwrap().iter().map(|row| row["kind"].as_str().unwrap()) {
        assert!(listed.contains(&format!("`{kind}`")), "docs/tables.md lacks the kind `{kind}`");
    }
}

#[test]
fn an_answer_that_may_rest_on_an_invented_timetable_says_so_on_standard_error() {
    let desk = Desk::new();
    let invented = |sql: &str| {
        let said = desk.run(&["query", sql]).exits(0).stderr.clone();
        Vec::from_iter(["ble-main-line", "bm-ipswich", "milw-automatic"].into_iter().filter(|name| said.contains(name)))
    };
    assert_eq!(invented("SELECT count(*) FROM trains").len(), 3);
    assert_eq!(invented("SELECT count(*) FROM graph_passes WHERE dataset = 'bm-ipswich'"), ["bm-ipswich"]);
    assert_eq!(invented("SELECT * FROM runs WHERE scenario = 'crossing-day'"), ["milw-automatic"]);
    for sql in [
        "SELECT * FROM stations",
        "SELECT * FROM stop_times WHERE station = 'Hooksett'",
        "SELECT * FROM trains JOIN stop_times USING (dataset, train) WHERE dataset = 'bm-nashua-concord'",
    ] {
        assert_eq!(invented(sql), [""; 0], "{sql}");
    }
}

#[test]
fn every_command_that_prints_from_an_invented_timetable_says_so() {
    let desk = Desk::new();
    for command in [
        "verify milw-automatic --scenario crossing-day --format json",
        "explain milw-automatic --scenario crossing-day",
        "export milw-automatic --to gtfs --out feed",
        "export milw-automatic --scenario crossing-day --to csv --out tables --format csv",
        "study delays bm-ipswich --days 1 --format csv",
    ] {
        let ran = desk.run(&command.split(' ').collect::<Vec<_>>());
        assert!(ran.exits(0).stderr.contains("The timetable is invented"), "{command}");
    }
}

#[test]
fn a_claim_cannot_read_a_file() {
    let desk = Desk::with_copy();
    let claim = "source = 'x'\nlocator = 'x'\n[[value]]\nid = 'pry'\nstatement = 'x'\nprinted = 1\n\
        sql = \"SELECT word FROM read_csv('secret.csv')\"";
    desk.write("secret.csv", "word\nswordfish\n").write(&format!("{NASHUA}/claims/pry.toml"), claim);
    for command in ["check", "replay"] {
        desk.run(&[command, COPY]).exits(2).says("pry.toml:7").says("reads the tables and nothing else");
    }
}
