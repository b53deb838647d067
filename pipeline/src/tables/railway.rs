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
        /// The limit through its turnout.
        speed_mph: f64,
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
    }

    /// The tracks between control points, and the spurs.
    Track in "tracks" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// The track's name.
        name: String,
        /// `main`, `siding` or `spur`.
        kind: String,
        /// Its lower end, in the clear.
        from_milepost: f64,
        /// Its higher end, in the clear.
        to_milepost: f64,
        /// The one direction that it is signalled in; empty if both.
        current: Option<String>,
        /// Its limit.
        speed_mph: f64,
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
        /// Whether the director's lever releases it.
        lever_controlled: bool,
        /// Whether a derail goes with it.
        derail: bool,
    }

    /// The aspects that each type of signal can show.
    SignalAspect in "aspects" {
        /// The dataset's name.
        dataset: String,
        /// The type of signal.
        signal_type: String,
        /// The aspect's name.
        aspect: String,
        /// Its place in the rulebook; 0 is the most favourable.
        rank: i64,
        /// How many units show it.
        heads: i64,
        /// Their colours, from the top down.
        lamps: String,
        /// `proceed`, `restricting`, `stop and proceed` or `stop`.
        means: String,
        /// The speed at the signal; empty for line speed.
        here_mph: Option<f64>,
        /// The speed through the block.
        block_mph: Option<f64>,
        /// The speed at the next signal.
        next_mph: Option<f64>,
    }

    /// What the trains are made of.
    ConsistRow in "consists" {
        /// The dataset's name.
        dataset: String,
        /// The consist's name.
        consist: String,
        /// The class of train.
        class: String,
        /// Its length.
        length_ft: f64,
        /// Its weight, in short tons.
        tons: f64,
        /// Its power.
        horsepower: f64,
        /// The most that it is allowed.
        max_mph: f64,
        /// Its service braking on the level.
        braking_mph_per_s: f64,
    }

    /// The XML files as written: a row for each element, and one for each of its values.
    PlanValue in "plan_values" {
        /// The dataset's name.
        dataset: String,
        /// The file.
        file: String,
        /// The element's place in the file.
        element: i64,
        /// That of the element around it.
        parent: Option<i64>,
        /// The element's tag.
        tag: String,
        /// The attribute; empty in the element's own row.
        attribute: Option<String>,
        /// Its value.
        value: Option<String>,
    }
}
