//! Claims and snapshots.

use serde_json::json;

use crate::support::{BRANCH, COPY, Desk, NASHUA};

#[test]
fn the_built_in_datasets_verify_and_nothing_is_written() {
    let desk = Desk::new();
    desk.run(&["verify"]).exits(0).says("result: passed");
    assert_eq!(desk.path("").read_dir().unwrap().count(), 0);
}

#[test]
fn all_22_printed_meets_are_reproduced_and_two_running_times_are_in_conflict() {
    let sql = "SELECT verdict, count(*) AS n FROM claims \
        WHERE locator LIKE '%Train Meets (%' OR id LIKE 'bu-%-running-time' GROUP BY verdict ORDER BY n";
    let expected = json!([{"verdict": "source-conflict", "n": 2}, {"verdict": "reproduced", "n": 22}]);
    assert_eq!(Desk::new().query(sql, &[]), expected);
}

#[test]
fn a_changed_timetable_cell_fails_verify_with_a_readable_difference() {
    let desk = Desk::with_copy();
    desk.run(&["verify", COPY]).exits(0);
    desk.edit("timetables/northward.csv", ",5:32,", ",5:27,");
    let ran = desk.run(&["verify", COPY]);
    ran.exits(1).says("failed: claim weekday-meet-332-313").says("result: failed");
    ran.says("printed:   mile 48.8, 5:35 PM").says("computed:  mile 49.76, 5:33:48 PM");
}

#[test]
fn a_changed_meet_list_fails_the_replay_and_its_report() {
    let desk = Desk::with_copy();
    desk.edit("meets/sunday.csv", "61.7", "67.1");
    desk.run(&["replay", COPY]).exits(1).says("failed: claim meet-lists-agree");
    assert!(desk.read("reports/index.html").contains("This check failed"));
}

#[test]
fn a_users_folder_is_verified_against_its_own_claims() {
    let desk = Desk::new();
    let manifest = "format = 1\ntitle = 'Branch'\n[[source]]\nid = 'guide'\ntitle = 'Guide'\n\
        [[timetable]]\nfile = 't.csv'\nbasis = { printed = 'guide', locator = 'p. 1' }";
    let claim = "[[meet]]\nid = 'bay'\nsource = 'guide'\nlocator = 'p. 2'\n\
        trains = ['1', '2']\ndays = 'Daily'\nmilepost = 14\ntime = '7:10 AM'";
    desk.write("branch/dataset.toml", manifest).write("branch/t.csv", BRANCH).write("branch/claims/mine.toml", claim);
    desk.run(&["verify", "branch"]).exits(0).says("1 reproduced");

    let wrong = claim.replace("7:10", "7:12");
    desk.write("branch/claims/mine.toml", &wrong).run(&["bless", "branch"]).exits(0);
    assert_eq!(desk.read("branch/claims/mine.toml"), wrong, "bless rewrites no claim");
    desk.run(&["verify", "branch"]).exits(1).says("failed: claim bay");
}

#[test]
fn a_snapshot_of_no_scenario_fails() {
    let desk = Desk::with_copy();
    desk.write(&format!("{NASHUA}/snapshots/gone.txt"), "# trainsheet snapshot of gone\n");
    desk.run(&["verify", COPY]).exits(1).says("failed: snapshot gone.txt");
}

#[test]
fn a_built_in_dataset_is_blessed_only_in_the_source_tree() {
    Desk::new().run(&["bless"]).exits(2).says("--golden");
}
