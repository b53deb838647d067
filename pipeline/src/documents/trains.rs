//! Train columns into `trains` and `stop_times`.

use std::collections::BTreeMap;

use super::carry::carry;
use super::sheet::{Sheet, TimeCell, TrainColumn};
use super::{Line, Reader};
use crate::problem::Problem;
use crate::tables::{StopTime, Train};
use crate::time::clock::{self, Dial};

/// Every train that a timetable names; one whose column is faulty has no row.
pub(super) type Roster = BTreeMap<String, Option<Train>>;

impl Reader<'_> {
    pub(super) fn trains(&mut self, sheets: &[Sheet], line: &Line, all_read: bool) -> Roster {
        let stops = self.named_stops(line, all_read);
        let mut given_days = self.given_days();
        let mut columns: Vec<_> = sheets
            .iter()
            .flat_map(|sheet| {
                let uses_am_pm = uses_am_pm(sheet);
                sheet.trains.iter().map(move |column| (sheet, column, uses_am_pm))
            })
            .collect();
        columns.sort_by_key(|(_, column, _)| &column.name.text);
        let (mut roster, mut stop_times) = (Roster::new(), Vec::new());
        for (sheet, column, uses_am_pm) in columns {
            let name = &column.name.text;
            if let Some(first) = self.tables.train_place(name) {
                self.problems.push(
                    Problem::error(format!("train {name} is also at {first}"))
                        .at(&column.name.place)
                        .help(format!("give each column a name of its own, such as `{name} Sun`")),
                );
                continue;
            }
            self.tables.set_train_place(name, column.name.place.clone());
            let days = self.days(sheet, column, given_days.remove(name));
            let class = self.class(sheet, column);
            let times = self.times(column, uses_am_pm);
            let calls = times.and_then(|times| self.calls(column, &times, line, &stops));
            let train = calls.map(|calls| {
                let (first, last) = (&calls[0], &calls[calls.len() - 1]);
                let journey = format!("{} to {}", first.station, last.station);
                self.record(&sheet.basis, format!("times of train {name}"), journey);
                let direction = if last.milepost > first.milepost { "increasing" } else { "decreasing" }.into();
                stop_times.extend(calls);
                Train {
                    dataset: self.dataset.into(),
                    train: name.clone(),
                    class,
                    direction,
                    days: days.to_string(),
                    ..Train::default()
                }
            });
            roster.insert(name.clone(), train);
        }
        for (name, given) in given_days.iter().filter(|_| all_read) {
            self.problems.push(Problem::unknown("train", name, roster.keys()).at(&given.place));
        }
        self.tables.append(&roster.values().flatten().cloned().collect::<Vec<_>>());
        self.tables.append(&stop_times);
        roster
    }

    /// The column's times in seconds, if each is a time.
    fn times(&mut self, column: &TrainColumn, table_uses_am_pm: bool) -> Option<Vec<i64>> {
        let name = &column.name.text;
        let read = |time: &TimeCell| {
            let reading = clock::read(&time.cell.text).map_err(|mut problem| {
                problem.cause = format!("train {name} at {}: {}", time.station, problem.cause);
                problem
            });
            self.problems.keep_at(reading, &time.cell.place)
        };
        let readings: Vec<_> = column.times.iter().map(read).collect();
        let readings: Vec<_> = readings.into_iter().collect::<Option<_>>()?;
        if let Some(first) = column.times.first()
            && table_uses_am_pm
            && readings.iter().all(|reading| reading.dial == Dial::Either)
        {
            self.problems.push(
                Problem::error(format!("train {name} has no AM or PM, though others in its table do"))
                    .at(&first.cell.place)
                    .help("write AM or PM after its first time"),
            );
            return None;
        }
        Some(carry(&readings))
    }

    /// One row for each station at which the train is timed, if they make a journey.
    fn calls(&mut self, column: &TrainColumn, times: &[i64], line: &Line, stops: &[String]) -> Option<Vec<StopTime>> {
        let name = &column.name.text;
        let mut calls: Vec<StopTime> = Vec::new();
        let mut faults = Vec::new();
        let mut times_here = 0;
        for (TimeCell { station, cell, corrected_from }, &time) in column.times.iter().zip(times) {
            let station = line.station(station)?;
            if let Some(before) = calls.last().filter(|before| time < before.depart_s) {
                faults.push(runs_backward(before, &station.station, time).at(&cell.place));
            }
            match calls.last_mut().filter(|call| call.station == station.station) {
                Some(call) => {
                    times_here += 1;
                    if times_here > 2 {
                        let cause = format!("train {name} has more than two times at {}", call.station);
                        faults.push(Problem::error(cause).at(&cell.place));
                    }
                    (call.depart_s, call.stops) = (time, true);
                    call.corrected_from = [&call.corrected_from, corrected_from]
                        .into_iter()
                        .flatten()
                        .cloned()
                        .reduce(|a, b| format!("{a}, {b}"));
                }
                None => {
                    times_here = 1;
                    calls.push(StopTime {
                        dataset: self.dataset.into(),
                        train: name.clone(),
                        seq: calls.len() as i64 + 1,
                        station: station.station.clone(),
                        milepost: station.milepost,
                        arrive_s: time,
                        depart_s: time,
                        stops: stops.contains(&station.station),
                        corrected_from: corrected_from.clone(),
                    });
                }
            }
        }
        match &mut calls[..] {
            [first, .., last] if first.milepost != last.milepost => (first.stops, last.stops) = (true, true),
            _ => faults.push(
                Problem::error(format!("train {name} is not timed at two different mileposts"))
                    .at(&column.name.place)
                    .help("give it a time where it starts and where it ends, or take the column out"),
            ),
        }
        let is_sound = faults.is_empty();
        faults.into_iter().for_each(|fault| self.problems.push(fault));
        is_sound.then_some(calls)
    }
}

fn uses_am_pm(sheet: &Sheet) -> bool {
    let mut times = sheet.trains.iter().flat_map(|column| &column.times);
    times.any(|time| clock::read(&time.cell.text).is_ok_and(|reading| reading.dial == Dial::Twelve))
}

fn runs_backward(before: &StopTime, station: &str, time: i64) -> Problem {
    let (train, at, then) = (&before.train, clock::format(time), clock::format(before.depart_s));
    Problem::error(if before.station == station {
        format!("train {train} leaves {station} at {at}, before it arrives at {then}")
    } else {
        format!("train {train} reaches {station} at {at}, before it leaves {} at {then}", before.station)
    })
    .help("check AM and PM; if the source prints it so, keep it and add a [[correction]] to dataset.toml")
}
