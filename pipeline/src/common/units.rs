//! How the units of length compare.

pub(crate) const METRES_PER_MILE: f64 = 1609.344;
pub(crate) const KM_PER_MILE: f64 = METRES_PER_MILE / 1000.0;
pub(crate) const MILES_PER_KM: f64 = 1.0 / KM_PER_MILE;
pub(crate) const FEET_PER_MILE: f64 = 5280.0;
pub(crate) const YARDS_PER_MILE: f64 = FEET_PER_MILE / 3.0;
pub(crate) const CHAINS_PER_MILE: f64 = 80.0;
pub(crate) const METRES_PER_FOOT: f64 = 0.3048;
