//! The tables of `study capacity`.

use crate::tables::table;

table! {
    /// What each layout can carry
    Capacity in "capacity" {
        /// The layout's name.
        layout: String,
        /// The most trains a day before the mean delay passes the limit; empty if the timetable alone passes it.
        trains_a_day: Option<f64>,
        /// The extra trains among them.
        extras: Option<i64>,
        /// Where the delay reaches the limit, between that load and the next; empty if no load tried passes it.
        trains_at_limit: Option<f64>,
        /// The place that is kept for trains longest, at the load that passed the limit or else the last.
        bottleneck: String,
        /// The share of the day for which it is kept.
        occupancy: Option<f64>,
    }

    /// Each load that was tried
    Load in "loads" {
        /// The layout's name.
        layout: String,
        /// The extra trains.
        extras: i64,
        /// All the trains.
        trains_a_day: f64,
        /// How late a train reached its last station.
        mean_delay_s: Option<f64>,
        /// Its margin.
        mean_delay_s_ci95: Option<f64>,
        /// The non-stop share of the meets at sidings.
        non_stop_share: Option<f64>,
        /// Its margin.
        non_stop_share_ci95: Option<f64>,
        /// The days with a violation or an unfinished train.
        failed_days: i64,
    }

    /// Each place, at the load at which the bottleneck is named
    Occupancy in "occupancy" {
        /// The layout's name.
        layout: String,
        /// The stretch of line.
        place: String,
        /// Single track, double track or siding.
        kind: String,
        /// The share of 24 hours for which it is kept for trains: any block of single track, or elsewhere the busiest.
        occupancy: Option<f64>,
        /// Its margin.
        occupancy_ci95: Option<f64>,
        /// How long trains stood in a day: for opposing trains to leave it if it is single track, and otherwise in it.
        waited_s_a_day: Option<f64>,
        /// Its margin.
        waited_s_a_day_ci95: Option<f64>,
    }
}
