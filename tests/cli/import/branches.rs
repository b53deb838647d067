//! A timetable of several lines as one layout with branches.

use super::{import, rows};
use crate::support::{Desk, Ran};

/// Two trains meet at Bay on the main, and two at Dale on the branch.
const SHUTTLES: &str = "Line,Station,Miles,1,2,3,4
Main,Ash,0,9:00 AM,10:00,,
Main,Bay,12,9:30,9:30,,
Main,Cove,24,10:00,9:00 AM,,
Elm branch,Bay,0,,,9:35 AM,10:15
Elm branch,Dale,6,,,9:55,9:55
Elm branch,Elm,12,,,10:15,9:35 AM
";

fn import_timetable(text: &str, more: &[&str]) -> (Desk, Ran) {
    let desk = Desk::new();
    let ran = import(desk.write("lines.csv", text), "lines.csv", more);
    ran.exits(0);
    (desk, ran)
}

#[track_caller]
fn assert_all_arrive(desk: &Desk, trains: usize) {
    desk.run(&["verify", "out"]).exits(0);
    assert_eq!(rows(desk, "SELECT count(*) FROM runs"), [trains.to_string()]);
}

#[test]
fn trains_that_meet_on_a_branch_get_a_siding_there() {
    let (desk, ran) = import_timetable(SHUTTLES, &[]);
    ran.says("branch: Elm branch, from Bay, two tracks at the ends and at Dale");
    assert_all_arrive(&desk, 4);
    let meet = "SELECT round(milepost) FROM meets WHERE train_a IN ('3', '4') AND train_b IN ('3', '4')";
    assert_eq!(rows(&desk, meet), ["18.0"]);
    desk.run(&["prove", "out"]).exits(0);
}

#[test]
fn a_passing_place_that_is_asked_for_goes_on_the_line_of_its_station() {
    let (_, ran) = import_timetable(SHUTTLES, &["--passing", "Dale"]);
    ran.says("(assumed), single track with no passing place").says("from Bay, two tracks at the ends and at Dale");
}

#[test]
fn a_through_train_turns_onto_a_branch_that_leads_back_toward_the_origin() {
    let text = "Line,Station,Miles,1,2,5
Main,Cove,24,10:00,11:00 AM,1:00 PM
Main,Bay,12,9:30,11:30 AM,1:30 PM
Main,Ash,0,9:00 AM,12:00 PM,
Elm branch,Bay,0,,,1:30 PM
Elm branch,Elm,9,,,2:00 PM
";
    let (desk, _) = import_timetable(text, &[]);
    assert_eq!(rows(&desk, "SELECT faces FROM switches WHERE name = 'Elm branch junction'"), ["inward"]);
    assert_all_arrive(&desk, 3);
}

#[test]
fn a_branch_may_leave_a_branch_or_the_end_of_the_main() {
    let text = "Line,Station,Miles,1,3,5,7
Main,Ash,0,9:00 AM,,,
Main,Cove,24,10:00,,,
Elm,Ash,0,,9:00 AM,,
Elm,Dale,6,,9:20,,
Elm,Elm,12,,9:40,,
Fir,Dale,0,,,9:25 AM,
Fir,Fir,4,,,9:40,
Gum,Cove,0,,,,10:05 AM
Gum,Gum,4,,,,10:20
";
    let (desk, ran) = import_timetable(text, &[]);
    ran.says("branch: Elm, from Ash").says("branch: Fir, from Dale").says("branch: Gum, from Cove");
    assert_all_arrive(&desk, 4);
}

#[test]
fn lines_that_do_not_join_get_no_layout_and_the_account_says_why() {
    let (desk, ran) = import_timetable(&SHUTTLES.replace("Elm branch,Bay", "Elm branch,Fir"), &[]);
    ran.says("nothing to replay").says("Elm branch shares no station with the rest");
    assert!(!desk.path("out/layouts").exists());
}
