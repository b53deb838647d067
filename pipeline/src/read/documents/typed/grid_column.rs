//! The cells of a table, gathered by column.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::TableRows;
use super::token::{Token, TokenKind, TokenRow};
use super::words::RowLabel;
use crate::common::time::spelling::{TimeSeparator, spell};

/// The cells of one column, above the stations and beside them.
#[derive(Default)]
pub(super) struct GridColumn<'a> {
    pub head: Vec<&'a Token>,
    pub body: Vec<&'a Token>,
}

pub(super) fn gather(block: &TableRows) -> BTreeMap<usize, GridColumn<'_>> {
    let mut columns: BTreeMap<usize, GridColumn> = BTreeMap::new();
    let is_stations = |row: &&TokenRow| row.cells.len() > 1 && row.label().is_none();
    for token in block.body.iter().filter(is_stations).flat_map(|row| &row.cells) {
        columns
            .entry(token.column)
            .or_default()
            .body
            .extend(Some(token).filter(|token| token.kind != TokenKind::Filler));
    }
    // A title names no column.
    let is_heading = |row: &&TokenRow| row.cells.len() > 1 || row.label().is_some_and(RowLabel::heads_table);
    for token in block.head.iter().filter(is_heading).flat_map(|row| &row.cells) {
        columns.entry(token.column).or_default().head.push(token);
    }
    columns
}

impl GridColumn<'_> {
    pub fn names(&self) -> BTreeSet<String> {
        let names = self.body.iter().filter(|token| token.is_name());
        names.map(|name| super::station_names::clean(&name.text).key()).collect()
    }

    pub fn is_headed(&self, label: RowLabel) -> bool {
        self.head.iter().any(|token| token.label() == Some(label))
    }

    /// Whether it holds anything that can only be a time.
    pub fn has_clock_times(&self) -> bool {
        let is_clock = |token: &&Token| {
            spell(&token.text)
                .is_some_and(|times| matches!(times[0].form, TimeSeparator::Clock | TimeSeparator::Spaced))
        };
        self.body.iter().filter(|token| token.kind == TokenKind::Time).any(is_clock)
    }
}
