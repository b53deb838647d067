//! Places lines and labels within a chart's frame.

use serde::Serialize;

use super::chart::Trace;
use super::labels::spread;
use crate::tables::{Station, rounded};

pub(super) const LABEL_GAP: f64 = 12.0;
/// Room for a leader between the plot and a label.
pub(super) const LEADER: f64 = 14.0;
/// Corners nearer together than this cannot be told apart.
const FINEST: f64 = 0.6;

/// The plot's edges, and the times and mileposts at them.
#[derive(Serialize)]
pub(super) struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub times: (i64, i64),
    pub miles: (f64, f64),
}

#[derive(Serialize)]
pub(super) struct StationRule {
    name: String,
    milepost: f64,
    y: f64,
    label_y: f64,
}

#[derive(Serialize)]
pub(super) struct Line {
    train: String,
    freight: bool,
    pub is_shadow: bool,
    pub points: Vec<(f64, f64)>,
}

/// A train's name in the margin, with a leader to one end of its line.
#[derive(Serialize)]
pub(super) struct Label {
    train: String,
    freight: bool,
    pub above: bool,
    pub x: f64,
    end: (f64, f64),
}

impl Frame {
    pub fn x(&self, time_s: i64) -> f64 {
        let share = (time_s - self.times.0) as f64 / (self.times.1 - self.times.0) as f64;
        rounded(self.left + share * (self.right - self.left), 1)
    }

    pub fn y(&self, milepost: f64) -> f64 {
        let share = (milepost - self.miles.0) / (self.miles.1 - self.miles.0);
        rounded(self.bottom - share.clamp(0.0, 1.0) * (self.bottom - self.top), 1)
    }

    pub fn line(&self, trace: &Trace) -> Line {
        let mut points: Vec<(f64, f64)> = Vec::new();
        for (index, &(time_s, milepost)) in trace.points.iter().enumerate() {
            let (x, y) = (self.x(time_s), self.y(milepost));
            let is_distinct = points.last().is_none_or(|last| (x - last.0).hypot(y - last.1) >= FINEST);
            if is_distinct || index + 1 == trace.points.len() {
                points.push((x, y));
            }
        }
        Line { train: trace.train.clone(), freight: trace.freight, is_shadow: trace.is_shadow, points }
    }

    /// Labels each line at its start, or at its end if only that is at an edge.
    pub fn labels(&self, lines: &[Line]) -> Vec<Label> {
        let from_edge = |point: (f64, f64)| (point.1 - self.top).min(self.bottom - point.1);
        let label = |line: &Line| {
            let (start, finish) = (line.points[0], line.points[line.points.len() - 1]);
            let end = if from_edge(start) > from_edge(finish) + 4.0 * LEADER { finish } else { start };
            Label {
                train: line.train.clone(),
                freight: line.freight,
                above: end.1 < self.top.midpoint(self.bottom),
                x: end.0,
                end,
            }
        };
        let mut labels: Vec<_> = lines.iter().filter(|line| !line.is_shadow).map(label).collect();
        labels.sort_by(|a, b| a.above.cmp(&b.above).then(a.x.total_cmp(&b.x)));
        for row in labels.chunk_by_mut(|a, b| a.above == b.above) {
            let wanted: Vec<_> = row.iter().map(|label| label.x).collect();
            for (label, x) in row.iter_mut().zip(spread(&wanted, LABEL_GAP, self.left, self.right)) {
                label.x = rounded(x, 1);
            }
        }
        labels
    }

    pub fn rules(&self, stations: &[&Station]) -> Vec<StationRule> {
        let wanted: Vec<_> = stations.iter().rev().map(|station| self.y(station.milepost)).collect();
        let rule = |(station, label_y): (&&Station, f64)| StationRule {
            name: station.station.clone(),
            milepost: station.milepost,
            y: self.y(station.milepost),
            label_y: rounded(label_y, 1),
        };
        stations.iter().rev().zip(spread(&wanted, LABEL_GAP, self.top, self.bottom)).map(rule).collect()
    }
}
