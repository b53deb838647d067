//! The table of what an assumed value might have been.

use super::table;

table! {
    /// The plausible range of each value that has one.
    PlausibleRange in "ranges" {
        /// The dataset's name.
        dataset: String,
        /// The assumption's name. Values that share one are varied as one.
        assumption: String,
        /// The `item` of its row of `facts`.
        item: String,
        /// The value that the dataset uses.
        value: f64,
        /// The least that is plausible.
        low: f64,
        /// The most.
        high: f64,
        /// Whether only whole numbers are tried, as they are when all three are written so.
        whole: bool,
        /// Why.
        reason: String,
        /// The `file` of its row of `plan_values`.
        file: String,
        /// That row's `element`.
        element: i64,
        /// That row's `attribute`.
        attribute: String,
    }
}
