//! Generated railways, traffic, directors and faults.

mod cases;
mod duties;
mod mishaps;
mod networks;
mod save;
mod stepping;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{TestCaseResult, TestError};
use trainsheet_engine::*;

use super::support::{self, *};
use cases::{Case, cases};
use mishaps::{runner, wrongs};

/// Tries a property on generated cases. The smallest that fails is saved as a dataset.
fn holds(name: &str, count: u32, property: impl Fn(&Case, &Scenario) -> TestCaseResult) {
    let outcome = runner(count).run(&cases(), |case| {
        let plan = case.plan();
        property(&case, &case.stage(&plan, &build(&plan)))
    });
    if let Err(TestError::Fail(why, case)) = &outcome {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/fuzz").join(name);
        save::save(case, &folder);
        panic!("{why}\nto see it: trainsheet replay {}", folder.display());
    }
    outcome.unwrap();
}

/// The things that the generators are meant to bring about.
fn reached(story: &Story) -> Vec<(&'static str, bool)> {
    let any = |kind: &str, value: &str| {
        story.events.iter().any(|(_, words)| words.kind == kind && words.value.contains(value))
    };
    let trains =
        |kind: &'static str| story.events.iter().filter(move |(_, words)| words.kind == kind).map(|(_, words)| words);
    let met = trains("take_track").any(|one| {
        let beside = one.object.strip_suffix("siding").map(|place| format!("{place}main"));
        let stay = |words: &Words| {
            let name = words.train.as_deref().unwrap_or_default();
            let mut times = story.all(name, "take_track").skip_while(|(_, taken)| taken.object != words.object);
            Some((times.next()?.0, times.next()?.0))
        };
        let together = |other: &Words| stay(one).zip(stay(other)).is_some_and(|(a, b)| a.0 < b.1 && b.0 < a.1);
        trains("take_track").any(|other| Some(&other.object) == beside.as_ref() && together(other))
    });
    vec![
        ("two trains at a siding", met),
        ("a refusal for route locking", any("refused", "route locking")),
        ("a refusal for traffic locking", any("refused", "traffic locking")),
        ("a refusal for approach locking", any("refused", "approach locking")),
        ("a time release of a route", any("route", "time running")),
        ("a time release of a lock", any("lock", "running time")),
        ("a call-on", any("pass_signal", "Restricting")),
        ("a train past a red signal", any("pass_signal", "Stop")),
        ("a train over a road", any("road", "reached")),
        ("a train over a diamond", trains("pass_signal").any(|words| words.object.contains("X-"))),
        ("a section released behind a train", any("section_locking", "released")),
        ("a train on a branch", trains("take_track").any(|words| words.object.ends_with("branch"))),
        (
            "a train over a crossover",
            trains("switch").any(|words| words.object.contains(" x ") && words.value == "reverse"),
        ),
        ("an obstructed switch", any("switch", "obstructed")),
        ("a lost code", any("lost", "")),
        ("a train out at midnight", story.positions.iter().any(|&(time, ..)| time == Time::minutes(1440))),
    ]
}

#[test]
fn fuzz_finds_no_violation_and_the_dispatcher_gets_every_train_in() {
    holds("safety", 400, |case, scenario| {
        prop_assert_eq!(wrongs(&scenario.run(Stepping::SkipIdle), case.mishaps.director()), [""; 0]);
        Ok(())
    });
}

#[test]
fn the_generators_reach_meets_refusals_and_time_releases() {
    let counts = RefCell::new(BTreeMap::new());
    holds("reach", 250, |_, scenario| {
        for (what, happened) in reached(&Story::of(scenario)) {
            *counts.borrow_mut().entry(what).or_insert(0) += u32::from(happened);
        }
        Ok(())
    });
    assert!(counts.borrow().values().all(|&count| count >= 3), "{counts:#?}");
}
