//! Runs days on several threads, and hands them over in order.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use trainsheet_engine::{Days, Scenario, Tally};

use super::case::Chances;
use super::day::{self, DayResult};
use super::{Round, Sampling, StudyCase};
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
    let (days, next) = (round.days.len(), AtomicUsize::new(0));
    let threads = sampling.threads.clamp(1, days.max(1));
    let batch = (days / threads / BATCH).clamp(1, BATCH);
    let work = |sender: mpsc::SyncSender<_>| {
        let hand = |(case, scenario)| Worker::new(case, scenario, StudyCase::chances(case, sampling, round.seed));
        let mut hands: Vec<_> = cases.iter().zip(&scenarios).map(hand).collect();
        loop {
            let first = next.fetch_add(batch, Ordering::Relaxed);
            let play = |day| (day, hands.iter_mut().map(|hand| hand.play(day, round.blocking)).collect::<Vec<_>>());
            let played: Vec<_> = round.days.clone().skip(first).take(batch).map(play).collect();
            if played.is_empty() || sender.send((first, played)).is_err() {
                break;
            }
        }
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::sync_channel(BATCH * threads);
        for sender in std::iter::repeat_n(sender, threads) {
            let spawned = thread::Builder::new().spawn_scoped(scope, || work(sender));
            spawned.map_err(|error| Problem::error(format!("cannot start {threads} threads: {error}")))?;
        }
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (first, played) in receiver {
            early.insert(first, played);
            while let Some(played) = early.remove(&due) {
                played.iter().try_for_each(|(day, outcomes)| take(*day, outcomes))?;
                due += batch;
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
