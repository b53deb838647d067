//! Mileposts that jump, and a branch that has its own.

use crate::support::{Desk, Ran};

const HILLS: &str = "./hills";

fn desk() -> Desk {
    Desk::with_samples("mileposts")
}

fn rows(desk: &Desk, dataset: &str, sql: &str) -> Vec<String> {
    let ran = desk.run(&["query", sql, "--dataset", dataset, "--format", "csv"]);
    ran.exits(0).stdout.lines().skip(1).map(Into::into).collect()
}

/// Checks the railway with one change to a file.
fn check(file: &str, old: &str, new: &str) -> Ran {
    let (desk, file) = (desk(), format!("hills/{file}"));
    assert!(desk.read(&file).contains(old));
    desk.write(&file, desk.read(&file).replacen(old, new, 1)).run(&["check", HILLS])
}

fn check_with(element: &str) -> Ran {
    check("layouts/hills.xml", "</layout>", &format!("{element}</layout>"))
}

#[test]
fn a_switch_has_the_post_that_was_written_and_a_milepost_that_is_a_distance() {
    let sql = "SELECT name, line, post, round(milepost, 2) FROM switches WHERE name IN ('Bay West', 'Mill', 'Pit Foot') ORDER BY 1";
    assert_eq!(rows(&desk(), HILLS, sql), ["Bay West,,25.5,15.1", "Mill,,34.5,25.1", "Pit Foot,Hill branch,8.0,15.87"]);
}

#[test]
fn an_automatic_signal_is_numbered_by_the_posts_of_its_line() {
    let sql = "SELECT count(*), max(abs(CAST(replace(name, 'H', '') AS DOUBLE) / 10 - post)) < 0.11, count(line) > 0 \
        FROM signals WHERE control_point IS NULL AND name NOT LIKE 'S%'";
    assert!(rows(&desk(), HILLS, sql)[0].ends_with(",true,true"));
}

#[test]
fn a_timetable_that_prints_the_posts_has_true_distances() {
    let sql = "SELECT miles FROM scheduled_runs WHERE train = '1'";
    assert_eq!(rows(&desk(), HILLS, sql), ["14.8", "13.8"]);
    assert_eq!(
        rows(&desk(), HILLS, "SELECT milepost, printed_milepost FROM stations"),
        ["1.0,", "15.8,26.2", "29.6,39.0"]
    );
}

#[test]
fn meets_and_events_say_the_line_and_its_post() {
    let meets = "SELECT place, line, post BETWEEN 25.5 AND 27, post BETWEEN 8 AND 10 FROM meets ORDER BY 1";
    assert_eq!(rows(&desk(), HILLS, meets), ["Bay,,true,false", "Pit,Hill branch,false,true"]);
    let arrival = "SELECT line, round(post, 1) FROM events WHERE kind = 'arrive' AND object = 'Hilltop'";
    assert_eq!(rows(&desk(), HILLS, arrival), ["Hill branch,15.5"]);
}

#[test]
fn explain_and_the_report_give_the_posts_of_a_branch() {
    let desk = desk();
    desk.run(&["explain", HILLS, "--scenario", "branch"]).exits(0).says("stood at km ").says(" on Hill branch for ");
    desk.run(&["replay", HILLS, "--out", "report"]).exits(0);
    let page = desk.read("report/hills/replays/branch.html");
    for text in [">10 = 20.4<", ">km 5 = 3<", ">km 15.50<", " on Hill branch</td>"] {
        assert!(page.contains(text), "{text}");
    }
}

#[test]
fn a_post_in_a_gap_or_one_that_comes_twice_is_refused_where_it_is_written() {
    check_with(r#"<intermediate at="15"/>"#)
        .exits(2)
        .says("hills.xml:15:")
        .says("no milepost 15, since the posts jump from 10 to 20.4");
    check_with(r#"<intermediate at="34.2"/>"#).exits(2).says("write 34.2a or 34.2b");
    check_with(r#"<intermediate at="4" track="Hill branch"/>"#).exits(2).says("there is no km 4");
    check_with(r#"<jump from="15" to="16"/>"#).exits(2).says("the line does not come to this post");
    check("timetables/main.csv", "Cove,39,9:35", "Dell,34.5,9:30\nCove,39,9:35").exits(2).says("Dell cannot be placed");
}

#[test]
fn an_imported_branch_keeps_the_mileposts_of_its_timetable() {
    let desk = Desk::new();
    let timetable = "Line,Station,Miles,1,3\nMain,Ash,0,9:00 AM,\nMain,Bay,12,9:30,\nMain,Cove,24,10:00,\n\
        Elm branch,Bay,0,,9:35 AM\nElm branch,Elm,9,,10:05\n";
    desk.write("line.csv", timetable).run(&["import", "line.csv", "--out", "out"]).exits(0);
    let arrival = "SELECT DISTINCT line, round(post, 1) FROM events WHERE kind = 'arrive' AND object = 'Elm'";
    assert_eq!(rows(&desk, "./out", arrival), ["Elm branch,9.0"]);
}

#[test]
fn track_that_would_turn_a_train_round_is_refused_with_what_to_write_instead() {
    let track = |from: &str, to: &str| {
        let switch = r#"switch="power" speed_mph="15""#;
        format!(
            r#"<track name="Turn" kind="main" speed_mph="15"><from name="A" {from} {switch}/><to name="B" {to} {switch}/></track>"#
        )
    };
    for element in [
        r#"<wye name="Y" at="5"/>"#.to_owned(),
        track(r#"at="5""#, r#"at="5.2" track="Turn""#),
        track(r#"at="5""#, r#"at="5""#),
        track(r#"at="5""#, r#"at="6" faces="eastward""#),
    ] {
        check_with(&element)
            .exits(2)
            .says("hills.xml:15:")
            .says("no track can turn it round")
            .says("lay a wye as a <branch>");
    }
}

#[test]
fn a_jump_on_a_timetabled_branch_is_taken_out_of_its_distances() {
    let desk = desk();
    let timetable = "Line,Station,Km,1,3\nMain,Ash,1.6,9:00 AM,\nMain,Fork,48.28,9:30,\nMain,Cove,62,9:45,\n\
        Hill branch,Fork,0,,9:35 AM\nHill branch,Quarry,12,,9:55\n";
    desk.write("hills/timetables/main.csv", timetable);
    desk.write("hills/scenarios/main.scene", "title: Up\nlayout: hills\ndirector: automatic\ntrain 3: timetable\n");
    assert_eq!(rows(&desk, HILLS, "SELECT round(miles * 1.609344, 2) FROM scheduled_runs WHERE train = '3'"), ["10.0"]);
    let arrival = "SELECT line, round(post, 1) FROM events WHERE kind = 'arrive' AND object = 'Quarry'";
    assert_eq!(rows(&desk, HILLS, arrival), ["Hill branch,12.0"]);
}

#[test]
fn a_scenario_may_name_a_track_that_interlockings_divide_and_start_at_one_of_its_posts() {
    let desk = desk();
    let scene =
        "title: Down\nlayout: hills\ndirector: automatic\ntrain A: local, from 12, to 33, at 9:00 AM, on Hill branch\n";
    desk.write("hills/scenarios/main.scene", scene);
    let start = "SELECT object, round(post, 1) FROM events WHERE kind = 'enter' AND train = 'A'";
    assert_eq!(rows(&desk, HILLS, start), ["Hill branch below Pit Head,12.0"]);
}
