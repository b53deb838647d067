//! Lamphier's estimate and economic statement, for any layout.

use crate::common::units::YARDS_PER_MILE;
use crate::read::railway::costs::Retirement;
use crate::tables::{Estimate, Statement, Stretch, rounded};

const POUNDS_A_TON: f64 = 2000.0;

/// What a layout has between two mileposts.
struct Quantities {
    track_miles: f64,
    /// The ends of double track and of sidings.
    turnouts: usize,
}

impl Quantities {
    fn of(stretches: &[Stretch], (from, to): (f64, f64)) -> Self {
        let miles = |each: &Stretch| (each.to_milepost.min(to) - each.from_milepost.max(from)).max(0.0);
        let doubled = || stretches.iter().filter(|each| each.kind != "single");
        let ends = doubled().flat_map(|each| [each.from_milepost, each.to_milepost]);
        Self {
            track_miles: stretches.iter().chain(doubled()).map(miles).sum(),
            turnouts: ends.filter(|&at| from < at && at < to).count(),
        }
    }
}

/// The items and the statement for going from one layout to another; none if that retires no track.
pub(in crate::analysis::study) fn estimate(
    costs: &Retirement,
    before: &[Stretch],
    after: &[Stretch],
) -> Option<(Vec<Estimate>, Statement)> {
    let Stretch { dataset, layout, .. } = after.first()?;
    let [before, after] = [before, after].map(|stretches| Quantities::of(stretches, costs.ends));
    let retired = Some(rounded(before.track_miles - after.track_miles, 2)).filter(|&miles| miles > 0.0)?;
    let has_allowance = costs.allowance_for.as_ref().is_none_or(|only| only == layout);
    let left = before.track_miles - retired + if has_allowance { costs.allowance_miles } else { 0.0 };
    let tons = 2.0 * retired * YARDS_PER_MILE * costs.rail_pounds_per_yard / POUNDS_A_TON;
    let upkeep = &costs.upkeep;
    let items = [
        ("salvage", "rail", tons, "tons", costs.rail_per_ton),
        ("salvage", "ties", retired * costs.ties_per_mile, "ties", costs.tie),
        ("cost", "CTC", left, "miles", costs.ctc_per_mile),
        ("saving", "track upkeep", retired, "miles", upkeep.track_per_mile),
        ("saving", "block signal upkeep", before.track_miles, "miles", upkeep.block_signals_per_mile),
        ("saving", "crossover upkeep", costs.crossovers, "crossovers", upkeep.crossover),
        ("expense", "CTC upkeep", left, "miles", upkeep.ctc_per_mile),
        ("expense", "turnout upkeep", after.turnouts as f64 - before.turnouts as f64, "turnouts", upkeep.turnout),
    ];
    let total = |account| items.iter().filter(|item| item.0 == account).map(|item| item.2 * item.4).sum::<f64>();
    let (net_cost, operating_saving) = (total("cost") - total("salvage"), total("saving") - total("expense"));
    let charge = |percent: f64| net_cost.max(0.0) * percent / 100.0;
    let (interest, depreciation) = (charge(costs.interest_percent), charge(costs.depreciation_percent));
    let net_saving = operating_saving - interest - depreciation;
    let cents = |dollars| rounded(dollars, 2);
    let statement = Statement {
        dataset: dataset.clone(),
        layout: layout.clone(),
        miles_retired: retired,
        salvage: cents(total("salvage")),
        ctc_cost: cents(total("cost")),
        net_cost: cents(net_cost),
        gross_saving: cents(total("saving")),
        added_expense: cents(total("expense")),
        operating_saving: cents(operating_saving),
        interest: cents(interest),
        depreciation: cents(depreciation),
        net_saving: cents(net_saving),
        return_percent: (net_cost > 0.0).then(|| rounded(100.0 * net_saving / net_cost, 2)),
        hurdle_percent: costs.hurdle_percent,
        clears_hurdle: net_saving >= charge(costs.hurdle_percent),
    };
    let row = |(account, item, quantity, unit, rate): (&str, &str, f64, &str, f64)| Estimate {
        dataset: dataset.clone(),
        layout: layout.clone(),
        account: account.into(),
        item: item.into(),
        quantity: rounded(quantity, 2),
        unit: unit.into(),
        rate,
        dollars: cents(quantity * rate),
    };
    Some((items.map(row).into(), statement))
}
