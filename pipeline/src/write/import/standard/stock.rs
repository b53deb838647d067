//! A consist for each class of train, fast enough for its schedule.

use std::collections::BTreeMap;

use crate::common::time::{HOUR_S, MINUTE_S};
use crate::common::units::FEET_PER_MILE;
use crate::tables::TrainPath;

pub(super) const TURNOUT_FT: f64 = 200.0;
/// A train must run this much faster than its average, to start and stop in its time.
const TOP_OVER_AVERAGE: f64 = 1.3;

/// No station stop in a replay is shorter.
const LEAST_STOP_S: i64 = 30;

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
    fastest.into_iter().map(|(class, mph)| fast_enough(class, mph * TOP_OVER_AVERAGE, paths)).collect()
}

/// Where stops are close together, starting and stopping take most of the time, and a train has to be faster still.
fn fast_enough(class: &str, least_mph: f64, paths: &[TrainPath]) -> Stock {
    let behind_s = |stock: &Stock| {
        paths.iter().filter(|path| path.train.class == class).map(|path| stock.most_behind_s(path)).fold(0.0, f64::max)
    };
    // Times that are printed to the minute can hide a minute.
    let allowed_s = behind_s(&Stock::new(class, f64::MAX)) + MINUTE_S as f64;
    let mut stock = Stock::new(class, least_mph);
    while behind_s(&stock) > allowed_s {
        stock = Stock::new(class, stock.max_mph + 5.0);
    }
    stock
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

    /// Roughly how far it would fall behind a schedule, on a clear line.
    fn most_behind_s(&self, path: &TrainPath) -> f64 {
        let (mph_per_s, hour_s) = (if self.is_freight { 0.3 } else { 1.2 }, HOUR_S as f64);
        let (mut behind_s, mut most_s) = (0.0, 0.0_f64);
        for (index, [from, to]) in path.calls.array_windows().enumerate() {
            let (starts, stops) = (index == 0 || from.stops, index + 2 == path.calls.len() || to.stops);
            // Each mph that is gained or lost costs half the time that it takes.
            let lost_s_per_mph = f64::from(starts) / mph_per_s / 2.0 + f64::from(stops) / self.braking_mph_per_s / 2.0;
            let miles = (to.milepost - from.milepost).abs();
            let mph = self.max_mph.min((miles * hour_s / lost_s_per_mph).sqrt()).max(1.0);
            let dwell_s =
                if index > 0 && from.stops { (LEAST_STOP_S - (from.depart_s - from.arrive_s)).max(0) } else { 0 };
            let takes_s = dwell_s as f64 + miles * hour_s / mph + mph * lost_s_per_mph;
            behind_s = (behind_s + takes_s - (to.arrive_s - from.depart_s) as f64).max(0.0);
            most_s = most_s.max(behind_s);
        }
        most_s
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
