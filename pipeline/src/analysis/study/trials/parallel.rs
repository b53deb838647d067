//! Runs days on several threads, and hands them over in order.

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use trainsheet_engine::{Days, Scenario, Tally};

use super::case::{BLOCK_DAYS, Chances};
use super::day::DayResult;
use super::spells::{Spell, block_of};
use super::{Round, Sampling, StudyCase, day};
use crate::common::problem::Problem;

/// How many blocks of days each thread may run ahead.
const AHEAD: usize = 16;

/// Calls `take` with each day's number and its outcome in every case.
pub(super) fn run(
    cases: &[StudyCase],
    round: &Round,
    sampling: &Sampling,
    mut take: impl FnMut(u32, &[DayResult]) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let scenarios = cases.iter().map(|case| case.block.scenario()).collect::<Result<Vec<_>, _>>()?;
    if round.days.is_empty() {
        return Ok(());
    }
    let last = round.last_day(sampling);
    let firsts = (block_of(round.days.start, last).start..round.days.end).step_by(BLOCK_DAYS as usize);
    let threads = sampling.threads.clamp(1, firsts.len());
    let pool = ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Problem::error(format!("cannot start {threads} threads: {error}")))?;
    let workers = || -> Vec<_> {
        let cases = cases.iter().zip(&scenarios);
        cases.map(|(case, scenario)| Worker::new(case, scenario, case.chances(sampling, round.seed))).collect()
    };
    // The channel is bounded, so the threads wait for `take` and memory does not grow with the days.
    let (sender, receiver) = mpsc::sync_channel(AHEAD * threads);
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| {
            // Sending fails only once `take` has failed, and that is the error to report.
            let _ = firsts.par_bridge().try_for_each_init(workers, |workers, first| {
                let block = block_of(first, last);
                let days = block.start.max(round.days.start)..block.end.min(round.days.end);
                let mut played = Vec::from_iter(days.clone().map(|_| Vec::new()));
                for worker in workers {
                    let results = worker.play(block.clone(), &days, round.blocking);
                    played.iter_mut().zip(results).for_each(|(cases, result)| cases.push(result));
                }
                sender.send((days.start, played))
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

    /// The results of some days of a block.
    fn play(&mut self, block: Range<u32>, wanted: &Range<u32>, blocking: bool) -> Vec<DayResult> {
        let mut results = Vec::new();
        for spell in self.case.spells(&self.chances, block) {
            if spell.days.start < wanted.end && wanted.start < spell.days.end {
                let days = spell.days.clone().zip(self.play_spell(&spell, blocking));
                results.extend(days.filter(|(number, _)| wanted.contains(number)).map(|(_, result)| result));
            }
        }
        results
    }

    /// A fault in the engine fails its own spell, so that the study can say which that was.
    fn play_spell(&mut self, spell: &Spell, blocking: bool) -> Vec<DayResult> {
        let played = catch_unwind(AssertUnwindSafe(|| {
            let run = self.days.run_from(spell.starts, &spell.lateness);
            self.tally.read(self.scenario, run);
            let mut days = DayResult::of_spell(self.case, spell, run, &self.tally);
            if blocking {
                let blocks = self.tally.blocks(self.scenario, run);
                (0..)
                    .zip(&mut days)
                    .for_each(|(index, each)| each.occupied_s = day::occupied_s(self.case, &blocks, index));
            }
            days
        }));
        played.unwrap_or_else(|_| {
            self.days = Days::new(self.scenario);
            DayResult::of_breakdown(self.case, spell)
        })
    }
}
