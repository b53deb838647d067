//! Scenes and plans that are wrong, or that go wrong.

use serde_json::json;

use crate::support::{COPY, Desk, NASHUA};

const SCENE: &str = "scenarios/entering-the-empty-siding.scene";

#[test]
fn an_unknown_name_in_a_script_is_located_and_the_nearest_offered() {
    let desk = Desk::with_copy();
    desk.edit(SCENE, "director clears R018", "director clears R019").edit(SCENE, "Approach Medium", "Aproach Medium");
    let ran = desk.run(&["check", COPY]);
    ran.exits(2).says("entering-the-empty-siding.scene:12:17").says("did you mean `R018`?");
    ran.says("entering-the-empty-siding.scene:15:18").says("did you mean `Approach Medium`?").says("2 errors");
}

#[test]
fn a_sentence_that_fits_no_pattern_is_shown_the_nearest() {
    let desk = Desk::with_copy();
    desk.edit(SCENE, "director clears R018 for Merrimack siding", "director takes R018");
    desk.run(&["check", COPY]).exits(2).says(".scene:12:1").says("`director takes away {signal}`");
}

#[test]
fn a_script_may_come_from_a_word_processor() {
    let desk = Desk::with_copy();
    let scene = "scenarios/signal-lever-directions.scene";
    desk.edit(scene, "turns maintainer's call", "turns maintainer’s call");
    desk.edit(scene, "is off for 10 s", "is off\u{a0}for\t10 s  # Not coded yet");
    desk.run(&["replay", COPY, "--scenario", "signal-lever-directions"]).exits(0);
}

#[test]
fn a_claim_file_that_is_not_unicode_is_refused() {
    let desk = Desk::with_copy();
    desk.write(&format!("{NASHUA}/claims/mine.toml"), b"locator = 'p. 1 \x96 2'\n");
    desk.run(&["verify", COPY]).exits(2).says("mine.toml:1:17").says("UTF-8");
}

#[test]
fn an_unmet_expectation_fails_the_replay_and_says_what_was_found() {
    let desk = Desk::with_copy();
    desk.edit(SCENE, "expect 439 shows Approach Medium", "expect 439 shows Clear");
    let ran = desk.run(&["replay", COPY, "--scenario", "entering-the-empty-siding"]);
    ran.exits(1).says("line 15, \"expect 439 shows Clear\": 439 shows Approach Medium");
    ran.says("failed: claim entering-at-medium-clear").says("result: failed");
}

#[test]
fn a_stalled_train_fails_the_summary_the_tables_and_the_exit_code() {
    let desk = Desk::with_copy();
    let scene = "title: Up the hill\nlayout: double-track\ndirector: automatic\n\
        train F: freight, from Manchester, to Concord, at 9:00 AM\n";
    desk.write(&format!("{NASHUA}/scenarios/hill.scene"), scene);
    desk.run(&["replay", COPY, "--scenario", "hill"]).exits(0);

    desk.edit("equipment.xml", "count=\"101\" tons=\"35\"", "count=\"101\" tons=\"200\"");
    let ran = desk.run(&["replay", COPY, "--scenario", "hill"]);
    ran.exits(1).says("failed: scenario hill").says("want of power").says("result: failed");
    let sql = "SELECT train, arrived, kind FROM runs r JOIN failures f ON r.scenario = f.scenario";
    let rows = desk.query(sql, &["--dataset", COPY, "--scenario", "hill"]);
    assert_eq!(rows, json!([{"train": "F", "arrived": false, "kind": "unfinished"}]));
    desk.run(&["explain", COPY, "--scenario", "hill"]).exits(0).says("Train F did not finish its run.");
}

#[test]
fn each_kind_of_fault_in_a_plan_is_located_on_its_line() {
    let file = "layouts/as-built.xml";
    for (old, new, cause) in [
        ("</siding>", "</sidng>", "not well-formed XML"),
        ("at=\"45.78\"", "at=\"45,7x\"", "must be a number"),
        ("switch=\"power\"", "switch=\"powr\"", "did you mean `power`?"),
        ("derail=\"yes\"", "derial=\"yes\"", "did you mean `derail`?"),
        ("<spur name=\"Goffs", "<spurr name=\"Goffs", "did you mean `spur`?"),
        ("at=\"44.80\"", "at=\"144.80\"", "Thorntons Ferry spur"),
        ("assumed=\"At the midpoint, as at Merrimack.\"", "", "have no basis"),
        ("<layout ", "<!DOCTYPE layout [<!ENTITY a \"b\">]><layout ", "entity definitions"),
    ] {
        let desk = Desk::with_copy();
        let text = desk.read(&format!("{NASHUA}/{file}"));
        let line = text.lines().position(|line| line.contains(old)).unwrap() + 1;
        let ran = desk.edit(file, old, new).run(&["check", COPY]);
        ran.exits(2).says(&format!("as-built.xml:{line}:")).says(cause);
    }
}

#[test]
fn a_plan_nested_too_deeply_is_refused_with_the_limit_named() {
    let desk = Desk::with_copy();
    desk.write(&format!("{NASHUA}/layouts/deep.xml"), "<layout>".repeat(300));
    desk.run(&["check", COPY]).exits(2).says("deep.xml:1:").says("limit of 256");
}
