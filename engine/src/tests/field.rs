//! What the field promises to the simulation and the proof, which drive it.

use super::bench::plan;
use super::roads::elm;
use super::support::*;
use crate::ids::{RoadId, SwitchId};
use crate::signalling::{Fault, Field, Gates, Input, Points, Timer};
use crate::track::Position::{Normal, Reverse};
use crate::track::plan::LoopKind;
use crate::units::{Direction, Time};

#[test]
fn the_field_has_news_until_its_changes_and_its_timers_have_both_been_taken() {
    let layout = build(&elm());
    let (mut field, switch) = (Field::new(&layout), SwitchId::new(0));
    field.apply(Input::Trail(switch, false));
    field.changes.clear();
    assert!(field.has_news());
    assert_eq!(std::mem::take(&mut field.timers), [(Timer::Switch(switch), Time::seconds(10))]);
    assert!(!field.has_news());
}

#[test]
fn a_field_that_is_restored_forgets_the_warning_that_began_after_it_was_saved() {
    let layout = build(&elm());
    let (mut field, road) = (Field::new(&layout), RoadId::new(0));
    let saved = field.save();
    field.apply(Input::Shunt(layout.roads[road].islands[0], true));
    assert_eq!(field.gates(road), Gates::Waiting);
    field.restore(&saved);
    assert_eq!(field.gates(road), Gates::Up);
}

#[test]
fn a_train_that_starts_on_a_track_takes_its_traffic_only_if_that_is_two_way_signalled_and_quiet() {
    let mut plan = plan();
    plan.loops[2].kind = LoopKind::UnsignalledSiding(mph(15.0));
    let layout = build(&plan);
    let mut field = Field::new(&layout);
    for (name, traffic) in [("A main", Some(Direction::Up)), ("A siding", None), ("below West westward", None)] {
        let track = layout.tracks.position(|track| track.name == name).unwrap();
        field.take_traffic(track, Direction::Up);
        field.take_traffic(track, Direction::Down);
        assert_eq!(field.traffic(track), traffic, "{name}");
    }
}

#[test]
fn a_switch_can_be_cranked_only_off_power_and_not_against_an_obstruction() {
    let layout = build(&plan());
    let (mut field, switch) = (Field::new(&layout), SwitchId::new(0));
    field.crank(switch, Reverse);
    assert_eq!(field.points(switch), Points::Locked(Normal));
    field.take_off_power(switch, true);
    field.crank(switch, Reverse);
    assert_eq!((field.points(switch), field.correspondence(switch)), (Points::Locked(Reverse), None));
    field.apply(Input::Fault(Fault::Obstruction(switch), true));
    assert_eq!((field.faults(), field.blocked_position(switch)), (&[Fault::Obstruction(switch)][..], Some(Normal)));
    field.crank(switch, Normal);
    assert_eq!(field.points(switch), Points::Obstructed(Normal));
}
