//! `trips.txt` and `frequencies.txt`.

use std::collections::{BTreeMap, HashMap};

use chrono::NaiveDate;

use super::routes::GtfsRoute;
use super::services::Services;
use super::{CLASS, LINE, NO_CALENDAR};
use crate::common::problem::Problem;
use crate::read::formats::model::{TimetableTrain, seconds, time_text, whole};
use crate::read::formats::notes::Notes;
use crate::read::formats::select::runs_on;
use crate::read::formats::source::FeedFiles;

/// A few rows of frequencies.txt could otherwise ask for any amount of memory.
const MOST_REPEATED_CALLS: usize = 2_000_000;

pub(super) struct GtfsTrip {
    pub train: TimetableTrain,
    /// The `stop_sequence` of each call.
    pub sequence: Vec<i64>,
    pub is_faulty: bool,
}

#[derive(Default)]
pub(super) struct Trips {
    pub kept: Vec<GtfsTrip>,
    /// Every trip, with its place among those that are kept.
    pub by_id: HashMap<String, Option<usize>>,
}

impl Trips {
    pub fn read(
        feed: &mut FeedFiles,
        routes: &BTreeMap<String, GtfsRoute>,
        services: &Services,
        date: Option<NaiveDate>,
        notes: &mut Notes,
    ) -> Result<Self, Problem> {
        let mut trips = Self::default();
        let mut rows = feed.rows("trips.txt", notes)?;
        let [id, route, service] = rows.required(["trip_id", "route_id", "service_id"])?;
        let [name, class, line] = rows.optional(["trip_short_name", CLASS, LINE]);
        while rows.advance(notes)? {
            let trip_id = rows.get(id);
            if let Some(earlier) = trips.by_id.get(trip_id) {
                notes.fault(rows.problem(id, format_args!("trip `{trip_id}` is given twice")));
                earlier.iter().for_each(|&index| trips.kept[index].is_faulty = true);
                continue;
            }
            trips.by_id.insert(trip_id.into(), None);
            let Some(route) = notes.keep(rows.needed(route, "in routes.txt", |id| routes.get(id))) else { continue };
            if let Some(reason) = &route.left_out {
                notes.list(format!("trips left out: {reason}"), trip_id);
                continue;
            }
            let calendar = services.get(rows.get(service));
            if calendar.is_none() {
                notes.guess(NO_CALENDAR, trip_id, || {
                    rows.problem(service, "this service is in no calendar, so its trips are assumed to run daily")
                });
            }
            let (days, dates) = calendar.cloned().flatten().unzip();
            let train = TimetableTrain {
                name: rows.text(name).or(rows.text(id)).unwrap_or_else(|| format!("trip on line {}", rows.line)),
                id: rows.text(id).unwrap_or_default(),
                class: rows.text(class).or(Some(route.class.into())),
                days,
                dates: dates.flatten(),
                route: route.name.clone(),
                line: rows.text(line),
                calls: Vec::new(),
            };
            if date.is_some_and(|date| !runs_on(&train, date)) {
                notes.list("trips left out: on other dates", trip_id);
                continue;
            }
            trips.by_id.insert(trip_id.into(), Some(trips.kept.len()));
            let is_faulty = rows.is_faulty || calendar.is_some_and(Option::is_none);
            trips.kept.push(GtfsTrip { train, sequence: Vec::new(), is_faulty });
        }
        Ok(trips)
    }

    /// One train for each sound trip, or for each of its starts if it has frequencies.
    pub fn into_trains(mut self, feed: &mut FeedFiles, notes: &mut Notes) -> Result<Vec<TimetableTrain>, Problem> {
        let mut starts: BTreeMap<usize, Vec<i64>> = BTreeMap::new();
        let mut calls = 0;
        let mut rows = feed.rows("frequencies.txt", notes)?;
        let [id, first, last, headway] = rows.required(["trip_id", "start_time", "end_time", "headway_secs"])?;
        while rows.advance(notes)? {
            let trip = notes.keep(rows.needed(id, "in trips.txt", |id| self.by_id.get(id).copied()));
            let Some(index) = trip.flatten() else { continue };
            let from = notes.keep(rows.needed(first, "a time such as 07:44:00", seconds));
            let later = |text: &str| seconds(text).filter(|&until| from.is_none_or(|from| from <= until));
            let until = notes.keep(rows.needed(last, "a time after start_time", later));
            let every = notes.keep(rows.needed(headway, "above zero", |text| whole(text).filter(|&gap| gap > 0)));
            let Some(((from, until), every)) = from.zip(until).zip(every) else {
                self.kept[index].is_faulty = true;
                continue;
            };
            let times = (from..until.max(from + 1)).step_by(every as usize);
            calls += times.clone().count() * self.kept[index].train.calls.len().max(1);
            if calls > MOST_REPEATED_CALLS {
                let cause =
                    format_args!("the frequencies give more than the limit of {MOST_REPEATED_CALLS} stop times");
                return Err(rows.problem(headway, cause).help("choose fewer trips with --route or --date"));
            }
            starts.entry(index).or_default().extend(times);
        }
        let mut trains = Vec::new();
        for (index, GtfsTrip { train, is_faulty, .. }) in self.kept.into_iter().enumerate() {
            match starts.get(&index) {
                _ if is_faulty => notes.list("trips left out: faulty", &train.id),
                Some(starts) => {
                    notes.list("trips that repeat at a frequency", &train.id);
                    notes.count("trains made from trips that repeat", starts.len());
                    trains.extend(starts.iter().map(|&start| repeat(&train, start)));
                }
                None => trains.push(train),
            }
        }
        Ok(trains)
    }
}

/// The train as it runs when it leaves its first stop at `start`.
fn repeat(pattern: &TimetableTrain, start: i64) -> TimetableTrain {
    let mut train = pattern.clone();
    let shift = start - train.calls.iter().find_map(|call| call.depart.or(call.arrive)).unwrap_or(0);
    for time in train.calls.iter_mut().flat_map(|call| [&mut call.arrive, &mut call.depart]).flatten() {
        *time = (*time + shift).max(0);
    }
    let start = time_text(start);
    train.name = format!("{} {}", train.name, start.strip_suffix(":00").unwrap_or(&start));
    train
}
