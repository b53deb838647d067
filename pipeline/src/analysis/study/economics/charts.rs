//! The figures of `study economics`.

use super::Accounts;
use crate::analysis::study::figures::{Bar, Figure, bars};
use crate::common::units::FEET_PER_MILE;
use crate::tables::{Stretch, rounded};

pub(super) fn of(accounts: &Accounts, stretches: &[Stretch]) -> Vec<Figure> {
    let Accounts { statements, sidings, plants, .. } = accounts;
    let returns = statements
        .iter()
        .map(|row| Bar { marked: row.clears_hurdle, ..Bar::new(&row.layout, row.return_percent, None) });
    let hurdle = statements.first().map(|row| (row.hurdle_percent, "the hurdle"));

    let asked = sidings.iter().map(|row| Bar {
        marked: true,
        ..Bar::new(format!("{} meets {}", row.inferior, row.superior), Some(row.length_ft), None)
    });
    let is_priced = |place: &&Stretch| statements.iter().any(|row| row.layout == place.layout);
    let laid = stretches.iter().filter(|place| place.kind == "siding" && !sidings.is_empty()).filter(is_priced);
    let laid = laid.map(|place| {
        let feet = rounded((place.to_milepost - place.from_milepost) * FEET_PER_MILE, -1);
        Bar::new(format!("{}: {}", place.layout, place.name), Some(feet), None)
    });

    let stops = plants.iter().map(|row| Bar::new(&row.plant, Some(row.stops_a_day), None));
    let figures = [
        bars(
            "per cent a year",
            1.0,
            returns.collect(),
            hurdle,
            "The return on each layout’s net cost. Blue clears the hurdle.",
        ),
        bars(
            "feet",
            1.0,
            asked.chain(laid).collect(),
            None,
            "The length of siding. Blue is what the formula asks for a non-stop meet.",
        ),
        bars("stops saved in a day", 1.0, stops.collect(), None, "The traffic from which each plant pays."),
    ];
    figures.into_iter().flatten().collect()
}
