//! How things stand at one moment of a simulation.

use std::collections::{BTreeMap, BTreeSet};

use super::Simulation;
use crate::simulation::wording::points_in_words;
use crate::units::{Direction, Distance, Speed};

/// The trains and the apparatus at the end of a second, by the names and in the words of the log.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RailwayState<'a> {
    /// The trains on the line, in the order in which they came on.
    pub trains: Vec<TrainState<'a>>,
    /// What each signal shows.
    pub aspects: BTreeMap<&'a str, &'a str>,
    /// How each switch lies, such as "normal" or "moving to reverse".
    pub switches: BTreeMap<&'a str, String>,
    /// The track circuits that show occupied, for a train or for a fault.
    pub occupied: BTreeSet<&'a str>,
}

/// Where a train is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TrainState<'a> {
    /// Its number or symbol.
    pub name: &'a str,
    /// The way that it faces.
    pub direction: Direction,
    /// The milepost of its head.
    pub milepost: Distance,
    /// Its speed.
    pub speed: Speed,
}

impl<'a> Simulation<'a> {
    /// How things stand [now](Self::now).
    pub fn state(&self) -> RailwayState<'a> {
        let (layout, field) = (self.layout, &self.field);
        let trains = self.trains.iter().map(|train| {
            let ((head, speed), direction) = (train.head_and_speed_at(self.log.now), train.body.direction);
            TrainState { name: &train.working.name, direction, milepost: direction.along(head), speed }
        });
        let aspect = |signal| &*layout.rulebook.aspects[field.aspect(signal)].name;
        let occupied = layout.circuits.iter_enumerated().filter(|&(id, _)| field.any_occupied(&[id]));
        RailwayState {
            trains: trains.collect(),
            aspects: layout.signals.iter_enumerated().map(|(id, signal)| (&*signal.name, aspect(id))).collect(),
            switches: layout
                .switches
                .iter_enumerated()
                .map(|(id, switch)| (&*switch.name, points_in_words(field.points(id))))
                .collect(),
            occupied: occupied.map(|(_, circuit)| &*circuit.name).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulation::Stepping;
    use crate::tests::support::*;
    use crate::units::Time;

    #[test]
    fn the_field_works_out_the_same_whether_or_not_the_log_keeps_the_details() {
        let layout = railway([siding("A", 8.0, 9000.0)]);
        let trains = vec![train("1", freight(4000.0), 1.0, 19.0, 0), train("2", railcar(), 19.0, 1.0, 5)];
        let scenario = stage(&layout, trains, AUTOMATIC, "");
        let prepare = || Simulation::prepare(&scenario, &scenario.path_caches(), Stepping::SkipIdle);
        let mut both = [prepare().start(), prepare().in_brief().start()];
        for minute in 0..45 {
            let [full, brief] = both.each_mut().map(|simulation| {
                simulation.advance_to(NOON + Time::minutes(minute));
                format!("{:?}", simulation.field.save())
            });
            assert_eq!(full, brief);
        }
        assert!(both[0].events().len() > 3 * both[1].events().len());
    }
}
