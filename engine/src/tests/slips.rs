//! Single and double slips.

use trainsheet_engine::*;

use super::bench::bench;
use super::support::*;

/// A branch comes in from the south-west, crosses the main on a slip at mile 10, and goes on to the north-east.
fn crossing(faces: Option<Direction>) -> Plan {
    let mut plan = line(20.0);
    let mut other = TrackPlan::new("Other", miles(6.0, 14.0), Purpose::Main, mph(40.0));
    other.line = Some("Other".into());
    let other = add_track(&mut plan, other);
    let (span, on) = (miles(9.99, 10.01), [On::Main, other]);
    plan.add_slip(&SlipPlan { name: "X".into(), on, span, faces, machine: Machine::Power, speed: mph(15.0) });
    for name in ["Other west", "Other east"] {
        plan.stations.push(Station { name: name.into(), line: Some("Other".into()), tracks: Vec::new() });
    }
    plan
}

/// An eastward train, which is on the main or on the other line before the slip, and after it.
fn eastward(name: &str, on_the_other: [bool; 2]) -> Working {
    let mut working = train(name, railcar(), 7.0, 13.0, 0);
    for ((call, station), is_on_it) in working.calls.iter_mut().zip(["Other west", "Other east"]).zip(on_the_other) {
        if is_on_it {
            call.name = station.into();
        }
    }
    working
}

fn has_a_way(faces: Option<Direction>, on_the_other: [bool; 2]) -> bool {
    Scenario::new(&build(&crossing(faces)), vec![eastward("A", on_the_other)], AUTOMATIC, NOON).is_ok()
}

#[test]
fn a_double_slip_has_four_ways_and_a_single_slip_three() {
    let ways = |faces| [[false, false], [true, true], [false, true], [true, false]].map(|way| has_a_way(faces, way));
    assert_eq!(ways(None), [true; 4]);
    assert_eq!(ways(Some(Direction::Up)), [true, true, true, false]);
    assert_eq!(ways(Some(Direction::Down)), [true, true, false, true]);
}

#[test]
fn trains_on_the_two_curves_go_one_after_the_other_at_the_speed_of_the_slip() {
    let story = dispatch(&build(&crossing(None)), vec![eastward("A", [false, true]), eastward("B", [true, false])]);
    let mut trains = ["A", "B"].map(|name| {
        let home = story.all(name, "pass_signal").find(|(_, words)| words.object.starts_with('R')).unwrap().0;
        (home, story.all(name, "clear").next().unwrap().0)
    });
    trains.sort();
    assert!(trains[0].1 < trains[1].0, "{trains:?}");
    assert!(story.top_speed("A", miles(9.99, 10.01)) <= 15.1);
}

#[test]
fn a_route_straight_over_a_slip_locks_both_curves() {
    let script = "a control clears R99 for X-East
        a control throws X 1 to reverse
        expect switch X 1 is refused for route locking
        a control throws X 2 to reverse
        expect switch X 2 is refused for route locking";
    bench(&crossing(None), script);
}

#[test]
fn the_two_curves_are_on_opposite_sides_of_the_diamond_that_the_monitor_watches() {
    let layout = build(&crossing(None));
    let curves = ["X 1", "X 2"].map(|name| layout.switches.iter().find(|switch| switch.name == name).unwrap().legs[1]);
    let [one, other] = curves.map(|leg| layout.segments[leg].diamond.unwrap());
    assert_eq!((one.0, one.1), (other.0, 1 - other.1));
}

#[test]
fn a_single_slip_is_proved_safe() {
    let layout = build(&crossing(Some(Direction::Up)));
    let parts: Vec<_> = layout.parts().into_iter().filter(|part| part.name().starts_with("interlocking X")).collect();
    assert_eq!(parts.len(), 21, "each of six routes, and each two of them");
    assert!(parts.iter().all(|part| layout.prove(part, 1_000_000).is_safe()));
}

/// A crossover, L, from the main to the third of three tracks, with a double slip on the second.
fn three_tracks() -> Plan {
    let mut plan = line(20.0);
    let [second, third] =
        ["2", "3"].map(|name| add_track(&mut plan, TrackPlan::new(name, miles(0.0, 20.0), Purpose::Main, mph(70.0))));
    let ladder = add_track(&mut plan, link("L", miles(10.0, 10.2), Purpose::Crossover, [On::Main, third]));
    let (span, on) = (miles(10.09, 10.11), [ladder, second]);
    plan.add_slip(&SlipPlan { name: "X".into(), on, span, faces: None, machine: Machine::Power, speed: mph(15.0) });
    plan
}

#[test]
fn a_crossover_that_has_a_slip_on_it_leaves_the_track_at_its_far_end_free() {
    let script = "a control throws L w to reverse
        after 20 s: expect switch L w is reverse
        expect switch L e is normal";
    bench(&three_tracks(), script);
}

#[test]
fn a_slip_on_a_crossover_is_one_os_section() {
    let layout = build(&three_tracks());
    let switches = layout.switches.iter().filter(|switch| switch.name.starts_with('X'));
    let sections = std::collections::BTreeSet::from_iter(switches.map(|switch| switch.section));
    assert_eq!(sections.len(), 1);
}
