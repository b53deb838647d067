//! Whether a train stops where it has one time: by its mark, a note, or the habit of the file.

use std::collections::{BTreeMap, BTreeSet};

use super::TypedTable;
use super::sentences;
use super::statements::{Statements, Topic};
use super::subjects::mentions;
use super::words::{self, is_among};
use crate::common::text::key;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, TrainColumn};
use crate::read::documents::time_cell::TimeCell;

/// What a mark says about a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Calling {
    Regular,
    /// On signal, on request, or only to set down or take up.
    Conditional,
    Passes,
}

const HELP: &str = "say which, with --single-time stop or --single-time pass";

/// What a mark means where no footnote explains it.
pub(super) fn usual_meaning(mark: &str) -> Option<Calling> {
    match mark.trim_matches(['(', ')']) {
        "s" | "S" => Some(Calling::Regular),
        "f" | "F" => Some(Calling::Conditional),
        // A time that is itself in brackets has the mark `( )`.
        "/" | "pass" | " " => Some(Calling::Passes),
        _ => None,
    }
}

fn calling(meaning: &str) -> Option<Calling> {
    const CONDITIONS: &str = "flag flagged signal signalled request required notice conditional set sets take takes \
                              pick picks let discharge receive leave only";
    let words = words::words(meaning);
    let has = |list| words.iter().any(|word| is_among(word, list));
    match () {
        () if has("passing passes nonstop") => Some(Calling::Passes),
        () if !sentences::is_about_stops(meaning) => None,
        () if has("not no non") && !has("unless except") => Some(Calling::Passes),
        () if has("meals water lunch dinner") || !has(CONDITIONS) => Some(Calling::Regular),
        () => Some(Calling::Conditional),
    }
}

/// The times that are neither a train's first nor its last, nor one of two at a station.
fn single_times(train: &TrainColumn) -> impl Iterator<Item = &TimeCell> {
    let is_single =
        |[before, time, after]: &&[TimeCell; 3]| before.station != time.station && time.station != after.station;
    train.times.array_windows().filter(is_single).map(|[_, time, _]| time)
}

impl DocumentReader<'_> {
    pub(super) fn settle_stops(&mut self, tables: &mut [TypedTable], statements: &Statements) {
        let mut used = BTreeSet::new();
        let mut unexplained = Vec::new();
        for table in tables.iter_mut() {
            unexplained.push(self.read_marks(table, statements, &mut used));
        }
        self.apply_stop_notes(tables, statements);
        if self.manifest.entries.stops.is_some()
            || tables.iter().any(|it| it.sheet.settings.single_time_stops.is_some())
        {
            return;
        }
        let open = |sheet: &ParsedTable| {
            sheet
                .trains
                .iter()
                .flat_map(single_times)
                .find(|time| time.stops.is_none())
                .map(|time| time.cell.place.clone())
        };
        let item = "an unmarked time";
        if used.contains(&Calling::Regular) {
            for (mark, time) in unexplained.into_iter().flatten() {
                let inference = Inference::new(
                    format!("a time marked `{mark}`"),
                    "a passing time",
                    "No footnote explains the mark.",
                );
                self.assume(
                    &time.cell.place,
                    inference.help(format!("if the train stops, add a line such as `{mark} Stops on signal`")),
                );
            }
        } else if !used.is_empty() {
            let why = if used.contains(&Calling::Conditional) {
                "The file marks flag stops, and never a regular stop."
            } else {
                "The file marks passing times, and never a stop."
            };
            if let Some(place) = tables.iter().find_map(|table| open(&table.sheet)) {
                self.assume(&place, Inference::new(item, "a regular stop", why).help(HELP));
            }
            let times = tables.iter_mut().flat_map(|table| &mut table.sheet.trains).flat_map(|train| &mut train.times);
            times.for_each(|time| time.stops = time.stops.or(Some(true)));
        } else if let Some(place) =
            tables.iter().filter(|table| table.is_as_printed).find_map(|table| open(&table.sheet))
        {
            let why = "That is so in a working timetable, but in a public one it is a stop.";
            self.assume(&place, Inference::new(item, "a passing time", why).help(HELP));
        }
    }

    /// Applies and explains the marks of a table, and returns the letters on single times that nothing explains.
    fn read_marks(
        &mut self,
        table: &mut TypedTable,
        statements: &Statements,
        used: &mut BTreeSet<Calling>,
    ) -> Vec<(String, TimeCell)> {
        let (at, title, sheet) = (table.at, table.sheet.title(), &mut table.sheet);
        let meaning = |mark: &str| {
            statements
                .meaning(mark, at)
                .or_else(|| usual_meaning(mark).and(statements.meaning(&mark.to_lowercase(), at)))
        };
        let calling_of = |mark: &str| meaning(mark).map_or_else(|| usual_meaning(mark), |meaning| calling(&meaning));
        let (mut told, mut unexplained) = (BTreeSet::new(), Vec::new());
        for train in &mut sheet.trains {
            used.extend(train.remarks.iter().filter_map(|(_, remark)| calling_of(remark)));
            for time in train.times.iter_mut().filter(|time| time.written.is_ok()) {
                // `a` and `d` are arrive and depart, unless a footnote says otherwise.
                let letter =
                    time.cell.text.split(|c: char| !c.is_alphabetic()).find(|word| is_among(word, "a d l A D L"));
                let letter = letter.filter(|letter| time.side.is_some() && calling_of(letter).is_some());
                time.marks.extend(letter.map(str::to_owned));
                let marks = time.marks.iter().chain(&sheet.stations[time.station].marks);
                let said = marks.filter_map(|mark| calling_of(mark)).min();
                time.stops = said.map(|said| said != Calling::Passes);
                used.extend(said);
                for mark in time.marks.iter().filter(|&mark| told.insert(mark.clone())) {
                    let (value, why) = match (meaning(mark), usual_meaning(mark)) {
                        (Some(meaning), _) => (meaning.trim_end_matches('.').to_owned(), "The footnote says so."),
                        (None, Some(Calling::Regular)) => ("a stop".into(), "That is its usual meaning."),
                        (None, Some(Calling::Conditional)) => {
                            ("a flag stop, taken as a stop".into(), "That is its usual meaning.")
                        }
                        (None, Some(Calling::Passes)) => ("a passing time".into(), "That is its usual meaning."),
                        (None, None) => ("a footnote mark".into(), "The time is read without it."),
                    };
                    self.infer(&time.cell.place, Inference::new(format!("mark `{mark}` in {title}"), value, why));
                }
            }
            for time in single_times(train).filter(|time| time.stops.is_none()) {
                let is_bare =
                    |mark: &&String| meaning(mark).is_none() && unexplained.iter().all(|(told, _)| told != *mark);
                if let Some(mark) = time.marks.iter().find(is_bare) {
                    unexplained.push((mark.clone(), time.clone()));
                }
            }
        }
        unexplained
    }

    /// `No. 5 stops on signal at Bay`, `All trains stop at all stations`.
    fn apply_stop_notes(&mut self, tables: &mut [TypedTable], statements: &Statements) {
        let mut named: BTreeMap<usize, Vec<(usize, usize)>> = BTreeMap::new();
        for (train, mentions) in mentions(tables, statements) {
            mentions.iter().for_each(|mention| named.entry(mention.statement).or_default().push(train));
        }
        for (index, statement) in
            statements.all.iter().enumerate().filter(|(_, it)| sentences::is_about_stops(&it.predicate))
        {
            let trains = match statement.subject {
                Topic::Trains(_) | Topic::Column(_) => named.remove(&index).unwrap_or_default(),
                Topic::Unnamed if sentences::is_about_all_trains(&statement.clause) => {
                    let columns = |nth: usize| (0..tables[nth].sheet.trains.len()).map(move |column| (nth, column));
                    (0..tables.len()).flat_map(columns).collect()
                }
                _ => continue,
            };
            let (places, mut count) = (places_in(&statement.predicate), 0);
            for (nth, column) in trains {
                let ParsedTable { stations, trains, .. } = &mut tables[nth].sheet;
                for time in
                    trains[column].times.iter_mut().filter(|time| is_at(&places, &stations[time.station].name.text))
                {
                    time.stops = Some(calling(&statement.predicate) != Some(Calling::Passes));
                    count += 1;
                }
            }
            let cell = statement.note.cell.saying(&statement.clause);
            let item = format!("stops in `{}`", cell.shown());
            if count > 0 {
                self.infer(
                    &cell.place,
                    Inference::new(item, format!("applied to {count} of the times"), "The note says so."),
                );
            } else {
                let inference =
                    Inference::new(item, "not applied", "It is not plain at which of the timed stations they are.");
                self.assume(&cell.place, inference.help("give the train a time there, marked `s` or `f`"));
            }
        }
    }
}

/// The words that say where a note's stops are, without those that say where passengers are bound.
fn places_in(note: &str) -> Vec<String> {
    let words = words::words(note);
    if words.iter().any(|word| is_among(word, "except between but")) {
        return Vec::new();
    }
    let places = words.into_iter().skip_while(|word| word != "at").skip(1);
    places.take_while(|word| !is_among(word, "to for from on when")).collect()
}

fn is_at(places: &[String], station: &str) -> bool {
    let is_all = places.iter().all(|word| is_among(word, "all every each intermediate station stations"));
    let length = words::words(station).len().max(1);
    (is_all && !places.is_empty()) || places.windows(length).any(|name| name.concat() == key(station))
}
