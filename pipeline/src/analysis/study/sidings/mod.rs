//! `study sidings`: what each place and length of the sidings returns, and what it does to the trains.

mod charts;
mod confirm;
mod moves;
mod rows;
mod search;

use serde_json::json;

use super::economics::estimate;
use super::findings::{Findings, ResultTable};

use super::trials::{Measures, Progress, Round, Sampling, StudyCase, Totals, Traffic, Trials};
use crate::Datasets;
use crate::common::problem::{Problem, Problems};
use crate::common::units::FEET_PER_MILE;
use crate::replay::{Setting, Workbench};
use crate::tables::{Stretch, rounded};
use confirm::{best, confirm, verdict};
pub(super) use moves::moved;
use rows::Candidate;
use search::Search;

/// Where to look for better sidings.
#[derive(Clone, Debug)]
pub struct SidingStudy {
    /// The layout whose sidings are moved, if not the first that has any.
    pub layout: Option<String>,
    /// How many arrangements are tried.
    pub candidates: u32,
    /// How far the middle of a siding may move.
    pub reach_miles: f64,
    /// The least length of a siding, if not that which holds the longest train.
    pub shortest_ft: Option<f64>,
    /// The greatest, if not a quarter more than the layout's longest.
    pub longest_ft: Option<f64>,
    /// How many of the best are run again on fresh draws.
    pub confirm: usize,
    /// For how many days.
    pub confirm_days: u32,
    /// How many extra trains may run each day.
    pub extras: u32,
}

impl Datasets {
    /// Tries other sidings on a layout of the one dataset. A shard confirms nothing.
    pub fn study_sidings(
        &self,
        study: &SidingStudy,
        sampling: &Sampling,
        progress: Progress,
    ) -> Result<Findings, Problems> {
        let mut bench = self.workbench()?;
        let on = |layouts: &[String]| Traffic::new(&bench, sampling.scenario.as_deref(), layouts);
        let settings = on(study.layout.as_slice())?.settings;
        let first = settings.into_iter().find(|setting| sidings(setting).next().is_some()).ok_or_else(|| {
            let which = study.layout.as_deref().unwrap_or(bench.dataset);
            Problem::error(format!("{which} has no siding on single track to move")).help("add a <siding> to a layout")
        })?;
        let traffic = on(&[first.row.layout])?;
        let base = &traffic.settings[0];
        let others = Traffic::everywhere(&bench, traffic.row.clone())?.settings.into_iter();
        let others = others.filter(|other| other.row.layout != base.row.layout && sidings(other).next().is_some());
        let named =
            [base.clone()].into_iter().chain(others).map(|setting| StudyCase::new(setting, study.extras, sampling));
        let mut cases = named.collect::<Result<Vec<_>, _>>()?;
        let (search, named) = (Search::new(base, study)?, cases.len());
        let candidate = |bench: &mut Workbench, number: u32| {
            let case = moved(bench, &base.row, &search.candidate(number), study.extras, sampling);
            case.map(|case| StudyCase { name: format!("candidate {number}"), ..case })
        };

        let mut trials = Trials::new(self, "sidings", study, sampling, progress)?;
        let round = trials.round();
        trials.begin("searching".into(), 1 + study.candidates as usize, &round);
        let totals = trials.run(&cases, &round, |_| {})?;
        let mut rows: Vec<_> =
            cases.iter().zip(&totals).map(|(case, totals)| row(&bench, base, case, totals)).collect();
        let (mut numbers, mut refusals) = (Vec::new(), Vec::new());
        for number in 1..=study.candidates {
            match candidate(&mut bench, number) {
                Ok(case) => {
                    let totals = trials.run(std::slice::from_ref(&case), &round, |_| {})?;
                    rows.push(row(&bench, base, &case, &totals[0]));
                    numbers.push(number);
                }
                Err(problems) => refusals.push(problems.sorted()[0].cause.clone()),
            }
        }

        let (mut confirmed, mut remarks) = (Vec::new(), Vec::new());
        if sampling.shard.is_none() && study.confirm > 0 {
            let finalists = best(&rows[named..], study.confirm);
            for &index in &finalists {
                cases.push(candidate(&mut bench, numbers[index])?);
            }
            let seed = (sampling.seed + 1) & i64::MAX.cast_unsigned();
            let fresh = Round { seed, days: 1..study.confirm_days + 1, streamed: false, blocking: false };
            let searched = rows[..named].iter().chain(finalists.iter().map(|index| &rows[named + index]));
            confirmed = confirm(&mut trials, &cases, &fresh, searched)?;
            remarks.push(format!("The best were run again for {} days, with seed {seed}.", study.confirm_days));
            remarks.extend(verdict(&trials, &cases[named..], &confirmed[named..], &base.row.layout, seed));
        }
        let affordable = rows[named..].iter().filter(|row| row.affordable).count();
        let test = match (bench.costs().retirement.is_some(), affordable == 1) {
            (true, true) => "clears the hurdle",
            (true, false) => "clear the hurdle",
            (false, true) => "has no more siding",
            (false, false) => "have no more siding",
        };
        remarks
            .insert(0, format!("Of {} candidates made from {}, {affordable} {test}.", numbers.len(), base.row.layout));
        remarks.extend(
            refusals.first().map(|why| format!("{} more cannot be built. In the first, {why}.", refusals.len())),
        );
        let sheets = match confirmed.is_empty() {
            true => vec![ResultTable::of(&rows), ResultTable::of(&confirmed)],
            false => vec![ResultTable::of(&confirmed), ResultTable::of(&rows).long()],
        };
        let settings = vec![("layout", json!(base.row.layout)), ("extras", json!(study.extras))];
        let figures =
            charts::of(&rows, &cases, named, bench.costs().retirement.as_ref().map(|costs| costs.hurdle_percent));
        Ok(trials.finish(&traffic, Findings { settings, sheets, remarks, ..Findings::default() }, &figures)?)
    }
}

fn sidings(setting: &Setting) -> impl Iterator<Item = &Stretch> {
    setting.stretches.iter().filter(|place| place.kind == "siding" && setting.movable.contains(&place.name))
}

fn row(bench: &Workbench, base: &Setting, case: &StudyCase, totals: &Totals) -> Candidate {
    let feet = |setting| sidings(setting).map(|each| (each.to_milepost - each.from_milepost) * FEET_PER_MILE).sum();
    let costs = bench.costs().retirement.as_ref();
    let statement = costs.and_then(|costs| Some(estimate(costs, &bench.stretches(&costs.before), case.places())?.1));
    let spans = sidings(&case.setting).map(|each| format!("{:.2}..{:.2}", each.from_milepost, each.to_milepost));
    let Measures { delay, at_sidings, .. } = totals.measures.estimate();
    Candidate {
        layout: case.name.clone(),
        sidings: spans.collect::<Vec<_>>().join(", "),
        siding_ft: rounded(feet(&case.setting), -1),
        return_percent: statement.as_ref().and_then(|statement| statement.return_percent),
        affordable: statement.map_or(feet(&case.setting) <= feet(base), |statement| statement.clears_hurdle),
        mean_delay_s: delay.value,
        mean_delay_s_ci95: delay.margin,
        siding_meets: totals.measures.at_sidings.totals()[1],
        non_stop_share: at_sidings.value,
        non_stop_share_ci95: at_sidings.margin,
        failed_days: totals.failed_days,
    }
}
