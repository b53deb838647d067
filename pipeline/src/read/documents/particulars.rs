//! A train's days, class and stops: from its column, from the manifest, or assumed.

use std::collections::BTreeMap;

use super::sheet::{ParsedTable, RunningDays, TrainColumn};
use super::{DocumentReader, TypedNetwork};
use crate::common::problem::Problem;
use crate::common::text::TextSpan;
use crate::common::time::DaySet;
use crate::read::basis::Basis;

/// The days that the manifest gives a train.
pub(super) struct GivenDays {
    days: DaySet,
    basis: Basis,
    pub place: TextSpan,
}

impl DocumentReader<'_> {
    pub(super) fn given_days(&mut self) -> BTreeMap<String, GivenDays> {
        let mut given = BTreeMap::new();
        for entry in &self.manifest.entries.running_days {
            let basis = self.manifest.basis(&entry.basis, self.problems);
            let days = self.problems.keep_at(DaySet::parse(entry.days.get_ref()), &self.manifest.place(&entry.days));
            for train in &entry.trains {
                let place = self.manifest.place(train);
                let days =
                    GivenDays { days: days.unwrap_or(DaySet::DAILY), basis: basis.clone(), place: place.clone() };
                if given.insert(train.to_string(), days).is_some() {
                    self.problems.push(Problem::error(format!("train {train} is given its days twice")).at(&place));
                }
            }
        }
        given
    }

    pub(super) fn days(&mut self, sheet: &ParsedTable, column: &TrainColumn, given: Option<GivenDays>) -> DaySet {
        let name = &column.name.text;
        let (days, basis) = match (&column.days, given) {
            (Some(RunningDays { days, place, basis }), given) => {
                if let Some(given) = given.filter(|_| basis.is_none()) {
                    let cause = format!("train {name} already has its days at {place}");
                    self.problems.push(Problem::error(cause).at(&given.place));
                }
                (*days, basis.as_ref().unwrap_or(&sheet.basis).clone())
            }
            (None, Some(given)) => (given.days, given.basis),
            (None, None) => (DaySet::DAILY, Basis::assumed("The timetable gives it no days.")),
        };
        self.record(&basis, format!("days of train {name}"), days.in_words());
        days
    }

    pub(super) fn class(&mut self, sheet: &ParsedTable, column: &TrainColumn) -> String {
        let (class, basis) = match column.class.as_ref().or(sheet.class.as_ref()) {
            Some(class) => (class.to_lowercase(), sheet.basis.clone()),
            None => ("passenger".into(), Basis::assumed("The timetable gives it no class.")),
        };
        self.record(&basis, format!("class of train {}", column.name.text), &class);
        class
    }

    /// The stations at which the manifest makes a single time a stop.
    pub(super) fn named_stops(
        &mut self,
        sheets: &[ParsedTable],
        network: &TypedNetwork,
        all_read: bool,
    ) -> Vec<String> {
        let mut stops = Vec::new();
        let item = "stations where a single time is a stop";
        let Some(entry) = &self.manifest.entries.stops else {
            let basis = Basis::assumed("A single time does not say whether a train stops.");
            let all_stop = sheets.iter().any(|sheet| sheet.settings.single_time_stops == Some(true));
            if !sheets.is_empty() {
                self.record(
                    &basis,
                    item,
                    if all_stop { "all, as an option says" } else { "each train's first and last" },
                );
            }
            return stops;
        };
        for name in &entry.stations {
            match network.station(name.get_ref()) {
                Some(station) => stops.push(station.to_owned()),
                None if all_read => {
                    let problem = Problem::unknown("station", name.get_ref(), network.names());
                    self.problems.push(problem.at(&self.manifest.place(name)));
                }
                None => {}
            }
        }
        stops.sort();
        let basis = self.manifest.basis(&entry.basis, self.problems);
        self.record(&basis, item, stops.join(", "));
        stops
    }
}
