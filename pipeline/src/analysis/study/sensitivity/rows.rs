//! The tables of `study sensitivity`.

use crate::tables::table;

table! {
    /// How far each prediction and headline moves
    Spread in "figures" {
        /// A claim's id, or a layout's figure over the random days.
        figure: String,
        /// The claim's evidence.
        evidence: Option<String>,
        /// The unit of the next three columns.
        unit: String,
        /// Its value with the dataset as it is.
        as_given: Option<f64>,
        /// The least in any run.
        least: Option<f64>,
        /// The most in any run.
        most: Option<f64>,
        /// In how many of the draws of all the assumptions together the claim held.
        holds_in: Option<i64>,
        /// How many such draws there were.
        draws: i64,
        /// The assumption that by itself overturns it or, if none does, moves it furthest.
        matters_most: Option<String>,
    }

    /// The assumptions, with those that matter most first
    Influence in "assumptions" {
        /// Its name.
        assumption: String,
        /// The range of its first value; the table `ranges` has them all.
        range: String,
        /// How many values are varied with it.
        values: i64,
        /// Its share of all the movement that single assumptions cause, averaged over the figures that move.
        influence_percent: Option<f64>,
        /// The claims whose verdict changes at one end of its range.
        overturns: Option<i64>,
    }

    /// Non-stop meets against lateness
    LatenessPoint in "by_lateness" {
        /// The layout's name.
        layout: String,
        /// The mean lateness of a train at its first station, in minutes.
        late_min: f64,
        /// The non-stop share of the meets at sidings.
        siding_meets_percent: Option<f64>,
        /// Its margin.
        siding_meets_percent_ci95: Option<f64>,
        /// That of all meets, with those on double track and at its ends.
        all_meets_percent: Option<f64>,
        /// Its margin.
        all_meets_percent_ci95: Option<f64>,
        /// Of the trains that meet another, the share whose meets are all non-stop.
        trains_percent: Option<f64>,
        /// Its margin.
        trains_percent_ci95: Option<f64>,
    }

    /// Each figure with one assumption at each end of its range
    SingleEffect in "effects" {
        /// The figure.
        figure: String,
        /// The assumption.
        assumption: String,
        /// The figure with the assumption at its least.
        at_low: Option<f64>,
        /// The figure with it at its most.
        at_high: Option<f64>,
        /// Whether the claim holds at the least.
        holds_at_low: Option<bool>,
        /// Whether it holds at the most.
        holds_at_high: Option<bool>,
    }
}

impl SingleEffect {
    /// How far apart the figure lies, at the two ends and as it is given.
    pub fn swing(&self, as_given: Option<f64>) -> f64 {
        let (least, most) =
            crate::analysis::study::figures::extent([self.at_low, self.at_high, as_given].into_iter().flatten());
        most - least
    }
}

impl Spread {
    /// `3.87 min; from 3.1 to 4.6; holds in 52 of 64 draws`.
    pub fn in_words(&self) -> String {
        let unit = if self.unit.is_empty() { String::new() } else { format!(" {}", self.unit) };
        let given = self.as_given.map(|value| format!("{value}{unit}"));
        let range = self.least.zip(self.most).map(|(least, most)| match least == most && given.is_some() {
            true => "unmoved by the assumptions".into(),
            false => format!("from {least} to {most} as the assumptions vary"),
        });
        let holds = self.holds_in.map(|count| format!("holds in {count} of {} draws", self.draws));
        [given, range, holds].into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}
