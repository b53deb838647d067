//! Days in a table's heading: stacked in a narrow column, or spread over several trains.

use std::collections::BTreeSet;

use super::columns::Columns;
use super::day_phrases::{embedded, is_fragment, mentions_days, phrase};
use super::heads::{Head, Heads};
use super::token::{Token, TokenKind, TokenRow};
use super::words::{self, RowLabel, is_among};
use crate::common::time::spelling::Half;
use crate::read::documents::sheet::Banner;

/// `Week Days` or `Sundays` heads a part of a table, and `Sundays only` one train.
fn is_broad(days: &str) -> bool {
    let words = words::words(days);
    let has = |list| words.iter().any(|word| is_among(word, list));
    (has("weekdays week weekends werktags sonntags")
        || has("mondays") && has("to")
        || has("sundays saturdays") && words.len() <= 3 && !has("mondays tuesdays wednesdays thursdays fridays"))
        && (!has("only except excepted not ex") || has("weekdays week") && !has("except excepted not ex"))
}

/// Makes one cell of `Daily`, `Except` and `Sunday` in three rows of a train's column.
pub(super) fn join_stacked(rows: &mut Vec<TokenRow>, trains: &[usize]) {
    for &column in trains {
        let fragment = |row: &TokenRow| {
            let is_piece = |token: &&Token| token.width == 1 && is_fragment(&token.text);
            row.at(column)
                .filter(|_| row.label() != Some(RowLabel::Class))
                .filter(is_piece)
                .map(|token| token.text.clone())
        };
        let mut top = 0;
        while top < rows.len() {
            let unbroken = rows[top..].iter().enumerate().take_while(|(nth, row)| *nth == 0 || !row.after_gap);
            let pieces: Vec<String> = unbroken.map_while(|(_, row)| fragment(row)).collect();
            let stands_alone = |upper: &str, lower: &str| {
                let is_narrowed = words::words(upper) == ["daily"]
                    && phrase(lower).is_some_and(|it| it.sense != super::day_phrases::Sense::Except);
                is_narrowed || (is_broad(upper) && !upper.to_lowercase().starts_with('s') && phrase(lower).is_some())
            };
            let whole = (2..=pieces.len()).rev().find(|&count| {
                phrase(&pieces[..count].join(" ")).is_some() && !stands_alone(&pieces[0], &pieces[1..count].join(" "))
            });
            if let Some(count) = whole {
                rows[top + 1..top + count].iter_mut().for_each(|row| row.cells.retain(|token| token.column != column));
                let first = rows[top].cells.iter_mut().find(|token| token.column == column);
                first
                    .into_iter()
                    .for_each(|token| (token.cell.text, token.kind) = (pieces[..count].join(" "), TokenKind::Word));
            }
            top += whole.unwrap_or(1);
        }
    }
    rows.retain(|row| !row.cells.is_empty());
}

/// The days in a cell that says nothing else but a direction: `DOWN TRAINS. Week Days`.
fn days_in(token: &Token) -> Option<String> {
    if words::names_days(&token.text) {
        return Some(token.text.clone());
    }
    let found = embedded(&token.text).filter(|_| mentions_days(&token.text))?;
    let is_idle = |word: &String| words::is_direction(word) || word == "read";
    (words::words(&found.rest).iter().all(is_idle) && found.phrase.class.is_none() && found.phrase.side.is_none())
        .then_some(found.phrase.days)
}

/// Applies the cells of a row that give days to several trains, and returns their columns.
pub(super) fn spread(row: &TokenRow, columns: &Columns, heads: &mut Heads) -> BTreeSet<usize> {
    let found = row.cells.iter().filter(|token| token.kind == TokenKind::Word);
    let found: Vec<(&Token, String)> = found.filter_map(|token| Some((token, days_in(token)?))).collect();
    let nth_train = |token: &Token| columns.trains.binary_search(&token.column).ok();
    let is_title = |token: &Token| {
        let covers_stations = (token.column..token.column + token.width).contains(&columns.station);
        found.len() == 1 && (covers_stations || columns.trains.first().is_none_or(|&first| token.column < first))
    };
    let is_sparse = found.len() < columns.trains.len()
        && found.array_windows().all(|[a, b]| {
            nth_train(a.0).zip(nth_train(b.0)).is_none_or(|(a, b)| a + 1 < b) || is_broad(&a.1) && is_broad(&b.1)
        });
    // A row that gives trains their own days, halves or numbers spreads nothing.
    let is_own =
        |token: &Token| nth_train(token).is_some() && matches!(token.kind, TokenKind::Half(_) | TokenKind::Figure);
    let spreads = is_sparse
        && !row.cells.iter().any(is_own)
        && found.iter().all(|(token, days)| is_broad(days) || nth_train(token).is_none());
    let mut used = BTreeSet::new();
    for (token, days) in found.iter().filter(|(token, _)| !is_title(token)) {
        if nth_train(token).is_none() || token.width > 2 || (days.len() > 3 && spreads) {
            let end = if token.width > 1 { token.column + token.width } else { usize::MAX };
            let covers_all = found.len() == 1
                && nth_train(token) == Some(0)
                && is_broad(days)
                && !days.to_lowercase().starts_with('s');
            let banner = Banner { cell: token.saying(days), is_guess: token.width == 1 && !covers_all };
            heads.range_mut(token.column..end).for_each(|(_, head)| head.said.banner = Some(banner.clone()));
            used.insert(token.column);
        }
    }
    used
}

/// A heading may be centred over its trains. So `Week Days` reaches back to the first train, and a
/// later heading to where the morning begins again.
pub(super) fn widen(heads: &mut Heads) {
    let mut heads: Vec<&mut Head> = heads.values_mut().collect();
    let column = |head: &Head| head.said.banner.as_ref().map(|banner| banner.cell.column);
    let mut last_start = None;
    for start in 0..heads.len() {
        let is_new = start == 0 || column(heads[start - 1]) != column(heads[start]);
        let Some(banner) = heads[start].said.banner.clone().filter(|_| is_new) else { continue };
        let is_dawn = |&at: &usize| (heads[at - 1].half, heads[at].half) == (Some(Half::Pm), Some(Half::Am));
        let from = match last_start.replace(start) {
            None if banner.cell.key().starts_with("week") => 0,
            last => (last.unwrap_or(0) + 1..=start).rev().find(is_dawn).unwrap_or(start),
        };
        for head in heads[from..start].iter_mut().filter(|_| banner.is_guess) {
            head.said.banner = Some(banner.clone());
        }
    }
}
