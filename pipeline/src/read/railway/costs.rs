//! `costs.xml`: the figures from which the economics of a line are worked out.

use std::collections::BTreeMap;

use trainsheet_engine::{Consist, Practice, Speed};

use super::element::XmlElement;
use super::equipment::Equipment;
use super::plan::LayoutFile;
use crate::common::problem::Problem;
use crate::common::units::FEET_PER_MILE;

const MOST_DOLLARS: f64 = 1e9;

#[derive(Default)]
pub(crate) struct Costs {
    pub retirement: Option<Retirement>,
    pub meetings: Vec<SizingPair>,
    pub plants: Vec<Plant>,
    /// The share of non-stop meets that other lines made.
    pub benchmark: Option<f64>,
}

/// The unit costs of taking up a second track and installing CTC, in dollars.
pub(crate) struct Retirement {
    /// The layout that the others replace.
    pub before: String,
    /// The mileposts between which track is counted.
    pub ends: (f64, f64),
    /// Track under CTC beyond what the plan shows.
    pub allowance_miles: f64,
    /// The one layout that is given it, if not all are.
    pub allowance_for: Option<String>,
    pub crossovers: f64,
    pub rail_pounds_per_yard: f64,
    pub rail_per_ton: f64,
    /// Only those worth keeping.
    pub ties_per_mile: f64,
    pub tie: f64,
    pub ctc_per_mile: f64,
    pub upkeep: Upkeep,
    pub interest_percent: f64,
    pub depreciation_percent: f64,
    /// The return that the railroad asks.
    pub hurdle_percent: f64,
}

/// Dollars a year.
pub(crate) struct Upkeep {
    pub track_per_mile: f64,
    pub block_signals_per_mile: f64,
    pub ctc_per_mile: f64,
    pub crossover: f64,
    pub turnout: f64,
}

/// Two trains for which a siding is to be sized. The inferior one takes it.
pub(crate) struct SizingPair {
    pub inferior: Mover,
    pub superior: Mover,
    pub practice: Practice,
}

pub(crate) struct Mover {
    pub name: String,
    pub consist: Consist,
    pub speed: Speed,
}

/// A plant that saves trains a stop.
pub(crate) struct Plant {
    pub name: String,
    pub first_cost: Option<f64>,
    pub yearly_cost: f64,
    pub stop_cost: f64,
}

impl Plant {
    pub const DAYS_A_YEAR: f64 = 365.0;
}

/// Faults are left as complaints on the elements.
pub(crate) fn read(root: &XmlElement, lines: &BTreeMap<String, LayoutFile>, equipment: &[Equipment]) -> Costs {
    root.expect_tag("costs");
    let stop_cost = lines.values().find_map(|line| line.stop_cost).filter(|&cost| cost > 0.0);
    let practice = lines.values().next().map(|line| &line.plan.practice);
    let (meets, plants) = (root.named("meet").into_iter(), root.named("plant").into_iter());
    Costs {
        retirement: root.child("retirement").and_then(|element| retirement(element, lines)),
        meetings: meets.filter_map(|(_, element)| meeting(element, equipment, practice)).collect(),
        plants: plants.map(|(name, element)| plant(name, element, stop_cost)).collect(),
        benchmark: root.child("benchmark").map(|element| element.number("non_stop_percent", 0.0..=100.0) / 100.0),
    }
}

fn retirement(element: &XmlElement, lines: &BTreeMap<String, LayoutFile>) -> Option<Retirement> {
    let before = element.choice("before", "layout", lines.iter().map(|(name, line)| (name, (name, line.plan.span))));
    let (low, high) = before.map_or((-1000.0, 5000.0), |(_, span)| (span.from.in_miles(), span.to.in_miles()));
    let from = element.number("from", low..=high);
    let ends = (from, element.number("to", from..=high));
    let [allowance_miles, crossovers] = ["allowance_miles", "crossovers"].map(|key| or_zero(element, key, 1000.0));
    let layouts = || lines.keys().map(|name| (name, name.clone()));
    let allowance_for =
        element.has("allowance_for").then(|| element.choice("allowance_for", "layout", layouts())).flatten();
    let numbers = |tag, keys: &[(&'static str, f64, f64)]| {
        let Some(child) = element.child(tag) else {
            element.complain(None, Problem::error(format!("<retirement> needs a <{tag}>")));
            return Vec::new();
        };
        keys.iter().map(|&(key, least, most)| child.number(key, least..=most)).collect()
    };
    let (dollars, percent) = (|key| (key, 0.0, MOST_DOLLARS), |key| (key, 0.0, 100.0));
    let upkeep = ["track_per_mile", "block_signals_per_mile", "ctc_per_mile", "crossover", "turnout"];
    let (
        &[rail_pounds_per_yard, rail_per_ton],
        &[per_rail, rail_ft, share, tie],
        &[ctc],
        &[track_per_mile, block_signals_per_mile, ctc_per_mile, crossover, turnout],
        &[interest_percent, depreciation_percent, hurdle_percent],
    ) = (
        &numbers("rail", &[("pounds_per_yard", 1.0, 500.0), dollars("dollars_per_ton")])[..],
        &numbers(
            "ties",
            &[("per_rail", 0.0, 5000.0), ("rail_ft", 1.0, FEET_PER_MILE), ("share", 0.0, 1.0), dollars("dollars_each")],
        )[..],
        &numbers("ctc", &[dollars("dollars_per_mile")])[..],
        &numbers("upkeep", &upkeep.map(dollars))[..],
        &numbers("capital", &["interest_percent", "depreciation_percent", "hurdle_percent"].map(percent))[..],
    )
    else {
        return None;
    };
    Some(Retirement {
        before: before?.0.clone(),
        ends,
        allowance_miles,
        allowance_for,
        crossovers,
        rail_pounds_per_yard,
        rail_per_ton,
        ties_per_mile: FEET_PER_MILE / rail_ft * per_rail * share,
        tie,
        ctc_per_mile: ctc,
        upkeep: Upkeep { track_per_mile, block_signals_per_mile, ctc_per_mile, crossover, turnout },
        interest_percent,
        depreciation_percent,
        hurdle_percent,
    })
}

fn meeting(element: &XmlElement, equipment: &[Equipment], practice: Option<&Practice>) -> Option<SizingPair> {
    let mover = |key, speed_key| {
        let speed = element.speed(speed_key);
        let found = element.choice(key, "consist", equipment.iter().map(|each| (&each.name, each)))?;
        Some(Mover { name: found.name.clone(), consist: found.consist.clone(), speed })
    };
    let (inferior, superior) = (mover("inferior", "inferior_mph"), mover("superior", "superior_mph"));
    if practice.is_none() {
        element.complain(None, Problem::error("a <meet> needs a layout, whose <practice> gives the turnouts' figures"));
    }
    Some(SizingPair { inferior: inferior?, superior: superior?, practice: practice?.clone() })
}

/// A plant is given by what it costs, or by the stops from which it is said to pay.
fn plant(name: String, element: &XmlElement, stop_cost: Option<f64>) -> Plant {
    let stop_cost = stop_cost.unwrap_or_else(|| {
        let problem = Problem::error("a <plant> needs the cost of a stop");
        element.complain(None, problem.help("add <stop-cost dollars=\"…\"> to line.xml"));
        1.0
    });
    if element.has("pays_from_stops") {
        let yearly_cost = element.number("pays_from_stops", 0.0..=10_000.0) * stop_cost * Plant::DAYS_A_YEAR;
        return Plant { name, first_cost: None, yearly_cost, stop_cost };
    }
    let dollars = element.number("dollars", 0.0..=MOST_DOLLARS);
    let charges = dollars * element.number("charges_percent", 0.0..=100.0) / 100.0;
    let yearly_cost = charges + 12.0 * or_zero(element, "monthly_dollars", MOST_DOLLARS);
    Plant { name, first_cost: Some(dollars), yearly_cost, stop_cost }
}

fn or_zero(element: &XmlElement, key: &'static str, most: f64) -> f64 {
    if element.has(key) { element.number(key, 0.0..=most) } else { 0.0 }
}
