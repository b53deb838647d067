//! Each locking rule is defeated in turn. The monitor must see the result in a
//! scene, and the proof must find it and write a script that shows it.

use trainsheet_engine::*;

use super::bench::*;
use super::support::*;
use crate::signalling::VitalRule;

fn railway() -> Plan {
    let mut plan = plan();
    plan.connections.push(spur("Mill", 5.0, Release::Button, Derail::None));
    plan.roads.push(road("Elm", 14.5));
    plan
}

fn violations(layout: &Layout, script: &str) -> Vec<String> {
    let trains = vec![train("1", freight(2000.0), 1.0, 16.0, 0)];
    let run =
        stage(layout, trains, Director::Scripted, &format!("director clears RD1\n{script}")).run(Stepping::SkipIdle);
    run.failures
        .into_iter()
        .filter(|failure| failure.kind == FailureKind::Violation)
        .map(|failure| failure.message)
        .collect()
}

fn prove(layout: &Layout, part: &str) -> Proof {
    layout.prove(layout.parts().iter().find(|each| each.name() == part).unwrap(), 1_000_000)
}

/// Whether a counterexample's last line, which expects what should be so, is met.
fn holds(layout: &Layout, script: &[String]) -> bool {
    let lines: Vec<_> = script.iter().filter(|line| !line.starts_with('#')).map(String::as_str).collect();
    play(layout, Vec::new(), Director::Scripted, &lines.join("\n")).run.expectations[0].met
}

#[track_caller]
fn is_caught(rule: VitalRule, script: &str, violation: &str, (part, breach): (&str, &str)) {
    let layout = build(&railway());
    assert_eq!(violations(&layout, script), [""; 0]);
    let seen = rule.defeated_in(|| violations(&layout, script));
    assert!(seen.iter().any(|message| message.contains(violation)), "{seen:?}");

    let found = rule.defeated_in(|| prove(&layout, part)).counterexample.unwrap();
    assert!(found.breach.contains(breach), "{found:?}");
    assert!(!rule.defeated_in(|| holds(&layout, &found.script)) && holds(&layout, &found.script), "{found:?}");
}

#[test]
fn without_detector_locking_a_switch_moves_under_a_train() {
    let script = "when 1 is held at RAw: director permits 1 past RAw
        when 1 passes RAw: after 20 s
        director turns switch A w to reverse";
    is_caught(
        VitalRule::DetectorLocking,
        script,
        "switch A w moved under train 1",
        ("control point A w", "moves under a train"),
    );
}

#[test]
fn without_route_locking_a_switch_moves_under_a_clear_signal() {
    let script = "director clears RAw
        after 2 min: director turns switch A w to reverse";
    is_caught(
        VitalRule::RouteLocking,
        script,
        "switch A w moved in the route of RAw",
        ("control point A w", "moves in the route"),
    );
}

#[test]
fn without_approach_locking_a_switch_moves_in_the_face_of_a_train() {
    let script = "director clears RAw
        when 1 passes 59: director takes away RAw
        after 30 s: director turns switch A w to reverse";
    is_caught(
        VitalRule::ApproachLocking,
        script,
        "switch A w moved in the route of RAw",
        ("control point A w", "signalled into it"),
    );
}

#[test]
fn without_traffic_locking_the_direction_reverses_against_a_train() {
    let script = "when 1 passes RD1: director clears LAAw";
    is_caught(
        VitalRule::TrafficLocking,
        script,
        "traffic on West-A w changed",
        ("block West-A w", "traffic on West-A w changes"),
    );
}

#[test]
fn without_traffic_holding_the_direction_is_lost_under_a_train() {
    is_caught(
        VitalRule::TrafficHolding,
        "",
        "traffic on West-A w changed",
        ("block West-A w", "traffic on West-A w changes"),
    );
}

#[test]
fn without_switch_detection_a_signal_clears_over_moving_points() {
    let script = "a control throws A w to reverse
        a control clears RAw for A main";
    is_caught(
        VitalRule::SwitchDetection,
        script,
        "signal RAw showed proceed",
        ("control point A w", "points that are not locked"),
    );
}

#[test]
fn without_block_detection_a_signal_clears_into_a_train() {
    is_caught(
        VitalRule::BlockDetection,
        "",
        "into a block that holds train 1",
        ("block West-A w", "into a block that holds a train"),
    );
}

#[test]
fn without_its_time_a_lock_releases_with_a_train_coming() {
    let script = "when 1 passes RD1: director permits the crew at Mill
        crew pushes the button at Mill";
    is_caught(VitalRule::LockTiming, script, "lock Mill released early", ("lock Mill", "releases with a train coming"));
}

#[test]
fn without_its_lock_a_hand_throw_switch_moves_at_any_time() {
    let script = "crew throws Mill to reverse
        crew throws Mill to normal";
    is_caught(
        VitalRule::LockHolding,
        script,
        "switch Mill moved before its lock released",
        ("lock Mill", "before its lock"),
    );
}

#[test]
fn without_its_approach_circuits_a_road_gets_no_warning() {
    let script = "director clears RAw
        director clears RAAe";
    is_caught(
        VitalRule::RoadApproach,
        script,
        "train 1 reached Elm after",
        ("road Elm", "Elm is open with a train coming"),
    );
}

#[test]
fn a_signal_that_the_fast_path_forgets_to_evaluate_makes_the_two_loops_differ() {
    let layout = build(&railway());
    let scenario = stage(&layout, vec![train("1", railcar(), 1.0, 19.0, 0)], AUTOMATIC, "");
    let both = || [Stepping::SkipIdle, Stepping::EveryCycle].map(|stepping| scenario.run(stepping));
    let ([fast, reference], [forgetful, still_the_reference]) = (both(), VitalRule::FollowingTheCode.defeated_in(both));
    assert!(fast == reference && still_the_reference == reference);
    assert!(forgetful != reference);
}

#[test]
fn a_diamond_whose_relays_do_not_exclude_each_other_is_caught() {
    let mut plan = super::plants::crossing();
    for (relay, section) in plan.relays.iter_mut().step_by(2).zip(["X main", "X other"]) {
        relay.feed = Feed::Circuit(section.into(), Time::ZERO);
    }
    let layout = build(&plan);
    let trains = vec![train("main", railcar(), 7.5, 12.0, 0), train("other", railcar(), 30.5, 35.0, 0)];
    let run = stage(&layout, trains, Director::Scripted, "").run(Stepping::SkipIdle);
    assert!(run.failures[0].message.contains("across the route of X-main-e"), "{:?}", run.failures);
    let found = prove(&layout, "crossing with X").counterexample.unwrap();
    assert!(!holds(&layout, &found.script), "{found:?}");
}

#[test]
fn proof_finds_every_part_of_a_sound_railway_safe() {
    for (plan, expected) in [(railway(), 11), (super::plants::crossing(), 4)] {
        let layout = build(&plan);
        assert_eq!(layout.parts().len(), expected);
        for part in layout.parts() {
            let proof = layout.prove(&part, 1_000_000);
            assert!(proof.is_safe() && proof.states > 100, "{}: {proof:?}", part.name());
        }
    }
}

#[test]
fn a_proof_that_runs_out_of_room_is_not_called_safe() {
    let layout = build(&railway());
    let proof = layout.prove(&layout.parts()[0], 50);
    assert!(!proof.is_safe() && proof.states == 50 && proof.counterexample.is_none());
}

/// Like `is_caught`, at the crossovers. A route is lined eastward from track 1 over to track 2.
#[track_caller]
fn is_caught_among_switches(rule: VitalRule, trains: &[Working], script: &str, violation: &str, breach: &str) {
    let layout = build(&super::interlockings::crossovers());
    let violations = || {
        let script = format!("director clears Rxw for above Elm track 2\n{script}");
        let failures = stage(&layout, trains.to_vec(), Director::Scripted, &script).run(Stepping::SkipIdle).failures;
        Vec::from_iter(failures.into_iter().map(|failure| failure.message))
    };
    assert_eq!(violations(), [""; 0]);
    let seen = rule.defeated_in(violations);
    assert!(seen.iter().any(|message| message.contains(violation)), "{seen:?}");

    let mut found =
        layout.parts().into_iter().filter_map(|part| rule.defeated_in(|| layout.prove(&part, 100_000)).counterexample);
    let found = found.find(|found| found.breach.contains(breach)).unwrap();
    assert!(!rule.defeated_in(|| holds(&layout, &found.script)) && holds(&layout, &found.script), "{found:?}");
}

#[test]
fn without_sectional_locking_a_switch_moves_ahead_of_a_train() {
    let script = "when circuit x e OS is occupied: after 0 s
        when circuit x w OS is clear: a control throws y w to reverse";
    let trains = [train("1", railcar(), 8.0, 16.0, 0)];
    is_caught_among_switches(
        VitalRule::SectionalLocking,
        &trains,
        script,
        "moved ahead of train 1",
        "ahead of a train",
    );
}

#[test]
fn without_conflict_locking_two_levers_clear_signals_over_one_section() {
    let script = "after 1 min: a control clears LAyw for below Elm track 1";
    is_caught_among_switches(
        VitalRule::ConflictLocking,
        &[],
        script,
        "showed proceed against",
        "shows proceed against",
    );
}

#[test]
fn the_proof_brings_trains_past_automatic_signals_that_wait_for_a_route_outside_the_part() {
    let mut plan = line(40.0);
    plan.practice.codes_on_demand = true;
    plan.loops.extend([siding("A", 8.0, 30_000.0), siding("B", 20.0, 30_000.0), siding("C", 32.0, 9000.0)]);
    let layout = build(&plan);
    for part in layout.parts().iter().filter(|part| part.name().starts_with("control point B")) {
        assert!(layout.prove(part, 100_000).is_safe());
        assert!(VitalRule::DetectorLocking.defeated_in(|| layout.prove(part, 100_000)).counterexample.is_some());
    }
}
