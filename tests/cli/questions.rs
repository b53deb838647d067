//! Every query of `docs/questions.md`, with its answer.

use serde_json::{Value, json};

use crate::support::Desk;

const PAGE: &str = include_str!("../../docs/questions.md");

/// The rows that the query under a heading gives.
fn answer(heading: &str) -> Vec<Value> {
    let section = PAGE.split("\n## ").find(|section| section.starts_with(heading)).expect("the page asks this");
    let sql = section.split_once("```sql").unwrap().1.split_once("```").unwrap().0;
    serde_json::from_value(Desk::new().query(sql, &[])).unwrap()
}

fn column(rows: &[Value], name: &str) -> Value {
    rows.iter().map(|row| row[name].clone()).collect()
}

fn number(row: &Value, name: &str) -> f64 {
    row[name].as_f64().unwrap()
}

#[test]
fn each_question_on_the_page_has_a_test_here() {
    let asked = include_str!("questions.rs").split("= answer(\"").skip(1).map(|rest| rest.split_once('"').unwrap().0);
    let headings: Vec<_> = PAGE.split("\n## ").skip(1).collect();
    assert_eq!(headings.len(), 12);
    assert!(headings.iter().all(|heading| asked.clone().any(|start| heading.starts_with(start))));
}

#[test]
fn the_places_of_the_spurs_are_assumed_and_every_assumption_has_its_reason() {
    let rows = answer("Which values are assumed");
    assert!(rows.iter().all(|row| row["reason"].is_string()));
    assert!(rows[0]["example"].as_str().unwrap().starts_with("as-built: spur "));
}

#[test]
fn bu_1_and_bu_3_are_scheduled_above_the_freight_speed() {
    let rows = answer("Which schedules");
    assert_eq!([column(&rows, "train"), column(&rows, "mph")], [json!(["BU-1", "BU-3"]), json!([66.88, 50.16])]);
}

#[test]
fn the_printed_meets_are_within_four_tenths_of_a_mile_and_two_minutes() {
    let rows = answer("How closely");
    assert_eq!([column(&rows, "meets"), column(&rows, "worst_s")], [json!([14, 8]), json!([50, 120])]);
    assert!(rows.iter().all(|row| number(row, "worst_miles") < 0.4));
}

#[test]
fn five_printed_meets_fall_on_the_proposed_single_track() {
    let rows = answer("Which printed meets");
    assert_eq!(column(&rows, "train_b"), json!(["BU-3", "313", "BU-1", "351-X", "351-X"]));
}

#[test]
fn the_line_as_built_has_the_printed_22_4_miles_of_single_track() {
    let rows = answer("How much single track");
    assert_eq!(column(&rows, "layout"), json!(["as-built", "proposed", "proposed-short"]));
    assert!(rows[0]["miles"] == 22.4 && (number(&rows[1], "miles") - 21.65).abs() < 0.06);
}

#[test]
fn the_longest_wait_at_hooksett_is_of_minutes_and_by_a_train_of_the_meet() {
    let rows = answer("Who waited longest");
    assert!(rows.is_sorted_by(|a, b| number(a, "held_s") >= number(b, "held_s")));
    assert!((30.0..1800.0).contains(&number(&rows[0], "held_s")));
    assert!([&rows[0]["train_a"], &rows[0]["train_b"]].contains(&&rows[0]["held_train"]));
    assert!(rows.iter().any(|row| row["train_a"] == "20" && row["train_b"] == "313"));
}

#[test]
fn the_meet_of_20_and_313_moved_south_with_the_hooksett_siding() {
    let rows = answer("Which meets moved");
    let meet = rows.iter().find(|row| row["train_a"] == "20" && row["train_b"] == "313").unwrap();
    assert!(meet["built_place"] == "Hooksett" && number(meet, "built_mile") < number(meet, "planned_mile"));
    assert!(rows.len() < 14, "the meets on the double track at Manchester stay");
}

#[test]
fn single_track_costs_the_freights_more_than_the_passenger_trains() {
    let rows = answer("What did taking up");
    assert_eq!([column(&rows, "class"), column(&rows, "trains")], [json!(["freight", "passenger"]), json!([8, 18])]);
    assert!(number(&rows[1], "minutes_later") < 2.0);
}

#[test]
fn train_332_is_signalled_into_the_siding_at_medium_speed() {
    let rows = answer("What did the engineman");
    let entering = rows.iter().position(|row| row["signal"] == "L026").unwrap();
    assert_eq!(column(&rows[entering - 1..=entering], "aspect"), json!(["Approach Medium", "Medium Clear"]));
}

#[test]
fn topsfield_road_is_shut_for_about_three_quarters_of_an_hour_on_a_weekday() {
    let rows = answer("How long is Topsfield");
    assert_eq!(column(&rows, "scenario"), json!(["as-built-weekday", "as-built-sunday"]));
    assert!(
        (20.0..=26.0).contains(&number(&rows[0], "closures")) && (35.0..55.0).contains(&number(&rows[0], "minutes"))
    );
}

#[test]
fn an_ore_train_falls_below_ten_miles_an_hour_on_the_ruling_grade() {
    let rows = answer("How slowly");
    assert!((5.0..10.0).contains(&number(&rows[0], "slowest_mph")) && number(&rows[0], "fastest_mph") > 20.0);
}

#[test]
fn the_automatic_crossing_saves_more_than_the_twenty_stops_that_pay_for_it() {
    let rows = answer("What would Porter");
    assert_eq!(column(&rows, "scenario"), json!(["crossing-day", "single-track-day"]));
    for row in &rows {
        assert!(number(row, "stops_saved") > 20.0);
        assert!((number(row, "dollars_saved") - 0.45 * number(row, "stops_saved")).abs() < 0.005);
    }
}
