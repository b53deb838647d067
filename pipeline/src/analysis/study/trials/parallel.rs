//! Runs days on several threads, and hands them over in order.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use trainsheet_engine::{Days, Scenario, Tally};

use super::case::Chances;
use super::day::DayResult;
use super::{Round, Sampling, StudyCase, day};
use crate::common::problem::Problem;

/// The most days that a thread takes at once.
const BATCH: usize = 16;

/// Calls `take` with each day's number and its outcome in every case.
pub(super) fn run(
    cases: &[StudyCase],
    round: &Round,
    sampling: &Sampling,
    mut take: impl FnMut(u32, &[DayResult]) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let scenarios = cases.iter().map(|case| case.setting.scenario()).collect::<Result<Vec<_>, _>>()?;
    let threads = sampling.threads.clamp(1, round.days.len().max(1));
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Problem::error(format!("cannot start {threads} threads: {error}")))?;
    let batch = (round.days.len() / threads / BATCH).clamp(1, BATCH);
    let workers = || -> Vec<_> {
        let cases = cases.iter().zip(&scenarios);
        cases.map(|(case, scenario)| Worker::new(case, scenario, case.chances(sampling, round.seed))).collect()
    };
    // The channel is bounded, so the threads wait for `take` and memory does not grow with the days.
    let (sender, receiver) = mpsc::sync_channel(BATCH * threads);
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| {
            // Sending fails only once `take` has failed, and that is the error to report.
            let _ = round.days.clone().step_by(batch).par_bridge().try_for_each_init(workers, |workers, first| {
                let play = |day| workers.iter_mut().map(|worker| worker.play(day, round.blocking)).collect();
                sender.send((first, (first..round.days.end).take(batch).map(play).collect::<Vec<Vec<_>>>()))
            });
        });
        let (mut early, mut due) = (BTreeMap::new(), round.days.start);
        for (first, played) in receiver {
            early.insert(first, played);
            while let Some(played) = early.remove(&due) {
                for outcomes in played {
                    take(due, &outcomes)?;
                    due += 1;
                }
            }
        }
        Ok(())
    })
}

/// What one thread keeps for one case.
struct Worker<'a> {
    case: &'a StudyCase,
    scenario: &'a Scenario<'a>,
    chances: Chances,
    days: Days<'a>,
    tally: Tally,
}

impl<'a> Worker<'a> {
    fn new(case: &'a StudyCase, scenario: &'a Scenario<'a>, chances: Chances) -> Self {
        Self { case, scenario, chances, days: Days::new(scenario), tally: Tally::default() }
    }

    /// A fault in the engine fails its own day, so that the study can say which that was.
    fn play(&mut self, number: u32, blocking: bool) -> DayResult {
        let lateness = self.chances.lateness(number);
        let played = catch_unwind(AssertUnwindSafe(|| {
            let run = self.days.run(&lateness);
            self.tally.read(self.scenario, run);
            let mut day = DayResult::new(self.case, &lateness, run, &self.tally);
            if blocking {
                day.occupied_s = day::occupied_s(self.case, &self.tally.blocks(self.scenario, run));
            }
            day
        }));
        played.unwrap_or_else(|_| {
            self.days = Days::new(self.scenario);
            let mut day = DayResult { failure: Some("the engine broke down".into()), ..DayResult::default() };
            day.counts.trains = lateness.iter().flatten().count() as i64;
            day
        })
    }
}
