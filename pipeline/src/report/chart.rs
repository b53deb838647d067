//! The geometry of a string-line chart: time runs to the right, and mileposts up.

use serde::Serialize;

use super::frame::{Frame, LABEL_GAP, LEADER, Label, Line, StationRule};
use crate::tables::{Station, Stretch, rounded};
use crate::time::{DAY_S, HOUR_S, MINUTE_S, clock};

// Lengths are in the chart's own units, about a pixel each.
const PLOT_WIDTH: f64 = 1000.0;
const PLOT_HEIGHT: f64 = 360.0;
const RIGHT_MARGIN: f64 = 50.0;
const LETTER_WIDTH: f64 = 6.8;
const CLOCK_ROW: f64 = 22.0;
const MOST_TICKS: i64 = 14;

/// One train's line, as time and milepost. It has at least one point.
#[derive(Clone)]
pub(super) struct Trace {
    pub train: String,
    pub freight: bool,
    /// The schedule, drawn faintly behind a replayed line and not labelled.
    pub is_shadow: bool,
    pub points: Vec<(i64, f64)>,
}

#[derive(Clone)]
pub(super) struct Mark {
    pub time_s: i64,
    pub milepost: f64,
    pub title: String,
    pub stopped: bool,
}

/// What a chart is drawn from.
#[derive(Clone, Default)]
pub(super) struct Drawing {
    pub stations: Vec<Station>,
    pub stretches: Vec<Stretch>,
    pub traces: Vec<Trace>,
    pub marks: Vec<Mark>,
}

#[derive(Serialize)]
pub(super) struct Chart {
    pub span: String,
    pub width: f64,
    pub height: f64,
    pub frame: Frame,
    pub ticks: Vec<(f64, Option<String>, bool)>,
    pub stations: Vec<StationRule>,
    pub bands: Vec<(f64, f64, String)>,
    pub lines: Vec<Line>,
    pub labels: Vec<Label>,
    pub marks: Vec<(f64, f64, String, bool)>,
}

impl Drawing {
    /// The chart, zoomed to the times and the stations that the trains touch.
    pub fn chart(&self) -> Option<Chart> {
        let points = || self.traces.iter().flat_map(|trace| &trace.points);
        let (first, last) = (points().map(|point| point.0).min()?, points().map(|point| point.0).max()?);
        let (tick_s, rule_s) = tick_spacing(last - first);
        let times = (first.div_euclid(rule_s) * rule_s, (last.div_euclid(rule_s) + 1) * rule_s);
        let miles = self.miles(points().map(|point| point.1));
        let stations: Vec<_> = self.stations.iter().filter(|at| (miles.0..=miles.1).contains(&at.milepost)).collect();

        let named: Vec<_> = self.traces.iter().filter(|trace| !trace.is_shadow).map(|trace| &trace.train).collect();
        let left = room_for(stations.iter().map(|at| &at.station)) + LEADER;
        let top = room_for(named.iter().copied()) + LEADER;
        let right = left + PLOT_WIDTH.max(named.len() as f64 * LABEL_GAP);
        let bottom = top + PLOT_HEIGHT.max(stations.len() as f64 * LABEL_GAP * 1.5);
        let frame = Frame { left, right, top: top + CLOCK_ROW, bottom: bottom + CLOCK_ROW, times, miles };

        let tick = |time_s: i64| {
            let label = (time_s % tick_s == 0).then(|| clock::format(time_s).replace(":00 ", " "));
            (frame.x(time_s), label, time_s % DAY_S == 0)
        };
        let bands = self.stretches.iter().filter(|stretch| stretch.kind != "single").map(|stretch| {
            let (from, to) = (frame.y(stretch.from_milepost), frame.y(stretch.to_milepost));
            (from.min(to), rounded((from - to).abs(), 1), stretch.name.clone())
        });
        let marks = self.marks.iter().filter(|mark| (first..=last).contains(&mark.time_s));
        let mut lines: Vec<_> = self.traces.iter().map(|trace| frame.line(trace)).collect();
        lines.sort_by_key(|line| !line.is_shadow);
        Some(Chart {
            span: format!("{} to {}", dated(times.0), dated(times.1)),
            width: frame.right + RIGHT_MARGIN,
            height: frame.bottom + frame.top,
            ticks: (times.0..=times.1).step_by(rule_s as usize).map(tick).collect(),
            stations: frame.rules(&stations),
            bands: bands.filter(|band| band.1 > 0.0).collect(),
            labels: frame.labels(&lines),
            marks: marks
                .map(|mark| (frame.x(mark.time_s), frame.y(mark.milepost), mark.title.clone(), mark.stopped))
                .collect(),
            lines,
            frame,
        })
    }

    /// The mileposts touched, widened to the next station each way.
    fn miles(&self, touched: impl Iterator<Item = f64>) -> (f64, f64) {
        let (low, high) = touched.fold((f64::MAX, f64::MIN), |(low, high), at| (low.min(at), high.max(at)));
        let mileposts = || self.stations.iter().map(|station| station.milepost);
        let low = mileposts().rfind(|&at| at <= low).unwrap_or(low);
        let high = mileposts().find(|&at| at >= high).unwrap_or(high);
        if low < high { (low, high) } else { (low - 0.5, high + 0.5) }
    }
}

/// The seconds between labelled ticks, and between the rules that divide them.
fn tick_spacing(span_s: i64) -> (i64, i64) {
    const MINUTES: [(i64, i64); 9] =
        [(1, 1), (2, 1), (5, 1), (10, 5), (15, 5), (30, 10), (60, 15), (120, 30), (180, 60)];
    let mut spacings = MINUTES.iter().map(|(tick, rule)| (tick * MINUTE_S, rule * MINUTE_S));
    spacings.find(|(tick_s, _)| span_s <= tick_s * MOST_TICKS).unwrap_or((12 * HOUR_S, 3 * HOUR_S))
}

/// A clock time, and its day if that is not the chart's own.
fn dated(time_s: i64) -> String {
    let clock = clock::format(time_s);
    match time_s.div_euclid(DAY_S) {
        0 => clock,
        -1 => format!("{clock} the day before"),
        1 => format!("{clock} the day after"),
        days => format!("{clock} on day {days:+}"),
    }
}

fn room_for<'a>(names: impl Iterator<Item = &'a String>) -> f64 {
    (names.map(|name| name.chars().count()).max().unwrap_or(0) as f64 * LETTER_WIDTH).ceil() + 8.0
}
