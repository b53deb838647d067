//! Roads and diamonds.

use trainsheet_engine::*;

use super::rig::{ROAD, Rig};
use super::sees;
use crate::signalling::{FieldChange, Gates, Plug, RoadAction};
use crate::tests::bench::*;
use crate::tests::plants::crossing;
use crate::tests::support::*;

const FLASHING: FieldChange = FieldChange::Flashers(ROAD, true);
const DOWN: FieldChange = FieldChange::Gates(ROAD, Gates::Down);
const UNWARNED: [&str; 1] = ["train 1 reached Elm after 0 s of warning, with the gates not down"];

fn elm() -> Plan {
    let mut plan = plan();
    plan.roads.push(road("Elm", 5.0));
    plan
}

impl Rig<'_> {
    fn cross_elm(&mut self) -> &mut Self {
        self.put(1, "West-A w", 4.9).push(1, 5.1)
    }
}

#[test]
fn a_road_needs_20_s_of_warning_and_its_gates_down() {
    sees(&elm(), |rig| rig.log(&[FLASHING, DOWN]).wait(20).cross_elm(), &[]);
    sees(
        &elm(),
        |rig| rig.log(&[FLASHING, DOWN]).wait(19).cross_elm(),
        &["train 1 reached Elm after 19 s of warning, with the gates down"],
    );
    sees(
        &elm(),
        |rig| rig.log(&[FLASHING, FieldChange::Gates(ROAD, Gates::Lowering)]).wait(30).cross_elm(),
        &["train 1 reached Elm after 30 s of warning, with the gates not down"],
    );
    sees(&elm(), |rig| rig.log(&[FLASHING, FieldChange::Flashers(ROAD, false)]).wait(30).cross_elm(), &UNWARNED);
}

#[test]
fn an_override_in_the_log_excuses_a_road_until_the_gates_have_had_time_to_fall_again() {
    let action = |action| FieldChange::AtRoad(ROAD, action);
    let overrides = [
        [action(RoadAction::RaiseButton), action(RoadAction::Lever(None))],
        [action(RoadAction::Toggle(Some(false))), action(RoadAction::Toggle(Some(true)))],
        [FieldChange::Plug(ROAD, Plug::GatesUp), FieldChange::Plug(ROAD, Plug::Normal)],
    ];
    let mut slow = elm();
    slow.roads[0].gate_travel = Time::seconds(25);
    for [raised, let_go] in overrides {
        sees(
            &slow,
            |rig| rig.log(&[raised, action(RoadAction::Lever(Some(false))), raised]).wait(600).cross_elm(),
            &[],
        );
        sees(&slow, |rig| rig.log(&[raised, let_go]).wait(30).cross_elm(), &[]);
        sees(&slow, |rig| rig.log(&[raised, let_go]).wait(31).cross_elm(), &UNWARNED);
        sees(&slow, |rig| rig.log(&[let_go]).cross_elm(), &UNWARNED);
    }
    sees(
        &elm(),
        |rig| rig.log(&[action(RoadAction::RaiseButton), action(RoadAction::Lever(Some(false)))]).wait(600).cross_elm(),
        &[],
    );
}

#[test]
fn the_raise_button_excuses_nothing_once_the_watchman_has_gone() {
    let raised_and_gone = [FieldChange::AtRoad(ROAD, RoadAction::RaiseButton), FieldChange::Duty(false)];
    sees(&elm(), |rig| rig.log(&raised_and_gone).wait(20).cross_elm(), &[]);
    sees(&elm(), |rig| rig.log(&raised_and_gone).wait(21).cross_elm(), &UNWARNED);
}

#[test]
fn two_trains_are_never_on_a_diamond_together() {
    let together = ["trains 3 and 1 were on the diamond together"];
    sees(&crossing(), |rig| rig.put(3, "X", 33.05).put(1, "West-East", 9.95).push(1, 10.1), &together);
    sees(&crossing(), |rig| rig.put(3, "X", 32.95).put(1, "West-East", 9.95).push(1, 10.1), &[]);
    sees(&crossing(), |rig| rig.put(3, "X", 33.05).put(1, "West-East", 9.9).push(1, 9.97), &[]);
}

#[test]
fn the_two_roads_of_a_diamond_never_have_signals_together_unless_one_must_stop_at_a_board() {
    let across = ["signal X-other-e showed proceed across the route of X-main-e"];
    sees(&crossing(), |rig| rig.show("X-main-e", "Clear").show("X-other-e", "Clear"), &across);
    sees(&crossing(), |rig| rig.show("X-main-e", "Clear").show("X-main-w", "Clear"), &[]);
    for (direction, at, expected) in
        [(Direction::Up, 32.95, &[][..]), (Direction::Down, 32.95, &across), (Direction::Up, 33.05, &across)]
    {
        let mut plan = crossing();
        plan.boards.push(StopBoard { on: On::Line(0), at: Distance::miles(at), direction });
        sees(&plan, |rig| rig.show("X-main-e", "Clear").show("X-other-e", "Clear"), expected);
    }
}
