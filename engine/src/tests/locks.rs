//! Electric locks.

use trainsheet_engine::*;

use super::bench::*;
use super::support::*;

/// A spur, Mill, at milepost 5 on the single track.
fn mill(release: Release, derail: Derail) -> Plan {
    let mut plan = plan();
    plan.connections.push(spur("Mill", 5.0, release, derail));
    plan
}

#[test]
fn a_lock_releases_for_a_train_at_its_points_and_not_for_a_failed_circuit() {
    let script = "crew throws Mill to reverse
        expect lock Mill is refused for no release
        circuit Mill release fails
        crew unlocks Mill
        expect lock Mill is refused for no train at the points
        wheels shunt Mill release
        crew unlocks Mill
        expect lock Mill is released
        crew throws Mill to reverse
        expect switch Mill is reverse";
    bench(&mill(Release::Button, Derail::None), script);
}

#[test]
fn the_button_releases_at_once_on_a_quiet_track_and_stops_every_signal_that_leads_there() {
    let script = "director permits the crew at Mill
        crew pushes the button at Mill
        expect lock Mill is released
        expect 41 shows Stop and Proceed
        expect 60 shows Stop and Proceed
        expect 59 shows Approach
        a control clears LAAw for West-A w
        expect signals A w are refused for an open lock
        crew locks Mill
        expect 41 shows Clear";
    let story = bench(&mill(Release::Button, Derail::None), script);
    assert!(story.values("reason", "60").contains(&"lock open"));
}

#[test]
fn with_a_train_signalled_the_button_runs_time_which_a_second_push_does_not_restart() {
    let script = "a control clears LAAw for West-A w
        director permits the crew at Mill
        crew pushes the button at Mill
        expect LAAw shows Stop
        after 1 min: director permits the crew at Mill
        crew pushes the button at Mill
        expect lock Mill is running time for 3 min 59 s
        after 1 s: expect lock Mill is released
        director permits the crew at Mill
        crew pushes the button at Mill
        expect lock Mill is released";
    bench(&mill(Release::Button, Derail::None), script);
}

#[test]
fn a_lock_that_is_closed_while_time_runs_stays_locked() {
    let script = "wheels shunt 20T
        director permits the crew at Mill
        crew pushes the button at Mill
        crew locks Mill
        expect lock Mill is locked for 6 min";
    bench(&mill(Release::Button, Derail::None), script);
}

#[test]
fn with_the_current_of_traffic_an_open_lock_stops_only_the_signal_of_its_block() {
    let mut plan = line(20.0);
    plan.loops[0].span.to = Distance::miles(8.0);
    plan.connections.push(spur("Mill", 3.0, Release::Button, Derail::None));
    let script = "director permits the crew at Mill
        crew pushes the button at Mill
        expect 40 shows Stop and Proceed
        expect 60 shows Approach";
    bench(&plan, script);
}

#[test]
fn a_lock_closes_only_with_switch_and_derail_restored_and_neither_moves_under_a_train() {
    let script = "crew throws the derail off at Mill
        expect lock Mill is refused for no release
        wheels shunt Mill release
        crew unlocks Mill
        crew throws Mill to reverse
        crew locks Mill
        expect lock Mill is refused for switch or derail not restored
        crew throws the derail off at Mill
        expect the derail at Mill is off
        crew throws the derail on at Mill
        expect the derail at Mill is on
        crew throws the derail off at Mill
        wheels shunt Mill fouling
        crew throws Mill to normal
        expect lock Mill is refused for detector locking
        wheels leave Mill fouling
        crew throws Mill to normal
        crew locks Mill
        expect lock Mill is refused for switch or derail not restored
        crew throws the derail on at Mill
        crew locks Mill
        expect lock Mill is locked";
    bench(&mill(Release::Button, Derail::Hand), script);
}

#[test]
fn a_derail_stand_comes_off_first_and_goes_on_last() {
    let script = "wheels shunt Mill release
        crew unlocks Mill
        crew throws Mill to reverse
        expect lock Mill is refused for the derail on
        crew throws the derail off at Mill
        crew throws Mill to reverse
        expect switch Mill is reverse
        crew throws the derail on at Mill
        expect lock Mill is refused for switch or derail not restored
        crew throws the derail off at Mill
        crew throws Mill to normal
        crew throws the derail on at Mill
        expect the derail at Mill is on";
    let story = bench(&mill(Release::Button, Derail::Stand), script);
    assert_eq!(story.values("refused", "lock Mill").len(), 2);
}

#[test]
fn a_failed_lock_needs_the_sealed_button_and_then_stays_released() {
    let script = "lock Mill fails
        wheels shunt Mill release
        crew unlocks Mill
        expect lock Mill is stuck
        director permits the crew at Mill
        crew breaks the seal at Mill
        expect lock Mill is released
        crew unlocks Mill
        expect lock Mill is released
        expect the seal at Mill is reported";
    bench(&mill(Release::Button, Derail::None), script);
}

#[test]
fn a_lever_lock_answers_only_to_the_director() {
    let script = "wheels shunt Mill release
        crew unlocks Mill
        expect lock Mill is refused for lever control
        a control releases Mill
        expect lock Mill is released
        crew locks Mill
        expect lock Mill is refused for lever control
        a control locks Mill
        expect lock Mill is locked
        wheels leave Mill release
        a control releases Mill
        expect lock Mill is released
        a control locks Mill
        wheels shunt 20T
        a control releases Mill
        expect lock Mill is running time";
    bench(&mill(Release::Lever, Derail::None), script);
}

#[test]
fn where_the_dispatcher_releases_there_is_no_button() {
    let script = "director permits the crew at Mill
        crew pushes the button at Mill
        expect lock Mill is refused for lever control
        wheels shunt Mill release
        crew unlocks Mill
        expect lock Mill is released";
    bench(&mill(Release::Dispatcher, Derail::None), script);
}

#[test]
fn a_train_at_one_end_of_a_crossover_does_not_release_it_in_the_face_of_another() {
    let mut plan = super::interlockings::crossovers();
    plan.connections
        .push(Connection { leads: Leads::Crossover(On::Loop(0)), ..spur("Mill", 5.0, Release::Button, Derail::None) });
    let unlock = "wheels shunt Mill release\ncrew unlocks Mill";
    bench(&plan, &format!("{unlock}\nexpect lock Mill is released"));
    let coming = "a control clears LAyw for below Elm track 2";
    bench(&plan, &format!("{coming}\n{unlock}\nexpect lock Mill is running time"));
}

#[test]
fn a_hand_throw_switch_is_no_part_of_a_route_and_holds_it_by_its_lock() {
    let mut plan = plan();
    plan.connections.push(spur("Mill", 7.0, Release::Lever, Derail::None));
    let script = "a control releases Mill
        crew throws Mill to reverse
        a control clears LAAw for West-A w
        expect signals A w are refused for an open lock";
    bench(&plan, script);
}
