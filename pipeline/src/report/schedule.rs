//! The graphic train sheet: the timetable's own lines and meets.

use chrono::Weekday;
use serde::Serialize;

use super::chart::{Chart, Drawing, Mark, Trace};
use crate::graph::Path;
use crate::tables::{GraphMeet, GraphPass, MeetComparison, Tables};
use crate::time::{DAY_S, Days, clock, day_after, day_name};

/// The sheet for the days that have the same trains.
#[derive(Serialize)]
pub(super) struct Schedule {
    days: String,
    pub chart: Chart,
    meets: Vec<(GraphMeet, Option<MeetComparison>)>,
    /// Printed meets that the timetables do not give.
    not_found: Vec<MeetComparison>,
    passes: Vec<GraphPass>,
    has_list: bool,
}

/// A train, by its index, and how many days before the sheet's day it started.
type Running = (usize, i64);

pub(super) fn schedules(tables: &Tables) -> Vec<Schedule> {
    let paths = Path::all(tables);
    let meets = tables.rows::<GraphMeet>();
    let mut groups: Vec<(Vec<Running>, Vec<Weekday>)> = Vec::new();
    for day in Days::DAILY.iter() {
        let running = running(&paths, &meets, day);
        match groups.iter_mut().find(|(same, _)| *same == running) {
            Some((_, days)) => days.push(day),
            None => groups.push((running, vec![day])),
        }
    }
    groups.iter().filter_map(|(running, days)| schedule(tables, &paths, &meets, running, days)).collect()
}

/// The trains that start on `day`, and earlier ones that meet a train on it.
fn running(paths: &[Path], meets: &[GraphMeet], day: Weekday) -> Vec<Running> {
    let name = day_name(day);
    let mut running = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        for days_ago in (0..=path.end_s() / DAY_S).filter(|&ago| path.days.contains(day_after(day, -ago))) {
            let takes_part = |meet: &GraphMeet| {
                meet.day == name
                    && [&meet.train_a, &meet.train_b].contains(&&path.train.train)
                    && (path.start_s()..=path.end_s()).contains(&(meet.time_s + days_ago * DAY_S))
            };
            if days_ago == 0 || meets.iter().any(takes_part) {
                running.push((index, days_ago));
            }
        }
    }
    running
}

fn schedule(
    tables: &Tables,
    paths: &[Path],
    meets: &[GraphMeet],
    running: &[Running],
    days: &[Weekday],
) -> Option<Schedule> {
    let day = day_name(days[0]);
    let traces: Vec<_> = running.iter().map(|&(index, ago)| trace(&paths[index], -ago * DAY_S, false)).collect();
    // A meet after midnight is marked wherever both its trains are drawn.
    let is_drawn = |train: &String, time_s: i64| {
        let covers = |trace: &Trace| (trace.points[0].0..=trace.points[trace.points.len() - 1].0).contains(&time_s);
        traces.iter().any(|trace| trace.train == *train && covers(trace))
    };
    let mut marks = Vec::new();
    for days_on in -1..=1 {
        let day = day_name(day_after(days[0], days_on));
        for meet in meets.iter().filter(|meet| meet.day == day) {
            let time_s = meet.time_s + days_on * DAY_S;
            if is_drawn(&meet.train_a, time_s) && is_drawn(&meet.train_b, time_s) {
                marks.push(mark([&meet.train_a, &meet.train_b], time_s, meet.milepost, false));
            }
        }
    }
    let mut compared = tables.rows::<MeetComparison>();
    compared.retain(|row| row.day == day);
    let with_printed = |meet: &GraphMeet| {
        let is_this = |row: &&MeetComparison| {
            (&row.train_a, &row.train_b, row.graph_time_s) == (&meet.train_a, &meet.train_b, Some(meet.time_s))
        };
        (meet.clone(), compared.iter().find(is_this).filter(|row| row.printed_time_s.is_some()).cloned())
    };
    Some(Schedule {
        days: days.iter().copied().collect::<Days>().in_words(),
        chart: Drawing { stations: tables.rows(), stretches: Vec::new(), traces, marks }.chart()?,
        meets: meets.iter().filter(|meet| meet.day == day).map(with_printed).collect(),
        not_found: compared.iter().filter(|row| row.graph_time_s.is_none()).cloned().collect(),
        passes: tables.rows::<GraphPass>().into_iter().filter(|pass| pass.day == day).collect(),
        has_list: !compared.is_empty(),
    })
}

/// A train's scheduled line, `shift_s` later than printed.
pub(super) fn trace(path: &Path, shift_s: i64, is_shadow: bool) -> Trace {
    let points = path.points.iter().map(|&(time_s, milepost)| (time_s + shift_s, milepost)).collect();
    Trace { train: path.train.train.clone(), freight: path.train.class == "freight", is_shadow, points }
}

pub(super) fn mark([a, b]: [&str; 2], time_s: i64, milepost: f64, stopped: bool) -> Mark {
    Mark { time_s, milepost, stopped, title: format!("{a} meets {b}, mile {milepost:.2}, {}", clock::format(time_s)) }
}
