//! What signals show, and why.

use trainsheet_engine::*;

use super::bench::*;
use super::support::*;

#[test]
fn each_code_tells_the_signal_in_rear_how_fast_the_next_may_be_passed() {
    let script = "expect 59 receives code 75
        expect 59 shows Approach
        expect 41 shows Clear
        a control throws A w to reverse
        after 15 s: a control clears RAw for A siding
        expect 59 receives code 120
        expect 59 shows Approach Medium
        a control puts A w to stop
        a control throws A w to normal
        after 15 s: a control clears RAw for A main
        expect 59 receives code 180
        expect 59 shows Clear";
    let story = bench(&plan(), script);
    assert_eq!(story.reason("59"), "signal ahead RAw");
    assert_eq!(story.values("aspect", "41"), ["Clear"]);
    assert_eq!(story.values("code", "41"), ["180"]);
    assert_eq!(story.values("lighting", "41"), ["dark"]);
}

#[test]
fn a_signal_with_no_code_shows_its_worst_and_warns_the_one_in_rear() {
    let script = "code to 59 fails
        expect 59 receives no code
        expect 59 shows Stop and Proceed
        expect 41 shows Approach
        code to 59 is repaired
        expect 59 shows Approach";
    bench(&plan(), script);
}

#[test]
fn a_signal_with_a_lamp_out_counts_as_its_worst_and_warns_the_one_in_rear() {
    let script = "wheels shunt 20T
        a control clears RAw for A main
        the lamp of RAw fails
        expect RAw shows Stop
        expect 59 shows Approach
        the lamp of RAw is repaired
        expect RAw shows Approach
        the lamp of 41 fails
        expect 41 is dark";
    let story = bench(&plan(), script);
    assert_eq!(story.reason("41"), "lamp out");
}

#[test]
fn a_signal_is_lit_by_a_train_in_its_approach() {
    let script = "expect 59 is dark
        wheels shunt 40T
        expect 59 is lit
        expect RAw is dark
        wheels leave 40T
        expect 59 is dark";
    bench(&plan(), script);
}

#[test]
fn with_block_lighting_homes_always_burn_and_the_others_while_their_track_is_in_use() {
    let mut plan = plan();
    plan.practice.block_lighting = true;
    let script = "expect RAw is lit
        expect 59 is dark
        a control clears LAAw for West-A w
        expect 59 is lit
        a control puts A w to stop
        expect 59 is dark";
    bench(&plan, script);
}

#[test]
fn codes_on_demand_run_only_on_a_two_way_track_that_is_in_use() {
    let mut plan = plan();
    plan.practice.codes_on_demand = true;
    let script = "expect 60 receives no code
        expect 1 shows Approach
        a control clears LAAw for West-A w
        expect 60 shows Clear
        a control puts A w to stop
        circuit 20T fails
        expect 59 shows Approach";
    bench(&plan, script);
}

#[test]
fn opposing_signals_tumble_down_all_the_way_to_the_next_control_point() {
    let script = "a control clears LAAw for West-A w
        expect 41 shows Stop and Proceed
        expect 59 shows Stop and Proceed
        expect 60 shows Clear";
    let story = bench(&plan(), script);
    assert_eq!(story.reason("41"), "opposing traffic West-A w");
}

#[test]
fn a_train_that_has_set_no_traffic_stops_every_signal_that_faces_it() {
    let script = "wheels shunt 20T
        expect 60 shows Stop and Proceed
        expect 40 shows Stop and Proceed
        expect 41 shows Clear
        expect 59 shows Approach";
    let story = bench(&plan(), script);
    assert_eq!(story.reason("60"), "circuit occupied 20T");
}

#[test]
fn a_call_on_shows_restricting_only_while_the_block_is_occupied() {
    let script = "a control clears RAw for A main
        wheels shunt 80T
        expect RAw shows Stop
        a control calls on at RAw for A main
        expect RAw shows Restricting
        expect 59 shows Approach
        wheels leave 80T
        expect RAw shows Approach";
    assert!(bench(&plan(), script).values("reason", "RAw").contains(&"called on"));
}

#[test]
fn a_move_against_the_current_needs_a_call_on() {
    let script = "a control clears R9 for above East westward
        expect R9 shows Stop
        a control calls on at R9 for above East westward
        expect R9 shows Restricting";
    let story = bench(&plan(), script);
    assert!(story.values("reason", "R9").contains(&"against the current"));
}

#[test]
fn a_siding_with_no_circuit_is_entered_under_restricting() {
    let mut plan = plan();
    plan.loops[2].kind = LoopKind::UnsignalledSiding(mph(15.0));
    let script = "a control throws A w to reverse
        after 15 s: a control clears RAw for A siding
        expect RAw shows Restricting";
    let story = bench(&plan, script);
    assert_eq!(story.reason("RAw"), "unsignalled track");
}

#[test]
fn a_failed_circuit_and_a_train_each_hold_the_relay_down() {
    let script = "circuit 59T fails
        wheels shunt 59T
        wheels leave 59T
        expect circuit 59T is occupied
        code to 41 fails
        circuit 59T is repaired
        expect circuit 59T is clear
        expect 41 receives no code";
    let story = bench(&plan(), script);
    assert_eq!(story.values("circuit", "59T"), ["occupied", "clear"]);
}

#[test]
fn a_signal_names_the_nearest_occupied_circuit_of_its_block() {
    let mut plan = plan();
    plan.connections.push(spur("Mill", 5.0, Release::Button, Derail::Hand));
    let layout = build(&plan);
    let route = layout.routes.iter().find(|route| layout.signals[route.signal].name == "41").unwrap();
    let [near, far] = [0, route.circuits.len() - 1].map(|place| &layout.circuits[route.circuits[place]].name);
    let script = format!(
        "director clears RD1\nafter 1 min: wheels shunt {far}\nwheels shunt {near}\nexpect 41 shows Stop and Proceed"
    );
    assert_ne!(near, far);
    assert_eq!(bench(&plan, &script).reason("41"), format!("circuit occupied {near}"));
}

#[test]
fn a_block_of_just_braking_distance_needs_no_second_warning() {
    let mut plan = plan();
    let layout = build(&plan);
    let block = layout.shortest_block(layout.signals.position(|signal| signal.name == "59").unwrap());
    for (braking_distance, aspect) in [(block, "Clear"), (block + Distance::feet(1.0), "Approach Medium")] {
        plan.practice.braking_distance = braking_distance;
        bench(&plan, &format!("expect 59 shows Approach\nexpect 41 shows {aspect}"));
    }
}

#[test]
fn a_signal_on_a_siding_tells_the_speed_of_the_next_though_the_siding_allows_no_more() {
    let mut plan = line(20.0);
    plan.loops.push(siding("A", 8.0, 30_000.0));
    let script = "a control throws A e to reverse
        after 15 s: a control clears RDAe for A e-East
        expect RDAe shows Medium Clear
        expect S119 shows Approach Medium";
    bench(&plan, script);
}

#[test]
fn a_signal_with_no_aspect_for_the_speed_of_the_next_leaves_that_to_the_siding_s_limit() {
    let script = "a control throws A w to reverse
        a control throws A e to reverse
        after 15 s: a control clears RAw for A siding
        expect RAw shows Medium Approach
        a control clears RDAe for A e-East
        expect RAw receives code 120
        expect RAw shows Medium Clear";
    bench(&plan(), script);
}

#[test]
fn a_signal_needs_restricting_to_lead_into_a_track_with_no_circuit_but_not_against_the_current() {
    let (mut plan, mut rulebook) = (plan(), rulebook());
    let restricting = rulebook.aspects.position(|aspect| aspect.name == "Restricting").unwrap();
    rulebook.signal_types[0].aspects.retain(|&(aspect, _)| aspect != restricting);
    assert_eq!(refusals(&plan, &rulebook), [""; 0]);
    plan.loops[2].kind = LoopKind::UnsignalledSiding(mph(15.0));
    let lacks =
        |signal| format!("signal {signal} is of type any, which has no aspect for a 15 mph route to a signal at Stop");
    assert_eq!(refusals(&plan, &rulebook), ["RAw", "LAe"].map(lacks));
}
