//! What signals, switches and locks do.

use trainsheet_engine::*;

use super::rig::{LOCK, Rig};
use super::sees;
use crate::ids::RelayId;
use crate::signalling::{Fault, FieldChange, LockState, Points};
use crate::tests::bench::*;
use crate::track::Position::{Normal, Reverse};
use crate::train::Movement;

const RELEASED: FieldChange = FieldChange::Lock(LOCK, LockState::Released);
const TIMING: FieldChange = FieldChange::Lock(LOCK, LockState::TimeRunning);

fn mill(release: Release) -> Plan {
    let mut plan = plan();
    plan.connections.push(spur("Mill", 5.0, release, Derail::None));
    plan
}

impl Rig<'_> {
    fn traffic(&mut self, track: &str, direction: Option<Direction>) -> &mut Self {
        self.log(&[FieldChange::Traffic(self.track(track), direction)])
    }

    /// A signal goes from one aspect to another as the power fails, with these other changes.
    fn fault(&mut self, signal: &str, [before, after]: [&str; 2], others: &[FieldChange]) -> &mut Self {
        let changes = [&[FieldChange::Fault(Fault::Power, true)], others, &[self.aspect(signal, after)]].concat();
        self.show(signal, before).log(&changes)
    }
}

#[test]
fn a_signal_shows_proceed_only_into_a_clear_block() {
    sees(
        &plan(),
        |rig| rig.put(2, "A main", 9.0).show("RAw", "Approach"),
        &["signal RAw showed proceed into a block that holds train 2"],
    );
    sees(
        &plan(),
        |rig| rig.show("RAw", "Approach").put(2, "A main", 9.0).log(&[]),
        &["signal RAw showed proceed into a block that holds train 2"],
    );
    sees(&plan(), |rig| rig.put(2, "A main", 9.0).show("RAw", "Restricting"), &[]);
    sees(&plan(), |rig| rig.put(2, "A siding", 9.0).put(3, "A e-East", 11.0).show("RAw", "Approach"), &[]);
    sees(
        &plan(),
        |rig| rig.flag_into_a(8.02).show("RAw", "Restricting"),
        &["signal RAw showed proceed into a block that holds train 1"],
    );
}

#[test]
fn a_signal_shows_proceed_only_over_locked_points() {
    sees(
        &plan(),
        |rig| rig.points("A w", Points::Moving(Reverse)).show("RAw", "Approach"),
        &["signal RAw showed proceed toward points that are not locked"],
    );
    sees(
        &plan(),
        |rig| rig.show("RDAe", "Medium Clear"),
        &["signal RDAe showed proceed over switch A e, which is not set for it"],
    );
    sees(&plan(), |rig| rig.reverse("A e").show("RDAe", "Medium Clear"), &[]);
    sees(&with_machines([Machine::Power, Machine::Spring]), |rig| rig.show("RDAe", "Medium Clear"), &[]);
    sees(
        &with_machines([Machine::Power, Machine::Spring]),
        |rig| rig.show("RDAe", "Medium Clear").points("A e", Points::Trailed),
        &["signal RDAe showed proceed over switch A e, which is not set for it"],
    );
    sees(
        &mill(Release::Button),
        |rig| rig.log(&[RELEASED]).reverse("Mill").show("41", "Approach"),
        &["signal 41 showed proceed over switch Mill, which is not set for it"],
    );
    sees(&mill(Release::Button), |rig| rig.log(&[RELEASED]).reverse("Mill").show("41", "Restricting"), &[]);
    sees(&mill(Release::Button), |rig| rig.show("41", "Approach"), &[]);
}

#[test]
fn opposing_and_conflicting_signals_never_show_proceed_together() {
    sees(&plan(), |rig| rig.show("LAAw", "Clear").show("RAw", "Approach"), &["signal RAw showed proceed against LAAw"]);
    sees(
        &plan(),
        |rig| rig.show("LAe", "Approach").show("RAw", "Approach"),
        &["signal RAw showed proceed against LAe"],
    );
    sees(&plan(), |rig| rig.reverse("A e").show("LAe", "Medium Approach").show("RAw", "Approach"), &[]);
    sees(&plan(), |rig| rig.show("159", "Approach").show("LA9", "Clear"), &["signal LA9 showed proceed against 159"]);
    sees(&plan(), |rig| rig.show("160", "Clear").show("LA9", "Clear").show("LAe", "Approach"), &[]);
    sees(&plan(), |rig| rig.show("159", "Approach").show("160", "Clear"), &[]);
}

#[test]
fn a_switch_moves_only_when_nothing_holds_it() {
    sees(
        &plan(),
        |rig| rig.flag_into_a(8.2).points("A w", Points::Moving(Reverse)),
        &["switch A w moved under train 1", "switch A w moved in the route of LAAw"],
    );
    sees(
        &plan(),
        |rig| rig.flag_into_a(7.995).points("A w", Points::Moving(Reverse)),
        &["switch A w moved in the route of RAw"],
    );
    sees(
        &plan(),
        |rig| rig.show("LAAw", "Clear").points("A w", Points::Moving(Reverse)),
        &[
            "switch A w moved in the route of LAAw",
            "signal LAAw showed proceed over switch A w, which is not set for it",
        ],
    );
    sees(&plan(), |rig| rig.points("A w", Points::Moving(Reverse)).flag_into_a(7.995).reverse("A w"), &[]);
    sees(
        &plan(),
        |rig| rig.points("A w", Points::Moving(Reverse)).flag_into_a(7.995).points("A w", Points::Moving(Normal)),
        &["switch A w moved in the route of RAw"],
    );
}

#[test]
fn a_train_at_the_far_end_of_a_long_block_has_its_route_kept_too() {
    let mut plan = plan();
    *plan.loops.last_mut().unwrap() = crate::tests::support::siding("A", 14.0, 9000.0);
    plan.practice.block_length = Distance::miles(100.0);
    sees(
        &plan,
        |rig| rig.put(1, "West-A w", 2.5).withdraw("RAw").reverse("A w"),
        &["switch A w moved in the route of RAw"],
    );
}

#[test]
fn a_route_taken_from_a_train_stays_locked_for_the_release_time() {
    let moved = ["switch A w moved in the route of RAw"];
    sees(&plan(), |rig| rig.approach_a().withdraw("RAw").wait(359).reverse("A w"), &moved);
    sees(&plan(), |rig| rig.approach_a().withdraw("RAw").wait(360).reverse("A w"), &[]);
}

#[test]
fn a_route_is_kept_only_for_the_train_that_is_coming_up_to_its_signal() {
    sees(&plan(), |rig| rig.approach_a().withdraw("RAw").tell(1, Movement::Reverse).reverse("A w"), &[]);
    sees(&plan(), |rig| rig.follow_to_a().withdraw("RAw").tell(1, Movement::Leave).reverse("A w"), &[]);
    sees(&plan(), |rig| rig.put(1, "West-A w", 5.0).put(2, "West-A w", 7.0).withdraw("RAw").reverse("A w"), &[]);
}

#[test]
fn traffic_stays_while_a_train_is_on_the_track_or_signalled_into_it() {
    let (east, changed) =
        (Some(Direction::Up), "traffic on A main changed with a train on it or a signal cleared into it");
    sees(&plan(), |rig| rig.traffic("A main", east).put(1, "A siding", 9.0).traffic("A main", None), &[]);
    sees(&plan(), |rig| rig.put(1, "A main", 9.0).traffic("A main", east), &[]);
    sees(&plan(), |rig| rig.traffic("A main", east).put(1, "A main", 9.0).traffic("A main", None), &[changed]);
    sees(&plan(), |rig| rig.traffic("A main", east).show("RAw", "Approach").traffic("A main", None), &[changed]);
    sees(
        &plan(),
        |rig| rig.traffic("A main", east).show("LAe", "Approach").traffic("A main", Some(Direction::Down)),
        &[],
    );
    sees(
        &plan(),
        |rig| rig.traffic("A main", east).reverse("A w").show("RAw", "Medium Approach").traffic("A main", None),
        &[],
    );
    sees(
        &plan(),
        |rig| {
            rig.traffic("A main", east)
                .approach_a()
                .show("RAw", "Approach")
                .push(1, 8.02)
                .show("RAw", "Stop")
                .traffic("A main", None)
        },
        &[changed],
    );
    sees(&plan(), |rig| rig.traffic("A main", east).flag_into_a(8.02).traffic("A main", None), &[]);
    let mut dark = plan();
    dark.loops[2].kind = LoopKind::UnsignalledSiding(Speed::mph(15.0));
    sees(
        &dark,
        |rig| {
            rig.traffic("A siding", east)
                .reverse("A w")
                .approach_a()
                .show("RAw", "Restricting")
                .push(1, 8.1)
                .show("RAw", "Stop")
                .traffic("A siding", None)
        },
        &[],
    );
}

#[test]
fn a_lock_releases_early_only_for_a_train_at_its_points_or_by_its_seal() {
    let (plan, early) = (mill(Release::Button), ["lock Mill released early"]);
    sees(&plan, |rig| rig.approach_a().log(&[RELEASED]), &early);
    sees(&plan, |rig| rig.show("LAAw", "Clear").log(&[RELEASED]), &early);
    sees(&plan, |rig| rig.approach_a().log(&[TIMING]).wait(299).log(&[RELEASED]), &early);
    sees(&plan, |rig| rig.approach_a().log(&[TIMING]).wait(300).log(&[RELEASED]), &[]);
    sees(
        &plan,
        |rig| rig.approach_a().log(&[TIMING]).wait(300).log(&[FieldChange::Lock(LOCK, LockState::Locked), RELEASED]),
        &["lock Mill released early"],
    );
    sees(&plan, |rig| rig.put(1, "West-A w", 4.99).log(&[RELEASED]), &[]);
    sees(&plan, |rig| rig.put(1, "A main", 9.0).log(&[RELEASED]), &[]);
    sees(&plan, |rig| rig.approach_a().break_seal(LOCK).log(&[RELEASED]), &[]);
    sees(&plan, |rig| rig.approach_a().break_seal(LOCK).wait(1).log(&[RELEASED]), &early);
}

#[test]
fn a_hand_throw_switch_moves_only_when_its_own_lock_has_released() {
    let (mut plan, moved) = (mill(Release::Button), ["switch Mill moved before its lock released"]);
    plan.connections.push(spur("Pit", 7.0, Release::Button, Derail::None));
    sees(&plan, |rig| rig.log(&[RELEASED, FieldChange::Lock(LOCK, LockState::Locked)]).reverse("Mill"), &moved);
    sees(&plan, |rig| rig.log(&[FieldChange::Lock(LOCK + 1, LockState::Released)]).reverse("Mill"), &moved);
}

#[test]
fn a_fault_never_improves_a_signal() {
    let improved = ["a fault made signal 59 less restrictive"];
    for change in [
        ["Approach", "Approach Medium"],
        ["Medium Clear", "Clear"],
        ["Restricting", "Approach"],
        ["Stop", "Restricting"],
    ] {
        sees(&plan(), |rig| rig.fault("59", change, &[]), &improved);
        sees(&plan(), |rig| rig.fault("59", [change[1], change[0]], &[]), &[]);
        sees(&plan(), |rig| rig.fault("59", [change[1], change[1]], &[]), &[]);
    }
    sees(&plan(), |rig| rig.fault("59", ["Stop", "Stop and Proceed"], &[]).show("59", "Clear"), &[]);
    sees(&plan(), |rig| rig.fault("59", ["Stop", "Clear"], &[FieldChange::Relay(RelayId::new(0), true)]), &[]);
    let mut on_demand = plan();
    on_demand.practice.codes_on_demand = true;
    sees(&on_demand, |rig| rig.fault("59", ["Stop", "Approach"], &[]), &[]);
    sees(
        &on_demand,
        |rig| rig.traffic("West-A w", Some(Direction::Up)).fault("59", ["Stop", "Approach"], &[]),
        &improved,
    );
}
