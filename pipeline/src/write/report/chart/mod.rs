//! The string-line chart: time runs to the right, and mileposts up.

mod layout;
mod paint;
mod places;
mod plate;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use serde::Serialize;

use trainsheet_engine::Mileposts;

use super::posts;
use super::words::dated;
use crate::analysis::draw::Svg;
use crate::common::time::clock;
use crate::tables::{PrintedMeet, Station, Stretch, TrainPath};
use layout::ChartLayout;
use paint::{ChartFit, Painter};

/// More meets than this would hide the lines, so none is marked.
const MOST_MARKS: usize = 1200;

/// A time in seconds, and a milepost.
pub(super) type Moment = (i64, f64);

/// One train's line. It has at least one point.
pub(super) struct TrainLine<'a> {
    pub train: &'a str,
    pub class: &'a str,
    /// The schedule, drawn faintly behind a replayed line and not labelled.
    pub is_shadow: bool,
    /// The branch or other railway that it is on. It is then dotted, since it does not meet the lines that it crosses.
    pub branch: Option<&'a str>,
    /// It carries on from another of the same train, which has the label.
    pub is_continued: bool,
    pub points: Vec<Moment>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum MeetKind {
    Printed,
    ByTimetable,
    NonStop,
    Held,
}

pub(super) struct Mark<'a> {
    pub kind: MeetKind,
    pub trains: [&'a str; 2],
    pub at: Moment,
    /// Where the same meet was replayed.
    pub moved_to: Option<Moment>,
    /// The branch that it is on.
    pub line: Option<&'a str>,
}

/// What a chart is drawn from.
pub(super) struct Drawing<'a> {
    pub title: String,
    /// What must be said wherever the chart is shown.
    pub cautions: Vec<String>,
    pub stations: &'a [Station],
    pub stretches: &'a [Stretch],
    pub mileposts: &'a Mileposts,
    pub traces: Vec<TrainLine<'a>>,
    pub marks: Vec<Mark<'a>>,
}

/// A chart as a page shows it.
#[derive(Clone, Serialize)]
pub(super) struct Chart {
    title: String,
    span: String,
    /// The names, the field and the mileposts stand apart, so that only the field scrolls.
    names: Svg,
    field: Svg,
    miles: Svg,
    /// Their width together, at the narrowest.
    width: f64,
    keys: Vec<Svg>,
    trains: Vec<String>,
    unmarked_meets: usize,
    /// The chart as a file of its own, in a `data:` address.
    download: String,
}

impl<'a> TrainLine<'a> {
    /// A train's scheduled line, `shift_s` later than printed.
    pub fn scheduled(path: &'a TrainPath, shift_s: i64) -> Self {
        let points = path.points.iter().map(|&(time_s, milepost)| (time_s + shift_s, milepost)).collect();
        Self {
            train: &path.train.train,
            class: &path.train.class,
            is_shadow: false,
            branch: None,
            is_continued: false,
            points,
        }
    }

    fn style(&self) -> &'static str {
        match (self.is_shadow, self.class) {
            (true, _) => "shadow",
            (_, "passenger") => "train",
            _ => "train freight",
        }
    }
}

impl<'a> Mark<'a> {
    pub fn printed(meet: &'a PrintedMeet, time_s: i64, moved_to: Option<Moment>) -> Self {
        Self {
            kind: MeetKind::Printed,
            trains: [&meet.train_a, &meet.train_b],
            at: (time_s, meet.milepost),
            moved_to,
            line: None,
        }
    }

    fn title(&self, mileposts: &Mileposts) -> String {
        let ([a, b], (time_s, milepost)) = (self.trains, self.at);
        let printed = if self.kind == MeetKind::Printed { ", as printed" } else { "" };
        format!(
            "{a} meets {b}, {}, {}{printed}",
            posts::in_words(mileposts, self.line, milepost),
            clock::format(time_s)
        )
    }
}

impl Drawing<'_> {
    /// The chart, over the times and the stations that the trains touch; none if there is no train.
    pub fn chart(mut self, imprint: &str) -> Option<Chart> {
        let unmarked_meets = if self.marks.len() > MOST_MARKS { std::mem::take(&mut self.marks).len() } else { 0 };
        self.traces.sort_by_key(|trace| !trace.is_shadow);
        let layout = ChartLayout::new(&self)?;
        let painter = |fit| Painter { drawing: &self, layout: &layout, fit };
        let (from_s, to_s) = layout.x.values;
        let span = format!("{} to {}", dated(from_s as i64), dated(to_s as i64));
        let mut named = BTreeSet::new();
        let mut trains: Vec<_> = self.traces.iter().filter(|trace| named.insert(trace.train)).collect();
        trains.sort_by_key(|trace| trace.points[0].0);
        let fluid = painter(ChartFit::Fluid);
        Some(Chart {
            download: plate::address(&plate::plate(&painter(ChartFit::Fixed), &span, imprint)),
            names: Svg::of(|svg| fluid.column(svg, "names", layout.names_width).holds(|svg| fluid.names(svg))),
            miles: Svg::of(|svg| fluid.column(svg, "miles", layout::MILES_WIDTH).holds(|svg| fluid.miles(svg))),
            width: layout.names_width + layout.width() + layout::MILES_WIDTH,
            field: fluid.page_field(&span),
            keys: plate::keys(&self).into_iter().map(|key| key.picture()).collect(),
            trains: trains.iter().map(|trace| trace.train.into()).collect(),
            title: self.title.clone(),
            unmarked_meets,
            span,
        })
    }
}
