//! How much of the line a chart covers, and the places that it names.

use super::Drawing;
use crate::analysis::draw::{Axis, shortened};
use crate::tables::Station;
use crate::write::report::posts;

/// A train that draws this far past a station has not set out for the next.
const OVERRUN_MILES: f64 = 0.3;
/// A station this near to two tracks serves to name them.
const NEAR_MILES: f64 = 2.0;

pub(super) struct ChartPlace {
    pub name: String,
    pub milepost: f64,
    /// As its line's posts have it.
    pub post: String,
    pub is_station: bool,
}

/// The mileposts touched, widened to the next station each way unless that would dwarf them.
pub(super) fn span(stations: &[Station], touched: impl Iterator<Item = f64>) -> (f64, f64) {
    let (low, high) = touched.fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)));
    let (slack, reach) = (OVERRUN_MILES.min((high - low) / 20.0), ((high - low) / 2.0).max(0.5));
    let mileposts = || stations.iter().map(|station| station.milepost);
    let below = mileposts().rfind(|at| (low - reach..=low + slack).contains(at));
    let above = mileposts().find(|at| (high - slack..=high + reach).contains(at));
    let (low, high) = (below.unwrap_or(low - slack).min(low), above.unwrap_or(high + slack).max(high));
    if low < high { (low, high) } else { (low - 0.5, high + 0.5) }
}

/// From the top down: the stations, each stretch of two tracks that has none, and round miles if those are too few.
pub(super) fn within(drawing: &Drawing, (low, high): (f64, f64)) -> Vec<ChartPlace> {
    let post = |line: Option<&str>, milepost| posts::figure(drawing.mileposts, line, milepost);
    let place = |name: &str, milepost| ChartPlace {
        name: shortened(name, 24),
        milepost,
        post: post(None, milepost),
        is_station: false,
    };
    let station = |at: &Station| {
        let printed =
            at.printed_milepost.filter(|_| !drawing.mileposts.on(None).is_km).map(|miles| format!("{miles:.2}"));
        let post = printed.unwrap_or_else(|| post(at.line.as_deref(), at.milepost));
        ChartPlace { post, is_station: true, ..place(&at.station, at.milepost) }
    };
    let mut places: Vec<_> = drawing.stations.iter().map(station).collect();
    for stretch in drawing.stretches.iter().filter(|stretch| stretch.kind != "single") {
        let around = stretch.from_milepost - NEAR_MILES..=stretch.to_milepost + NEAR_MILES;
        if drawing.stations.iter().all(|station| !around.contains(&station.milepost)) {
            let middle = stretch.from_milepost.midpoint(stretch.to_milepost);
            places.push(ChartPlace { post: post(stretch.line.as_deref(), middle), ..place(&stretch.name, middle) });
        }
    }
    let is_drawn = |place: &ChartPlace| (low..=high).contains(&place.milepost);
    places.retain(is_drawn);
    if places.len() < 2 {
        let miles = Axis::numbers("", (low, high), 6).ticks.into_iter().map(|(mile, _)| place("", mile));
        let named = places.first().map(|place| place.milepost);
        places.extend(miles.filter(|mile| is_drawn(mile) && Some(mile.milepost) != named));
    }
    places.sort_by(|a, b| b.milepost.total_cmp(&a.milepost));
    places
}
