//! The timetables of the Open Rails simulator: trains across, and places down in any order.
//!
//! A row or a column with no heading continues the one before. Headings that begin
//! with `#`, and whatever follows a `$`, tell the simulator how to run the trains.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use encoding_rs::Encoding;

use super::model::{ImportedFile, TimetableCall, TimetableStation, TimetableTrain, seconds};
use super::notes::Notes;
use crate::common::problem::Problem;
use crate::common::text::Text;
use crate::common::time::{DAY_S, HOUR_S};
use crate::read::input::{Cell, MOST_CELLS, decode_as, too_many_cells};

const SEPARATORS: [char; 3] = [',', ';', '\t'];
const COMMENT: &str = "#comment";
/// A train is taken to be off the line for at least this long before its `#start`.
const LEAST_REST_S: i64 = 4 * HOUR_S;

/// Whether a file has the ending of such a timetable, or the rows that every one must have.
pub(crate) fn is_one(path: &Path, start: &[u8]) -> bool {
    let ending = path.extension().unwrap_or_default().to_ascii_lowercase();
    let ascii: String = start.iter().filter(|&&byte| byte != 0 && byte != b'"').map(|&byte| char::from(byte)).collect();
    let has_row = |name: &str| {
        let mut headings = ascii.split(['\r', '\n']).filter_map(|line| Some(line.split_once(SEPARATORS)?.0));
        headings
            .any(|heading| heading.split(['/', '$']).next().is_some_and(|word| word.trim().eq_ignore_ascii_case(name)))
    };
    ending == "timetable-or"
        || ending == "timetable_or"
        || has_row("#start") && (has_row("#path") || has_row("#consist"))
}

/// Whether a file has the ending of a list of timetables that run together.
pub(crate) fn is_a_list(path: &Path) -> bool {
    path.extension().is_some_and(|ending| ending.to_string_lossy().to_lowercase().starts_with("timetablelist"))
}

/// A row with those that continue it, and each train's cell with those that continue it.
struct JoinedRow {
    heading: Cell,
    cells: BTreeMap<usize, Cell>,
}

pub(crate) fn read(
    file: &str,
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    notes: &mut Notes,
) -> Result<ImportedFile, Problem> {
    let (text, _) = decode_as(file, bytes, encoding, &mut notes.problems)?;
    let (columns, rows) = table(&text)?;
    let is_comment = |cell: &Cell| cell.text.eq_ignore_ascii_case(COMMENT);
    let described = columns.iter().find(|head| is_comment(head)).zip(rows.iter().find(|row| is_comment(&row.heading)));
    let title = described.and_then(|(head, row)| Some(row.cells.get(&head.column)?.text.clone()));
    let mut railway =
        ImportedFile { format: "Open Rails".into(), title, stations_are_in_order: true, ..ImportedFile::default() };

    let (settings, places): (Vec<_>, Vec<_>) = rows.iter().partition(|row| row.heading.text.starts_with('#'));
    let places = stations(&places, &columns, &mut railway, notes);
    for head in columns.iter().filter(|head| !head.text.starts_with('#')) {
        let name = Some(without_commands(head, "a train's heading", notes)).filter(|name| !name.is_empty());
        let mut start = None;
        for (row, cell) in settings.iter().filter_map(|row| Some((row, row.cells.get(&head.column)?))) {
            let setting = row.heading.text.to_lowercase();
            if setting.starts_with("#start") {
                start = seconds(cell.text.split(['$', '/']).next().unwrap_or_default().trim());
            }
            notes.list("settings for the simulator, left out", format_args!("{} {setting}: {}", head.text, cell.text));
        }
        let Some(name) = name.filter(|_| !head.text.to_lowercase().contains("$static")) else {
            notes.list("trains left out: they only stand", &head.text);
            continue;
        };
        let cells = places.iter().filter_map(|&(station, row)| Some((station, row.cells.get(&head.column)?)));
        let calls: Vec<_> = cells.map(|(station, cell)| call(station, cell, &name, notes)).collect();
        let Some(calls) = calls.into_iter().collect::<Option<Vec<_>>>() else {
            notes.list("trains left out: faulty", name);
            continue;
        };
        let calls = in_running_order(calls.into_iter().flatten().collect(), start);
        keep(TimetableTrain { name, calls, ..TimetableTrain::default() }, head, &mut railway, notes);
    }
    Ok(railway)
}

/// The cells of the first row, and the other rows. Quotation marks hold nothing together in this format.
fn table(text: &Text) -> Result<(Vec<Cell>, Vec<JoinedRow>), Problem> {
    let body = text.body();
    let first_mark = |line: &str| line.trim_start_matches([' ', '"']).chars().next();
    let separator = body.lines().filter_map(first_mark).find(|mark| SEPARATORS.contains(mark));
    let no_trains = || {
        Problem::error("this Open Rails timetable has no row of trains")
            .at(&text.place(0..0))
            .help("its first row has an empty cell and then the trains' names, parted by commas, semicolons or tabs")
    };
    let separator = separator.ok_or_else(no_trains)?;
    let (mut columns, mut rows, mut at, mut count) = (Vec::<Cell>::new(), Vec::<JoinedRow>::new(), 0, 0);
    for line in body.split('\n') {
        let cells = line.split(separator).enumerate().filter_map(|(column, raw)| {
            at += raw.len() + 1;
            Cell::new(raw.trim().trim_matches('"'), text.place(at - raw.len() - 1..at - 1), column)
        });
        let mut cells: Vec<_> = cells.take(MOST_CELLS + 1).collect();
        count += cells.len();
        if count > MOST_CELLS {
            return Err(too_many_cells().at(&text.place(at..at)));
        }
        let heading = cells.first().is_some_and(|cell| cell.column == 0).then(|| cells.remove(0));
        match heading {
            None if columns.is_empty() => columns = std::mem::take(&mut cells),
            Some(heading) if columns.is_empty() && !cells.is_empty() => return Err(no_trains().at(&heading.place)),
            Some(heading) if !columns.is_empty() => rows.push(JoinedRow { heading, cells: BTreeMap::new() }),
            _ => {}
        }
        for cell in cells {
            let head = columns[..columns.partition_point(|head| head.column <= cell.column)].last();
            let Some((head, row)) = head.zip(rows.last_mut()) else { continue };
            let joined = row.cells.entry(head.column).or_insert_with(|| cell.saying(""));
            joined.text.extend([if joined.text.is_empty() { "" } else { " " }, &cell.text]);
        }
    }
    if columns.is_empty() { Err(no_trains()) } else { Ok((columns, rows)) }
}

/// Adds each place at which some train has a time, and returns its rows. A place may have several.
fn stations<'a>(
    rows: &[&'a JoinedRow],
    columns: &[Cell],
    railway: &mut ImportedFile,
    notes: &mut Notes,
) -> Vec<(usize, &'a JoinedRow)> {
    let (mut by_name, mut places) = (HashMap::new(), Vec::new());
    for &row in rows {
        let name = without_commands(&row.heading, "a place", notes);
        let of_trains = columns.iter().filter(|head| !head.text.starts_with('#'));
        if name.is_empty()
            || of_trains.filter_map(|head| row.cells.get(&head.column)).all(|cell| cell.text.starts_with('$'))
        {
            notes.list("places left out: no train has a time there", &row.heading.text);
            continue;
        }
        let station = *by_name.entry(name.to_lowercase()).or_insert_with(|| {
            railway.stations.push(TimetableStation { name, ..TimetableStation::default() });
            railway.stations.len() - 1
        });
        places.push((station, row));
    }
    places
}

fn without_commands(cell: &Cell, whose: &str, notes: &mut Notes) -> String {
    let (words, commands) = cell.text.split_at(cell.text.find('$').unwrap_or(cell.text.len()));
    if !commands.is_empty() {
        notes.list("commands for the simulator, left out", format_args!("{whose}: {}", cell.text));
    }
    words.trim().into()
}

/// The call in a cell, if it has one; nothing if it has a fault. `14P53` is a passing time,
/// `13x21` a stop on request, and `17*23` one that may be left early. `x` or `*` alone has no time.
fn call(station: usize, cell: &Cell, train: &str, notes: &mut Notes) -> Option<Option<TimetableCall>> {
    const MARKS: [char; 5] = ['x', 'X', '*', 'p', 'P'];
    let written = without_commands(cell, &format!("train {train}"), notes);
    if written.is_empty() {
        return Some(None);
    }
    let time = |text: &str| match text.trim().trim_matches(MARKS) {
        "" => Some(None),
        text => seconds(&text.replacen(MARKS, ":", 1)).map(|time| Some(time % DAY_S)),
    };
    let (arrive, depart) = written.split_once('-').unwrap_or(("", &written));
    let wrong = || {
        let cause = format!("train {train} has `{written}` for a time, and Open Rails writes 07:44 or 07:44-07:46");
        Problem::error(cause).at(&cell.place)
    };
    let (arrive, depart) = notes.keep(time(arrive).zip(time(depart)).ok_or_else(wrong))?;
    Some(Some(TimetableCall {
        station,
        arrive,
        depart,
        stops: !written.contains(['p', 'P']),
        ..TimetableCall::default()
    }))
}

/// Only the times say which way a train runs. Its run begins after the longest time without
/// a call, or after the long one in which it is started.
fn in_running_order(calls: Vec<TimetableCall>, start: Option<i64>) -> Vec<TimetableCall> {
    let (mut timed, untimed): (Vec<_>, Vec<_>) = calls.into_iter().partition(TimetableCall::is_timed);
    let first_time = |call: &TimetableCall| call.arrive.or(call.depart).unwrap_or(0);
    let last_time = |call: &TimetableCall| call.depart.or(call.arrive).unwrap_or(0);
    timed.sort_by_key(first_time);
    let rest_before = |index: usize| {
        let left = last_time(&timed[(index + timed.len() - 1) % timed.len()]);
        let rest =
            (first_time(&timed[index]) - first_time(&timed[(index + timed.len() - 1) % timed.len()])).rem_euclid(DAY_S);
        let until = (last_time(&timed[index]) - left).rem_euclid(DAY_S);
        (rest >= LEAST_REST_S && start.is_some_and(|start| (start - left - 1).rem_euclid(DAY_S) < until), rest)
    };
    let first = (0..timed.len()).rev().max_by_key(|&index| rest_before(index));
    let Some(begins) = first.map(|first| first_time(&timed[first])) else { return timed };
    let elapsed =
        |call: &TimetableCall| [first_time(call), last_time(call)].map(|time| (time - begins).rem_euclid(DAY_S));
    // Calls in the same minute, and those with no time, go by their rows.
    timed.sort_by_key(elapsed);
    let reads_up = timed[0].station > timed[timed.len() - 1].station;
    let row = |call: &TimetableCall| if reads_up { -(call.station as i64) } else { call.station as i64 };
    timed.sort_by_key(|call| (elapsed(call), row(call)));
    for call in untimed {
        timed.insert(timed.iter().position(|next| row(next) > row(&call)).unwrap_or(timed.len()), call);
    }
    timed
}

fn keep(mut train: TimetableTrain, head: &Cell, railway: &mut ImportedFile, notes: &mut Notes) {
    if let Err((_, fault)) = train.put_in_order(&railway.stations, notes) {
        notes.fault(fault.at(&head.place));
        return notes.list("trains left out: faulty", train.name);
    }
    let name = &train.name;
    if !train.is_a_journey() {
        return notes.warn("trains left out: not timed at two stations", name, || {
            Problem::warning(format!("train {name} is left out, as is any that is not timed at two places"))
                .at(&head.place)
        });
    }
    let rows = || train.calls.iter().map(|call| call.station);
    if !rows().is_sorted() && !rows().rev().is_sorted() {
        notes.guess("trains whose times are not in the order of the rows", name, || {
            Problem::warning(format!(
                "train {name} does not call in the order of the rows, and is taken in that of its times"
            ))
            .at(&head.place)
            .help("Open Rails allows rows in any order; if these are in the line's order, one of its times is wrong")
        });
    }
    railway.trains.push(train);
}
