//! The tables of `study sidings`.

use crate::tables::table;

table! {
    /// The dataset's layouts and the best candidates, run again on fresh draws
    Confirmed in "confirmed" {
        /// The layout, or the candidate's number.
        layout: String,
        /// The mileposts of its sidings.
        sidings: String,
        /// The return on its net cost.
        return_percent: Option<f64>,
        /// How late a train reached its last station.
        mean_delay_s: Option<f64>,
        /// Its margin.
        mean_delay_s_ci95: Option<f64>,
        /// That delay, less the first row's on the same days.
        added_delay_s: Option<f64>,
        /// Its margin.
        added_delay_s_ci95: Option<f64>,
        /// The non-stop share of the meets at sidings.
        non_stop_share: Option<f64>,
        /// Its margin.
        non_stop_share_ci95: Option<f64>,
    }

    /// Everything that the search tried
    Candidate in "candidates" {
        /// The layout, or the candidate's number.
        layout: String,
        /// The mileposts of its sidings.
        sidings: String,
        /// Their length, all together.
        siding_ft: f64,
        /// The return on its net cost.
        return_percent: Option<f64>,
        /// Whether it clears the hurdle or, with no costs, has no more siding than the layout searched from.
        affordable: bool,
        /// How late a train reached its last station.
        mean_delay_s: Option<f64>,
        /// Its margin.
        mean_delay_s_ci95: Option<f64>,
        /// The meets at sidings, on all days together.
        siding_meets: i64,
        /// The non-stop share of those.
        non_stop_share: Option<f64>,
        /// Its margin.
        non_stop_share_ci95: Option<f64>,
        /// The days with a violation or an unfinished train.
        failed_days: i64,
    }
}
