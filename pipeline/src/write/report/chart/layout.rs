//! Where a chart's lines and labels go.

use super::places::{self, ChartPlace};
use super::{Drawing, Moment, TrainLine};
use crate::analysis::draw::{Axis, Point, Scale, shortened, spread, text_width, thin_line};

// Lengths are in pixels, with the chart at its narrowest.
const LEAST_WIDTH: f64 = 880.0;
const LEAST_HEIGHT: f64 = 340.0;
const CLOCK_ROW: f64 = 20.0;
const CLOCK_LABEL: f64 = 64.0;
const LINE_GAP: f64 = 14.0;
const TRAIN_GAP: f64 = 12.0;
/// Room for a leader between the field and a label.
pub(super) const LEADER: f64 = 13.0;
pub(super) const MILES_WIDTH: f64 = 72.0;

pub(super) struct ChartLayout<'a> {
    pub clock: Axis,
    pub x: Scale,
    pub y: Scale,
    pub height: f64,
    pub names_width: f64,
    pub rules: Vec<Rule>,
    /// One for each of the drawing's traces.
    pub lines: Vec<Vec<Point>>,
    pub labels: Vec<TrainLabel<'a>>,
}

/// A place's line across the chart.
pub(super) struct Rule {
    pub place: ChartPlace,
    pub y: f64,
    pub label_y: f64,
}

/// A train's name in the margin, with a leader to one end of its line.
pub(super) struct TrainLabel<'a> {
    pub trace: &'a TrainLine<'a>,
    pub name: String,
    pub above: bool,
    pub end: Point,
    /// How far to the right of that end it stands. Stretching the chart keeps this, and so keeps labels apart.
    pub offset: f64,
}

impl<'a> ChartLayout<'a> {
    pub fn new(drawing: &'a Drawing<'a>) -> Option<Self> {
        let points = || drawing.traces.iter().flat_map(|trace| &trace.points);
        let times = (points().map(|point| point.0).min()?, points().map(|point| point.0).max()?);
        let miles = places::span(drawing.stations, points().map(|point| point.1));
        let places = places::within(drawing, miles);

        let named = drawing.traces.iter().filter(|trace| !trace.is_shadow && !trace.is_continued);
        let mut ends: Vec<_> = named.map(|trace| (trace, labelled_end(trace, miles))).collect();
        ends.sort_by_key(|&(_, (above, (time_s, _)))| (above, time_s));
        let rows: Vec<_> = ends.chunk_by(|a, b| a.1.0 == b.1.0).collect();
        let margin = |above: bool| {
            let names = ends.iter().filter(|end| end.1.0 == above).map(|end| text_width(&train_name(end.0), 11.5));
            CLOCK_ROW + names.reduce(f64::max).map_or(0.0, |longest| longest + LEADER + 4.0)
        };
        let width = rows.iter().map(|row| (row.len() as f64 * TRAIN_GAP * 1.1).ceil()).fold(LEAST_WIDTH, f64::max);
        let top = margin(true);
        let foot = top + LEAST_HEIGHT.max(places.len() as f64 * LINE_GAP * 1.25).ceil();
        let clock = Axis::clock(times, (width / CLOCK_LABEL) as i64);
        let (x, y) = (clock.scale((0.0, width)), Scale { values: miles, pixels: (foot, top) });
        let place = |&(time_s, milepost): &Moment| (x.at(time_s as f64), y.at(milepost));

        let mut labels = Vec::new();
        for row in rows {
            let wanted: Vec<_> = row.iter().map(|(_, (_, end))| (place(end).0, TRAIN_GAP)).collect();
            for (&(trace, (above, end)), centre) in row.iter().zip(spread(&wanted, 0.0, width)) {
                let end = place(&end);
                labels.push(TrainLabel { trace, name: train_name(trace), above, end, offset: centre - end.0 });
            }
        }
        let wanted: Vec<_> = places.iter().map(|place| (y.at(place.milepost), LINE_GAP)).collect();
        let rule = |(place, label_y): (ChartPlace, f64)| Rule { y: y.at(place.milepost), place, label_y };
        let rules: Vec<_> =
            places.into_iter().zip(spread(&wanted, top - LINE_GAP, foot + LINE_GAP)).map(rule).collect();
        Some(Self {
            names_width: rules.iter().map(|rule| text_width(&rule.place.name, 13.0)).fold(0.0, f64::max) + LEADER + 2.0,
            lines: drawing
                .traces
                .iter()
                .map(|trace| thin_line(&Vec::from_iter(trace.points.iter().map(place))))
                .collect(),
            height: foot + margin(false),
            clock,
            x,
            y,
            rules,
            labels,
        })
    }

    pub fn width(&self) -> f64 {
        self.x.pixels.1
    }

    pub fn at(&self, (time_s, milepost): Moment) -> Point {
        (self.x.at(time_s as f64), self.y.at(milepost))
    }
}

fn train_name(trace: &TrainLine) -> String {
    shortened(trace.train, 14)
}

/// A line is labelled at its start, or at its end if only that is near an edge.
/// Gives whether the label goes above the chart, and that end.
fn labelled_end(trace: &TrainLine, (low, high): (f64, f64)) -> (bool, Moment) {
    let from_edge = |(_, milepost): Moment| (milepost - low).min(high - milepost) / (high - low);
    let (start, finish) = (trace.points[0], trace.points[trace.points.len() - 1]);
    let end = if from_edge(start) > from_edge(finish) + 0.15 { finish } else { start };
    (end.1 > low.midpoint(high), end)
}
