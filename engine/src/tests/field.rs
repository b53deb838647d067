//! What the field promises to the simulation and the proof, which drive it.

use super::roads::elm;
use super::support::*;
use crate::ids::{RoadId, SwitchId};
use crate::signalling::{Field, Gates, Input, Timer};
use crate::units::Time;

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
