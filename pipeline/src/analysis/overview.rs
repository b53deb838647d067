//! Each train in a line, so that a person sees at once whether a timetable was read rightly.

use serde_json::json;

use crate::Answer;
use crate::common::time::{DAY_S, DaySet, clock};
use crate::read::dataset::Dataset;
use crate::tables::{Train, TrainPath};

/// The trains toward higher mileposts and then the others, each in the order of their starts.
pub(crate) fn trains(dataset: &Dataset) -> Answer {
    let mut paths = TrainPath::all(&dataset.tables);
    paths.sort_by_key(|path| (path.way() < 0.0, path.calls[0].depart_s));
    let row = |TrainPath { train, days, calls, .. }: &TrainPath| {
        let (first, last) = (&calls[0], &calls[calls.len() - 1]);
        let stops = calls.iter().filter(|call| call.stops).count();
        [
            json!(train.train),
            json!(when(train, *days)),
            json!(first.station),
            json!(time(first.depart_s)),
            json!(last.station),
            json!(time(last.arrive_s)),
            json!(stops),
            json!(calls.len() - stops),
        ]
    };
    Answer::new(["train", "days", "from", "leaves", "to", "arrives", "stops", "passes"], paths.iter().map(row))
}

/// The days, and any dates as far as their first exception.
fn when(train: &Train, days: DaySet) -> String {
    let days = if days.iter().next().is_some() { days.in_words() } else { train.days.clone() };
    match train.dates.as_deref().map(|dates| (dates, dates.split_once(' '))) {
        Some((_, Some((first, _)))) => format!("{days} ({first} …)"),
        Some((dates, None)) => format!("{days} ({dates})"),
        None => days,
    }
}

/// `12:20 AM +1` is on the day after the train's own.
fn time(seconds: i64) -> String {
    match seconds.div_euclid(DAY_S) {
        0 => clock::format(seconds),
        days => format!("{} {days:+}", clock::format(seconds)),
    }
}
