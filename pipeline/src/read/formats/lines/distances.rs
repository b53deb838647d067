//! How far it is from one station to the next, by the best evidence in the file.

use std::collections::HashMap;

use super::MilepostBasis;
use crate::common::time::HOUR_S;
use crate::read::formats::model::{TimetableStation, TimetableTrain};
use crate::tables::rounded;

const ASSUMED_MPH: f64 = 30.0;
/// Two stations are never at one milepost, so that a run between them has a direction.
const LEAST_MILES: f64 = 0.01;
const LEAST_ASSUMED_MILES: f64 = 0.1;
/// Between two stations that no train is timed over.
const UNKNOWN_MILES: f64 = 1.0;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Method {
    Given,
    Coordinates,
    Times,
}

pub(super) struct Distances<'a> {
    stations: &'a [TimetableStation],
    given: HashMap<[usize; 2], f64>,
    least_seconds: HashMap<[usize; 2], f64>,
}

fn pair(one: usize, other: usize) -> [usize; 2] {
    [one.min(other), one.max(other)]
}

impl<'a> Distances<'a> {
    /// Of several figures for one run, the least is kept, whatever the order of the trains.
    pub fn new(stations: &'a [TimetableStation], trains: &[TimetableTrain]) -> Self {
        let (mut given, mut least_seconds) = (HashMap::new(), HashMap::new());
        let keep_least = |known: &mut HashMap<_, f64>, pair, value: f64| {
            known.entry(pair).and_modify(|least| *least = least.min(value)).or_insert(value);
        };
        for calls in trains.iter().map(|train| &train.calls) {
            for [from, to] in calls.array_windows() {
                if let Some(miles) = to.miles.zip(from.miles).map(|(to, from)| to - from).filter(|&miles| miles > 0.0) {
                    keep_least(&mut given, pair(from.station, to.station), miles);
                }
            }
            let timed: Vec<_> = (0..calls.len()).filter(|&index| calls[index].is_timed()).collect();
            for &[from, to] in timed.array_windows() {
                let (leaves, arrives) =
                    (calls[from].depart.or(calls[from].arrive), calls[to].arrive.or(calls[to].depart));
                let share = (arrives.unwrap_or(0) - leaves.unwrap_or(0)) as f64 / (to - from) as f64;
                for [from, to] in calls[from..=to].array_windows() {
                    keep_least(&mut least_seconds, pair(from.station, to.station), share);
                }
            }
        }
        Self { stations, given, least_seconds }
    }

    pub fn straight(&self, from: usize, to: usize) -> Option<f64> {
        self.stations[from].miles_to(&self.stations[to])
    }

    /// The distance, if the file gives it or has coordinates.
    pub fn known(&self, from: usize, to: usize) -> Option<(f64, Method)> {
        let on_a_scale = || {
            let other =
                |(scale, at): &(String, f64)| self.stations[to].posts_on(scale).next().map(|to| (to - at).abs());
            self.stations[from].posts.iter().find_map(other)
        };
        let given = self.given.get(&pair(from, to)).copied().or_else(on_a_scale);
        given.map(|miles| (miles, Method::Given)).or_else(|| Some((self.straight(from, to)?, Method::Coordinates)))
    }

    pub fn best(&self, from: usize, to: usize) -> (f64, Method) {
        let (miles, method) = self.known(from, to).unwrap_or_else(|| {
            let miles = self.least_seconds.get(&pair(from, to)).map(|seconds| seconds / HOUR_S as f64 * ASSUMED_MPH);
            (miles.unwrap_or(UNKNOWN_MILES).max(LEAST_ASSUMED_MILES), Method::Times)
        });
        (rounded(miles, 3).max(LEAST_MILES), method)
    }
}

pub(super) fn working(methods: &[Method]) -> MilepostBasis {
    let straight = "straight lines between the stations' coordinates, which fall a little short of the track";
    match methods {
        [Method::Times] => (
            "assumed",
            format!("The file gives no distances, so the fastest train is taken to run at {ASSUMED_MPH} mph."),
        ),
        [.., Method::Times] => (
            "assumed",
            format!(
                "Where the file gives no distance or coordinates, the fastest train is taken to run at {ASSUMED_MPH} mph."
            ),
        ),
        [Method::Coordinates] => ("derived", format!("Added up from {straight}.")),
        [.., Method::Coordinates] => {
            ("derived", format!("The file's own distances where it has them, and else {straight}."))
        }
        _ => ("derived", "The file's own distances, in miles.".into()),
    }
}
