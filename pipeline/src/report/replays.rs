//! What the report says about each replayed scenario.

use std::collections::BTreeMap;

use serde::Serialize;

use super::chart::{Chart, Drawing, Trace};
use super::late::{Late, late_trains};
use super::schedule::{mark, trace};
use crate::graph::Path;
use crate::outcome::{faults, replayed_scenarios};
use crate::output::file_name;
use crate::tables::{Expectation, Meet, Position, Run, Scenario, Stretch, Tables};
use crate::time::{DAY_S, HOUR_S};

/// A day is enlarged in parts of at least this length.
const PART_S: i64 = 4 * HOUR_S;

#[derive(Serialize)]
pub(super) struct Scene {
    pub about: Scenario,
    /// The path of its page, from the front page.
    pub page: String,
    pub faults: Vec<String>,
    pub chart: Option<Chart>,
    pub parts: Vec<Chart>,
    meets: Vec<Meet>,
    runs: Vec<Run>,
    expectations: Vec<Expectation>,
    /// Missing if there is no baseline, or it was not replayed.
    pub late: Option<Vec<Late>>,
}

pub(super) fn scenes(tables: &Tables, only: Option<&str>) -> Vec<Scene> {
    let (paths, stretches) = (Path::all(tables), tables.rows::<Stretch>());
    let mut faults = faults(tables);
    let runs = by_scenario(tables.rows(), |row: &Run| &row.scenario);
    let mut meets = by_scenario(tables.rows(), |row: &Meet| &row.scenario);
    let mut positions = by_scenario(tables.rows(), |row: &Position| &row.scenario);
    let mut expectations = by_scenario(tables.rows(), |row: &Expectation| &row.scenario);
    let scene = |about: Scenario| {
        let name = &about.scenario;
        let baseline = about.baseline.as_ref().and_then(|baseline| runs.get(baseline));
        let mut runs = runs.get(name).cloned().unwrap_or_default();
        runs.sort_by_key(|run| (run.depart_s.is_none(), run.depart_s));
        let mut meets = meets.remove(name).unwrap_or_default();
        meets.sort_by_key(|meet| meet.time_s);
        // A script sets its own times, so the timetable's lines would mislead.
        let scheduled = if about.scripted { &[][..] } else { &paths };
        let drawing = Drawing {
            stations: tables.rows(),
            stretches: stretches.iter().filter(|stretch| stretch.layout == about.layout).cloned().collect(),
            traces: traces(positions.remove(name).unwrap_or_default(), &runs, scheduled),
            marks: meets
                .iter()
                .map(|meet| mark([&meet.train_a, &meet.train_b], meet.time_s, meet.milepost, !meet.non_stop))
                .collect(),
        };
        Scene {
            page: format!("{}/{}.html", file_name(&about.dataset), file_name(name)),
            faults: faults.remove(name).unwrap_or_default(),
            chart: drawing.chart(),
            parts: parts(&drawing),
            late: baseline.map(|baseline| late_trains(&runs, baseline, &meets)),
            expectations: expectations.remove(name).unwrap_or_default(),
            meets,
            runs,
            about,
        }
    };
    replayed_scenarios(tables, only).into_iter().map(scene).collect()
}

fn by_scenario<R>(rows: Vec<R>, scenario: impl Fn(&R) -> &String) -> BTreeMap<String, Vec<R>> {
    let mut groups: BTreeMap<String, Vec<R>> = BTreeMap::new();
    for row in rows {
        groups.entry(scenario(&row).clone()).or_default().push(row);
    }
    groups
}

/// Each train's replayed line, with its scheduled line behind it.
fn traces(mut positions: Vec<Position>, runs: &[Run], scheduled: &[Path]) -> Vec<Trace> {
    positions.sort_by(|a, b| (&a.train, a.time_s).cmp(&(&b.train, b.time_s)));
    let mut traces = Vec::new();
    for rows in positions.chunk_by(|a, b| a.train == b.train) {
        let train = &rows[0].train;
        if let Some(path) = scheduled.iter().find(|path| path.train.train == *train) {
            let nearest_day = (rows[0].time_s - path.start_s() + DAY_S / 2).div_euclid(DAY_S);
            traces.push(trace(path, nearest_day * DAY_S, true));
        }
        traces.push(Trace {
            train: train.clone(),
            freight: runs.iter().any(|run| run.train == *train && run.class == "freight"),
            is_shadow: false,
            points: rows.iter().map(|row| (row.time_s, row.milepost)).collect(),
        });
    }
    traces
}

/// The drawing enlarged in parts, cut only where no train is running. There are
/// none if it cannot be cut.
fn parts(drawing: &Drawing) -> Vec<Chart> {
    let mut traces = drawing.traces.clone();
    traces.sort_by_key(|trace| trace.points[0].0);
    let mut parts: Vec<Vec<Trace>> = Vec::new();
    let (mut part_start, mut busy_until) = (0, i64::MIN);
    for trace in traces {
        let (start, end) = (trace.points[0].0, trace.points[trace.points.len() - 1].0);
        match parts.last_mut() {
            Some(part)
                if start <= busy_until
                    || start - part_start < PART_S
                    || part.iter().any(|drawn| drawn.train == trace.train) =>
            {
                part.push(trace);
            }
            _ => {
                part_start = start;
                parts.push(vec![trace]);
            }
        }
        busy_until = busy_until.max(end);
    }
    if parts.len() < 2 {
        return Vec::new();
    }
    parts.into_iter().filter_map(|traces| Drawing { traces, ..drawing.clone() }.chart()).collect()
}
