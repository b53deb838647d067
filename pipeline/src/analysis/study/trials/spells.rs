//! Days that are run together, because the trains of one are still on the line when those of the next set out.
//!
//! The days fall into fixed blocks, and no spell reaches over the end of one. So each block can be run by
//! itself, on any thread or in any shard. The trains that run over its ends are put in, and not counted.

use std::ops::Range;

use trainsheet_engine::{Block, Days, Tally, Time};

use super::Sampling;
use super::case::{BLOCK_DAYS, Chances, StudyCase, on_another_day};
use crate::common::problem::Problem;
use crate::common::time::DAY_S;
use crate::replay::Setting;
use crate::replay::staging::ScenarioWorking;

/// The block that holds a day, in a study that ends with day `last`.
pub(super) fn block_of(day: u32, last: u32) -> Range<u32> {
    let first = (day - 1) / BLOCK_DAYS * BLOCK_DAYS + 1;
    first..(first + BLOCK_DAYS).min(if day <= last { last + 1 } else { u32::MAX })
}

/// Consecutive days in one run of the engine, whose clock counts from the midnight of the first.
pub(super) struct Spell {
    /// The days that are counted.
    pub days: Range<u32>,
    /// How late each run of [`StudyCase::block`] is, or none if it has no part in this spell.
    pub lateness: Vec<Option<Time>>,
    pub starts: Time,
}

/// A train on one day, with times that count from the midnight before day 0.
#[derive(Clone, Copy)]
struct DrawnRun {
    late: Time,
    ready_s: i64,
    due_s: i64,
}

/// The trains of a block's days, and of those round it.
struct DrawnDays {
    first: i64,
    days: Vec<Vec<Option<DrawnRun>>>,
}

impl DrawnDays {
    fn new(case: &StudyCase, chances: &Chances, days: Range<i64>) -> Self {
        let draw = |day: i64| {
            let runs = chances.lateness(day).into_iter().enumerate().map(|(train, late)| {
                let shift_s = late?.in_seconds() + day * DAY_S;
                let ready_s = case.working(train).ready.in_seconds() + shift_s;
                Some(DrawnRun { late: late?, ready_s, due_s: case.bookings[train].ends_s() + shift_s })
            });
            runs.collect()
        };
        Self { first: days.start, days: days.map(draw).collect() }
    }

    fn on(&self, day: i64) -> &[Option<DrawnRun>] {
        self.days.get((day - self.first) as usize).map_or(&[], Vec::as_slice)
    }

    /// When the first of some days' trains is ready, and when the last is due.
    fn extent(&self, days: Range<i64>) -> [i64; 2] {
        let runs = days.flat_map(|day| self.on(day)).flatten();
        runs.fold([i64::MAX, i64::MIN], |[ready_s, due_s], run| [ready_s.min(run.ready_s), due_s.max(run.due_s)])
    }
}

impl StudyCase {
    /// The trains of the spell that holds a day, each as late as it is then, with times that count from that day.
    pub fn on_day(&self, sampling: &Sampling, day: u32) -> Setting {
        let spells = self.spells(&self.chances(sampling, sampling.seed), block_of(day, sampling.days));
        let spell = spells.iter().find(|spell| spell.days.contains(&day)).expect("each day of a block is in a spell");
        let days_in = i64::from(day - spell.days.start);
        let run = |((run, &train), late): ((&ScenarioWorking, &usize), &Option<Time>)| {
            let mut part = on_another_day(&self.setting.trains[train], run.day_offset - days_in);
            part.working.run_late((*late)?);
            Some(part)
        };
        let trains = self.block.trains.iter().zip(&self.train_of_run).zip(&spell.lateness).filter_map(run).collect();
        let mut setting = Setting { trains, ..self.setting.clone() };
        setting.arrangements.starts = spell.starts - Time::seconds(days_in * DAY_S);
        setting
    }

    /// The blocking times of the first day, and of the trains that run with it.
    pub fn blocks(&self, sampling: &Sampling) -> Result<Vec<Block>, Problem> {
        let (scenario, mut tally) = (self.block.scenario()?, Tally::default());
        let (mut days, spell) = (Days::new(&scenario), &self.spells(&self.chances(sampling, sampling.seed), 1..2)[0]);
        let run = days.run_from(spell.starts, &spell.lateness);
        tally.read(&scenario, run);
        Ok(tally.blocks(&scenario, run))
    }

    /// The spells of a block, in order.
    pub(super) fn spells(&self, chances: &Chances, block: Range<u32>) -> Vec<Spell> {
        let (first, end) = (i64::from(block.start), i64::from(block.end));
        let drawn = DrawnDays::new(self, chances, first - self.reach..end + self.reach);
        let is_carried_into =
            |day: i64| self.always_carries || drawn.extent(day - self.reach..day)[1] > drawn.extent(day..day + 1)[0];
        let firsts: Vec<_> = (first..=end).filter(|&day| day == first || day == end || !is_carried_into(day)).collect();
        firsts.array_windows().map(|&[first, end]| self.spell(&drawn, first..end)).collect()
    }

    fn spell(&self, drawn: &DrawnDays, days: Range<i64>) -> Spell {
        let [ready_s, due_s] = drawn.extent(days.clone());
        let overlaps = |run: &DrawnRun| run.due_s > ready_s && run.ready_s < due_s;
        // A train cannot be run without the one that forms it.
        let has_turn_backs = self.setting.trains.iter().any(|part| part.forms.is_some());
        let is_whole = |day: i64| {
            days.contains(&day)
                || self.always_carries && day + 1 == days.start
                || has_turn_backs && drawn.on(day).iter().flatten().any(overlaps)
        };
        let around = days.start - self.reach..days.end + self.reach;
        let (mut lateness, mut starts) = (vec![None; self.block.trains.len()], self.setting.arrangements.starts);
        for (day, places) in around.zip(&self.runs_by_day) {
            let is_whole = is_whole(day);
            for (run, &place) in drawn.on(day).iter().zip(places) {
                let Some(run) = run.filter(|run| is_whole || overlaps(run)) else { continue };
                lateness[place] = Some(run.late);
                starts = starts.min(Time::seconds(run.ready_s - days.start * DAY_S));
            }
        }
        Spell { days: days.start as u32..days.end as u32, lateness, starts }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_has_ten_days_unless_the_study_ends_within_it() {
        assert_eq!([1, 10, 11, 25, 26].map(|day| block_of(day, 25)), [1..11, 1..11, 11..21, 21..26, 21..31]);
    }
}
