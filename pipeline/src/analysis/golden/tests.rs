use std::fs;
use std::path::Path;

use super::snapshot_text::take;
use super::{Claims, claim_file, snapshots};
use crate::common::problem::Problems;
use crate::common::text::Text;
use crate::read::basis::Sources;
use crate::read::dataset::Dataset;
use crate::read::input::Folder;
use crate::tables::{Claim, ClaimFact, Event, Expectation, Fact, Failure, Run, Scenario, ScriptLine, Tables};

/// Two scenarios. In `day`, train 7 halts at `halt_s` and arrives at 4:35:20 PM.
fn replayed(halt_s: i64, aspect: &str) -> Tables {
    let mut tables = Tables::new();
    tables.append(&["day", "scene"].map(|name| Scenario { scenario: name.into(), ..Scenario::default() }));
    let (scenario, train) = (String::from("day"), String::from("7"));
    let events =
        [(58_000, "depart", "Ash"), (58_100, "aspect", aspect), (halt_s, "halt", "R018"), (59_720, "arrive", "Cove")];
    tables.append(&events.map(|(time_s, kind, object)| Event {
        scenario: scenario.clone(),
        seq: time_s,
        time_s,
        kind: kind.into(),
        train: Some(train.clone()),
        object: object.into(),
        ..Event::default()
    }));
    tables.append(&[Run {
        scenario,
        train,
        arrived: true,
        delay_s: Some(95),
        arrive_s: Some(59_720),
        ..Run::default()
    }]);
    tables
}

fn expect(tables: &mut Tables, label: &str, met: bool) {
    tables.append(&[Expectation {
        scenario: "scene".into(),
        label: Some(label.into()),
        met,
        ..Expectation::default()
    }]);
}

fn judge(kind: &str, keys: &str, tables: &Tables, only: Option<&str>) -> Result<Vec<Claim>, String> {
    judged(kind, keys, tables, only).map(|tables| tables.rows())
}

fn judged(kind: &str, keys: &str, tables: &Tables, only: Option<&str>) -> Result<Tables, String> {
    let text = Text::new(
        "c.toml",
        format!("source = 'book'\nlocator = 'p. 1'\n[[{kind}]]\nid = 'c'\nstatement = 'So.'\n{keys}"),
    );
    let mut problems = Problems::default();
    let read = claim_file::read(&text, "line", &Sources(vec!["book".into()]), tables, &mut problems);
    if problems.errors() + problems.warnings() > 0 {
        return Err(problems.to_string());
    }
    let mut tables = tables.clone();
    Claims(read.into_iter().map(|(claim, _)| claim).collect()).judge(&mut tables, only);
    Ok(tables)
}

fn value_verdict(keys: &str, selected: &str) -> String {
    let keys = format!("{keys}\nsql = \"SELECT {selected} FROM runs\"");
    judge("value", &keys, &replayed(59_000, "Clear"), None).unwrap().remove(0).verdict
}

#[test]
fn a_value_is_reproduced_up_to_its_tolerance_and_no_further() {
    for (keys, selected, verdict) in [
        ("printed = 90\ntolerance = 5", "delay_s", "reproduced"),
        ("printed = 90\ntolerance = 4.9", "delay_s", "failed"),
        ("printed = '4:35 PM'\ntolerance = 20", "arrive_s", "reproduced"),
        ("printed = '4:35 PM'\ntolerance = 20", "arrive", "reproduced"),
        ("printed = '4:35 PM'\ntolerance = 19", "arrive_s", "failed"),
        ("printed = '7'", "train", "reproduced"),
        ("printed = '8'", "train", "failed"),
        ("printed = true", "arrived", "reproduced"),
        ("printed = false", "arrived", "failed"),
    ] {
        assert_eq!(value_verdict(keys, selected), verdict, "{keys}");
    }
}

#[test]
fn a_query_that_gives_no_single_value_fails() {
    assert_eq!(value_verdict("printed = 0", "depart_s"), "failed");
    assert_eq!(value_verdict("printed = 95", "delay_s, train"), "failed");
}

#[test]
fn a_source_conflict_fails_when_its_pin_moves_or_the_conflict_is_gone() {
    assert_eq!(value_verdict("printed = 45\ntolerance = 5\npinned = 95", "delay_s"), "source-conflict");
    assert_eq!(value_verdict("printed = 45\ntolerance = 5\npinned = 95.1", "delay_s"), "failed");
    assert_eq!(value_verdict("printed = 95\npinned = 95", "delay_s"), "failed");
}

#[test]
fn a_scene_needs_at_least_one_expectation_and_all_of_them_met() {
    let mut tables = replayed(59_000, "Clear");
    let verdict = |tables: &Tables, label: &str| {
        judge("scene", &format!("scenario = 'scene'\n{label}"), tables, None).unwrap().remove(0).verdict
    };
    assert_eq!(verdict(&tables, ""), "failed");
    expect(&mut tables, "lock", true);
    assert_eq!([verdict(&tables, ""), verdict(&tables, "label = 'lock'")], ["reproduced"; 2]);
    assert_eq!(verdict(&tables, "label = 'gate'"), "failed");
    expect(&mut tables, "lock", false);
    assert_eq!(verdict(&tables, "label = 'lock'"), "failed");
}

#[test]
fn a_failed_replay_reproduces_nothing() {
    let mut tables = replayed(59_000, "Clear");
    expect(&mut tables, "lock", true);
    tables.append(&[Failure { scenario: "scene".into(), kind: "violation".into(), ..Failure::default() }]);
    assert_eq!(judge("scene", "scenario = 'scene'", &tables, None).unwrap()[0].verdict, "failed");
}

#[test]
fn replaying_one_scenario_leaves_out_the_claims_that_rest_on_others() {
    let count = |only| judge("scene", "scenario = 'scene'", &replayed(59_000, "Clear"), Some(only)).unwrap().len();
    assert_eq!([count("scene"), count("day")], [1, 0]);
}

#[test]
fn a_claim_that_follows_a_baseline_rests_on_that_scenario_too() {
    let mut tables = replayed(59_000, "Clear");
    tables.append(&[Scenario { scenario: "after".into(), baseline: Some("day".into()), ..Scenario::default() }]);
    let keys = "scenario = 'after'\nprinted = 0\nsql = 'SELECT count(*) FROM comparisons'";
    assert_eq!(judge("value", keys, &tables, Some("after")).unwrap(), []);
    assert_eq!(judge("value", keys, &tables, None).unwrap()[0].verdict, "reproduced");
    tables.append(&[Failure { scenario: "day".into(), ..Failure::default() }]);
    assert_eq!(judge("value", keys, &tables, None).unwrap()[0].verdict, "failed");
}

#[test]
fn a_claim_rests_on_the_facts_that_it_names_and_on_the_trains_of_its_scene() {
    let mut tables = replayed(59_000, "Clear");
    let items = ["line: grade 1, to", "line: grade 2, percent", "scenario day: train 7", "scenario scene: train A"];
    tables.append(&items.map(|item| Fact { item: item.into(), ..Fact::default() }));
    let scene =
        |pattern: &str| judged("scene", &format!("rests_on = ['{pattern}']\nscenario = 'scene'"), &tables, None);
    let links = scene("line: * *, percent").unwrap().rows::<ClaimFact>();
    assert_eq!(links.iter().map(|link| &link.item).collect::<Vec<_>>(), [items[1], items[3]]);
    let warning = scene("line: grade 1, too").unwrap_err();
    assert!(warning.contains("c.toml:6:") && warning.contains("`line: grade 1, to`?"), "{warning}");
}

#[test]
fn a_mistake_in_a_claim_is_located_and_the_nearest_name_offered() {
    let mut tables = replayed(59_000, "Clear");
    tables.append(&[ScriptLine { scenario: "scene".into(), label: Some("lock".into()), ..ScriptLine::default() }]);
    for (kind, keys, help) in [
        ("scene", "label = 'lok'\nscenario = 'scene'", "`lock`?"),
        ("scene", "scenario = 'scen'", "`scene`?"),
        ("scene", "lable = 'x'", "`label`?"),
        ("value", "sql = 'SELECT delay FROM run'\nprinted = 1", "`runs`?"),
        ("not_checkable", "source = 'bok'\nreason = 'Lost.'", "`book`?"),
    ] {
        let shown = judge(kind, keys, &tables, None).unwrap_err();
        assert!(shown.contains("c.toml:6:") && shown.contains(help), "{shown}");
    }
}

#[test]
fn a_snapshot_mismatch_shows_the_first_differing_event_in_context() {
    let [then, now] = [59_000, 59_010].map(|halt_s| take(&replayed(halt_s, "Clear"), None).remove("day").unwrap());
    let shown = snapshots::first_difference(&then, &now).unwrap();
    for line in
        ["    4:06:40 PM      7       depart     Ash", "-   4:23:20 PM      7       halt       R018", "+   4:23:30 PM"]
    {
        assert!(shown.contains(line), "{shown}");
    }
}

#[test]
fn an_event_that_is_not_listed_still_changes_the_snapshot() {
    let [then, now] = ["Clear", "Approach"].map(|aspect| take(&replayed(59_000, aspect), None).remove("day").unwrap());
    assert!(!now.contains("Approach"));
    assert!(snapshots::first_difference(&then, &now).unwrap().contains("other kinds of event"));
}

#[test]
fn missing_and_orphan_snapshots_fail_until_blessed() {
    let home = tempfile::tempdir().unwrap();
    let dataset = Dataset {
        folder: Folder::open(home.path()).unwrap(),
        sources: Sources::default(),
        tables: replayed(59_000, "Clear"),
    };
    let failing = || -> Vec<String> {
        snapshots::compare(&dataset, None)
            .unwrap()
            .into_iter()
            .filter_map(|(name, difference)| difference.and(Some(name)))
            .collect()
    };
    let bless = || snapshots::bless(&dataset, Path::new("unused"), None).unwrap();
    assert_eq!((bless(), failing().len()), (2, 0));
    fs::rename(home.path().join("snapshots/day.txt"), home.path().join("snapshots/old.txt")).unwrap();
    assert_eq!(failing(), ["day", "old.txt"]);
    assert_eq!((bless(), failing().len()), (2, 0));
}
