//! Flashers, bells and gates.

use trainsheet_engine::*;

use super::bench::*;
use super::support::*;

/// Elm Street at milepost 5. Its approaches are circuits 45T from the west and 50T2 from the east.
pub fn elm() -> Plan {
    let mut plan = plan();
    plan.roads.push(road("Elm", 5.0));
    plan
}

/// Elm Street 100 ft beyond the leaving signal RAAe's control point, which may hold the warning off.
fn beyond_the_signal(holds: bool) -> Plan {
    let mut plan = plan();
    let at = (plan.loops[2].span.to + Distance::feet(150.0)).in_miles();
    plan.roads.push(Road { held_by: holds.then(|| "RAAe".into()).into_iter().collect(), ..road("Elm", at) });
    plan
}

fn warnings(story: &Story) -> Vec<i64> {
    let flashing =
        |time: Time| story.events.iter().rfind(|(at, words)| *at <= time && words.kind == "flashers").unwrap().0;
    let reached = story.events.iter().filter(|(_, words)| words.kind == "road" && words.value == "reached");
    reached.map(|&(time, _)| (time - flashing(time)).in_seconds()).collect()
}

#[test]
fn the_flashers_and_bell_start_at_once_and_the_gates_after_their_delay() {
    let script = "wheels shunt 45T
        expect the flashers at Elm are on
        expect the bell at Elm is on
        expect the gates at Elm are waiting for 4 s
        after 1 s: expect the gates at Elm are lowering for 11 s
        expect the bell at Elm is on
        after 1 s: expect the gates at Elm are down
        expect the bell at Elm is off
        after 1 min: wheels leave 45T
        expect the gates at Elm are raising for 11 s
        expect the flashers at Elm are on
        after 1 s: expect the gates at Elm are up
        expect the flashers at Elm are off";
    let story = bench(&elm(), script);
    assert_eq!(story.values("flashers", "Elm"), ["on", "off"]);
    assert_eq!(story.values("bell", "Elm"), ["on", "off"]);
    assert_eq!(story.values("warned", "Elm").len(), 1);
}

#[test]
fn a_warning_that_ends_early_does_not_count_and_rising_gates_fall_again_at_once() {
    let script = "wheels shunt 45T
        after 2 s: wheels leave 45T
        expect the gates at Elm are up for 1 min
        wheels shunt 45T
        after 8 s: wheels leave 45T
        after 3 s: wheels shunt 45T
        expect the gates at Elm are lowering
        after 15 s: wheels leave 45T
        after 1 min: expect the gates at Elm are up";
    let story = bench(&elm(), script);
    assert!(story.values("warned", "Elm").is_empty());
}

#[test]
fn the_gates_rise_behind_a_train_that_is_still_in_the_far_approach() {
    let script = "wheels shunt 45T
        wheels shunt Elm island 1
        wheels shunt Elm island 2
        wheels shunt 50T2
        after 30 s: wheels leave 45T
        wheels leave Elm island 1
        expect the gates at Elm are down
        wheels leave Elm island 2
        expect the gates at Elm are raising
        wheels leave 50T2
        after 1 min: wheels shunt 50T2
        expect the flashers at Elm are on";
    bench(&elm(), script);
}

#[test]
fn the_stick_follows_a_train_from_circuit_to_circuit_and_a_second_train_holds_the_gates() {
    let mut plan = elm();
    plan.sections.push(TrackSection { name: "Far".into(), on: On::Main, span: miles(5.2, 5.4) });
    let script = "wheels shunt 50T2
        wheels shunt Far
        wheels leave 50T2
        expect the gates at Elm are down within 20 s
        wheels leave Far
        wheels shunt Elm island 1
        wheels shunt Elm island 2
        wheels shunt 50T2
        wheels leave Elm island 1
        wheels leave Elm island 2
        wheels shunt Far
        wheels leave 50T2
        expect the gates at Elm are up within 20 s
        wheels shunt 45T
        expect the gates at Elm are down within 20 s";
    bench(&plan, script);
}

#[test]
fn a_train_held_at_its_signal_leaves_the_road_open_and_is_cleared_after_the_warning() {
    let script = "wheels shunt 94T
        expect the gates at Elm are up for 1 min
        a control clears RAAe for A e-East
        expect the flashers at Elm are on
        expect RAAe shows Stop for 19 s
        after 1 s: expect RAAe shows Clear
        a control puts A e to stop
        expect the gates at Elm are down for 5 min 59 s
        after 1 s: expect the gates at Elm are raising";
    let story = bench(&beyond_the_signal(true), script);
    assert!(story.values("reason", "RAAe").contains(&"road not ready"));
}

#[test]
fn a_signal_that_cleared_before_the_train_came_stays_clear() {
    let script = "a control clears RAAe for A e-East
        expect RAAe shows Clear
        expect the gates at Elm are up
        wheels shunt 94T
        expect the flashers at Elm are on
        expect RAAe shows Clear for 30 s";
    bench(&beyond_the_signal(true), script);
}

#[test]
fn a_signal_waits_for_gates_that_are_slower_than_the_warning() {
    let mut plan = beyond_the_signal(false);
    plan.roads[0].gate_travel = Time::seconds(25);
    let script = "wheels shunt 94T
        expect the flashers at Elm are on
        a control clears RAAe for A e-East
        expect RAAe shows Stop for 29 s
        after 1 s: expect RAAe shows Clear";
    bench(&plan, script);
}

#[test]
fn a_train_that_has_crossed_and_is_signalled_back_gets_the_warning_again() {
    let script = "wheels shunt Elm island 2
        wheels shunt Elm island 1
        wheels shunt 98T
        wheels leave Elm island 2
        wheels shunt A e OS
        wheels shunt 94T
        wheels leave Elm island 1
        wheels leave 98T
        wheels leave A e OS
        expect the gates at Elm are up for 1 min
        a control clears RAAe for A e-East
        expect the flashers at Elm are on";
    bench(&beyond_the_signal(false), script);
}

#[test]
fn a_route_from_the_other_track_does_not_cancel_the_stick() {
    let script = "wheels shunt Elm island 2
        wheels shunt Elm island 1
        wheels shunt 98T
        wheels leave Elm island 2
        wheels shunt A e OS
        wheels shunt 94T
        wheels shunt S94T
        wheels leave Elm island 1
        wheels leave 98T
        wheels leave A e OS
        a control throws A e to reverse
        after 15 s: a control clears RDAe for A e-East
        expect the flashers at Elm are on
        expect RDAe shows Medium Clear within 20 s";
    bench(&beyond_the_signal(true), script);
}

#[test]
fn a_failed_circuit_holds_the_gates_down_and_the_battery_keeps_them_working() {
    let script = "expect the power on lamp is lit
        power fails
        expect the power on lamp is dark
        expect the power off lamp is lit
        circuit 50T2 fails
        expect the gates at Elm are down within 17 s
        expect the gates at Elm are down for 30 min";
    bench(&elm(), script);
}

#[test]
fn the_fastest_train_gives_the_full_warning_and_the_gates_rise_behind_it() {
    let story =
        dispatch(&build(&elm()), vec![train("1", railcar(), 1.0, 19.0, 0), train("2", railcar(), 19.0, 1.0, 40)]);
    assert!(story.top_speed("2", miles(4.5, 5.5)) > 69.0);
    assert!(matches!(warnings(&story)[..], [20..=30, 20..=24]), "{:?}", warnings(&story));
    assert_eq!(story.values("gates", "Elm").iter().filter(|&&gates| gates == "up").count(), 2);
}

#[test]
fn a_train_that_stops_in_the_approach_and_starts_again_keeps_its_warning() {
    let mut stopping = train("1", railcar(), 1.0, 19.0, 0);
    stopping.calls.insert(1, Call { depart: clock("15"), ..stop(4.9) });
    let story = dispatch(&build(&elm()), vec![stopping]);
    assert!(warnings(&story)[0] > 300);
    assert_eq!(story.values("gates", "Elm"), ["waiting", "lowering", "down", "raising", "up"]);
}

#[test]
fn a_start_from_a_signal_100_ft_short_of_a_road_gives_the_full_warning() {
    let mut plan = line(20.0);
    plan.intermediates.push(Intermediate {
        on: On::Main,
        at: Distance::miles(10.0) - Distance::feet(100.0),
        only: Some((Direction::Up, "Depot".into())),
    });
    plan.roads.push(road("Elm", 10.0));
    let script = "code to Depot fails
        director clears RD1
        director clears R9 for above East eastward
        when 1 is held at Depot: code to Depot is repaired
        expect 1 has crossed Elm within 1 min
        expect the gates at Elm are up within 1 min";
    let story = scene(&build(&plan), vec![train("1", railcar(), 1.0, 19.0, 0)], script);
    assert!(warnings(&story)[0] >= 20, "{:?}", warnings(&story));
}

#[test]
fn a_train_on_sight_draws_onto_the_island_and_waits_for_the_gates() {
    let script = "director clears RD1
        1 runs to 5.1
        when 1 stops: expect the gates at Elm are up within 1 min
        1 reverses
        1 runs to 4.8
        expect 1 reaches Elm within 3 min
        when 1 stops: 1 reverses
        1 proceeds";
    let story = scene(&build(&elm()), vec![train("1", railcar(), 1.0, 7.0, 0)], script);
    assert!(
        warnings(&story).len() == 3 && warnings(&story).iter().all(|&seconds| seconds >= 20),
        "{:?}",
        warnings(&story)
    );
}

#[test]
fn a_start_from_a_home_signal_that_holds_the_road_open_gives_the_full_warning() {
    let script = "director clears RD1
        director clears RAw
        when 1 is held at RAAe: expect the gates at Elm are up for 2 min
        director clears RAAe";
    let story = scene(&build(&beyond_the_signal(true)), vec![train("1", railcar(), 1.0, 12.0, 0)], script);
    assert!(matches!(warnings(&story)[..], [20..=60]), "{:?}", warnings(&story));
}

#[test]
fn a_failed_island_does_not_make_a_coming_train_look_like_one_that_has_crossed() {
    let script = "circuit Elm island 2 fails
        wheels shunt 50T2
        circuit Elm island 2 is repaired
        expect the gates at Elm are closing or down for 1 min";
    bench(&elm(), script);
}

#[test]
fn a_train_on_the_other_track_does_not_stand_in_for_the_far_island() {
    let mut plan = plan();
    plan.roads.push(road("Elm", 1.0));
    let script = "circuit Elm island 2 fails
        wheels shunt Elm island 3
        wheels shunt 10T2
        wheels leave Elm island 3
        circuit Elm island 2 is repaired
        expect the gates at Elm are closing or down for 1 min";
    bench(&plan, script);
}

#[test]
fn a_train_on_the_siding_is_not_taken_for_the_one_that_has_crossed_toward_the_main() {
    let script = "wheels shunt Elm island 2
        wheels shunt Elm island 1
        wheels shunt 98T
        wheels shunt A e OS
        wheels shunt S94T
        wheels leave Elm island 2
        wheels leave Elm island 1
        expect the gates at Elm are closing or down for 1 min";
    bench(&beyond_the_signal(false), script);
}

#[test]
fn each_circuit_of_an_approach_leads_to_the_next_one_nearer_the_road() {
    let layout = build(&beyond_the_signal(false));
    let nearer = |name: &str| {
        let approach = layout.roads[0].approaches.iter().find(|each| layout.circuits[each.circuit].name == name);
        Vec::from_iter(approach.unwrap().inner.iter().map(|&(inner, _)| layout.circuits[inner].name.as_str()))
    };
    assert_eq!(["94T", "S94T", "A e OS", "98T"].map(nearer), [["A e OS"], ["A e OS"], ["98T"], ["Elm island 1"]]);
}

#[test]
fn only_a_home_signal_in_the_approach_can_hold_the_warning_off() {
    let mut plan = beyond_the_signal(true);
    plan.roads[0].held_by.push("RAw".into());
    assert_eq!(refusals(&plan, &rulebook()), ["RAw is not a home signal within the approach to Elm"]);
}

#[test]
fn a_train_that_has_crossed_and_trails_a_switch_is_followed_only_from_the_track_that_it_lies_for() {
    let mut plan = plan();
    plan.roads.push(road("Elm", 8.2));
    let layout = build(&plan);
    let os_section = layout.roads[0].approaches.iter().find(|each| layout.circuits[each.circuit].name == "A w OS");
    let lies = os_section.unwrap().inner.iter().map(|&(_, switch)| switch.map(|(_, position)| position.word()));
    assert_eq!(Vec::from_iter(lies), [Some("normal"), Some("reverse")]);
}

#[test]
fn a_train_that_starts_close_to_a_road_waits_for_the_warning_to_run() {
    let mut plan = line(20.0);
    plan.roads.push(road("Main Street", 10.0));
    let layout = build(&plan);
    for feet in [10.0, 100.0, 250.0, 400.0] {
        let mut late = train("1", railcar(), 10.0 - feet / 5280.0, 19.0, 0);
        late.ready = NOON;
        let story = dispatch(&layout, vec![late]);
        assert!(story.when("1", "road", "Main Street").unwrap() >= NOON + Time::seconds(20), "{feet}");
    }
}

#[test]
fn a_train_that_stands_in_a_siding_beyond_a_road_does_not_raise_the_gates_for_one_that_comes_by_it() {
    let mut plan = line(20.0);
    plan.loops.push(siding("A", 10.0, 600.0));
    plan.roads.push(road("Main Street", 9.9));
    let trains = vec![
        train("waiting", Consist { priority: 1, ..railcar() }, 1.0, 19.0, 0),
        train("coming", railcar(), 19.0, 1.0, 3),
    ];
    let story = dispatch(&build(&plan), trains);
    let coming =
        story.when("coming", "pass_signal", "LAe").unwrap()..story.when("coming", "road", "Main Street").unwrap();
    assert!(story.was_held("waiting"));
    assert!(
        !story
            .events
            .iter()
            .any(|(time, words)| coming.contains(time) && words.kind == "flashers" && words.value == "off")
    );
}
