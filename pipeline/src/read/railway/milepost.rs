//! The engine's distances as the tables hold them.

use trainsheet_engine::Distance;

use crate::tables::rounded;

/// A milepost to within a foot.
pub(crate) fn miles(milepost: Distance) -> f64 {
    rounded(milepost.in_miles(), 4)
}
