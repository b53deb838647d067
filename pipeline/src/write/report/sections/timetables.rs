//! The timetables, set as a railway printed them: stations down, trains across.

use std::collections::BTreeMap;

use serde::Serialize;

use super::{even_chunks, paginate};
use crate::analysis::invented::TIMES_OF;
use crate::common::time::{DAY_S, HOUR_S, MINUTE_S};
use crate::tables::{Fact, StopTime, TrainPath};
use crate::write::report::dataset_records::Records;

const MOST_COLUMNS: usize = 13;
const PAGE_CELLS: usize = 12_000;
/// On a line with no more stations than this, a table keeps a row for one at which nothing is timed.
const FEW_STATIONS: usize = 40;

/// A time in a table, where heavy type stands for PM.
#[derive(Serialize)]
pub(super) struct PrintedTime {
    text: String,
    pm: bool,
}

#[derive(Serialize)]
pub(in crate::write::report) struct PrintedTimetable<'a> {
    from: &'a str,
    to: &'a str,
    /// The basis of its times.
    basis: Option<&'a Fact>,
    is_continued: bool,
    /// Each train's name, class and days.
    trains: Vec<(&'a str, &'a str, String)>,
    rows: Vec<PrintedRow<'a>>,
}

#[derive(Serialize)]
struct PrintedRow<'a> {
    station: &'a str,
    milepost: f64,
    /// `Ar`, `Lv` or nothing.
    mark: &'static str,
    cells: Vec<Option<PrintedCell<'a>>>,
}

#[derive(Serialize)]
struct PrintedCell<'a> {
    time: PrintedTime,
    /// Whether it stops on its way; it always does at each end.
    stops: bool,
    corrected_from: Option<&'a str>,
}

impl PrintedTime {
    pub fn new(time_s: i64) -> Self {
        let (hour, minute) = (time_s.rem_euclid(DAY_S) / HOUR_S, time_s.rem_euclid(HOUR_S) / MINUTE_S);
        let mut text = format!("{}:{minute:02}", (hour + 11) % 12 + 1);
        if time_s % MINUTE_S != 0 {
            text += &format!(":{:02}", time_s.rem_euclid(MINUTE_S));
        }
        Self { text, pm: hour >= 12 }
    }
}

/// A table for each direction of each line in each printed source, in pages.
pub(in crate::write::report) fn pages(records: &Records) -> Vec<Vec<PrintedTimetable<'_>>> {
    let bases: BTreeMap<_, _> =
        records.facts.iter().filter_map(|fact| Some((fact.item.strip_prefix(TIMES_OF)?, fact))).collect();
    let mut groups: BTreeMap<_, Vec<&TrainPath>> = BTreeMap::new();
    let basis = |path: &TrainPath| bases.get(path.train.train.as_str()).copied();
    for path in &records.paths {
        let source = basis(path).map(|fact| (&fact.basis, &fact.source, &fact.locator));
        groups.entry((super::graph::line_of(path), source, path.way() < 0.0)).or_default().push(path);
    }
    let mut groups: Vec<_> = groups.into_iter().map(|((line, ..), paths)| (line, paths)).collect();
    groups.sort_by_key(|(line, paths)| {
        (*line, paths.iter().all(|path| path.train.class != "passenger"), paths[0].way() < 0.0)
    });
    let mut tables = Vec::new();
    for (line, mut paths) in groups {
        paths.sort_by_key(|path| path.start_s());
        for (index, paths) in even_chunks(&paths, MOST_COLUMNS).enumerate() {
            let rows = rows(records, paths, line.is_empty() && records.stations.len() <= FEW_STATIONS);
            tables.push(PrintedTimetable {
                from: rows[0].station,
                to: rows[rows.len() - 1].station,
                basis: basis(paths[0]),
                is_continued: index > 0,
                trains: paths
                    .iter()
                    .map(|path| (&*path.train.train, &*path.train.class, path.days.in_words()))
                    .collect(),
                rows,
            });
        }
    }
    paginate(tables, PAGE_CELLS, |table| (table.rows.len() + 10) * (table.trains.len() + 3))
}

fn rows<'a>(records: &'a Records, paths: &[&'a TrainPath], with_untimed: bool) -> Vec<PrintedRow<'a>> {
    let calls = paths.iter().flat_map(|path| &path.calls);
    let mut stations: BTreeMap<&str, f64> = calls.map(|call| (&*call.station, call.milepost)).collect();
    let (low, high) = stations.values().fold((f64::MAX, f64::MIN), |(low, high), &at| (low.min(at), high.max(at)));
    // A symbol book gives a few stations and no more.
    if with_untimed && paths.iter().any(|path| path.train.class == "passenger") {
        let between = records.stations.iter().filter(|at| (low..=high).contains(&at.milepost));
        stations.extend(between.map(|at| (&*at.station, at.milepost)));
    }
    let mut stations: Vec<_> = stations.into_iter().collect();
    stations.sort_by(|a, b| (a.1 * paths[0].way()).total_cmp(&(b.1 * paths[0].way())));

    let mut rows = Vec::new();
    for (station, milepost) in stations {
        let calls: Vec<_> = paths.iter().map(|path| path.calls.iter().find(|call| call.station == station)).collect();
        let stands = |call: &StopTime| call.arrive_s != call.depart_s;
        let marks = if calls.iter().flatten().any(|call| stands(call)) { &["Ar", "Lv"][..] } else { &[""] };
        for &mark in marks {
            let cell = |(path, call): (&&TrainPath, &Option<&'a StopTime>)| {
                let call = (*call)?;
                let only_mark = if call.seq as usize == path.calls.len() { "Ar" } else { "Lv" };
                (mark.is_empty() || stands(call) || mark == only_mark).then(|| PrintedCell {
                    time: PrintedTime::new(if mark == "Ar" { call.arrive_s } else { call.depart_s }),
                    stops: call.stops && (2..path.calls.len()).contains(&(call.seq as usize)),
                    corrected_from: call.corrected_from.as_deref(),
                })
            };
            rows.push(PrintedRow {
                station,
                milepost: records.printed_milepost(station, milepost),
                mark,
                cells: paths.iter().zip(&calls).map(cell).collect(),
            });
        }
    }
    rows
}
