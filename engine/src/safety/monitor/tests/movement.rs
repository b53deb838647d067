//! What trains do.

use trainsheet_engine::*;

use super::rig::{LOCK, found};
use super::sees;
use crate::signalling::{FieldChange, LockState, Points, RouteLocking};
use crate::tests::bench::*;
use crate::tests::support::*;
use crate::track::Position::{Normal, Reverse};
use crate::train::Movement;

const PASSED: [&str; 1] = ["train 1 passed RAw at Stop"];

#[test]
fn trains_collide_when_they_touch_and_not_before() {
    sees(&plan(), |rig| rig.put(1, "West-A w", 6.5).put(2, "West-A w", 7.0).push(1, 6.99), &[]);
    sees(
        &plan(),
        |rig| rig.put(1, "West-A w", 6.5).put(2, "West-A w", 7.0).push(1, 7.01),
        &["trains 1 and 2 collided"],
    );
    sees(&plan(), |rig| rig.put(1, "A main", 9.0).put(2, "A siding", 8.9), &[]);
    sees(&plan(), |rig| rig.put(1, "A main", 9.0).put(2, "A siding", 8.9).put(3, "A main", 8.5), &[]);
    sees(&plan(), |rig| rig.put(1, "West-A w", 6.5).put(2, "West-A w", 7.0).tell(2, Movement::Leave).push(1, 7.5), &[]);
}

#[test]
fn gaps_are_watched_only_while_two_trains_share_a_segment() {
    found(&plan(), |rig| {
        assert!(!rig.put(1, "West-A w", 6.5).monitor.sees_trains_close());
        assert!(rig.put(2, "West-A w", 7.0).monitor.sees_trains_close());
        assert!(!rig.tell(2, Movement::Leave).push(1, 6.6).monitor.sees_trains_close());
    });
}

#[test]
fn trains_foul_each_other_on_the_two_legs_of_a_switch() {
    sees(
        &plan(),
        |rig| {
            rig.put(1, "A main", 9.7)
                .put(3, "A siding", 9.7)
                .permit(1, "RAAe")
                .permit(3, "RDAe")
                .push(1, 9.8)
                .push(3, 9.8)
        },
        &["trains 1 and 3 fouled each other at a switch"],
    );
}

#[test]
fn a_signal_at_stop_is_passed_only_with_permission() {
    sees(&plan(), |rig| rig.approach_a().push(1, 8.2), &PASSED);
    sees(&plan(), |rig| rig.flag_into_a(8.2), &[]);
    sees(&plan(), |rig| rig.approach_a().permit(1, "RAAe").push(1, 8.2), &PASSED);
    sees(&plan(), |rig| rig.approach_a().show("RAw", "Restricting").push(1, 8.2), &[]);
}

#[test]
fn a_signal_that_drops_in_a_trains_face_excuses_it_until_it_has_stopped_or_the_route_is_released() {
    let point = build(&plan()).control_points.position(|point| point.name == "A w").unwrap();
    let released = FieldChange::Route(point, RouteLocking::Free);
    sees(&plan(), |rig| rig.approach_a().withdraw("RAw").wait(900).push(1, 8.2), &[]);
    sees(&plan(), |rig| rig.approach_a().withdraw("RAw").log(&[released]).push(1, 8.2), &PASSED);
    sees(&plan(), |rig| rig.approach_a().withdraw("RAw").wait(1).speed(1, 0.0).push(1, 8.2), &PASSED);
}

#[test]
fn a_signal_drops_in_a_trains_face_only_if_no_other_can_warn_it_at_braking_distance() {
    sees(&plan(), |rig| rig.put(1, "West-A w", 5.9).permit(1, "59").withdraw("RAw").push(1, 8.2), &PASSED);
    sees(&plan(), |rig| rig.withdraw("RAw").approach_a().push(1, 8.2), &PASSED);
    let (mut just_enough, layout) = (plan(), build(&plan()));
    just_enough.practice.braking_distance =
        layout.shortest_block(layout.signals.position(|signal| signal.name == "59").unwrap());
    sees(&just_enough, |rig| rig.put(1, "West-A w", 5.9).permit(1, "59").withdraw("RAw").push(1, 8.2), &PASSED);
    let mut short = plan();
    short.intermediates.push(Intermediate { on: On::Main, at: Distance::miles(7.5), only: None });
    sees(&short, |rig| rig.put(1, "West-A w", 7.4).permit(1, "75").withdraw("RAw").push(1, 8.2), &[]);
}

#[test]
fn a_signal_that_drops_excuses_only_the_nearest_train_on_its_own_track() {
    sees(&plan(), |rig| rig.put(3, "A siding", 9.7).put(1, "A main", 9.0).withdraw("RAAe").push(1, 10.0), &[]);
    let second = ["train 3 passed RAw at Stop"];
    sees(&plan(), |rig| rig.follow_to_a().withdraw("RAw").push(1, 9.0).push(3, 8.2), &second);
    sees(&plan(), |rig| rig.follow_to_a().withdraw("RAw").tell(1, Movement::Leave).push(3, 8.2), &second);
    sees(
        &plan(),
        |rig| rig.follow_to_a().show("RAw", "Approach").push(1, 8.02).show("RAw", "Stop").push(1, 9.0).push(3, 8.2),
        &second,
    );
}

#[test]
fn a_train_that_reverses_is_followed_from_its_new_head() {
    sees(&plan(), |rig| rig.put(1, "West-A w", 6.1).tell(1, Movement::Reverse).push(1, 5.5), &[]);
    sees(
        &plan(),
        |rig| rig.put(1, "West-A w", 6.5).tell(1, Movement::Reverse).push(1, 5.5),
        &["train 1 passed 60 at Stop"],
    );
}

#[test]
fn a_limit_holds_until_the_rear_is_through() {
    sees(&plan(), |rig| rig.approach_a().speed(1, 45.1), &[]);
    sees(&plan(), |rig| rig.approach_a().speed(1, 45.2), &["train 1 ran faster than a limit of 45 mph"]);
    sees(&plan(), |rig| rig.put(1, "A siding", 9.0).speed(1, 31.0), &["train 1 ran faster than a limit of 30 mph"]);
    sees(
        &plan(),
        |rig| rig.reverse("A e").put(1, "A siding", 9.7).permit(1, "RDAe").push(1, 10.0).speed(1, 31.0),
        &["train 1 ran faster than a limit of 30 mph"],
    );
    sees(&plan(), |rig| rig.reverse("A e").put(1, "A siding", 9.7).permit(1, "RDAe").push(1, 10.1).speed(1, 31.0), &[]);
}

#[test]
fn a_speed_restriction_is_watched_from_its_start() {
    let mut plan = plan();
    plan.limits.push((miles(7.0, 7.5), mph(20.0)));
    sees(&plan, |rig| rig.put(1, "West-A w", 6.5).speed(1, 40.0).push(1, 6.99), &[]);
    sees(
        &plan,
        |rig| rig.put(1, "West-A w", 6.5).speed(1, 40.0).push(1, 7.01),
        &["train 1 ran faster than a limit of 20 mph"],
    );
    found(&plan, |rig| {
        for (to, speed, head) in [(6.5, 45.1, Distance::miles(7.0)), (7.2, 20.1, Distance::UNLIMITED)] {
            if rig.trains.is_empty() {
                rig.put(1, "West-A w", 6.4);
            }
            rig.push(1, to);
            let bounds = rig.monitor.safe_bounds(&rig.trains[0]);
            assert_eq!((bounds.speed, bounds.head), (mph(speed), head));
        }
    });
}

#[test]
fn a_slow_order_is_watched_from_its_start_for_as_long_as_it_holds() {
    let fast = ["train 1 ran faster than a limit of 20 mph"];
    for (seconds, to, expected) in [(0, 6.99, &[][..]), (599, 7.01, &fast), (600, 7.01, &[])] {
        let found = found(&plan(), |rig| {
            rig.slow_order(miles(7.0, 7.5), mph(20.0)).wait(seconds);
            rig.put(1, "West-A w", 6.5).speed(1, 40.0).push(1, to);
        });
        assert_eq!(found, expected);
    }
}

#[test]
fn a_train_runs_over_points_only_when_they_are_locked_for_it() {
    sees(
        &plan(),
        |rig| rig.points("A w", Points::Moving(Reverse)).flag_into_a(8.2),
        &["train 1 ran over switch A w with the points open or against it"],
    );
    sees(
        &plan(),
        |rig| rig.put(1, "A siding", 9.7).permit(1, "RDAe").push(1, 10.0),
        &["train 1 ran over switch A e with the points open or against it"],
    );
    sees(
        &with_machines([Machine::Power, Machine::Spring]),
        |rig| rig.put(1, "A siding", 9.7).permit(1, "RDAe").push(1, 10.0).points("A e", Points::Moving(Normal)),
        &[],
    );
}

#[test]
fn a_spur_has_a_derail_and_an_end() {
    let mut plan = plan();
    plan.connections.push(spur("Mill", 5.0, Release::Button, Derail::Hand));
    let [released, derail_off] = [FieldChange::Lock(LOCK, LockState::Released), FieldChange::Derail(LOCK, false)];
    sees(
        &plan,
        |rig| rig.log(&[released]).reverse("Mill").put(1, "West-A w", 4.9).push(1, 5.1),
        &["train 1 ran over the derail at Mill"],
    );
    sees(&plan, |rig| rig.log(&[released, derail_off]).reverse("Mill").put(1, "West-A w", 4.9).push(1, 5.2), &[]);
    sees(
        &plan,
        |rig| rig.log(&[released, derail_off]).reverse("Mill").put(1, "West-A w", 4.9).push(1, 5.25),
        &["train 1 ran off the end of the track"],
    );
}
