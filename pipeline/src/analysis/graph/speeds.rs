//! The schedule against the speed limits.

use crate::common::problem::{Problem, Problems};
use crate::common::time::{HOUR_S, MINUTE_S};
use crate::tables::{ScheduledRun, SpeedLimit, Tables, TrainPath, rounded};

/// Two times printed to the minute can hide this much running time.
const ROUNDING_S: i64 = MINUTE_S;

/// Every run between timed stations, with a warning for each that is too fast.
pub(super) fn check(paths: &[TrainPath], tables: &Tables, problems: &mut Problems) -> Vec<ScheduledRun> {
    let limits = tables.rows::<SpeedLimit>();
    let mut runs = Vec::new();
    for TrainPath { train, calls, .. } in paths {
        let max_mph = limits.iter().find(|limit| limit.class == train.class).map(|limit| limit.max_mph);
        for [from, to] in calls.array_windows() {
            let miles = rounded((to.milepost - from.milepost).abs(), 6);
            let running_s = to.arrive_s - from.depart_s;
            let mph_in = |seconds: i64| miles * HOUR_S as f64 / seconds as f64;
            let broken_limit = max_mph.filter(|&limit| mph_in(running_s + ROUNDING_S) > limit);
            let mph = (running_s > 0).then(|| rounded(mph_in(running_s), 2));
            if let (Some(limit), Some(place)) = (broken_limit, tables.train_place(&train.train)) {
                let needs = mph.map_or("has no time to run".into(), |mph| format!("must average {mph:.1} mph"));
                let cause = format!(
                    "train {} {needs} from {} to {}, and the {} limit is {limit} mph",
                    train.train, from.station, to.station, train.class
                );
                problems.push(
                    Problem::warning(cause)
                        .at(place)
                        .help("if the source prints it so, keep it; a replay will run late"),
                );
            }
            runs.push(ScheduledRun {
                dataset: train.dataset.clone(),
                train: train.train.clone(),
                from_station: from.station.clone(),
                to_station: to.station.clone(),
                miles,
                running_s,
                mph,
                max_mph,
                too_fast: broken_limit.is_some(),
            });
        }
    }
    runs
}
