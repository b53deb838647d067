//! A station's name, out of a cell that may hold leaders, Ar or Lv, and marks.

use super::token::{TokenKind, TokenRow, is_ditto};
use super::words;
use crate::common::time::spelling::{self, CallSide, is_reference};
use crate::read::documents::sheet::station_key;

#[derive(Default)]
pub(super) struct Name {
    /// Empty if the cell only repeats the station above.
    pub text: String,
    pub side: Option<CallSide>,
    /// It begins with a ditto mark, which stands for the first word above.
    pub has_ditto: bool,
    /// It is set in with dots, as a branch is under its junction.
    pub is_indented: bool,
    pub marks: Vec<String>,
}

impl Name {
    pub fn key(&self) -> String {
        station_key(&self.text)
    }
}

pub(super) fn clean(cell: &str) -> Name {
    let is_leader = |word: &str| word.chars().all(|c| ".…·_".contains(c));
    let text = cell.replace('…', " .. ").replace("..", " .. ").replace(|c| is_reference(c) && !"#+°".contains(c), " ");
    let mut words: Vec<&str> = text.split_whitespace().map(|word| word.trim_start_matches('.')).collect();
    // Leaders on both sides only centre the name.
    let is_indented = cell.split(' ').next().is_some_and(is_leader)
        && !cell.ends_with("..")
        && !cell.ends_with(['…'])
        && !cell.ends_with(" .");
    let is_reference = |word: &str| word.starts_with(['{', '[']) && word.ends_with(['}', ']']) && word.len() <= 6;
    words.retain(|word| !is_leader(word) && !is_reference(word));
    // `Bay (f)`
    let is_letter = |word: &&str| ["(f)", "(F)", "(x)", "(r)"].contains(word);
    let marks = cell.matches(|c| spelling::is_reference(c) && !"#+°".contains(c));
    let marks =
        marks.chain(words.iter().copied().filter(is_letter).map(|word| &word[1..2])).map(str::to_owned).collect();
    words.retain(|word| !is_letter(word));
    let has_ditto = words.first().is_some_and(|word| is_ditto(word));
    words.retain(|word| !is_ditto(word) || word.chars().all(char::is_alphabetic) && cell.len() > word.len() + 1);
    // `Avenue A`, `De Kalb` and `Ab Kettleby` are names.
    let mark = |word: &str, is_last: bool| {
        let key = crate::common::text::key(word);
        let is_plain = word.starts_with(|c: char| !c.is_uppercase()) || (is_last && word.ends_with('.'));
        let is_word = key.len() == 1 || words::is_among(&key, "an ab de due");
        spelling::side(word).filter(|_| !is_word || (is_plain && key != "de"))
    };
    let last = words.last().and_then(|word| mark(word, true)).inspect(|_| words.truncate(words.len() - 1));
    let first = words.first().and_then(|word| mark(word, false)).inspect(|_| drop(words.drain(..1)));
    let text = words.join(" ").trim_end_matches(',').to_owned();
    Name { is_indented: is_indented && !text.is_empty(), text, side: first.or(last), has_ditto, marks }
}

/// In column-aligned text, joins each name that runs on to the next line.
pub(super) fn unwrap_names(body: &mut Vec<TokenRow>, station: usize) {
    body.dedup_by(|row, above| {
        let is_name_alone = row.cells.len() == 1 && row.cells[0].column == station && !row.after_gap;
        let name = above.cells.iter_mut().find(|token| token.column == station);
        let Some(name) = name.filter(|name| is_name_alone && runs_on(&name.text, &row.cells[0].text)) else {
            return false;
        };
        name.cell.text = format!("{} {}", name.text, row.cells[0].text);
        name.kind = TokenKind::Word;
        true
    });
}

pub(super) fn runs_on(above: &str, line: &str) -> bool {
    let ending = words::words(line).into_iter().next().unwrap_or_default();
    let is_ending = station_key(&ending) == "junction" || words::is_among(&ending, "road street halt siding crossing");
    let is_unfinished = above.starts_with(['.', '…']) || above.ends_with(['-', '&']) || above.ends_with(" and");
    let begins_no_name = line.starts_with(|c: char| c.is_lowercase() || "(_&".contains(c));
    (is_ending || is_unfinished || begins_no_name) && !words::is_prose(line) && line.len() <= 30
}
