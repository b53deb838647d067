//! Power, dual-control and spring switches.

use trainsheet_engine::*;

use super::bench::*;

#[test]
fn a_power_switch_takes_its_time_and_a_second_control_does_not_start_it_again() {
    let script = "a control throws A w to reverse
        after 10 s: a control throws A w to reverse
        expect switch A w is moving for 4 s
        after 1 s: expect switch A w is reverse
        a control throws A w to reverse
        expect switch A w is reverse";
    bench(&plan(), script);
}

#[test]
fn a_switch_can_be_turned_back_in_mid_stroke() {
    let script = "a control throws A w to reverse
        after 5 s: a control throws A w to normal
        expect switch A w is moving for 14 s
        after 1 s: expect switch A w is normal";
    bench(&plan(), script);
}

#[test]
fn no_switch_moves_under_a_train_or_in_a_route() {
    let script = "wheels shunt A w OS
        a control throws A w to reverse
        expect switch A w is refused for detector locking
        wheels leave A w OS
        a control clears RAw for A main
        a control throws A w to reverse
        expect switch A w is refused for route locking
        expect switch A w is normal for 1 min";
    bench(&plan(), script);
}

#[test]
fn an_obstructed_switch_overloads_until_the_opposite_control_resets_it() {
    let script = "switch A w is obstructed
        a control throws A w to reverse
        after 15 s: expect switch A w is obstructed
        a control clears RAw for A siding
        expect signals A w are refused for points not set
        switch A w is freed
        expect switch A w is obstructed for 1 min
        a control throws A w to reverse
        expect switch A w is refused for overload
        a control throws A w to normal
        after 15 s: expect switch A w is normal
        a control throws A w to reverse
        after 15 s: expect switch A w is reverse";
    bench(&plan(), script);
}

#[test]
fn a_switch_on_hand_takes_no_control_and_clears_no_signal() {
    let script = "crew throws A w to reverse
        expect switch A w is refused for power operation
        crew takes A e on hand
        expect switch A e is refused for power operation
        crew takes A w on hand
        a control throws A w to reverse
        expect switch A w is refused for hand operation
        a control clears RAw for A main
        expect signals A w are refused for points not set
        crew throws A w to reverse
        expect switch A w is reverse
        wheels shunt A w OS
        crew throws A w to normal
        expect switch A w is refused for detector locking
        wheels leave A w OS
        crew returns A w to power
        a control clears RAw for A siding
        expect RAw shows Medium Approach
        crew takes A w on hand
        expect switch A w is refused for route locking";
    bench(&with_machines([Machine::DualControl, Machine::Power]), script);
}

#[test]
fn a_spring_switch_is_trailed_through_and_closes_behind_the_train() {
    let script = "a control clears RDAe for A e-East
        expect signals A e are refused for points not set
        a control throws A e to reverse
        expect switch A e is normal
        a control clears RDAe for A e-East
        expect RDAe shows Medium Clear
        wheels trail A e
        expect switch A e is trailed
        expect RDAe shows Stop
        wheels free A e
        expect switch A e is moving for 9 s
        after 1 s: expect switch A e is normal";
    bench(&with_machines([Machine::Power, Machine::Spring]), script);
}

#[test]
fn a_spring_switch_that_cannot_close_holds_its_signals_until_it_is_freed() {
    let script = "switch A e is obstructed
        switch A e is freed
        expect switch A e is normal
        switch A e is obstructed
        wheels trail A e
        wheels free A e
        after 10 s: expect switch A e is obstructed
        switch A e is obstructed
        expect switch A e is obstructed
        a control clears LAe for A main
        expect signals A e are refused for points not set
        switch A e is freed
        after 10 s: expect switch A e is normal";
    bench(&with_machines([Machine::Power, Machine::Spring]), script);
}
