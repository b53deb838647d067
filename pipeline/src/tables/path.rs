//! A train's line on the graph.

use std::collections::BTreeMap;

use trainsheet_engine::GraphLine;

use crate::common::time::DaySet;
use crate::tables::{StopTime, Tables, Train};

/// A row of `trains`, joined to its rows of `stop_times`.
pub(crate) struct TrainPath {
    pub train: Train,
    pub days: DaySet,
    pub calls: Vec<StopTime>,
    /// The corners of its line, as time and milepost. There are at least two.
    pub points: Vec<(i64, f64)>,
}

impl TrainPath {
    /// The path of every train, in name order.
    pub fn all(tables: &Tables) -> Vec<Self> {
        let mut calls: BTreeMap<String, Vec<StopTime>> = BTreeMap::new();
        for call in tables.rows::<StopTime>() {
            calls.entry(call.train.clone()).or_default().push(call);
        }
        let path = |train: Train| {
            let calls = calls.remove(&train.train)?;
            let corners = |call: &StopTime| [(call.arrive_s, call.milepost), (call.depart_s, call.milepost)];
            let mut points: Vec<_> = calls.iter().flat_map(corners).collect();
            points.dedup();
            Some(Self { days: DaySet::from_table(&train.days), train, calls, points })
        };
        tables.rows::<Train>().into_iter().filter_map(path).collect()
    }

    pub fn start_s(&self) -> i64 {
        self.points[0].0
    }

    pub fn end_s(&self) -> i64 {
        self.points[self.points.len() - 1].0
    }

    /// 1 toward higher mileposts, -1 toward lower.
    pub fn way(&self) -> f64 {
        (self.points[self.points.len() - 1].1 - self.points[0].1).signum()
    }

    pub fn graph_line(&self) -> GraphLine<'_> {
        GraphLine::new(&self.points)
    }
}
