//! Claims and snapshots.

use std::collections::BTreeMap;
use std::fs;

use serde_json::json;

use crate::support::{BRANCH, COPY, Desk, NASHUA};

#[test]
fn the_built_in_datasets_verify_and_nothing_is_written() {
    let desk = Desk::new();
    desk.run(&["verify"]).exits(0).says("result: passed");
    assert_eq!(desk.path("").read_dir().unwrap().count(), 0);
}

#[test]
fn every_built_in_claim_says_what_it_is_worth_and_a_prediction_reads_a_replay() {
    let sql = "SELECT id FROM claims WHERE evidence IS NULL \
        OR evidence = 'prediction' AND verdict != 'not-checkable' AND scenario IS NULL";
    assert_eq!(Desk::new().query(sql, &[]), json!([]));
}

#[test]
fn all_22_printed_meets_are_reproduced_and_two_running_times_are_in_conflict() {
    let sql = "SELECT verdict, count(*) AS n FROM claims \
        WHERE locator LIKE '%Train Meets (%' OR id LIKE 'bu-%-running-time' GROUP BY verdict ORDER BY n";
    let expected = json!([{"verdict": "source-conflict", "n": 2}, {"verdict": "reproduced", "n": 22}]);
    assert_eq!(Desk::new().query(sql, &["--dataset", NASHUA, "--scenario", "merrimack-meet"]), expected);
}

#[test]
fn a_changed_timetable_cell_fails_verify_with_a_readable_difference() {
    let desk = Desk::with_copy();
    desk.run(&["bless", COPY, "--scenario", "track-codes"]).exits(0);
    desk.run(&["verify", COPY, "--scenario", "track-codes"]).exits(0);
    desk.edit("timetables/northward.csv", ",5:32,", ",5:27,");
    let ran = desk.run(&["verify", COPY, "--scenario", "track-codes"]);
    ran.exits(1).says("failed: claim weekday-meet-332-313").says("result: failed");
    ran.says("printed:   mile 48.8, 5:35 PM").says("computed:  mile 49.76, 5:33:48 PM");
}

#[test]
fn a_changed_turnout_speed_fails_verify_with_a_readable_difference() {
    let desk = Desk::with_copy();
    desk.run(&["bless", COPY, "--scenario", "merrimack-meet"]).exits(0);
    desk.run(&["verify", COPY, "--scenario", "merrimack-meet"]).exits(0);
    let turnout = |mph: u32| format!("at=\"41.14\" switch=\"spring\" speed_mph=\"{mph}\"");
    desk.edit("layouts/as-built.xml", &turnout(30), &turnout(15));
    let ran = desk.run(&["verify", COPY, "--scenario", "merrimack-meet"]);
    ran.exits(1).says("failed: snapshot merrimack-meet").says("first difference at line");
    let shows =
        |sign: &str| ran.stdout.lines().any(|line| line.trim().starts_with(sign) && line.contains("take_track"));
    assert!(shows("- ") && shows("+ "), "{}", ran.stdout);
}

#[test]
fn starting_313_six_minutes_earlier_changes_the_merrimack_meet() {
    let desk = Desk::with_copy();
    let meet = || {
        let sql = "SELECT place, siding_train, non_stop, held_train FROM meets";
        desk.query(sql, &["--dataset", COPY, "--scenario", "merrimack-meet"])
    };
    assert_eq!(meet(), json!([{"place": "Merrimack", "siding_train": "332", "non_stop": true, "held_train": null}]));
    desk.edit("scenarios/merrimack-meet.scene", "at 4:27 PM", "at 4:21 PM");
    assert_eq!((&meet()[0]["non_stop"], &meet()[0]["held_train"]), (&json!(false), &json!("313")));
    let ran = desk.run(&["verify", COPY, "--scenario", "merrimack-meet"]);
    ran.exits(1).says("failed: claim merrimack-313-at-south-end").says("failed: claim merrimack-non-stop");
}

#[test]
fn shuffled_input_and_another_thread_count_give_identical_logs() {
    let [plain, shuffled] = [Desk::with_copy(), Desk::with_copy()];
    let rewrite = |file: &str, change: &dyn Fn(&str) -> String| {
        let file = format!("{NASHUA}/{file}");
        let (before, after) = (shuffled.read(&file), change(&shuffled.read(&file)));
        assert_ne!(before.trim(), after.trim(), "{file}");
        shuffled.write(&file, after);
    };
    let trains_backward = |line: &str| {
        let mut cells: Vec<_> = line.split(',').collect();
        cells[3..].reverse();
        cells.join(",") + "\n"
    };
    // All but the first and the last stay between those two, in the opposite order.
    let backward = |text: &str, between: &str| {
        let mut parts: Vec<_> = text.split(between).collect();
        let last = parts.len() - 1;
        parts[1..last].reverse();
        parts.join(between)
    };
    for file in ["timetables/northward.csv", "timetables/southward.csv"] {
        rewrite(file, &|text| text.lines().map(trains_backward).collect());
    }
    rewrite("meets/weekday.csv", &|text| backward(text, "\n"));
    for file in ["line.xml", "layouts/as-built.xml", "layouts/proposed.xml"] {
        rewrite(file, &|text| backward(text, "\n\n"));
    }
    // A snapshot ends with a hash of every event of its scenario.
    let [first, second] = [(&plain, "1"), (&shuffled, "4")].map(|(desk, threads)| {
        assert!(desk.command(&["bless", COPY]).env("RAYON_NUM_THREADS", threads).output().unwrap().status.success());
        let files = desk.path(&format!("{NASHUA}/snapshots")).read_dir().unwrap().map(Result::unwrap);
        files.map(|file| (file.file_name(), fs::read_to_string(file.path()).unwrap())).collect::<BTreeMap<_, _>>()
    });
    assert!(first.len() > 30);
    first.iter().for_each(|(name, log)| assert_eq!(log, &second[name], "{name:?}"));
}

#[test]
fn one_scenario_is_verified_without_the_claims_that_need_its_baseline() {
    for (dataset, scenario) in [(NASHUA, "proposed-weekday"), ("milw-automatic", "crossing-day")] {
        let ran = Desk::new().run(&["replay", dataset, "--scenario", scenario]);
        ran.exits(0).says("scenarios  1 passed");
    }
}

#[test]
fn every_built_in_claim_that_is_fitted_leads_to_its_assumptions() {
    let desk = Desk::new();
    assert!(!desk.run(&["check"]).exits(0).stderr.contains("item of `facts`"));
    let sql = "SELECT id, fitted, count(f.basis) AS facts FROM claims c \
        LEFT JOIN claim_facts l ON c.dataset = l.dataset AND c.id = l.claim \
        LEFT JOIN facts f ON l.dataset = f.dataset AND l.item = f.item GROUP BY c.dataset, id, fitted";
    let rows = desk.query(sql, &[]);
    let fitted: Vec<_> = rows.as_array().unwrap().iter().filter(|row| row["fitted"].is_string()).collect();
    assert!(fitted.len() > 50);
    fitted.iter().for_each(|row| assert_ne!(row["facts"], 0, "{}", row["id"]));
}

#[test]
fn a_changed_meet_list_fails_the_replay_and_its_report() {
    let desk = Desk::with_copy();
    desk.edit("meets/sunday.csv", "61.7", "67.1");
    desk.run(&["replay", COPY, "--scenario", "track-codes"]).exits(1).says("failed: claim meet-lists-agree");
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
    desk.write("branch/claims/mine.toml", format!("{claim}\nevidence = 'predicton'"));
    desk.run(&["verify", "branch"]).exits(2).says("mine.toml:9:").says("did you mean `prediction`?");
    desk.write("branch/claims/mine.toml", format!("{claim}\nevidence = 'transcription'"));
    desk.run(&["verify", "branch"]).exits(0).says("read back  transcription: 1 reproduced");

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
    Desk::new().run(&["bless", "--scenario", "track-codes"]).exits(2).says("--golden");
}
