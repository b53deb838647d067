//! Passenger trains that a layout makes late, and the meets that did it.

use serde::Serialize;

use crate::common::time::MINUTE_S;
use crate::tables::{Meet, Run, Wait};
use crate::write::report::dataset_records::Records;
use crate::write::report::records::ScenarioRecords;

const ALLOWED_S: i64 = 5 * MINUTE_S;

#[derive(Serialize)]
pub(in crate::write::report) struct Late<'a> {
    train: &'a str,
    baseline_s: i64,
    /// Missing if the train did not arrive.
    arrive_s: Option<i64>,
    later_s: Option<i64>,
    /// The meets at which it was held.
    held_at: Vec<&'a Meet>,
    /// The meets for which it took the siding without being held, and so had to slow.
    slowed_at: Vec<&'a Meet>,
    /// Its waits for trains that it did not meet.
    waits: Vec<&'a Wait>,
}

/// The passenger trains that finish more than five minutes later than in the baseline, if that was replayed.
pub(in crate::write::report) fn trains<'a>(records: &Records, replay: &'a ScenarioRecords) -> Option<Vec<Late<'a>>> {
    let baseline = records.replay(replay.about.baseline.as_ref()?)?;
    let late = |run: &'a Run| {
        let baseline_s = baseline.runs.iter().find(|other| other.train == run.train)?.arrive_s?;
        let later_s = run.arrive_s.map(|arrive_s| arrive_s - baseline_s);
        let is_it = |train: &Option<String>| train.as_ref() == Some(&run.train);
        let meets = replay.meets.iter().filter(|meet| is_it(&meet.held_train) || is_it(&meet.siding_train));
        let (held_at, slowed_at): (Vec<_>, _) = meets.partition(|meet| is_it(&meet.held_train));
        let met = |other: &String| held_at.iter().any(|meet| [&meet.train_a, &meet.train_b].contains(&other));
        let waits = replay.waits.iter().filter(|wait| wait.train == run.train && wait.waited_s > 0);
        let waits = waits.filter(|wait| !wait.for_train.as_ref().is_some_and(met)).collect();
        let late = Late { train: &run.train, baseline_s, arrive_s: run.arrive_s, later_s, held_at, slowed_at, waits };
        later_s.is_none_or(|later_s| later_s > ALLOWED_S).then_some(late)
    };
    Some(replay.runs.iter().filter(|run| run.class == "passenger").filter_map(late).collect())
}
