//! The stations, trains and stop times of a listing, as the user may have edited them.

use std::collections::HashMap;
use std::rc::Rc;

use super::{NO_DAYS, name, rows, words};
use crate::common::problem::Problem;
use crate::common::text::Text;
use crate::common::time::{Dates, DaySet, clock};
use crate::read::formats::model::{TimetableCall, TimetableStation, TimetableTrain, number, seconds};
use crate::read::formats::notes::Notes;
use crate::read::formats::rows::{CsvColumn, CsvRows};

/// Some things in file order, and the place of each by its name in lower case.
pub(super) struct NamedList<T> {
    pub items: Vec<T>,
    places: HashMap<String, usize>,
}

impl<T> Default for NamedList<T> {
    fn default() -> Self {
        Self { items: Vec::new(), places: HashMap::new() }
    }
}

impl<T> NamedList<T> {
    fn find(&self, rows: &CsvRows, column: CsvColumn, list: &str) -> Result<usize, Problem> {
        let find = |_: &str| self.places.get(&words(rows, column)?.to_lowercase()).copied();
        rows.needed(column, &format!("in {list}.csv"), find)
    }
}

/// A train, its line of trains.csv, and whether all of its rows could be read.
pub(super) struct Listed {
    pub train: TimetableTrain,
    pub line: usize,
    pub is_sound: bool,
}

pub(super) fn stations(text: &Text, notes: &mut Notes) -> Result<NamedList<TimetableStation>, Problem> {
    let (mut rows, mut list) = (rows(text, notes)?, NamedList::<TimetableStation>::default());
    let [station, milepost] = rows.required(["station", "milepost"])?;
    let [line, north, east, zone] = rows.optional(["line", "latitude", "longitude", "time_zone"]);
    while rows.advance(notes)? {
        let [milepost, north, east] =
            [milepost, north, east].map(|at| notes.keep(rows.value(at, "a number", number))?);
        let Some(name) = notes.keep(name(&rows, station)) else { continue };
        let place = *list.places.entry(name.to_lowercase()).or_insert(list.items.len());
        if place == list.items.len() {
            let position = north.zip(east).map(Into::into);
            list.items.push(TimetableStation { name, posts: Vec::new(), position, time_zone: words(&rows, zone) });
        }
        list.items[place].posts.extend(milepost.map(|milepost| (words(&rows, line).unwrap_or_default(), milepost)));
    }
    Ok(list)
}

pub(super) fn trains(text: &Text, notes: &mut Notes) -> Result<NamedList<Listed>, Problem> {
    let (mut rows, mut list) = (rows(text, notes)?, NamedList::default());
    let [train] = rows.required(["train"])?;
    let [class, days, route, line, dates] = rows.optional(["class", "days", "route", "line", "dates"]);
    while rows.advance(notes)? {
        let read_days =
            |text: &str| if text == NO_DAYS { Some(DaySet::from_iter([])) } else { DaySet::parse(text).ok() };
        let days = notes.keep(rows.value(days, "days such as mon,tue or Daily", read_days));
        let dates = notes.keep(rows.value(dates, "dates such as 2025-01-06..2025-03-28 not 2025-01-20", Dates::parse));
        let Some(name) = notes.keep(name(&rows, train)) else { continue };
        if *list.places.entry(name.to_lowercase()).or_insert(list.items.len()) < list.items.len() {
            notes.fault(rows.problem(train, format_args!("train {name} is listed twice")));
            continue;
        }
        let train = TimetableTrain {
            name,
            class: words(&rows, class).map(|class| class.to_lowercase()),
            days: days.flatten(),
            dates: dates.flatten().map(Rc::new),
            route: words(&rows, route),
            line: words(&rows, line),
            ..TimetableTrain::default()
        };
        list.items.push(Listed { train, line: rows.line, is_sound: true });
    }
    Ok(list)
}

/// Gives each train its calls, in the order of the rows. Their origins are line numbers.
pub(super) fn calls(
    text: &Text,
    stations: &NamedList<TimetableStation>,
    trains: &mut NamedList<Listed>,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let mut rows = rows(text, notes)?;
    let [train, station, arrive, depart] = rows.required(["train", "station", "arrive", "depart"])?;
    let [stops] = rows.optional(["stops"]);
    while rows.advance(notes)? {
        let time = |text: &str| seconds(text).or_else(|| clock::parse(text).ok());
        let [arrive, depart] = [arrive, depart].map(|at| notes.keep(rows.value(at, "a time such as 07:44:00", time)));
        let answer = |text: &str| ["no", "yes"].iter().position(|word| text.eq_ignore_ascii_case(word));
        let stops = notes.keep(rows.value(stops, "yes or no", answer));
        let station = notes.keep(stations.find(&rows, station, "stations"));
        let Some(train) = notes.keep(trains.find(&rows, train, "trains")) else { continue };
        let listed = &mut trains.items[train];
        match (station, arrive, depart, stops) {
            (Some(station), Some(arrive), Some(depart), Some(stops)) => {
                listed.train.calls.push(TimetableCall {
                    station,
                    arrive,
                    depart,
                    stops: stops != Some(0),
                    miles: None,
                    origin: rows.line,
                });
            }
            _ => listed.is_sound = false,
        }
    }
    Ok(())
}
