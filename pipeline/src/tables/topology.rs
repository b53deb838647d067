//! Tables of how a railway's track is joined up.

use super::table;

table! {
    /// Every piece of rail. A train runs from one onto another whose `from_joint` is its `to_joint`.
    RailRow in "rails" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The branch or other railway that it is on; empty for the main's line.
        line: Option<String>,
        /// `main`, `siding`, `route` or `spur`, as the tracks that it lies along; or `crossover`.
        kind: String,
        /// Its lower end.
        from_milepost: f64,
        /// Its higher end.
        to_milepost: f64,
        /// The lane of its lower end: 0 for the through track, counting out to each side.
        from_lane: f64,
        /// The lane of its higher end, which differs where it slants from one track to another.
        to_lane: f64,
        /// A number for the place where its lower end meets other rails. Three meet at a switch.
        from_joint: i64,
        /// The same for its higher end.
        to_joint: i64,
        /// Whether its lower end is a buffer stop.
        from_buffer: bool,
        /// Whether its higher end is a buffer stop.
        to_buffer: bool,
        /// The signal that a train passes as it comes on at the lower end.
        from_signal: Option<String>,
        /// The signal that a train passes as it comes on at the higher end.
        to_signal: Option<String>,
        /// Its true length.
        length_ft: f64,
        /// Whether signals govern the tracks that it lies along, or its crossover.
        signalled: bool,
        /// The track that it is part of; empty within an interlocking.
        track: Option<String>,
        /// The interlocking that it is within.
        interlocking: Option<String>,
        /// Its track circuit, which within an interlocking is an OS section.
        circuit: Option<String>,
        /// The switch whose leg it is.
        switch: Option<String>,
        /// Which leg: `normal` or `reverse`.
        leg: Option<String>,
        /// The diamond that it is part of.
        diamond: Option<String>,
    }

    /// Each group of switches and diamonds that are locked with each other, with home signals all round.
    InterlockingRow in "interlockings" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The interlocking's name.
        name: String,
        /// Its lowest home signal, leaving out those of a railway that crosses.
        from_milepost: f64,
        /// Its highest.
        to_milepost: f64,
        /// How many switches it has.
        switches: i64,
        /// How many signal levers, each of which is a control point.
        signal_levers: i64,
        /// How many track circuits.
        os_sections: i64,
    }

    /// The OS sections that each route from a home signal locks, in running order.
    RouteSection in "route_sections" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The signal at which the route starts.
        signal: String,
        /// The track that it leads into.
        track: String,
        /// The section's place in the route, from 1.
        seq: i64,
        /// The section's track circuit.
        os_section: String,
    }

    /// What the posts of each line say, in lengths between its jumps, going up the main or away from a junction.
    PostRunRow in "mileposts" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The branch or other railway; empty for the main's line.
        line: Option<String>,
        /// Its lower end, on the unbroken scale of every `milepost` column.
        from_milepost: f64,
        /// Its higher end.
        to_milepost: f64,
        /// The post at its lower end.
        from_post: f64,
        /// The post at its higher end, which is the less where the line counts against the main.
        to_post: f64,
        /// `miles` or `km`, for the posts.
        unit: String,
    }

    /// The stations that a layout puts on a branch or at a place of its own. A junction has a row for each line.
    StationSite in "station_sites" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The station's name.
        station: String,
        /// The branch; empty for the main's line.
        line: Option<String>,
        /// Where, in the main's miles; empty if the timetables' milepost holds.
        milepost: Option<f64>,
    }
}

impl RailRow {
    /// The lane at a milepost along it.
    pub fn lane_at(&self, milepost: f64) -> f64 {
        let share = (milepost - self.from_milepost) / (self.to_milepost - self.from_milepost).max(f64::MIN_POSITIVE);
        self.from_lane + (self.to_lane - self.from_lane) * share.clamp(0.0, 1.0)
    }
}

/// The lowest and the highest milepost of some rails; none if there are none.
pub(crate) fn span_of<'a>(rails: impl IntoIterator<Item = &'a RailRow>) -> Option<(f64, f64)> {
    let spans = rails.into_iter().map(|rail| (rail.from_milepost, rail.to_milepost));
    spans.reduce(|whole, span| (whole.0.min(span.0), whole.1.max(span.1)))
}
