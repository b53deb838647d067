use serde_json::json;

use super::{column, json, number, study};
use crate::support::{BRANCH, COPY, Desk};

#[test]
fn each_plan_gets_the_thesis_s_statement() {
    let found = json(&Desk::new(), "economics bm-nashua-concord");
    let statements = &found["economics"];
    assert_eq!(column(statements, "layout"), ["proposed", "as-built", "proposed-short"]);
    assert_eq!(column(statements, "miles_retired"), [21.65, 22.36, 22.41]);
    assert_eq!(column(statements, "return_percent"), [12.16, 15.32, 15.57]);
    assert_eq!(column(statements, "clears_hurdle"), [false, true, true]);
    assert_eq!(column(&found["siding_lengths"], "length_ft"), [18_826.0, 15_620.0]);
}

#[test]
fn the_statement_follows_the_plan_and_the_prices() {
    let desk = Desk::with_copy();
    desk.edit("layouts/proposed.xml", "at=\"1432+00\"", "at=\"1379+20\"");
    desk.edit("costs.xml", "dollars_per_ton=\"47\"", "dollars_per_ton=\"0\"");
    let found = json(&desk, &format!("economics {COPY} --layout proposed"));
    // A mile less of siding, and 1,600 ties to the mile at 70 cents.
    assert_eq!([&found["miles_retired"], &found["salvage"]], [22.65, 25_368.0]);
    desk.edit("costs.xml", "dollars_per_mile=\"7345\"", "dollars_per_mile=\"100\"");
    study(&desk, &format!("economics {COPY}")).exits(0).says("pays for its CTC in salvage");
}

#[test]
fn the_siding_formula_takes_any_two_trains() {
    let feet = |more: &str| {
        let rows = json(&Desk::new(), &format!("economics bm-nashua-concord --table siding_lengths --trains {more}"));
        number(&rows[0]["length_ft"])
    };
    assert_eq!(feet("BU-1 24 --mph 35 55"), 15_620.0);
    // 700 + 800, 733 to stop from 30 mph, 1,323 for the switches, and 2,100 × 30 / 70.
    assert_eq!(feet("332 passenger"), 4456.0);
    study(&Desk::new(), "economics bm-nashua-concord --trains BU-9 24").exits(2).says("did you mean `BU-1`?");
}

#[test]
fn automatic_signals_pay_from_far_fewer_stops_than_an_interlocking() {
    let plants = json(&Desk::new(), "economics milw-automatic --table break_evens");
    assert_eq!(column(&plants, "stops_a_day"), [20.0, 2.9, 3.7, 24.8, 62.1]);
    assert_eq!(plants[0]["yearly_cost"], json!(3285.0));
    study(&Desk::new(), "economics milw-automatic --format csv").exits(0).says("dataset,plant,first_cost");
}

#[test]
fn faults_in_the_costs_are_all_located() {
    let desk = Desk::with_copy();
    desk.edit("costs.xml", "before=\"double-track\"", "before=\"double-trak\"");
    desk.edit("costs.xml", "\"7345\"", "\"$7,345\"").edit("costs.xml", "superior=\"passenger\"", "superior=\"mail\"");
    let ran = study(&desk, &format!("economics {COPY}"));
    ran.exits(2)
        .says("costs.xml:3:")
        .says("did you mean `double-track`?")
        .says("not `$7,345`")
        .says("no consist `mail`");
}

#[test]
fn a_dataset_says_what_it_lacks_for_a_study() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH);
    study(&desk, "economics branch.csv").exits(2).says("add a costs.xml");
    study(&desk, "delays branch.csv").exits(2).says("branch has no layout");
    study(&desk, "sidings milw-automatic").exits(2).says("has no siding on single track");
    study(&desk, "capacity bm-ipswich --layout as-bilt").exits(2).says("did you mean `as-built`?");
    study(&desk, "delays bm-ipswich --extras 2 --extra-class mail").exits(2).says("no class of train `mail`");
    assert!(!desk.path("reports").exists());
}
