//! A consist for each class of train, fast enough for its schedule.

use std::collections::BTreeMap;

use crate::common::time::{HOUR_S, MINUTE_S};
use crate::common::units::FEET_PER_MILE;
use crate::tables::TrainPath;

pub(super) const TURNOUT_FT: f64 = 200.0;
/// A train must run this much faster than its average, to start and stop in its time.
const TOP_OVER_AVERAGE: f64 = 1.3;

pub(super) struct Stock {
    pub class: String,
    pub is_freight: bool,
    pub max_mph: f64,
    pub length_ft: f64,
    pub braking_mph_per_s: f64,
}

pub(super) fn of(paths: &[TrainPath]) -> Vec<Stock> {
    let mut fastest: BTreeMap<&str, f64> = BTreeMap::new();
    for path in paths {
        let best = fastest.entry(&path.train.class).or_default();
        for [from, to] in path.calls.array_windows() {
            // Two times printed to the minute can hide a minute.
            let hours = (to.arrive_s - from.depart_s + MINUTE_S) as f64 / HOUR_S as f64;
            *best = best.max((to.milepost - from.milepost).abs() / hours);
        }
    }
    fastest.into_iter().map(|(class, mph)| Stock::new(class, mph * TOP_OVER_AVERAGE)).collect()
}

impl Stock {
    /// A usual train of a class, as near to a top speed as such a train can be.
    pub fn new(class: &str, mph: f64) -> Self {
        let is_freight = ["freight", "goods", "mineral"].iter().any(|word| class.contains(word));
        let (most_mph, length_ft, braking_mph_per_s) =
            if is_freight { (60.0, 1500.0, 0.5) } else { (150.0, 340.0, 1.5) };
        let max_mph = ((mph / 5.0).ceil() * 5.0).clamp(40.0, most_mph);
        Self { class: class.into(), is_freight, max_mph, length_ft, braking_mph_per_s }
    }

    pub fn braking_ft(&self) -> f64 {
        self.max_mph.powi(2) / (2.0 * self.braking_mph_per_s * HOUR_S as f64) * FEET_PER_MILE
    }

    /// The least track from points to points in which it can both stop and stand clear, to the next 0.05 mile.
    pub fn room_miles(&self) -> f64 {
        const TO_SPARE_FT: f64 = 200.0;
        ((self.length_ft.max(self.braking_ft()) + 2.0 * TURNOUT_FT + TO_SPARE_FT) / FEET_PER_MILE * 20.0).ceil() / 20.0
    }
}
