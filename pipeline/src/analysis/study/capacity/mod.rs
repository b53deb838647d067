//! `study capacity`: more and more extra trains, until they are delayed too much.

mod charts;
mod rows;

use serde_json::json;

use super::findings::{Findings, ResultTable};
use super::statistics::Ratio;
use super::trials::{Measures, Progress, Round, Sampling, StudyCase, Traffic, Trials};
use crate::Datasets;
use crate::common::problem::{Problem, Problems};
use crate::common::time::DAY_S;
use crate::replay::Setting;
use crate::tables::rounded;
use rows::{Capacity, Load, Occupancy};

/// The search gives up at so many extra trains a day.
const MOST_EXTRAS: u32 = 400;

/// How to load the line.
#[derive(Clone, Debug)]
pub struct CapacityStudy {
    /// The layouts; if empty, all that have single track.
    pub layouts: Vec<String>,
    /// The mean delay that is too much, in minutes.
    pub limit_min: f64,
    /// How many extra trains are added at a time.
    pub step: u32,
    /// The extra trains at which to stop, whether the limit is passed or not.
    pub up_to: Option<u32>,
}

/// One layout under one load.
struct LoadTrial {
    case: StudyCase,
    load: Load,
    places: Vec<Occupancy>,
}

impl Datasets {
    /// Finds what each layout of the one dataset can carry.
    pub fn study_capacity(
        &self,
        study: &CapacityStudy,
        sampling: &Sampling,
        progress: Progress,
    ) -> Result<Findings, Problems> {
        let mut traffic = Traffic::new(&self.workbench()?, sampling.scenario.as_deref(), &study.layouts)?;
        // Double track takes so many trains, and so long to fill, that it has to be asked for.
        let has_single = |setting: &Setting| setting.stretches.iter().any(|place| place.kind == "single");
        if study.layouts.is_empty() && traffic.settings.iter().any(has_single) {
            traffic.settings.retain(has_single);
        }
        let mut trials = Trials::new(self, "capacity", study, sampling, progress)?;
        let is_over = |load: &Load| load.mean_delay_s.is_some_and(|delay| delay > study.limit_min * 60.0);
        let (mut capacities, mut loads, mut places, mut figures) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for setting in &traffic.settings {
            let (mut within, mut decisive): (_, Option<LoadTrial>) = (None, None);
            let most = study.up_to.unwrap_or(MOST_EXTRAS);
            for extras in (0..most).step_by(study.step.max(1) as usize).chain([most]) {
                let trial = try_load(&mut trials, setting, extras)?;
                let ends = study.up_to.is_none() && (is_over(&trial.load) || trial.load.failed_days > 0);
                loads.push(trial.load.clone());
                if decisive.as_ref().is_none_or(|before| !is_over(&before.load)) {
                    within = Some(trial.load.clone()).filter(|load| !is_over(load)).or(within);
                    decisive = Some(trial);
                }
                if ends {
                    break;
                }
            }
            let Some(decisive) = decisive else { continue };
            let share = |place: &Occupancy| place.occupancy.unwrap_or_default();
            let busiest =
                decisive.places.iter().max_by(|a, b| share(a).total_cmp(&share(b))).cloned().unwrap_or_default();
            figures.extend(charts::occupancy(&decisive.case, &decisive.places, &busiest.place));
            if decisive.load.failed_days == 0 && sampling.shard.is_none() {
                figures.extend(charts::stairways(&decisive.case, &decisive.case.blocks(sampling)?, &busiest.place));
            }
            capacities.push(Capacity {
                layout: setting.row.layout.clone(),
                trains_a_day: within.as_ref().map(|load| load.trains_a_day),
                extras: within.as_ref().map(|load| load.extras),
                trains_at_limit: within.and_then(|load| crossing(&load, &decisive.load, study.limit_min * 60.0)),

                bottleneck: busiest.place,
                occupancy: busiest.occupancy,
            });
            places.extend(decisive.places);
        }
        let findings = Findings {
            settings: vec![("limit_min", json!(study.limit_min))],
            sheets: vec![ResultTable::of(&capacities), ResultTable::of(&loads), ResultTable::of(&places).long()],
            remarks: capacities.iter().map(|row| remark(row, study.limit_min)).collect(),
            ..Findings::default()
        };
        figures.insert(0, charts::delay_curves(&loads, study.limit_min));
        Ok(trials.finish(&traffic, findings, &figures)?)
    }
}

fn try_load(trials: &mut Trials, setting: &Setting, extras: u32) -> Result<LoadTrial, Problem> {
    let mut case = StudyCase::new(setting.clone(), extras, trials.sampling)?;
    case.always_carries = true;
    let round = Round { blocking: true, ..trials.round() };
    let mut ratios = vec![[Ratio::default(); 2]; case.places().len()];
    trials.begin(format!("{} with {extras} extras", case.name), 1, &round);
    let totals = trials.run(std::slice::from_ref(&case), &round, |days| {
        for (place, ([occupied, waited], &occupied_s)) in ratios.iter_mut().zip(&days[0].occupied_s).enumerate() {
            occupied.add([occupied_s, DAY_S]);
            waited
                .add([days[0].stands.iter().filter(|stand| stand.wanted == place).map(|stand| stand.seconds).sum(), 1]);
        }
    })?[0];
    let Measures { delay, at_sidings, .. } = totals.measures.estimate();
    let load = Load {
        layout: case.name.clone(),
        extras: extras.into(),
        trains_a_day: rounded(totals.trains() as f64 / totals.days.max(1) as f64, 1),
        mean_delay_s: delay.value,
        mean_delay_s_ci95: delay.margin,
        non_stop_share: at_sidings.value,
        non_stop_share_ci95: at_sidings.margin,
        failed_days: totals.failed_days,
    };
    let places = case.places().iter().zip(ratios).map(|(place, [occupied, waited])| {
        let (occupied, waited) = (occupied.estimate(3), waited.estimate(0));
        Occupancy {
            layout: case.name.clone(),
            place: place.name.clone(),
            kind: place.kind.clone(),
            occupancy: occupied.value,
            occupancy_ci95: occupied.margin,
            waited_s_a_day: waited.value,
            waited_s_a_day_ci95: waited.margin,
        }
    });
    Ok(LoadTrial { places: places.collect(), load, case })
}

/// The trains a day at which a straight line between two loads reaches the limit.
fn crossing(within: &Load, over: &Load, limit_s: f64) -> Option<f64> {
    let (low, high) = (within.mean_delay_s?, over.mean_delay_s.filter(|&delay| delay > limit_s)?);
    Some(rounded(within.trains_a_day + (over.trains_a_day - within.trains_a_day) * (limit_s - low) / (high - low), 1))
}

fn remark(row: &Capacity, limit_min: f64) -> String {
    let Capacity { layout, bottleneck, .. } = row;
    let carries = match (row.trains_a_day, row.trains_at_limit) {
        (None, _) => format!("On {layout} the timetable alone passes"),
        (_, Some(trains)) => format!("{layout} carries about {trains:.0} trains a day within"),
        (Some(trains), None) => format!("{layout} carries at least {trains} trains a day within"),
    };
    let percent = 100.0 * row.occupancy.unwrap_or_default();
    format!(
        "{carries} a mean delay of {limit_min} min. Its bottleneck is {bottleneck}, kept {percent:.0} % of the day."
    )
}
