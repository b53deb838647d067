//! Rows of located cells, whatever kind of file they come from.

use crate::common::problem::Problem;
use crate::common::text::{TextSpan, key, narrow};

/// Cells take far more memory than the bytes that describe them, so they have a
/// limit of their own.
pub(crate) const MOST_CELLS: usize = 4_000_000;

pub(crate) fn too_many_cells() -> Problem {
    Problem::error("the file is over the limit of 4,000,000 filled cells").help("split it into several files")
}

/// A cell that holds something, with stray spaces taken out.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub text: String,
    pub place: TextSpan,
    /// Greater for cells further right; neighbours need not be numbered in turn.
    pub column: usize,
    /// How many columns and rows a merged cell covers.
    pub width: usize,
    pub height: usize,
    /// Whether a spreadsheet holds it as a number, which keeps no trailing zero.
    pub is_number: bool,
}

/// The filled cells of one row, from left to right.
#[derive(Clone, Debug)]
pub(crate) struct GridRow {
    /// Empty rows are not kept, but are counted here.
    pub number: usize,
    pub cells: Vec<Cell>,
}

/// One sheet of a workbook.
#[derive(Debug)]
pub(crate) struct GridPage {
    pub name: String,
    pub is_hidden: bool,
    pub rows: Vec<GridRow>,
}

impl Cell {
    /// The cell, unless it holds only spaces.
    pub fn new(raw: &str, place: TextSpan, column: usize) -> Option<Self> {
        let text = tidy(raw);
        (!text.is_empty()).then_some(Self { text, place, column, width: 1, height: 1, is_number: false })
    }

    /// A cell in the same place that says something else.
    pub fn saying(&self, text: impl Into<String>) -> Self {
        Self { text: text.into(), place: self.place.clone(), ..*self }
    }

    pub fn key(&self) -> String {
        key(&self.text)
    }

    /// The text, cut short enough to quote in a message.
    pub fn shown(&self) -> String {
        match self.text.char_indices().nth(60) {
            Some((end, _)) => format!("{}…", &self.text[..end]),
            None => self.text.clone(),
        }
    }
}

impl GridRow {
    pub fn at(&self, column: usize) -> Option<&Cell> {
        self.cells.binary_search_by_key(&column, |cell| cell.column).ok().map(|index| &self.cells[index])
    }
}

/// The words of a cell, without invisible marks or the `'0744` and `="0744"`
/// by which a spreadsheet is told to keep a value as text.
pub(super) fn tidy(raw: &str) -> String {
    let raw = raw.replace(['\u{ad}', '\u{200b}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{feff}'], "");
    let raw = if raw.contains(|c| ('０'..='９').contains(&c)) { raw.chars().map(narrow).collect() } else { raw };
    let raw = raw.trim();
    let guarded = raw.strip_prefix('\'').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    let raw = guarded.or_else(|| raw.strip_prefix("=\"")?.strip_suffix('"')).unwrap_or(raw);
    raw.split_whitespace().collect::<Vec<_>>().join(" ")
}
