//! The standard layout.

use super::{import, rows};
use crate::support::{BRANCH, Desk};

const STRETCHES: &str = "SELECT name, kind FROM stretches WHERE kind <> 'single'";

fn branch(more: &[&str]) -> Desk {
    let desk = Desk::new();
    import(desk.write("branch.csv", BRANCH), "branch.csv", more).exits(0);
    desk
}

#[test]
fn a_siding_is_laid_where_trains_meet_and_all_of_it_is_assumed() {
    let desk = branch(&[]);
    assert_eq!(desk.read("out/timetables/branch.csv"), BRANCH);
    desk.run(&["check", "out"]).exits(0).says("0 errors, 0 warnings");
    assert_eq!(rows(&desk, STRETCHES), ["Ash,double", "Bay,siding", "Cove,double"]);
    assert_eq!(rows(&desk, "SELECT count(*) FROM meets WHERE place LIKE 'Bay%'"), ["1"]);
    assert_eq!(
        rows(&desk, "SELECT DISTINCT basis FROM facts WHERE item LIKE 'standard:%' OR item LIKE 'line:%'"),
        ["assumed"]
    );
}

#[test]
fn given_passing_places_are_used_instead() {
    let desk = branch(&["--passing", "12,16..17.5"]);
    assert_eq!(rows(&desk, STRETCHES), ["Ash,double", "Mile 12,siding", "Mile 16-Mile 17.5,double", "Cove,double"]);
    assert_eq!(rows(&desk, "SELECT count(*) FROM runs WHERE arrived"), ["2"]);
}

#[test]
fn a_list_of_sidings_gives_their_places_and_lengths() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH).write("sidings.csv", "Siding,Length (ft),Miles\nbay,\"2,640\",\nQuarry,,17\n");
    import(&desk, "branch.csv", &["--sidings", "sidings.csv"]).exits(0).says("Bay, Quarry");
    assert_eq!(rows(&desk, "SELECT from_milepost, to_milepost FROM stretches WHERE name = 'Bay'"), ["13.75,14.25"]);
}

#[test]
fn unknown_passing_places_are_all_named_and_nothing_is_written() {
    let desk = Desk::new();
    let ran = import(desk.write("branch.csv", BRANCH), "branch.csv", &["--passing", "Bey", "--passing", "25"]);
    ran.exits(2).says("did you mean `Bay`?").says("milepost 25 is not on the line");
    assert!(!desk.path("out").exists());
}

#[test]
fn three_bad_cells_of_a_typed_timetable_are_located_in_the_users_own_file() {
    let desk = Desk::new();
    let text = BRANCH.replacen("7:10", "7:70", 2).replacen("7:20", "7:99", 1);
    let ran = import(desk.write("branch.csv", text), "branch.csv", &[]);
    ran.exits(2).says(" branch.csv:3:8").says(" branch.csv:4:9").says(" branch.csv:8:7");
    assert!(!desk.path("out").exists());
}

#[test]
fn the_options_that_settle_a_typed_timetable_stay_with_the_dataset() {
    let desk = Desk::new();
    import(desk.write("branch.csv", BRANCH.replace(" AM", "")), "branch.csv", &["--clock", "pm"]).exits(0);
    assert_eq!(rows(&desk, "SELECT DISTINCT depart FROM stop_times WHERE seq = 1"), ["7:00 PM"]);
}

#[test]
fn a_line_too_long_for_the_engine_is_told_so() {
    let desk = Desk::new();
    desk.write("long.csv", "Station,Miles,1\nAsh,0,8:00\nBay,3000,40:00\nCove,6000,71:00\n");
    let ran = import(&desk, "long.csv", &["--standard-layout"]);
    ran.exits(2).says("the line is 6000 miles long").says("the engine's limit of 5100 miles");
}
