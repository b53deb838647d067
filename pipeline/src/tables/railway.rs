//! Tables of the railway.

use super::table;

table! {
    /// The track plans.
    Layout in "layouts" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// Its title.
        title: String,
        /// The railroad's word for running toward higher mileposts.
        increasing: String,
        /// Its word for running toward lower ones.
        decreasing: String,
    }

    /// The lengths of single track, double track and siding in each layout.
    Stretch in "stretches" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The stretch's name.
        name: String,
        /// `single`, `double` or `siding`.
        kind: String,
        /// Its lower end.
        from_milepost: f64,
        /// Its higher end.
        to_milepost: f64,
        /// The branch or other railway that it is on; empty for the main's line.
        line: Option<String>,
    }

    /// The switches of each layout.
    Switch in "switches" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The switch's name.
        name: String,
        /// Where, in miles.
        milepost: f64,
        /// How it is worked.
        kind: String,
        /// The limit through its turnout.
        speed_mph: f64,
        /// The direction of a train that meets it facing.
        faces: String,
        /// The place of its track in a drawing: 0 for the through track, counting out to each side.
        lane: i64,
        /// The lane of the track that it leads to.
        other_lane: i64,
        /// The interlocking that it is within; empty if it is thrown by hand.
        interlocking: Option<String>,
        /// The other end of a controlled crossover, which its lever works too.
        mate: Option<String>,
        /// The branch or other railway that it is on; empty for the main's line.
        line: Option<String>,
        /// Where, as that line's own posts have it, in miles or in kilometres; see `mileposts`.
        post: Option<f64>,
    }

    /// How each switch of a signalled layout stands, and where it is worked from.
    SwitchWorking in "switch_workings" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The switch's name.
        switch: String,
        /// Which of its two lanes it lies for when it is normal.
        normal_lane: i64,
        /// The control point that works it; the first, if the routes of several need it.
        control_point: Option<String>,
    }

    /// Every way from one signal to the next.
    Route in "routes" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The signal at which it starts.
        signal: String,
        /// The signal at which it ends; empty at the end of the line.
        next_signal: Option<String>,
        /// The track that it leads into or along.
        track: String,
        /// From signal to signal.
        length_ft: f64,
    }

    /// The signals of each layout.
    Signal in "signals" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The signal's name.
        name: String,
        /// Where, in miles.
        milepost: f64,
        /// What it is for.
        kind: String,
        /// The direction of the trains that it governs.
        direction: String,
        /// Its type in the rulebook.
        signal_type: String,
        /// How many units it has.
        heads: i64,
        /// Whether the lower unit is set to one side.
        staggered: bool,
        /// The control point of a home signal.
        control_point: Option<String>,
        /// The distance to the nearest signal that can follow it.
        block_ft: f64,
        /// The place of its track in a drawing: 0 for the through track, counting out to each side.
        lane: i64,
        /// The branch or other railway that it is on; empty for the main's line.
        line: Option<String>,
        /// Where, as that line's own posts have it, in miles or in kilometres; see `mileposts`.
        post: Option<f64>,
    }

    /// The tracks between control points, and the spurs.
    Track in "tracks" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The track's name.
        name: String,
        /// `main`, `siding`, `route` or `spur`.
        kind: String,
        /// Its lower end, in the clear.
        from_milepost: f64,
        /// Its higher end, in the clear.
        to_milepost: f64,
        /// The one direction that it is signalled in; empty if both.
        current: Option<String>,
        /// Its limit.
        speed_mph: f64,
        /// Its true length, which on a roundabout route is more than its mileposts show.
        length_miles: f64,
        /// Whether it has track circuits.
        signalled: bool,
        /// The place of the track in a drawing: 0 for the through track, counting out to each side.
        lane: i64,
        /// The branch or other railway that it is on; empty for the main's line.
        line: Option<String>,
    }

    /// The electric locks on hand-throw switches.
    Lock in "locks" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The lock's name.
        name: String,
        /// Where, in miles.
        milepost: f64,
        /// The signalled track that it opens.
        track: String,
        /// One for a spur, two for a crossover.
        switches: i64,
        /// How many seconds it waits when a train may be coming.
        release_s: i64,
        /// `button`, `dispatcher`, `lever` or `relay`.
        release: String,
        /// Whether a derail goes with it.
        derail: bool,
        /// The branch or other railway that it is on; empty for the main's line.
        line: Option<String>,
        /// Where, as that line's own posts have it, in miles or in kilometres; see `mileposts`.
        post: Option<f64>,
    }

    /// The highway crossings.
    Road in "roads" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The road's name.
        name: String,
        /// Where, in miles.
        milepost: f64,
        /// How far out its approach circuits reach.
        approach_ft: f64,
        /// How many seconds the emergency plug waits before the gates rise.
        emergency_s: i64,
        /// Its lever on the watchman's machine.
        lever: Option<String>,
        /// Where, as the main's own posts have it, in miles or in kilometres; see `mileposts`.
        post: Option<f64>,
    }

    /// The crossings on the level: with other railways, and of two of the layout's own tracks.
    Diamond in "diamonds" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The other railway's name, or else the diamond's own.
        name: String,
        /// Where, in miles on the main, or on the first of the two tracks.
        milepost: f64,
        /// Where, in the other line's miles, or on the second track.
        own_milepost: f64,
        /// The line of the first track; empty for the main's.
        line: Option<String>,
        /// The line of the second track; empty for the main's.
        own_line: Option<String>,
        /// The lane of the first track there.
        lane: f64,
        /// The lane of the second track there.
        own_lane: f64,
        /// The interlocking that it is within.
        interlocking: Option<String>,
        /// `single` or `double`, if it is a slip.
        slip: Option<String>,
    }
}
