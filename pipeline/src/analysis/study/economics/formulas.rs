//! The GRS formula for a siding, and Porter's break-even for a plant.

use crate::read::railway::costs::{Plant, SizingPair};
use crate::tables::{BreakEven, SidingLength, rounded};

/// Twice the feet a second in one mile an hour, as the formula rounds it.
const TWO_THROWS: f64 = 2.94;

pub(super) fn siding_length(dataset: &str, SizingPair { inferior, superior, practice }: &SizingPair) -> SidingLength {
    let (turnout, inferior_mph, superior_mph) =
        (practice.turnout_length.in_feet(), inferior.speed.in_mph(), superior.speed.in_mph());
    let terms = [
        inferior.consist.length.in_feet() + 2.0 * turnout,
        inferior.consist.stopping_distance(inferior.speed).in_feet(),
        TWO_THROWS * practice.switch_time.in_seconds() as f64 * inferior_mph,
        ((superior.consist.length + practice.sighting).in_feet() + turnout) * inferior_mph / superior_mph,
    ];
    let [standing_ft, braking_ft, switching_ft, passing_ft] = terms.map(|feet| rounded(feet, 0));
    SidingLength {
        dataset: dataset.into(),
        inferior: inferior.name.clone(),
        inferior_mph: rounded(inferior_mph, 1),
        superior: superior.name.clone(),
        superior_mph: rounded(superior_mph, 1),
        standing_ft,
        braking_ft,
        switching_ft,
        passing_ft,
        length_ft: rounded(terms.iter().sum(), 0),
    }
}

pub(super) fn break_even(dataset: &str, plant: &Plant) -> BreakEven {
    BreakEven {
        dataset: dataset.into(),
        plant: plant.name.clone(),
        first_cost: plant.first_cost,
        yearly_cost: rounded(plant.yearly_cost, 2),
        stop_cost: plant.stop_cost,
        stops_a_day: rounded(plant.yearly_cost / Plant::DAYS_A_YEAR / plant.stop_cost, 1),
    }
}
