//! AM or PM for the trains whose columns do not say, by their place among the others.

use crate::common::problem::Problem;
use crate::common::time::clock::Dial;
use crate::common::time::spelling::Half;
use crate::common::time::{DAY_S, HALF_DAY_S, HOUR_S};
use crate::read::basis::Basis;
use crate::read::documents::DocumentReader;
use crate::read::documents::carry::carry;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, TrainColumn};
use crate::read::input::Clock;

/// A train may stand after one that it overtakes, and so be this much earlier.
const OVERTAKING_S: i64 = HOUR_S;
/// Few timetables begin their day before this, or go on past it.
const DAWN_S: i64 = 4 * HOUR_S;

/// What a table, or a whole file, shows of its clock.
#[derive(Clone, Copy, Default)]
struct ClockEvidence {
    has_marks: bool,
    has_late_hours: bool,
    is_padded: bool,
    /// Its times pass from 12 to 1, down a column or from train to train.
    goes_round: bool,
}

impl ClockEvidence {
    fn of(sheet: &ParsedTable) -> Self {
        let times = || sheet.trains.iter().flat_map(|train| &train.times);
        let has = |dial| times().any(|time| time.reading().is_some_and(|reading| reading.dial == dial));
        let is_padded = times().any(|time| time.is_padded);
        let passes_noon = |train: &TrainColumn| {
            train.readings().array_windows().any(|[from, to]| from.seconds >= 10 * HOUR_S && to.seconds < 5 * HOUR_S)
        };
        let falls_once = |run: &Vec<usize>| {
            let starts: Vec<i64> = run.iter().map(|&index| start(&sheet.trains[index])).collect();
            let longest_gap = if run.len() > 2 { 8 * HOUR_S } else { 6 * HOUR_S };
            let falls: Vec<i64> =
                starts.array_windows().map(|[a, b]| a - b).filter(|&fall| fall > OVERTAKING_S).collect();
            matches!(falls[..], [fall] if HALF_DAY_S - fall <= longest_gap)
        };
        let (has_marks, has_late_hours) = (has(Dial::Twelve), has(Dial::TwentyFour));
        let goes_round = sheet.trains.iter().any(passes_noon) || (!is_padded && runs(sheet).iter().any(falls_once));
        Self { has_marks, has_late_hours, is_padded, goes_round: goes_round && !has_late_hours }
    }
}

impl DocumentReader<'_> {
    pub(super) fn settle_halves(&mut self, sheets: &mut [&mut ParsedTable]) {
        let signs: Vec<ClockEvidence> = sheets.iter().map(|sheet| ClockEvidence::of(sheet)).collect();
        let any = |sign: fn(&ClockEvidence) -> bool| signs.iter().any(sign);
        let file = ClockEvidence {
            has_marks: any(|signs| signs.has_marks),
            has_late_hours: any(|signs| signs.has_late_hours || signs.is_padded),
            is_padded: false,
            goes_round: any(|signs| signs.goes_round),
        };
        let mut is_told = false;
        for (sheet, own) in sheets.iter_mut().zip(&signs) {
            let settings = sheet.settings.clone();
            let has_heading_marks = sheet.trains.iter().flat_map(|train| &train.times).any(|time| time.half.is_some());
            for train in &mut sheet.trains {
                let named = [(&settings.am, Half::Am), (&settings.pm, Half::Pm)]
                    .into_iter()
                    .find(|(names, _)| train.is_in(names));
                let general = [(Clock::Am, Half::Am), (Clock::Pm, Half::Pm)]
                    .into_iter()
                    .find(|&(clock, _)| settings.clock == Some(clock));
                if let Some(half) =
                    named.map(|(_, half)| half).or(general.map(|(_, half)| half).filter(|_| train.is_open()))
                {
                    begin_in(train, half);
                    let item = format!("half of the day in which train {} starts", train.name.text);
                    self.record(
                        &Basis::assumed("An option says so."),
                        item,
                        if half == Half::Am { "AM" } else { "PM" },
                    );
                }
            }
            let is_24 =
                (own.has_late_hours && !own.has_marks) || (own.is_padded && !own.goes_round && !has_heading_marks);
            match settings.clock {
                _ if !sheet.trains.iter().any(TrainColumn::is_open) => {}
                Some(Clock::TwentyFour) => {}
                None if is_24 => {}
                _ if own.has_marks => self.by_neighbours(sheet, has_heading_marks || settings.clock.is_some()),
                Some(_) => self.by_order(sheet, "An option says so."),
                None if own.goes_round => self.by_order(sheet, "It has no AM or PM, and its times pass from 12 to 1."),
                None if file.has_late_hours => {}
                None if file.has_marks => {
                    sheet.trains.iter_mut().for_each(|train| self.unsettled(train, "other tables in its file do"))
                }
                None if file.goes_round => {
                    self.by_order(sheet, "It has no AM or PM, and other times in its file pass from 12 to 1.")
                }
                None => is_told = is_told || self.as_written(sheet),
            }
        }
    }

    /// With no sign either way, times are on the 24-hour clock. Returns whether that was told.
    fn as_written(&mut self, sheet: &ParsedTable) -> bool {
        let mut open = sheet.trains.iter().filter(|train| train.is_open());
        let Some(earliest) =
            open.clone().min_by_key(|train| start(train)).filter(|_| !open.any(TrainColumn::has_bad_cell))
        else {
            return false;
        };
        let inference = Inference::new(format!("clock of {}", sheet.title()), "24-hour", "Its file has no AM or PM.")
            .help("say which, with --clock 24, 12, am or pm; or for one train, --pm and its name");
        self.assume(&earliest.times[0].cell.place, inference);
        true
    }

    /// Takes the trains to stand in the order in which they run, from the morning on.
    fn by_order(&mut self, sheet: &mut ParsedTable, why: &str) {
        let Some(place) =
            sheet.trains.iter().find(|train| train.is_open()).map(|train| train.times[0].cell.place.clone())
        else {
            return;
        };
        for run in runs(sheet) {
            let mut starts = vec![start(&sheet.trains[run[0]]) % HALF_DAY_S];
            for &[before, index] in run.array_windows() {
                let (before, train) = (&sheet.trains[before], &sheet.trains[index]);
                let earliest = starts[starts.len() - 1] + lead(before, train) - OVERTAKING_S;
                starts.push(earliest + (start(train) - earliest).rem_euclid(HALF_DAY_S));
            }
            // A day that begins in the small hours, and is over by noon, is the afternoon.
            let is_afternoon = starts[0] < DAWN_S && starts[starts.len() - 1] < HALF_DAY_S;
            for (index, start) in run.into_iter().zip(starts) {
                let (train, start) = (&mut sheet.trains[index], start + if is_afternoon { HALF_DAY_S } else { 0 });
                if start > DAY_S + DAWN_S {
                    self.unsettled(train, "the trains do not stand in order");
                } else if train.is_open() {
                    begin_in(train, half_of(start));
                }
            }
        }
        let inference = Inference::new(
            format!("clock of {}", sheet.title()),
            "12-hour, with the trains in order through the day",
            why,
        );
        if sheet.settings.clock.is_some() {
            self.record(&Basis::assumed(why), inference.item, inference.value);
        } else {
            self.assume(
                &place,
                inference.help("to confirm it, add --clock 12; for a train that differs, --am or --pm and its name"),
            );
        }
    }

    /// A train between two marked ones runs between them. A mark in a heading
    /// also `carries` to the columns on its right.
    fn by_neighbours(&mut self, sheet: &mut ParsedTable, carries: bool) {
        let mut settled = Vec::new();
        for run in runs(sheet) {
            let marked: Vec<usize> = run.iter().copied().filter(|&index| !sheet.trains[index].is_open()).collect();
            let mut before: Option<usize> = None;
            for index in run {
                let trains = &sheet.trains;
                if trains[index].is_open() {
                    let bound = |other: usize| start(&trains[other]) + lead(&trains[other], &trains[index]);
                    let earliest = before.map(bound);
                    let next = marked.get(marked.partition_point(|&other| other < index));
                    let latest = next
                        .map(|&next| bound(next))
                        .filter(|&latest| earliest.is_none_or(|earliest| earliest <= latest + OVERTAKING_S));
                    let fits = |start: &i64| {
                        earliest.is_none_or(|at| *start >= at - OVERTAKING_S)
                            && latest.is_none_or(|at| *start <= at + OVERTAKING_S)
                    };
                    let morning = start(&trains[index]) % HALF_DAY_S;
                    let starts = [morning, morning + HALF_DAY_S, morning + DAY_S];
                    let fitting: Vec<i64> =
                        starts.into_iter().filter(|&start| start < DAY_S + DAWN_S / 2).filter(fits).collect();
                    match (&fitting[..], earliest.is_some(), latest.is_some(), carries) {
                        (&[start], true, true, _) | (&[start], _, true, true) | (&[start, ..], true, _, true) => {
                            begin_in(&mut sheet.trains[index], half_of(start));
                            settled.push(index);
                        }
                        _ => {
                            self.unsettled(&mut sheet.trains[index], "others in its table do");
                            continue;
                        }
                    }
                }
                before = Some(index);
            }
        }
        if let Some(&first) = settled.first() {
            let word = |train: &TrainColumn| {
                format!("{} {}", train.name.text, if half_of(start(train)) == Half::Am { "AM" } else { "PM" })
            };
            let value: Vec<_> = settled.iter().map(|&index| word(&sheet.trains[index])).collect();
            let inference = Inference::new(
                format!("AM or PM of the unmarked trains in {}", sheet.title()),
                value.join(", "),
                "That keeps the trains in order.",
            );
            let place = &sheet.trains[first].times[0].cell.place;
            if sheet.settings.clock.is_some() {
                self.infer(place, inference);
            } else {
                self.assume(
                    place,
                    inference
                        .help("to confirm it, add --clock 12; for a train that differs, --am or --pm and its name"),
                );
            }
        }
    }

    fn unsettled(&mut self, train: &mut TrainColumn, though: &str) {
        train.is_unsettled = train.is_open();
        // The mark may be in the cell that could not be read.
        if train.is_unsettled && !train.has_bad_cell() {
            let (name, argument) = (train.name.shown(), train.argument());
            let word = if though.ends_with(" do") { "though" } else { "and" };
            self.problems.push(
                Problem::error(format!("train {name} has no AM or PM, {word} {though}"))
                    .at(&train.times[0].cell.place)
                    .help(format!(
                        "write AM or PM after its first time, or add --am {argument}, --pm {argument} or --clock 24"
                    )),
            );
        }
    }
}

/// The trains that can be expected to stand in order: those of one direction under one heading.
fn runs(sheet: &ParsedTable) -> Vec<Vec<usize>> {
    let group = |&index: &usize| {
        let train = &sheet.trains[index];
        (train.section, train.is_left_of_stations, train.reads_up)
    };
    let mut trains: Vec<usize> =
        (0..sheet.trains.len()).filter(|&index| !sheet.trains[index].readings().is_empty()).collect();
    trains.sort_by_key(group);
    trains.chunk_by(|a, b| group(a) == group(b)).map(<[usize]>::to_vec).collect()
}

fn start(train: &TrainColumn) -> i64 {
    train.timed().next().map_or(0, |(_, start)| start)
}

fn half_of(start: i64) -> Half {
    if start.rem_euclid(DAY_S) < HALF_DAY_S { Half::Am } else { Half::Pm }
}

fn begin_in(train: &mut TrainColumn, half: Half) {
    train.times.iter_mut().filter(|time| time.written.is_ok()).take(1).for_each(|first| first.half = Some(half));
}

/// How much later than `other` a train would start, if the two were together at
/// the first station that they share.
fn lead(other: &TrainColumn, train: &TrainColumn) -> i64 {
    let under_way = |train: &TrainColumn| {
        let mut readings = train.readings();
        if train.is_open() {
            readings[0] = readings[0].in_half(Half::Am);
        }
        let times = carry(&readings);
        let stations = train.times.iter().filter(|time| time.written.is_ok()).map(|time| time.station);
        stations.zip(times.iter().map(|time| time - times[0])).collect::<Vec<_>>()
    };
    let others: std::collections::BTreeMap<usize, i64> = under_way(other).into_iter().collect();
    under_way(train).into_iter().find_map(|(station, own)| Some(others.get(&station)? - own)).unwrap_or(0)
}
