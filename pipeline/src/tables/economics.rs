//! Tables of what a line costs and saves.

use super::table;

table! {
    /// The items of each layout's estimate: a quantity from its plan, at a unit cost.
    Estimate in "estimates" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// `salvage` or `cost`, once; `saving` or `expense`, every year.
        account: String,
        /// What is priced.
        item: String,
        /// How much of it there is.
        quantity: f64,
        /// What that is counted in.
        unit: String,
        /// Dollars for each.
        rate: f64,
        /// The quantity at that rate.
        dollars: f64,
    }

    /// The economic statement of each layout that retires track, in dollars.
    Statement in "economics" {
        /// The dataset's name.
        dataset: String,
        /// The layout's name.
        layout: String,
        /// Second main track taken up, to a hundredth of a mile.
        miles_retired: f64,
        /// The worth of its rail and ties.
        salvage: f64,
        /// The cost of CTC on the track that is left.
        ctc_cost: f64,
        /// That cost, less the salvage.
        net_cost: f64,
        /// The yearly upkeep of what is taken out.
        gross_saving: f64,
        /// The yearly upkeep of what is put in.
        added_expense: f64,
        /// The one less the other.
        operating_saving: f64,
        /// A year's interest on the net cost.
        interest: f64,
        /// A year's depreciation on it.
        depreciation: f64,
        /// The operating saving, less those two charges.
        net_saving: f64,
        /// The net saving on the net cost; empty if the salvage pays for the CTC.
        return_percent: Option<f64>,
        /// The return that the railroad asks.
        hurdle_percent: f64,
        /// Whether the layout earns it.
        clears_hurdle: bool,
    }

    /// The siding on which two trains meet without a stop, by the General Railway Signal Company's formula.
    SidingLength in "siding_lengths" {
        /// The dataset's name.
        dataset: String,
        /// The train or consist that takes the siding.
        inferior: String,
        /// Its speed.
        inferior_mph: f64,
        /// The one that holds the main.
        superior: String,
        /// Its speed.
        superior_mph: f64,
        /// The inferior train's length, and both turnouts.
        standing_ft: f64,
        /// Its braking distance.
        braking_ft: f64,
        /// How far it runs during two throws of a switch.
        switching_ft: f64,
        /// How far it runs while the other covers its own length, a turnout and the sighting distance.
        passing_ft: f64,
        /// The sum of the four.
        length_ft: f64,
    }

    /// How many train stops a plant must save to pay for itself.
    BreakEven in "break_evens" {
        /// The dataset's name.
        dataset: String,
        /// The plant.
        plant: String,
        /// What it costs to build, in dollars; empty if only its break-even is known.
        first_cost: Option<f64>,
        /// What it costs a year, with the charges on its first cost.
        yearly_cost: f64,
        /// What it costs to stop one train.
        stop_cost: f64,
        /// The stops a day whose cost equals the plant's.
        stops_a_day: f64,
    }
}
