//! Random days, boiled down to the shares of non-stop meets.

use std::collections::BTreeMap;

use super::rows::LatenessPoint;
use crate::Datasets;
use crate::analysis::study::statistics::{Interval, Ratio};
use crate::analysis::study::trials::{DayResult, Measures, Sampling, StudyCase, Trials};
use crate::common::problem::Problems;
use crate::replay::Setting;
use crate::tables::rounded;

/// What one layout's days came to.
pub(super) struct LayoutDays {
    pub measures: Measures<Interval>,
    /// Of the trains that met another, the share whose meets were all non-stop.
    pub trains: Interval,
}

/// Runs the days on each setting. The first day that fails is added to `failures`.
pub(super) fn run(
    datasets: &Datasets,
    settings: &[Setting],
    sampling: &Sampling,
    failures: &mut Vec<String>,
) -> Result<Vec<LayoutDays>, Problems> {
    if settings.is_empty() {
        return Ok(Vec::new());
    }
    let cases = settings.iter().map(|setting| StudyCase::new(setting.clone(), 0, sampling));
    let cases = cases.collect::<Result<Vec<_>, _>>()?;
    let mut trials = Trials::new(datasets, "sensitivity", &(), sampling, &|_, _, _| ())?;
    let (mut trains, mut failure, mut number) = (vec![Ratio::default(); cases.len()], None, 0);
    let round = trials.round();
    let totals = trials.run(&cases, &round, |days| {
        number += 1;
        for ((case, day), trains) in cases.iter().zip(days).zip(&mut trains) {
            trains.add(unstopped_trains(day));
            if let (Some(cause), None) = (&day.failure, &failure) {
                let late = sampling.delay_mean_min;
                failure = Some(format!("day {number} failed on {}, with trains {late} min late: {cause}", case.name));
            }
        }
    })?;
    failures.extend(failure);
    let layouts = totals.iter().zip(trains);
    Ok(layouts
        .map(|(totals, trains)| LayoutDays { measures: totals.measures.estimate(), trains: trains.estimate(4) })
        .collect())
}

/// The trains whose meets were all non-stop, and those that had any meet.
fn unstopped_trains(day: &DayResult) -> [i64; 2] {
    let mut trains = BTreeMap::new();
    for meet in &day.meets {
        meet.trains.iter().for_each(|train| *trains.entry(train).or_insert(true) &= meet.non_stop);
    }
    [trains.values().filter(|&&is_unstopped| is_unstopped).count() as i64, trains.len() as i64]
}

pub(super) fn percent(share: Option<f64>) -> Option<f64> {
    share.map(|share| rounded(100.0 * share, 1))
}

impl LayoutDays {
    pub fn point(&self, layout: &str, late_min: f64) -> LatenessPoint {
        let Measures { at_sidings, anywhere, .. } = self.measures;
        LatenessPoint {
            layout: layout.into(),
            late_min,
            siding_meets_percent: percent(at_sidings.value),
            siding_meets_percent_ci95: percent(at_sidings.margin),
            all_meets_percent: percent(anywhere.value),
            all_meets_percent_ci95: percent(anywhere.margin),
            trains_percent: percent(self.trains.value),
            trains_percent_ci95: percent(self.trains.margin),
        }
    }
}
