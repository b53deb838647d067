//! The watchman's machine, the trainmen's toggle and the emergency plug.

use trainsheet_engine::*;

use super::bench::*;
use super::support::*;

/// Elm and Oak share the lever Town, which has a lamp; Ash has its own, which has none. The watchman leaves at 1 PM.
fn town() -> Plan {
    let mut plan = plan();
    let lever = |name: &str, gates_lamp| Some(RoadLever { name: name.into(), lowers: true, gates_lamp });
    plan.roads = vec![
        Road { lever: lever("Town", true), ..road("Elm", 5.0) },
        Road { lever: lever("Town", true), gate_travel: Time::seconds(14), ..road("Oak", 5.2) },
        Road { lever: lever("Ash", false), ..road("Ash", 13.0) },
        road("Fir", 15.0),
    ];
    plan.duty = Some(Duty { days: [true; 7], from: Time::minutes(480), to: NOON + Time::minutes(60) });
    plan
}

#[test]
fn a_lever_lowers_all_its_gates_and_its_lamp_shows_when_all_are_down() {
    let script = "watchman turns Town to down
        expect the tower's lever lamp for Town is lit
        expect the gates at Elm are down within 17 s
        expect the tower's gates lamp for Town is dark
        after 2 s: expect the tower's gates lamp for Town is lit
        expect the gates at Ash are up
        watchman turns Town to up
        expect the tower's gates lamp for Town is dark
        watchman turns Town to auto
        expect the tower's lever lamp for Town is dark
        watchman turns Ash to down
        after 1 min: expect the tower's gates lamp for Ash is dark";
    let story = bench(&town(), script);
    assert_eq!(story.values("tower_lamp", "lever Town"), ["lit", "dark"]);
    assert_eq!(story.values("tower_lamp", "gates Town"), ["lit", "dark"]);
}

#[test]
fn the_raise_button_needs_the_lever_up_and_never_lifts_the_gates_with_a_train_on_the_road() {
    let script = "wheels shunt 45T
        watchman pushes the raise button for Town
        expect road Elm is refused for lever not up
        watchman turns Town to up
        after 1 min: expect the gates at Elm are down
        watchman pushes the raise button for Town
        expect the gates at Elm are raising
        watchman turns Town to up
        expect the gates at Elm are up within 12 s
        wheels shunt Elm island 1
        expect the gates at Elm are down within 17 s
        wheels leave Elm island 1
        expect the gates at Elm are raising
        watchman turns Town to auto
        expect the gates at Elm are lowering";
    bench(&town(), script);
}

#[test]
fn the_machine_is_dead_once_the_watchman_has_gone() {
    let script = "watchman turns Ash to down
        watchman turns the flashers on at Town
        expect the flashers at Oak are on
        expect the bell at Oak is on
        expect the gates at Oak are up
        at 60: expect the gates at Ash are raising
        expect the flashers at Oak are off
        watchman turns Town to up
        watchman pushes the raise button for Town
        expect road Elm is refused for off duty";
    bench(&town(), script);
}

#[test]
fn gates_that_the_watchman_raised_fall_when_he_goes_off_duty() {
    let script = "wheels shunt 45T
        watchman turns Town to up
        watchman pushes the raise button for Town
        expect the gates at Elm are up
        at 60: expect the flashers at Elm are on";
    bench(&town(), script);
}

#[test]
fn the_toggle_works_one_road_and_down_prevails_over_up() {
    let script = "crew turns the toggle on at Elm
        expect the gates at Elm are down within 17 s
        expect the gates at Oak are up
        wheels shunt 45T
        crew turns the toggle off at Elm
        expect the gates at Elm are raising
        watchman turns Town to down
        expect the gates at Elm are lowering
        watchman turns Town to auto
        crew closes the toggle box at Elm
        expect the gates at Elm are lowering";
    bench(&town(), script);
}

#[test]
fn the_plug_puts_signals_to_stop_and_raises_the_gates_when_its_time_has_run() {
    let script = "crew plugs the gates up at Elm
        expect 41 shows Stop and Proceed
        expect the emergency lamp at Elm is lit
        circuit Elm island 1 fails
        watchman turns the flashers on at Town
        after 1 min: crew plugs the gates up at Elm
        expect the gates at Elm are down for 59 s
        after 1 s: expect the gates at Elm are raising
        expect the flashers at Elm are off within 12 s
        crew closes the emergency box at Elm
        expect road Elm is refused for the plug in
        crew restores the plug at Elm
        expect the flashers at Elm are on
        crew restores the plug at Elm
        crew closes the emergency box at Elm
        circuit Elm island 1 is repaired
        expect 41 shows Clear";
    let story = bench(&town(), script);
    assert_eq!(story.values("tower_lamp", "emergency Elm"), ["lit", "dark"]);
    assert_eq!(story.values("plug", "Elm"), ["time running", "gates up", "normal"]);
    assert_eq!(story.values("refused", "road Elm").len(), 1);
}

#[test]
fn a_plug_that_is_taken_out_before_its_time_raises_nothing() {
    let script = "circuit 45T fails
        crew plugs the gates up at Elm
        after 1 min: crew restores the plug at Elm
        expect the gates at Elm are down for 5 min";
    bench(&town(), script);
}

#[test]
fn the_annunciator_rings_once_as_a_train_comes_into_the_watched_track() {
    let story = dispatch(&build(&town()), vec![train("1", railcar(), 1.0, 19.0, 0)]);
    assert_eq!(story.values("annunciator", ""), ["eastward", "eastward"]);
    assert_eq!(story.values("tower_lamp", "track Elm island 1"), ["lit", "dark"]);
    assert!(story.values("tower_lamp", "track Fir island 1").is_empty());
    let rang = story.events.iter().find(|(_, words)| words.kind == "annunciator").map(|&(time, _)| time);
    assert_eq!(rang, story.when("1", "shunt", "45T"));
}

#[test]
fn a_line_with_no_roads_has_no_tower() {
    let story = bench(&plan(), "power fails\nexpect the power off lamp is dark");
    assert!(story.events.iter().all(|(_, words)| words.kind != "tower_lamp"));
}
