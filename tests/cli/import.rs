//! `new` and `import`.

mod branches;
mod fpl;
mod gtfs;
mod layout;
mod limits;
mod mileage;
mod open_rails;
mod own_track;
mod part_dates;
mod round_trips;
mod several;
mod units;
mod xml;

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::support::{Desk, Ran};

/// A desk with the sample files of tests/files on it.
fn desk() -> Desk {
    let (desk, samples) = (Desk::new(), Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/files"));
    for folder in [".", "feed"] {
        for entry in
            fs::read_dir(samples.join(folder)).unwrap().map(Result::unwrap).filter(|entry| entry.path().is_file())
        {
            desk.write(&format!("{folder}/{}", entry.file_name().display()), fs::read(entry.path()).unwrap());
        }
    }
    desk
}

fn change(desk: &Desk, file: &str, old: &str, new: &str) {
    let text = desk.read(file);
    assert!(text.contains(old), "{file} does not hold {old}");
    desk.write(file, text.replacen(old, new, 1));
}

/// Imports a file as the dataset `out`.
fn import(desk: &Desk, file: &str, more: &[&str]) -> Ran {
    desk.run(&[&["import", file, "--out", "out"], more].concat())
}

/// The rows of a query of one dataset as lines of CSV, without the heading.
pub fn rows_of(desk: &Desk, dataset: &str, sql: &str) -> Vec<String> {
    let ran = desk.run(&["query", sql, "--dataset", dataset, "--format", "csv"]);
    ran.exits(0).stdout.lines().skip(1).map(str::to_owned).collect()
}

fn rows(desk: &Desk, sql: &str) -> Vec<String> {
    rows_of(desk, "out", sql)
}

/// Asserts that two datasets have the same stations, trains and times.
#[track_caller]
pub fn assert_same_timetable(desk: &Desk, one: &str, other: &str) {
    for sql in [
        "SELECT station, milepost, line, latitude, longitude, time_zone FROM stations ORDER BY station",
        "SELECT train, class, direction, days, line, route, dates FROM trains",
        "SELECT train, seq, station, milepost, arrive_s, depart_s, stops FROM stop_times",
    ] {
        let (these, those) = (rows_of(desk, one, sql), rows_of(desk, other, sql));
        assert_eq!(these.iter().zip(&those).find(|(this, that)| this != that), None, "{other}: {sql}");
        assert_eq!(these.len(), those.len(), "{other}: {sql}");
    }
}

/// The count of an item in the account that `--format json` prints; 0 if it has none.
pub fn counted(ran: &Ran, item: &str) -> u64 {
    let account: Value = serde_json::from_str(&ran.stdout).unwrap();
    let rows = account.as_array().unwrap().iter().filter(|row| row["item"].as_str().unwrap().starts_with(item));
    rows.map(|row| row["count"].as_u64().unwrap()).sum()
}

#[test]
fn a_new_dataset_is_named_after_its_folder_and_replays() {
    let desk = Desk::new();
    desk.run(&["new", "lines/out"]).exits(0).says("Cedar Falls");
    let runs =
        desk.query("SELECT count(*) AS runs FROM runs WHERE dataset = 'out' AND arrived", &["--dataset", "lines/out"]);
    assert_eq!(runs[0]["runs"], 8);
    assert_eq!(rows_of(&desk, "lines/out", "SELECT basis FROM facts WHERE item = 'times of train 1'"), ["assumed"]);
}

#[test]
fn nothing_of_the_users_is_replaced() {
    let desk = desk();
    desk.write("out/notes.txt", "mine").write("file", "mine");
    import(&desk, "feed", &[]).exits(2).says("will not be replaced");
    desk.run(&["new", "file"]).exits(2).says("will not be replaced");
    assert_eq!((desk.read("out/notes.txt"), desk.read("file")), ("mine".into(), "mine".into()));
    assert_eq!(fs::read_dir(desk.path("out")).unwrap().count(), 1);

    fs::remove_file(desk.path("out/notes.txt")).unwrap();
    import(&desk, "feed", &[]).exits(0);
    desk.run(&["check", "out"]).exits(0);
}

#[test]
fn other_commands_say_to_import_an_interchange_file() {
    let desk = desk();
    for file in ["feed", "loop-2.xml", "line.fpl"] {
        for command in [&["replay"][..], &["check"], &["query", "SELECT 1", "--data"]] {
            desk.run(&[command, &[file]].concat()).exits(2).says(&format!("trainsheet import {file} --out"));
        }
    }
}

#[test]
fn a_listing_can_be_edited_and_its_faults_are_located() {
    let desk = desk();
    import(&desk, "line.fpl", &[]).exits(0);
    change(&desk, "out/listing/stop_times.csv", "07:22:00", "7:25 AM");
    assert_eq!(rows(&desk, "SELECT max(arrive_s) FROM stop_times"), ["26700"]);
    change(&desk, "out/listing/stop_times.csv", "P 2,Bucht", "P 2,Buch");
    desk.run(&["check", "out"]).exits(2).says("stop_times.csv:6:5").says("`Buch` is not in stations.csv");
}

#[test]
fn a_list_of_meets_can_name_imported_trains() {
    let desk = desk();
    import(&desk, "line.fpl", &[]).exits(0);
    let entry = "[[meet_list]]\nfile = 'meets.csv'\ndays = 'ExSun'\nbasis = { assumed = 'For a test.' }\n";
    desk.write("out/dataset.toml", desk.read("out/dataset.toml") + entry);
    desk.write("out/meets.csv", "Train,Train,Miles,Time\nP 1,P 2,5,7:11 AM\n");
    assert_eq!(rows(&desk, "SELECT count(*) FROM meet_comparisons WHERE agrees"), ["6"]);
}

#[test]
fn a_name_like_a_formula_stays_text_in_the_listing() {
    let desk = desk();
    change(&desk, "line.fpl", "\"Bucht\"", "\"=Bucht &amp; &lt;Co&gt;\"");
    import(&desk, "line.fpl", &[]).exits(0);
    assert!(desk.read("out/listing/stations.csv").contains("'=Bucht"));
    let stations = desk.query("SELECT station FROM stations", &["--dataset", "out"]);
    assert_eq!(stations[1]["station"], "=Bucht & <Co>");
    desk.run(&["verify", "out"]).exits(0).says("2 passed");
}
