//! Lines that are words and not cells: `#` comments, and sentences that their own commas have cut up.

use super::day_phrases::mentions_days;
use super::sentences;
use super::token::{Token, TokenKind, kind};
use super::words::{self, RowLabel};
use crate::common::time::spelling::is_reference;
use crate::read::input::Cell;

/// Tells a comment from a row that begins with train `#5`, or with `#` as a footnote's mark.
#[derive(Clone, Copy)]
pub(super) struct Comments {
    /// Then `#12.0,Bay,9:30` is a row that is commented out, and not a marked time.
    begins_with_distances: bool,
    /// If not, `#Station,Miles,1` is the heading.
    has_heading: bool,
}

fn pieces(line: &str) -> impl Iterator<Item = &str> {
    line.split([',', ';', '\t', '|', ' ', '"']).filter(|piece| !piece.is_empty())
}

fn heads_column(piece: &str) -> bool {
    matches!(words::label(piece), Some(RowLabel::Station | RowLabel::Distance))
}

impl Comments {
    pub fn of(lines: impl Iterator<Item = impl AsRef<str>>) -> Self {
        const LOOKED_AT: usize = 200;
        let heading = lines.take(LOOKED_AT).find_map(|line| {
            let (line, first) = (line.as_ref(), pieces(line.as_ref()).next()?);
            let is_heading = !first.starts_with('#') && pieces(line).any(heads_column) && !words::is_prose(line);
            is_heading.then(|| words::label(first) == Some(RowLabel::Distance))
        });
        Self { begins_with_distances: heading == Some(true), has_heading: heading.is_some() }
    }

    pub fn is_comment(self, line: &str) -> bool {
        // A spreadsheet puts a comment in quotes if it holds a comma.
        let Some(rest) = line.trim_start_matches([' ', '"']).strip_prefix('#') else { return false };
        let spaced = pieces(rest).collect::<Vec<_>>().join(" ");
        let is_sentence = words::is_prose(&spaced) || sentences::has_verb(&spaced);
        is_sentence || self.begins_with_distances || !self.is_row(rest, line.starts_with("  "))
    }

    /// Whether what follows the `#` at the start of a line is cells.
    fn is_row(self, rest: &str, is_indented: bool) -> bool {
        let first_cell = rest.split([',', ';', '\t', '|', '"']).next().and_then(|cell| cell.split("  ").next());
        let first_cell = first_cell.unwrap_or_default();
        let is_heading = pieces(rest).any(heads_column);
        if first_cell.is_empty() {
            // The heading of a column of row numbers, or a row of marks.
            let is_marks = pieces(rest).all(|piece| piece.chars().count() == 1);
            return (is_heading && !self.has_heading)
                || (is_marks && (is_indented || pieces(rest).any(|it| it != "#")));
        }
        if kind(first_cell.trim()) == TokenKind::Time {
            return true;
        }
        if rest.starts_with(|c: char| c.is_ascii_digit()) {
            let is_figure =
                |piece: &str| matches!(kind(piece.trim_start_matches('#')), TokenKind::Figure | TokenKind::Time);
            return is_heading || pieces(rest).skip(1).any(is_figure) || (is_indented && pieces(rest).all(is_figure));
        }
        let is_label = words::label(first_cell).is_some_and(|label| label <= RowLabel::Distance);
        is_label && is_heading && !self.has_heading && pieces(rest).nth(1).is_some()
    }
}

/// Whether a row is one sentence, which was typed without quotes around its commas.
pub(super) fn is_broken_sentence(cells: &[Token]) -> bool {
    let [first, _, ..] = cells else { return false };
    let is_unbroken = cells.array_windows().all(|[one, next]| one.column + 1 == next.column);
    let is_heading = |token: &Token| token.label().is_some_and(|label| label != RowLabel::Remark);
    if first.kind != TokenKind::Word || !is_unbroken || first.column > 0 || cells.iter().any(is_heading) {
        return false;
    }
    let count = first.text.split(' ').count();
    let is_footnote = first.text.starts_with(is_reference) && mentions_days(&first.text);
    // A typist puts a space after the commas of a sentence, and seldom after those of a row.
    let is_spaced = || cells[1..].iter().all(|token| follows_space(token));
    let goes_on_in_words = cells[1].kind == TokenKind::Word && cells.iter().all(|token| token.kind != TokenKind::Time);
    let lists_trains = words::words(&first.text).first().is_some_and(|word| word == "nos");
    (count > 2 && sentences::has_verb(&first.text))
        || (count > 1 && goes_on_in_words && (is_footnote || is_spaced()))
        || ((words::is_prose(&first.text) || lists_trains) && is_spaced())
}

fn follows_space(cell: &Cell) -> bool {
    let at = cell.place.locate();
    cell.place.sheet().is_none() && at.line_text[at.span].starts_with(' ')
}
