//! Titles, footnotes and comments, cut into clauses that each say one thing.

use super::day_phrases::{is_fragment, mentions_days};
use super::sentences;
use super::token::{TokenKind, TokenRow};
use super::words::{self, is_among};
use crate::common::text::{has_digit, key};
use crate::common::time::spelling::is_reference;
use crate::common::time::{is_connective, is_spelt_day};
use crate::read::input::Cell;

/// A table's page, and its number among the tables of the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TableAt {
    pub page: usize,
    pub table: usize,
}

/// Where a note stands to the table at its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    /// It is the name of the page.
    SheetName,
    Above,
    /// Beside it or under it.
    Below,
    /// In this column of its heading.
    OverTrain(usize),
}

/// One line or sentence that is no part of a table.
#[derive(Clone)]
pub(super) struct Note {
    pub cell: Cell,
    pub at: TableAt,
    pub standing: Standing,
}

/// The part of a note that explains one mark, or that explains none.
pub(super) struct NotePart {
    pub mark: Option<String>,
    pub text: String,
}

/// A note for each row, but that a sentence may run on over several.
pub(super) fn lines(rows: &[TokenRow]) -> Vec<Cell> {
    const LONGEST: usize = 2000;
    let mut lines: Vec<Cell> = Vec::new();
    for row in rows {
        let text = row.cells.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" | ");
        let bare = if row.has(TokenKind::Comment) { text.trim_start_matches(['#', ' ']) } else { &text };
        match lines.last_mut().filter(|above| !row.after_gap && above.text.len() < LONGEST) {
            Some(above) if runs_on(&above.text, bare) => above.text = format!("{} {bare}", above.text),
            _ => lines.push(row.cells[0].saying(text)),
        }
    }
    lines
}

fn runs_on(above: &str, line: &str) -> bool {
    let (last, words) = (above.rsplit(' ').next().unwrap_or_default(), line.split(' ').collect::<Vec<_>>());
    let is_open = last.ends_with([',', '&']) || is_among(&key(last), "and or except ex not run runs on nos");
    let ends_sentence = last.ends_with(['.', ';']) && !is_spelt_day(&key(last));
    let goes_on =
        line.starts_with(char::is_lowercase) && !line.split(' ').next().is_some_and(|word| word.contains('='));
    let lists_days = is_fragment(line)
        && !ends_sentence
        && (last.ends_with('.') || !mentions_days(above) && sentences::has_verb(above));
    mark_at(&words, 0).is_none() && (is_open || (goes_on && !ends_sentence) || lists_days)
}

/// The mark that a word begins with, if a footnote begins there, and the rest of the word.
fn mark_at<'a>(words: &[&'a str], index: usize) -> Option<(&'a str, &'a str)> {
    const SIGNS: [char; 5] = ['=', '—', '–', '-', ':'];
    let (word, next) = (words[index], words.get(index + 1).copied().unwrap_or_default());
    let before = index.checked_sub(1).map(|before| words[before]);
    let begins = before.is_none_or(|before| before.ends_with(['.', ';', ':', '|']) || key(before) == "note");
    let first = word.chars().next()?;
    if is_reference(first) {
        let (mark, rest) = word.split_at(word.find(|c| c != first).unwrap_or(word.len()));
        let is_other = "#+°×".contains(first) && (!begins || rest.starts_with(|c: char| c.is_ascii_digit()));
        return (!is_other).then_some((mark, rest));
    }
    let (head, rest) = word.split_once(SIGNS).unwrap_or((word, ""));
    let mark = head.trim_matches(['(', ')', '[', ']', '{', '}', '"', '“', '”', '\'']);
    let mark = if before.is_none() { mark.trim_end_matches(['.', ',']) } else { mark };
    let is_signed = head != word || next.starts_with(SIGNS);
    let is_letter = mark.chars().count() == 1 && mark.starts_with(char::is_alphabetic);
    let is_code = (2..=4).contains(&mark.len()) && mark.ends_with(['O', 'X']) && words::names_days(mark);
    let is_figure = mark.len() <= 4 && head.starts_with(['(', '[', '{']) && has_digit(mark);
    // `M-F` is a range, and `M W F` a list.
    let goes_on = if rest.is_empty() {
        is_signed || next == "|" || key(next).len() > 1 || is_among(next, "a A")
    } else {
        rest.len() > 3
    };
    let follows_comma = before.is_some_and(|before| before.ends_with(',')) && (is_signed || is_among(mark, "s f x"));
    ((is_letter || is_code || is_figure) && goes_on && (begins || follows_comma)).then_some((mark, rest))
}

/// Cuts `* Daily. † Daily except Sunday; f flag stop` at each mark.
pub(super) fn entries(text: &str) -> Vec<NotePart> {
    let words: Vec<&str> = text.split(' ').filter(|word| !word.is_empty()).collect();
    let mut entries = vec![NotePart { mark: None, text: String::new() }];
    for (index, word) in words.iter().enumerate() {
        let is_unbegun = entries.last().is_some_and(|last| last.mark.is_some() && key(&last.text).is_empty());
        match (mark_at(&words, index).filter(|_| !is_unbegun), entries.last_mut()) {
            (Some((mark, rest)), _) => entries.push(NotePart { mark: Some(mark.into()), text: rest.into() }),
            (None, Some(entry)) => entry.text.extend([" ", word]),
            (None, None) => {}
        }
    }
    for entry in &mut entries {
        let text = entry.text.trim_start_matches(|c: char| !c.is_alphanumeric() && c != '#');
        entry.text = text.trim_end_matches([' ', ';', ',', '|']).into();
    }
    entries.retain(|entry| key(&entry.text).len() > 1);
    entries
}

/// Cuts at the end of each sentence, and where another train is named after the days of one.
pub(super) fn clauses(text: &str) -> Vec<String> {
    let words: Vec<&str> = text.split(' ').collect();
    let (mut clauses, mut start) = (Vec::new(), 0);
    let (mut has_number, mut has_days_after) = (false, false);
    for (index, word) in words.iter().enumerate() {
        let (bare, next) = (key(word), words.get(index + 1).copied().unwrap_or_default());
        has_days_after |= has_number && (mentions_days(word) || words::names_days(word));
        has_number |= has_digit(word);
        let is_short = bare.len() == 1 && !has_digit(&bare) || is_among(&bare, "no nos st jct ex exc excl hol hols");
        let is_listed =
            is_spelt_day(&bare) && (is_spelt_day(&key(next)) || is_connective(&key(next)) && key(next) != "no");
        let ends_sentence = word.ends_with('.') && !is_short && !is_listed && next.starts_with(char::is_uppercase);
        let names_train = is_among(&key(next), "no nos train") && words.get(index + 2).is_some_and(|it| has_digit(it))
            || has_digit(next) && (word.ends_with([',', '|']) || bare == "and");
        if word.ends_with(';') || ends_sentence || (has_days_after && names_train) || index + 1 == words.len() {
            clauses.push(words[start..=index].join(" "));
            (start, has_number, has_days_after) = (index + 1, false, false);
        }
    }
    clauses
}
