//! A station's name, out of a cell that may hold leaders, Ar or Lv, and marks.

use super::words;
use super::words::is_ditto;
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
