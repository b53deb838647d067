//! Tables of the railway and of its replays.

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
    }

    /// What can be replayed: a layout, trains, a day and perhaps a script.
    Scenario in "scenarios" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// Its title.
        title: String,
        /// The layout's name.
        layout: String,
        /// The day of the week, `mon` to `sun`.
        day: String,
        /// Whether it is a scripted scene rather than a whole day.
        scripted: bool,
        /// The scenario with which its arrivals are compared.
        baseline: Option<String>,
        /// What a reader should know about it.
        note: String,
    }

    /// Everything that happened in each replay.
    Event in "events" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// The order of the events.
        seq: i64,
        /// When, in seconds after midnight.
        time_s: i64 => time,
        /// What happened.
        kind: String,
        /// The train concerned, if any.
        train: Option<String>,
        /// The station, signal, switch or track concerned.
        object: String,
        /// Its new state, or other detail.
        value: String,
    }

    /// Where the head of each train was; it runs in a straight line between rows.
    Position in "positions" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// The train's number or symbol.
        train: String,
        /// When, in seconds after midnight.
        time_s: i64 => time,
        /// Where, in miles.
        milepost: f64,
        /// Its speed.
        speed_mph: f64,
    }

    /// How each train fared in each replay.
    Run in "runs" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// The train's number or symbol.
        train: String,
        /// The train's class.
        class: String,
        /// Whether it finished its run.
        arrived: bool,
        /// Seconds behind its schedule at the end of the run.
        delay_s: Option<i64>,
        /// When it started, in seconds after midnight.
        depart_s: Option<i64> => depart,
        /// When it finished.
        arrive_s: Option<i64> => arrive,
    }

    /// The meets in each replay.
    Meet in "meets" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// The train that runs toward lower mileposts.
        train_a: String,
        /// The train that runs toward higher mileposts.
        train_b: String,
        /// The siding or stretch of double track.
        place: String,
        /// Where, in miles.
        milepost: f64,
        /// When, in seconds after midnight.
        time_s: i64 => time,
        /// Whether neither train was stopped or held on account of the other.
        non_stop: bool,
        /// Whether it was at a siding rather than on double track.
        at_siding: bool,
        /// The train that took the siding.
        siding_train: Option<String>,
        /// The train that was held for the other.
        held_train: Option<String>,
        /// For how many seconds.
        held_s: i64,
    }

    /// Why a replay failed.
    Failure in "failures" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// When, in seconds after midnight.
        time_s: i64 => time,
        /// `violation`, `unfinished` or `expectation`.
        kind: String,
        /// What went wrong.
        message: String,
    }

    /// What each script expects, and whether it came about.
    Expectation in "expectations" {
        /// The dataset's name.
        dataset: String,
        /// The scenario's name.
        scenario: String,
        /// The line of the script.
        line: i64,
        /// The name by which a claim refers to it.
        label: Option<String>,
        /// The expectation as written.
        text: String,
        /// When it was judged, in seconds after midnight.
        time_s: Option<i64> => time,
        /// Whether it came about.
        met: bool,
        /// What was found.
        found: String,
    }
}
