//! The railway does not start empty at midnight.

use serde_json::Value;

use super::Division;

const MEETS: &str = "SELECT train_a, train_b, place FROM meets";

#[test]
fn last_nights_train_is_on_the_line_for_its_meet_after_midnight() {
    let line = Division::new("midnight-meet");
    assert_eq!(line.rows("wed", MEETS), ["2,1 (Tue),Alder"]);
    assert_eq!(line.rows("from-noon", MEETS), ["2,1,Alder"]);
    let runs = line.rows("wed", "SELECT train, timetable_train, day, day_offset, depart_s < 0 FROM runs");
    assert_eq!(runs, ["1,1,wed,0,false", "1 (Tue),1,tue,-1,true", "2,2,wed,0,false"]);
}

#[test]
fn a_train_that_did_not_run_last_night_is_not_on_the_line() {
    let line =
        Division::new("midnight-meet").edited("timetables/t.csv", "Class,,,freight", "Days,,,Wed\nClass,,,freight");
    assert_eq!(line.rows("wed", "SELECT train FROM runs"), ["1", "2"]);
}

#[test]
fn every_meet_of_trains_that_take_two_days_is_replayed() {
    let line = Division::new("two-day-train");
    let on_graph = line.rows("wed", "SELECT count(*) FROM graph_meets WHERE day = 'wed'");
    assert_eq!(line.rows("wed", "SELECT count(*) FROM meets WHERE day = 'wed'"), on_graph);
    assert_eq!(on_graph, ["3"]);
}

#[test]
fn an_imported_overnight_train_makes_its_morning_meet() {
    let line = Division::imported("overnight-meet.csv", &[]);
    assert_eq!(line.rows("daily", MEETS), ["2 (Sun),1,Birchley"]);
    let long = Division::imported("long-line.csv", &[]);
    assert_eq!(long.rows("daily", "SELECT train FROM runs WHERE arrived AND delay_s < 60"), ["1", "1 (Sun)"]);
}

#[test]
fn a_script_keeps_to_its_own_day_though_a_train_left_the_night_before() {
    let script = "trains: timetable\nstarts: 12:00 AM\nexpect 1 (Tue) is moving\nat 11:55 PM: expect 1 is moving";
    let line = Division::new("midnight-meet").with_scene(script);
    assert_eq!(line.rows("mine", "SELECT time_s, met FROM expectations"), ["0,true", "86100,true"]);
}

#[test]
fn a_week_has_each_days_trains_and_each_nights_meet() {
    let line = Division::new("midnight-meet").with_scene("trains: timetable\ndays: 7\ntrain 2: timetable, late 12 min");
    let meets = line.rows("mine", "SELECT train_a, train_b FROM meets");
    assert_eq!([&meets[0], &meets[1], &meets[6]], ["2,1 (last Tue)", "2 (Thu),1", "2 (Tue),1 (Mon)"]);
    assert_eq!(line.rows("mine", "SELECT count(*), sum(trains) FROM replay_days"), ["7,14"]);
    assert_eq!(line.rows("mine", "SELECT train FROM runs WHERE class = 'passenger' AND delay_s > 120"), ["2"]);
    line.with_scene("trains: timetable\ndays: 400").run("check", &[]).exits(2).says("mine.scene:4:7");
}

#[test]
fn a_study_carries_trains_over_whatever_the_threads_and_shards() {
    let line = Division::new("midnight-meet");
    let study = |more: &[&str]| -> Value {
        let arguments = ["study", "delays", line.name, "--scenario", "wed", "--days", "23", "--format", "json"];
        serde_json::from_str(&line.desk.run(&[&arguments, more].concat()).exits(0).stdout).unwrap()
    };
    let punctual = study(&["--delay-mean", "0"]);
    assert_eq!([&punctual["trains"], &punctual["siding_meets"]], [46, 23]);
    let whole = study(&["--threads", "1"]);
    assert_eq!(whole, study(&["--threads", "3"]));
    let shards = ["1/3", "2/3", "3/3"].map(|shard| study(&["--shard", shard]));
    let total = |found: &Value| found["mean_held_s"].as_f64().unwrap() * found["trains"].as_f64().unwrap();
    assert!(total(&whole) > 0.0 && (shards.iter().map(total).sum::<f64>() - total(&whole)).abs() < 5.0);
}
