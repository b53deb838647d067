//! The metric spelling of attributes that carry a unit, such as `speed_kmh` for `speed_mph`.

use crate::common::units::{KM_PER_MILE, METRES_PER_FOOT};

/// How a name ends, its metric ending, and how many metric units make one of the other.
const UNITS: [(&str, &str, f64); 5] = [
    ("_sq_ft", "_sq_m", METRES_PER_FOOT * METRES_PER_FOOT),
    ("_ft", "_m", METRES_PER_FOOT),
    ("_miles", "_km", KM_PER_MILE),
    ("mph", "kmh", KM_PER_MILE),
    ("mph_per_s", "kmh_per_s", KM_PER_MILE),
];
/// The attributes that give a place, whose names carry no unit unless it is `_km`.
const PLACES: [&str; 7] = ["start", "from", "to", "at", "own_at", "other_at", "station_zero"];

/// The metric name of an attribute, and how many of its units make one of the attribute's.
pub(crate) fn spelling(key: &str) -> Option<(String, f64)> {
    if PLACES.contains(&key) {
        return Some((format!("{key}_km"), KM_PER_MILE));
    }
    UNITS.iter().find_map(|&(ending, metric, ratio)| Some((format!("{}{metric}", key.strip_suffix(ending)?), ratio)))
}

pub(crate) fn is_metric(key: &str) -> bool {
    UNITS.iter().any(|(_, metric, _)| key.ends_with(metric))
}
