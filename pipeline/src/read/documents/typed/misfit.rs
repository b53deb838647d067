//! Pages and tables that are no timetable, each with one error that says why.

use std::collections::BTreeMap;

use super::order::backward_steps;
use super::token::{Token, TokenKind, TokenRow};
use super::words::{self, is_among};
use crate::common::problem::Problem;
use crate::common::time::spelling::spell;
use crate::read::documents::sheet::{ParsedTable, TrainColumn};

const SHAPE: &str = "a timetable has a column of stations and a column of clock times for each train, or the headings \
                     Train, Station, Arrive and Depart";

/// A list of stretches under `From` and `To`, or of minutes under a title that says so.
pub(super) fn of_page(name: &str, rows: &[TokenRow]) -> Option<Problem> {
    let begins = |token: &Token, list| {
        let words = words::words(&token.text);
        words.len() <= 2
            && words.first().is_some_and(|word| is_among(word, list))
            && words.get(1).is_none_or(|word| is_among(word, "station stop id code location"))
    };
    let from = rows.iter().enumerate().find_map(|(index, row)| {
        let from = row.cells.iter().find(|token| begins(token, "from origin von start"))?;
        row.cells.iter().any(|token| begins(token, "to destination nach end")).then_some((index, from))
    });
    let times = || rows.iter().flat_map(|row| &row.cells).filter(|token| token.kind == TokenKind::Time);
    let is_duration = |token: &Token| spell(&token.text).is_none_or(|it| it[0].half.is_none() && it[0].hour <= 1);
    let has_stations = |row: &TokenRow| row.cells.iter().any(|token| token.label() == Some(words::RowLabel::Station));
    if let Some((index, from)) = from.filter(|(index, _)| !has_stations(&rows[*index])) {
        let is_place = |token: &&Token| {
            token.is_name()
                && token.label().is_none()
                && !is_measure(&token.text)
                && !begins(token, "from to start end")
        };
        let is_timed = |name: &&Token| {
            rows[index + 1..]
                .iter()
                .any(|row| row.at(name.column).is_some_and(|it| it.kind == TokenKind::Time && !is_duration(it)))
        };
        if rows[index].cells.iter().filter(is_place).filter(is_timed).count() < 2
            || has_only_minutes(&rows[index + 1..])
        {
            let cause =
                "this is no timetable: it lists stretches from one place to another, as running times or a diagram do";
            return Some(Problem::error(cause).at(&from.place).help(SHAPE));
        }
    }
    let mut untimed = rows.iter().take_while(|row| !row.has(TokenKind::Time)).flat_map(|row| &row.cells);
    let says_so = is_running_times(name) || untimed.any(|token| is_running_times(&token.text));
    let first = rows
        .first()
        .filter(|_| says_so && (times().all(is_duration) && times().next().is_some() || has_only_minutes(rows)))?;
    Some(
        Problem::error("this is no timetable: it gives running times, and no time of day")
            .at(&first.cells[0].place)
            .help(SHAPE),
    )
}

/// Whether no figure could be a time of day: `12`, `9.5`.
fn has_only_minutes(rows: &[TokenRow]) -> bool {
    let is_minutes = |token: &Token| {
        token.text.len() <= 2 || token.text.split_once(['.', ',']).is_some_and(|(_, part)| part.len() == 1)
    };
    rows.iter().flat_map(|row| &row.cells).filter(|token| token.is_numeric()).all(is_minutes)
}

fn is_measure(heading: &str) -> bool {
    const MEASURES: &str =
        "time times min mins minutes duration dep depart departs departure arr arrive arrives arrival miles km speed";
    words::words(heading).iter().any(|word| is_among(word, MEASURES))
}

fn is_running_times(text: &str) -> bool {
    let key = crate::common::text::key(text);
    ["runningtime", "runtime", "traveltime", "journeytime", "fahrzeit", "minutes", "duration"]
        .iter()
        .any(|words| key.contains(words))
}

/// Whether a sheet's name says that it holds something else.
pub(super) fn names_other_sheet(name: &str) -> bool {
    const OTHERS: &str =
        "diagram diagrams graph graphs chart charts stringline roster rosters fares notes readme legend";
    let words = words::words(name);
    (is_running_times(name) || words.iter().any(|word| is_among(word, OTHERS)))
        && !words.iter().any(|word| word == "timetable")
}

/// Whether a column gives a journey, whatever slips it has.
pub(super) fn is_journey(train: &TrainColumn) -> bool {
    let mut stations = train.times.iter().filter(|time| time.written.is_ok()).map(|time| time.station);
    stations.next().is_some_and(|first| stations.any(|station| station != first))
}

/// The one error for a table in which most cells fail. `others` is how many errors its rows had.
pub(super) fn of_table(sheet: &ParsedTable, others: usize) -> Option<Problem> {
    /// Fewer are told one by one.
    const FEWEST: usize = 4;
    let times = || sheet.trains.iter().flat_map(|train| &train.times);
    let bad: Vec<_> = times().filter_map(|time| Some((time, time.written.as_ref().err()?))).collect();
    let (count, title) = (times().count(), sheet.title());
    let backward: usize = sheet.trains.iter().map(backward_steps).sum();
    let lone = sheet.trains.iter().filter(|train| !is_journey(train)).count();
    let at = &times().next().map_or(&sheet.stations[0].name, |time| &time.cell).place;
    let turned = "if its stations run across the page, add --stations-run across";
    if (bad.len() >= FEWEST && bad.len() * 2 > count) || (count > 1 && bad.len() == count) {
        // The commonest advice is the likeliest to mend it.
        let mut helps: BTreeMap<&Option<String>, Vec<usize>> = BTreeMap::new();
        bad.iter().enumerate().for_each(|(index, (_, problem))| helps.entry(&problem.help).or_default().push(index));
        let commonest = helps.into_values().max_by_key(|cells| (cells.len(), std::cmp::Reverse(cells[0])))?;
        let (time, problem) = bad[commonest[0]];
        let cause = format!(
            "{} of the {count} cells in {title} cannot be read as times; for one, {}",
            bad.len(),
            problem.cause
        );
        let help = problem.help.clone().filter(|_| commonest.len() * 2 > bad.len());
        Some(
            Problem::error(cause)
                .at(&time.cell.place)
                .help(help.unwrap_or_else(|| format!("{SHAPE}; --ignore leaves a column out"))),
        )
    } else if backward >= FEWEST && backward * 3 > count - sheet.trains.len() {
        let cause =
            format!("the times in {title} are in no order: {backward} of {count} are earlier than the one before");
        Some(Problem::error(cause).at(at).help(format!("{turned}; otherwise list the stations in running order")))
    } else if lone >= FEWEST && lone * 2 > sheet.trains.len() {
        let cause = format!("{lone} of the {} columns in {title} have a time at one station only", sheet.trains.len());
        Some(Problem::error(cause).at(at).help("line the columns up, or name what parts the cells with --separator"))
    } else if others >= FEWEST && others > sheet.stations.len() / 2 {
        let cause = format!("{others} rows of {title} lack a station or have a distance that cannot be read");
        Some(
            Problem::error(cause).at(&sheet.stations[0].name.place).help(format!(
                "{turned}; --ignore leaves a column out, and --decimal-mark says how distances are written"
            )),
        )
    } else {
        None
    }
}
