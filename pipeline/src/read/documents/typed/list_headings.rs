//! The headings of a list with a row for each call, as spreadsheets and programs spell them.

use super::token::{Token, TokenRow};
use super::words::{self, RowLabel, is_among};
use crate::common::time::spelling::{CallSide, side};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ListColumn {
    Station,
    Distance,
    Line,
    Platform,
    /// `Arr` or `Dep` in each row, beside one column of times.
    Event,
    Arrive,
    Depart,
    Time,
    Pass,
    Train,
    Days,
    Class,
    Forms,
    Sequence,
    Notes,
}

/// The words of `arrival_time`, `ArrivalTime` or `Arr. time`.
fn parts(heading: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in heading.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(c);
    }
    words::words(&spaced)
}

/// A heading's role, and its rank among others of that role: a name comes before a code.
fn role(token: &Token) -> Option<(ListColumn, usize)> {
    const TRAINS: [&str; 9] = ["train", "headcode", "trip", "run", "journey", "working", "service", "zug", "symbol"];
    const STATIONS: [&str; 8] = ["station", "bahnhof", "location", "place", "stop", "stn", "tiploc", "crs"];
    const NAMING: [&str; 11] = ["name", "short", "number", "no", "nr", "num", "code", "id", "uid", "ref", "identity"];
    const TIMING: &str = "time times at scheduled sched planned booked public working wtt local hh mm hhmm ss zeit";
    let words = parts(&token.text.replace('#', " no "));
    let all = |list: &str| words.iter().all(|word| is_among(word, list));
    let has = |list: &str| words.iter().any(|word| is_among(word, list));
    let naming = words.iter().filter_map(|word| NAMING.iter().position(|it| it == word)).min().unwrap_or(0);
    let nouns: Vec<&str> = words.iter().map(String::as_str).filter(|word| !NAMING.contains(word)).collect();
    let timing: Vec<&str> = words.iter().map(String::as_str).filter(|word| !is_among(word, TIMING)).collect();
    let says = |word: &str, wanted: CallSide| word.len() > 1 && side(word) == Some(wanted);
    let role = match (&nouns[..], &timing[..]) {
        (_, [word]) if says(word, CallSide::Arrive) || is_among(word, "arriving in") => ListColumn::Arrive,
        (_, [word]) if says(word, CallSide::Leave) || is_among(word, "departing leaving dept out") => {
            ListColumn::Depart
        }
        (_, [word]) if is_among(word, "pass passes passing") => ListColumn::Pass,
        (_, []) if has("time zeit") => ListColumn::Time,
        _ if has("seq sequence order") && words.len() <= 3 => ListColumn::Sequence,
        _ if has("stop call") && has("no number num nr index") => ListColumn::Sequence,
        _ if all("event activity action arr dep ar lv a d type")
            && (words.len() > 1 || !has("type"))
            && !words.is_empty() =>
        {
            ListColumn::Event
        }
        ([noun], _) if STATIONS.contains(noun) => {
            return Some((ListColumn::Station, naming * STATIONS.len() + STATIONS.iter().position(|it| it == noun)?));
        }
        ([noun], _) if TRAINS.contains(noun) => {
            return Some((ListColumn::Train, TRAINS.iter().position(|it| it == noun)? * NAMING.len() + naming));
        }
        ([noun], _) if words::label(noun) == Some(RowLabel::Platform) => ListColumn::Platform,
        _ if words.iter().any(|word| words::is_distance_word(word) || words::is_km_word(word)) => ListColumn::Distance,
        _ if has("days") && words.len() <= 3 => ListColumn::Days,
        _ => match token.label()? {
            RowLabel::Station => ListColumn::Station,
            // A column headed `No.` may only count the rows.
            RowLabel::Train => return Some((ListColumn::Train, usize::MAX)),
            RowLabel::Days => ListColumn::Days,
            RowLabel::Class => ListColumn::Class,
            RowLabel::Line => ListColumn::Line,
            RowLabel::Forms => ListColumn::Forms,
            RowLabel::Remark if has("note notes remark remarks comment comments") => ListColumn::Notes,
            _ => return None,
        },
    };
    Some((role, 0))
}

/// The best cell for each role, if the row is the heading of such a list.
pub(super) fn roles(row: &TokenRow) -> Option<Vec<(ListColumn, &Token)>> {
    if row.cells.len() < 3 || row.cells.iter().any(Token::is_numeric) {
        return None;
    }
    let mut found: Vec<_> = row.cells.iter().filter_map(|token| Some((role(token)?, token))).collect();
    found.sort_by_key(|&(ranked, _)| ranked);
    // `Station,Train,Arr,Dep,Arr,Dep` has trains across.
    let repeats = found.array_windows().any(|[a, b]| a.0.0 == b.0.0 && a.1.text == b.1.text);
    found.dedup_by_key(|((role, _), _)| *role);
    let has = |wanted: &[ListColumn]| found.iter().any(|((role, _), _)| wanted.contains(role));
    (has(&[ListColumn::Train])
        && has(&[ListColumn::Station])
        && has(&[ListColumn::Arrive, ListColumn::Depart, ListColumn::Time])
        && !repeats)
        .then(|| found.iter().map(|&((role, _), token)| (role, token)).collect())
}
