//! The graphic train sheet: the timetable's own lines and meets.

use std::collections::{BTreeMap, BTreeSet};

use chrono::Weekday;
use rayon::prelude::*;
use serde::Serialize;

use super::paginate;
use crate::common::time::{DAY_S, DaySet, day_after, day_name};
use crate::tables::{GraphMeet, GraphPass, MeetComparison, Station, StopTime, TrainPath};
use crate::write::report::chart::{Chart, Drawing, Mark, MeetKind, TrainLine};
use crate::write::report::dataset_records::Records;
use crate::write::report::records::Groups;
use crate::write::report::{posts, words};

/// A page is full with this many lines and meets.
const PAGE_LOAD: usize = 1000;
/// A table of meets stops here, and gives the query for the rest.
const MOST_ROWS: usize = 400;

/// The sheet for one line, on the days that have the same trains.
#[derive(Serialize)]
pub(in crate::write::report) struct GraphSheet<'a> {
    title: String,
    /// Its line, empty unless the dataset is a network, and its days.
    pub heading: (&'a str, String),
    /// One of its days.
    day: String,
    pub chart: Chart,
    trains: usize,
    meet_count: usize,
    meets: Vec<(&'a GraphMeet, Option<&'a MeetComparison>, String)>,
    /// Printed meets that the timetables do not give.
    not_found: Vec<&'a MeetComparison>,
    pass_count: usize,
    passes: Vec<&'a GraphPass>,
    has_list: bool,
    /// Whether its trains run on different dates, which the chart does not tell apart.
    mixes_dates: bool,
}

/// The trains that share one set of mileposts.
struct ChartedLine<'a> {
    records: &'a Records,
    name: &'a str,
    paths: Vec<&'a TrainPath>,
    stations: Vec<Station>,
    /// The meets and passes of its trains, by day.
    meets: Groups<&'a GraphMeet>,
    passes: Groups<&'a GraphPass>,
}

/// A train, by its index, and how many days before the sheet's day it started.
type Running = (usize, i64);

/// Every sheet, in pages. The busiest line is first, and a line's commonest day.
pub(in crate::write::report) fn pages<'a>(records: &'a Records, imprint: &str) -> Vec<Vec<GraphSheet<'a>>> {
    let mut lines: BTreeMap<&str, Vec<&TrainPath>> = BTreeMap::new();
    records.paths.iter().for_each(|path| lines.entry(line_of(path)).or_default().push(path));
    let line_by_train: BTreeMap<_, _> = records.paths.iter().map(|path| (&path.train.train, line_of(path))).collect();
    let meets = by_line(&records.graph_meets, &line_by_train, |meet| [&meet.train_a, &meet.train_b]);
    let passes = by_line(&records.graph_passes, &line_by_train, |pass| [&pass.train, &pass.passed_train]);
    let mut lines = Vec::from_iter(lines);
    lines.sort_by_key(|(_, paths)| std::cmp::Reverse(paths.len()));
    let sheets = lines.into_par_iter().flat_map_iter(|(name, paths)| {
        let line = ChartedLine {
            stations: stations(records, name, &paths),
            meets: Groups::new(meets.get(name).iter().map(|&(_, meet)| meet), |meet| &meet.day),
            passes: Groups::new(passes.get(name).iter().map(|&(_, pass)| pass), |pass| &pass.day),
            records,
            name,
            paths,
        };
        line.alike_days().into_iter().filter_map(move |(running, days)| line.sheet(&running, &days, imprint))
    });
    // A sheet has its own rules and labels, however few its trains.
    paginate(sheets.collect(), PAGE_LOAD, |sheet| 60 + sheet.trains + sheet.meets.len() + sheet.meet_count / 3)
}

/// The train's line in a network; empty where there is only one.
pub(super) fn line_of(path: &TrainPath) -> &str {
    path.train.line.as_deref().unwrap_or_default()
}

/// Each row under the line of each of its trains.
fn by_line<'a, R>(
    rows: &'a [R],
    lines: &BTreeMap<&String, &'a str>,
    trains: fn(&R) -> [&String; 2],
) -> Groups<(&'a str, &'a R)> {
    let listed = rows.iter().flat_map(|row| {
        let [one, other] = trains(row).map(|train| lines.get(train).copied());
        one.into_iter().chain(other.filter(|_| other != one)).map(move |line| (line, row))
    });
    Groups::new(listed, |(line, _)| line)
}

/// A junction has a milepost on each of its lines, so a named line takes its stations from its trains.
fn stations(records: &Records, line: &str, paths: &[&TrainPath]) -> Vec<Station> {
    if line.is_empty() {
        return records.stations.clone();
    }
    let calls = Groups::new(paths.iter().flat_map(|path| &path.calls), |call| &call.station);
    let station = |(name, calls): (&str, &[&StopTime])| Station {
        station: name.into(),
        milepost: calls[0].milepost,
        printed_milepost: Some(records.printed_milepost(name, calls[0].milepost))
            .filter(|&printed| printed != calls[0].milepost),
        ..Station::default()
    };
    let mut stations: Vec<_> = calls.iter().map(station).collect();
    stations.sort_by(|a, b| a.milepost.total_cmp(&b.milepost));
    stations
}

impl<'a> ChartedLine<'a> {
    fn alike_days(&self) -> Vec<(Vec<Running>, Vec<Weekday>)> {
        let mut groups: Vec<(Vec<Running>, Vec<Weekday>)> = Vec::new();
        for day in DaySet::DAILY.iter() {
            let running = self.running(self.meets.get(&day_name(day)), day);
            match groups.iter_mut().find(|(same, _)| *same == running) {
                Some((_, days)) => days.push(day),
                None => groups.push((running, vec![day])),
            }
        }
        groups.sort_by_key(|(_, days)| std::cmp::Reverse(days.len()));
        groups
    }

    /// The trains that start on `day`, and earlier ones that meet a train on it.
    fn running(&self, meets: &[&GraphMeet], day: Weekday) -> Vec<Running> {
        let mut running = Vec::new();
        for (index, path) in self.paths.iter().enumerate() {
            for days_ago in (0..=path.end_s() / DAY_S).filter(|&ago| path.days.contains(day_after(day, -ago))) {
                let takes_part = |meet: &&GraphMeet| {
                    (path.start_s()..=path.end_s()).contains(&(meet.time_s + days_ago * DAY_S))
                        && [&meet.train_a, &meet.train_b].contains(&&path.train.train)
                };
                if days_ago == 0 || meets.iter().any(takes_part) {
                    running.push((index, days_ago));
                }
            }
        }
        running
    }

    fn sheet(&self, running: &[Running], days: &[Weekday], imprint: &str) -> Option<GraphSheet<'a>> {
        let records = self.records;
        let day = day_name(days[0]);
        let traces: Vec<_> =
            running.iter().map(|&(index, ago)| TrainLine::scheduled(self.paths[index], -ago * DAY_S)).collect();
        let trains: BTreeSet<&str> = traces.iter().map(|trace| trace.train).collect();
        let dates: BTreeSet<_> = running.iter().map(|&(index, _)| &self.paths[index].train.dates).collect();
        let compared: Vec<_> = records.meet_comparisons.iter().filter(|row| row.day == day).collect();
        let mileposts = records.posts_of(self.name);
        let with_printed = |&meet: &&'a GraphMeet| {
            let is_this = |row: &&MeetComparison| {
                (&row.train_a, &row.train_b, row.graph_time_s) == (&meet.train_a, &meet.train_b, Some(meet.time_s))
            };
            (
                meet,
                compared.iter().copied().find(is_this).filter(|row| row.printed_time_s.is_some()),
                posts::figure(&mileposts, None, meet.milepost),
            )
        };
        let (meets, passes) = (self.meets.get(&day), self.passes.get(&day));
        let in_words = words::days(days.iter().copied().collect());
        let title = if self.name.is_empty() { in_words.clone() } else { format!("{}: {in_words}", self.name) };
        let drawing = Drawing {
            title: format!("{}. {title}", records.about.title),
            cautions: records.chart_cautions(),
            stations: &self.stations,
            stretches: &[],
            mileposts: &mileposts,
            marks: self.marks(&traces, days[0]),
            traces,
        };
        Some(GraphSheet {
            chart: drawing.chart(imprint)?,
            trains: trains.len(),
            meet_count: meets.len(),
            meets: meets.iter().take(MOST_ROWS).map(with_printed).collect(),
            not_found: compared.iter().copied().filter(|row| row.graph_time_s.is_none()).collect(),
            pass_count: passes.len(),
            passes: passes.iter().copied().take(MOST_ROWS).collect(),
            has_list: !compared.is_empty(),
            mixes_dates: dates.len() > 1,
            heading: (self.name, in_words),
            day: day.clone(),
            title,
        })
    }

    /// A meet is marked wherever both its trains are drawn, before or after midnight too.
    fn marks(&self, traces: &[TrainLine], day: Weekday) -> Vec<Mark<'a>> {
        let traces = Groups::new(traces, |trace| trace.train);
        let is_drawn = |train: &str, time_s: i64| {
            let covers =
                |trace: &&TrainLine| (trace.points[0].0..=trace.points[trace.points.len() - 1].0).contains(&time_s);
            traces.get(train).iter().any(covers)
        };
        let mut marks = Vec::new();
        for days_on in -3..=3 {
            let (day, shift_s) = (day_after(day, days_on), days_on * DAY_S);
            let printed = self.records.printed_meets.iter().filter(|meet| DaySet::from_table(&meet.days).contains(day));
            marks.extend(printed.map(|meet| Mark::printed(meet, meet.time_s + shift_s, None)));
            marks.extend(self.meets.get(&day_name(day)).iter().map(|&meet| Mark {
                kind: MeetKind::ByTimetable,
                trains: [&meet.train_a, &meet.train_b],
                at: (meet.time_s + shift_s, meet.milepost),
                moved_to: None,
                line: None,
            }));
        }
        // A printed time is to the minute, and may fall just outside the run.
        let slack = |mark: &Mark| if mark.kind == MeetKind::Printed { &[0, -120, 120][..] } else { &[0] };
        marks.retain(|mark| {
            mark.trains.iter().all(|train| slack(mark).iter().any(|slack_s| is_drawn(train, mark.at.0 + slack_s)))
        });
        marks
    }
}
