//! The row of a heading that names the trains.

use std::collections::{BTreeMap, BTreeSet};

use super::caption::caption;
use super::columns::Columns;
use super::day_phrases::mentions_days;
use super::heads::{Heads, over_trains};
use super::token::{TokenKind, TokenRow};
use super::words::{self, RowLabel};
use crate::common::text::has_digit;
use crate::read::documents::DocumentReader;

fn may_be_name(text: &str) -> bool {
    !text.is_empty()
        && !words::is_carriage_classes(text)
        && words::reads_up(text).is_none()
        && text.to_lowercase() != "time"
}

/// The row that names the trains, if any does.
pub(super) fn name_row(rows: &[TokenRow], trains: &[usize]) -> Option<usize> {
    let score = |(index, row): (usize, &TokenRow)| {
        let label = row.label();
        let names = over_trains(row, trains)
            .into_iter()
            .filter(|(_, token)| token.width <= 2 || label == Some(RowLabel::Train));
        let names: Vec<String> =
            names.map(|(_, token)| caption(&token.text, true).rest).filter(|name| may_be_name(name)).collect();
        let numbered = names.iter().filter(|name| has_digit(name)).count();
        let is_likely = names.len() * 2 >= trains.len()
            && names.iter().collect::<BTreeSet<_>>().len() * 2 > names.len()
            && names.iter().all(|name| name.split(' ').count() <= 3 && words::label(name).is_none())
            && (row.cells.len() > 1 || numbered > 0);
        let is_names = label.map_or(is_likely, RowLabel::heads_table) && !names.is_empty();
        is_names.then_some((label == Some(RowLabel::Train), numbered, label.is_some(), index))
    };
    rows.iter().enumerate().filter_map(score).max().map(|best| best.3)
}

impl DocumentReader<'_> {
    pub(super) fn names(
        &mut self,
        row: &TokenRow,
        columns: &Columns,
        with_particulars: bool,
        verbatim: bool,
        heads: &mut Heads,
        used: &mut BTreeSet<usize>,
    ) {
        let over = over_trains(row, &columns.trains);
        let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
        over.iter().for_each(|(_, token)| *counts.entry(&token.text).or_default() += 1);
        for (column, token) in over.into_iter().filter(|(_, token)| !used.contains(&token.column)).collect::<Vec<_>>() {
            let head = heads.entry(column).or_default();
            let rest = if verbatim { token.text.clone() } else { head.take(token, with_particulars) };
            match words::class(&rest).filter(|_| counts[token.text.as_str()] > token.width && !verbatim) {
                Some(class) => drop(head.class.get_or_insert(class.into())),
                None if verbatim || may_be_name(&rest) => head.name = Some(token.saying(rest)),
                None if words::is_carriage_classes(&rest) => continue,
                None => {}
            }
            // Days that are left in the name are dealt with as a note's are.
            if verbatim || !with_particulars || !head.name.as_ref().is_some_and(|name| mentions_days(&name.text)) {
                used.insert(token.column);
            }
        }
        let is_taken = |column| {
            column == columns.station
                || [&columns.trains, &columns.sides, &columns.others].iter().any(|list| list.contains(&column))
        };
        for token in row
            .cells
            .iter()
            .filter(|token| !used.contains(&token.column) && !is_taken(token.column))
            .collect::<Vec<_>>()
        {
            let is_distances = columns.mileage.as_ref().is_some_and(|mileage| mileage.covers(token.column));
            if !is_distances && token.label().is_none() && matches!(token.kind, TokenKind::Word | TokenKind::Figure) {
                self.no_times(token);
                used.insert(token.column);
            }
        }
    }
}
