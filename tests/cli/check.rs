//! Bad input gets a file, a line, a cause and exit 2.

use crate::support::{BRANCH, COPY, Desk, NASHUA};

#[test]
fn the_built_in_dataset_warns_of_its_two_impossible_running_times() {
    let ran = Desk::new().run(&["check", NASHUA]);
    ran.exits(0).says("BU-1 must average 66.9 mph").says("BU-3 must average 50.2 mph").says("0 errors");
}

#[test]
fn problems_in_several_files_come_in_one_pass() {
    let desk = Desk::with_copy();
    desk.edit("timetables/northward.csv", "7:53", "7:5e").edit("meets/sunday.csv", "3366", "3367").edit(
        "dataset.toml",
        "printed = \"bm-as-built\"",
        "printed = \"bm-as-bilt\"",
    );
    for command in ["check", "replay", "verify", "list"] {
        let ran = desk.run(&[command, COPY]);
        ran.exits(2).says("northward.csv:6:").says("sunday.csv:6:1");
        ran.says("did you mean `3366`?").says("did you mean `bm-as-built`?");
    }
    assert!(!desk.path("reports").exists());
}

#[test]
fn a_newer_format_is_refused_before_its_unknown_keys_are() {
    let desk = Desk::new();
    desk.write("line/dataset.toml", "format = 2\nnovelty = true\n");
    desk.run(&["check", "line"]).exits(2).says("dataset.toml:1:10").says("install a newer trainsheet");
}

#[test]
fn a_manifest_lists_no_file_outside_its_folder() {
    let desk = Desk::with_copy();
    desk.write("outside.csv", BRANCH).edit("dataset.toml", "timetables/northward.csv", "../outside.csv");
    desk.run(&["check", COPY]).exits(2).says("no file in this dataset named `../outside.csv`");
}

#[test]
fn an_unknown_dataset_or_scenario_is_bad_usage() {
    let desk = Desk::new();
    desk.run(&["replay", "bm-nashua-concrd"]).exits(2).says("did you mean `bm-nashua-concord`?");
    desk.run(&["replay", "--scenario", "never"]).exits(2).says("there is no scenario `never`");
}

#[test]
fn a_file_that_is_no_timetable_is_refused() {
    let desk = Desk::new();
    desk.write("empty.csv", "").write("book.xlsx", b"PK\x03\x04\x14\0\0\0");
    desk.run(&["check", "empty.csv"]).exits(2).says("no timetable was found");
    desk.run(&["check", "book.xlsx"]).exits(2).says("book.xlsx");
}

#[test]
fn a_folder_that_a_built_in_name_hides_gets_a_warning() {
    Desk::with_copy().run(&["list", NASHUA]).exits(0).says("for the folder, write ./bm-nashua-concord");
}

#[test]
fn a_short_block_or_road_approach_is_a_warning_that_only_check_gives() {
    let desk = Desk::new();
    desk.write("branch.csv", crate::support::BRANCH).run(&["import", "branch.csv", "--out", "line"]).exits(0);
    let road =
        r#"<road name="Mill Lane" at="17" approach_ft="300" gate_delay_s="3" gate_travel_s="10" emergency_s="60"/>"#;
    let signals = r#"<intermediate at="11.5"/><intermediate at="11.55"/>"#;
    desk.write(
        "line/layouts/short.xml",
        format!("<layout title=\"Short\" assumed=\"For a test.\">\n{road}\n{signals}\n</layout>"),
    );
    let checked = desk.run(&["check", "line"]);
    checked.exits(0).says("the approach to Mill Lane is 300 ft").says("short.xml:2:1");
    checked.says("stands 264 ft from").says("short.xml:3:1");
    assert_eq!(desk.run(&["verify", "line"]).exits(0).stderr, "");
}

#[test]
fn check_ends_with_each_train_as_it_was_understood() {
    let desk = Desk::new();
    let timetable = "Station,Miles,,9,1\nDays,,,Sun,ExSun\nAsh,0,Lv,11:40 PM,7:00 AM\nBay,4,Ar,11:55,\n\
        Bay,4,Lv,12:05 AM,\nCove,9,Ar,12:20,7:20\n";
    assert_eq!(
        desk.write("line.csv", timetable).run(&["check", "line.csv"]).trains(),
        ["1 Daily except Sun Ash 7:00 AM Cove 7:20 AM 2 0", "9 Sun Ash 11:40 PM Cove 12:20 AM +1 3 0"]
    );
    assert_eq!(
        desk.run(&["check", "line.csv", "--format", "csv"]).stdout,
        "severity,file,line,column,cause,help,cell\n"
    );
    let ran = desk.write("line.csv", timetable.replace("7:20", "7:2x")).run(&["check", "line.csv"]);
    assert_eq!(ran.exits(2).stdout, "1 error, 0 warnings\n");
}
