//! The counts behind the plain words that open a territory.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::Serialize;

use super::assumptions::Assumption;
use super::late::{self, Late};
use crate::tables::{Comparison, Correction, PrintedMeet, ReplayDay, Scenario};
use crate::write::report::dataset_records::Records;
use crate::write::report::records::ScenarioRecords;

const CHIEF_ASSUMPTIONS: usize = 4;

#[derive(Serialize)]
pub(in crate::write::report) struct Summary<'a> {
    stations: usize,
    trains: usize,
    verdicts: BTreeMap<&'a str, usize>,
    bases: BTreeMap<&'a str, usize>,
    printed_meets: usize,
    /// Those that the timetable gives on every one of their days.
    agreeing_meets: usize,
    corrections: &'a [Correction],
    /// The number, reason, values, claims and subject of those on which most rests.
    chief_assumptions: Vec<(usize, &'a str, usize, usize, String)>,
    results: Vec<ScenarioSummary<'a>>,
}

/// How one scenario went.
#[derive(Serialize)]
pub(in crate::write::report) struct ScenarioSummary<'a> {
    about: &'a Scenario,
    page: &'a str,
    faults: &'a [String],
    warnings: &'a [String],
    days: &'a [ReplayDay],
    trains: usize,
    /// Those of them that left before its first day.
    carried_over: usize,
    arrived: usize,
    meets: usize,
    siding_meets: usize,
    non_stop: usize,
    expected: usize,
    met: usize,
    comparison: Option<&'a Comparison>,
    /// Missing if there is no baseline, or it was not replayed.
    late: Option<Vec<Late<'a>>>,
    baseline: Option<&'a str>,
}

impl<'a> Summary<'a> {
    pub fn new(records: &'a Records, assumptions: &[Assumption<'a>]) -> Self {
        // The scenes' staging and an invented timetable are told of elsewhere.
        let is_news = |each: &&Assumption| each.part != "scenes" && !(each.part.is_empty() && records.is_invented);
        let mut chief: Vec<_> = assumptions.iter().filter(is_news).collect();
        chief.sort_by_key(|each| (Reverse(each.claims.len()), Reverse(each.count)));
        let mut chief_assumptions: Vec<(usize, &str, usize, usize, String)> = Vec::new();
        for each in chief {
            if chief_assumptions.len() < CHIEF_ASSUMPTIONS && chief_assumptions.iter().all(|told| told.1 != each.reason)
            {
                chief_assumptions.push((each.number, each.reason, each.count, each.claims.len(), each.subject.clone()));
            }
        }
        let agrees = |meet: &&PrintedMeet| {
            let mut days = records.meet_comparisons.iter().filter(|row| {
                (&row.train_a, &row.train_b, row.printed_time_s) == (&meet.train_a, &meet.train_b, Some(meet.time_s))
                    && meet.days.contains(&row.day)
            });
            days.all(|row| row.agrees)
        };
        Self {
            stations: records.stations.len(),
            trains: records.paths.len(),
            verdicts: counts(records.claims.iter().map(|claim| &*claim.verdict)),
            bases: counts(records.facts.iter().map(|fact| &*fact.basis)),
            printed_meets: records.printed_meets.len(),
            agreeing_meets: records.printed_meets.iter().filter(agrees).count(),
            corrections: &records.corrections,
            results: records.replays.iter().map(|replay| ScenarioSummary::new(records, replay)).collect(),
            chief_assumptions,
        }
    }
}

impl<'a> ScenarioSummary<'a> {
    pub fn new(records: &'a Records, replay: &'a ScenarioRecords) -> Self {
        let at_sidings = || replay.meets.iter().filter(|meet| meet.at_siding);
        let baseline = replay.about.baseline.as_deref();
        Self {
            about: &replay.about,
            page: &replay.page,
            faults: &replay.faults,
            warnings: &replay.warnings,
            days: &replay.days,
            trains: replay.runs.len(),
            carried_over: replay.runs.iter().filter(|run| run.day_offset < 0).count(),
            arrived: replay.runs.iter().filter(|run| run.arrived).count(),
            meets: replay.meets.len(),
            siding_meets: at_sidings().count(),
            non_stop: at_sidings().filter(|meet| meet.non_stop).count(),
            expected: replay.expectations.len(),
            met: replay.expectations.iter().filter(|row| row.met).count(),
            comparison: replay.comparison.as_ref(),
            late: late::trains(records, replay),
            baseline: baseline.and_then(|name| records.replay(name)).map(|baseline| &*baseline.page),
        }
    }
}

fn counts<'a>(names: impl Iterator<Item = &'a str>) -> BTreeMap<&'a str, usize> {
    let mut counts = BTreeMap::new();
    names.for_each(|name| *counts.entry(name).or_default() += 1);
    counts
}
