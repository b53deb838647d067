//! Passenger trains that a layout makes late, and the meets that did it.

use serde::Serialize;

use crate::tables::{Meet, Run};
use crate::time::MINUTE_S;

const ALLOWED_S: i64 = 5 * MINUTE_S;

#[derive(Debug, Serialize)]
pub(super) struct Late {
    pub train: String,
    baseline_s: i64,
    /// Missing if the train did not arrive.
    arrive_s: Option<i64>,
    pub later_s: Option<i64>,
    pub held_at: Vec<Meet>,
}

/// The passenger trains of `runs` that finish more than five minutes later than
/// in `baseline`.
pub(super) fn late_trains(runs: &[Run], baseline: &[Run], meets: &[Meet]) -> Vec<Late> {
    let late = |run: &Run| {
        let baseline_s = baseline.iter().find(|other| other.train == run.train)?.arrive_s?;
        let later_s = run.arrive_s.map(|arrive_s| arrive_s - baseline_s);
        later_s.is_none_or(|later_s| later_s > ALLOWED_S).then(|| Late {
            train: run.train.clone(),
            baseline_s,
            arrive_s: run.arrive_s,
            later_s,
            held_at: meets.iter().filter(|meet| meet.held_train.as_ref() == Some(&run.train)).cloned().collect(),
        })
    };
    runs.iter().filter(|run| run.class == "passenger").filter_map(late).collect()
}
