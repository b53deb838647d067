use serde_json::Value;

use super::{column, json, number, study};
use crate::support::{COPY, Desk};

const QUICK: &str = "--layout as-built --draws 4 --days 1 --curve-days 2";
/// One prediction, that a train takes 4 minutes through a siding of 2 miles.
const CLAIM: &str = r#"[[value]]
id = "four-minutes"
evidence = "prediction"
statement = "332 takes four minutes."
source = "bm-as-built"
locator = "Example of Non-Stop Meet"
printed = 4
tolerance = 0.5
sql = """SELECT (max(time_s) - min(time_s)) / 60.0 FROM events WHERE scenario = 'merrimack-meet'
AND train = '332' AND kind = 'clear' AND object IN ('Reeds Ferry', 'Merrimack South')"""
"#;

fn with_one_claim() -> Desk {
    let desk = Desk::with_copy();
    desk.write(&format!("{COPY}/claims/mine.toml"), CLAIM);
    desk
}

fn row<'a>(rows: &'a Value, key: &str, name: &str) -> &'a Value {
    rows.as_array().unwrap().iter().find(|row| row[key] == name).unwrap()
}

#[test]
fn the_time_through_a_siding_turns_on_its_speed_and_not_on_trains_that_are_not_there() {
    let desk = with_one_claim();
    desk.edit("layouts/as-built.xml", "range=\"30..40\"", "range=\"25..40\"");
    let found = json(&desk, &format!("sensitivity {COPY} {QUICK} --threads 1"));
    let (figure, effects) = (&found["figures"][0], &found["effects"]);
    assert_eq!([&figure["figure"], &figure["matters_most"]], ["four-minutes", "speed along a built siding"]);
    let speed = row(effects, "assumption", "speed along a built siding");
    assert!(number(&speed["at_low"]) > 4.5 && speed["holds_at_low"] == false, "{speed}");
    assert!(number(&speed["at_high"]) < number(&figure["as_given"]));
    assert!(number(&figure["least"]) <= number(&speed["at_high"]));
    assert!(number(&figure["most"]) >= number(&speed["at_low"]));
    let freights = row(effects, "assumption", "length of the freights");
    assert_eq!([&freights["at_low"], &freights["at_high"]], [&figure["as_given"]; 2]);
    assert_eq!(column(&found["by_lateness"], "late_min"), [0.0, 2.0, 5.0, 10.0, 20.0]);
    assert!(desk.read("reports/bm-nashua-concord/studies/sensitivity.html").contains("Which assumptions matter most"));
    assert_eq!(found, json(&desk, &format!("sensitivity {COPY} {QUICK} --threads 3")));
}

#[test]
fn a_break_even_follows_the_yearly_charges_to_the_ends_of_their_range_whatever_the_seed() {
    let [one, two] =
        [1, 2].map(|seed| json(&Desk::new(), &format!("sensitivity milw-automatic --draws 9 --seed {seed}")));
    assert_eq!(one["effects"], two["effects"]);
    // $5,000 at 8 and at 16 %, against 365 days of stops at 45 cents.
    let light = row(&one["figures"], "figure", "automatic-signals-pay-with-light-traffic");
    assert_eq!(["least", "most", "holds_in"].map(|key| number(&light[key])), [2.4, 4.9, 9.0]);
    let heavy = row(&one["figures"], "figure", "interlocking-now-needs-more-stops");
    assert_eq!(heavy["matters_most"], "yearly charges");
}

#[test]
fn a_faulty_range_is_located() {
    let desk = Desk::with_copy();
    desk.edit("line.xml", "range=\"2..6\"", "range=\"4..6\"").edit("line.xml", "range=\"1.5..3\"", "range=\"1.5-3\"");
    desk.edit("line.xml", "of=\"releasing_ft\"", "of=\"releasing_ft\" range=\"50..150\"");
    desk.edit("equipment.xml", "range=\"45..75\"", "rang=\"45..75\"");
    let ran = desk.run(&["check", COPY]);
    ran.exits(2).says("line.xml:").says("is 3, which is outside its range").says("`1.5-3` is not a range");
    ran.says("`releasing_ft` is printed").says("did you mean `range`?");
}

#[test]
fn a_range_that_leaves_no_railway_is_named() {
    let desk = with_one_claim();
    desk.edit("line.xml", "range=\"2..6\"", "range=\"0..6\"");
    study(&desk, &format!("sensitivity {COPY} {QUICK}"))
        .exits(2)
        .says("`time of a code` at its least")
        .says("code_s = 0");
}
