//! A dataset's `listing/` folder: an imported railway as plain lists, a row for each thing.

mod parts;
mod read;
mod reader;
mod tables;
mod write;

use std::borrow::Cow;

pub(crate) use tables::assumed_mileposts;
pub(crate) use tables::{UNPLACED, ingest};
pub(crate) use write::{csv, write};

use super::notes::Notes;
use super::rows::{CsvColumn, CsvRows};
use crate::common::problem::Problem;
use crate::common::text::{Text, tidy};
use crate::common::time::DaySet;

fn path(list: &str) -> String {
    format!("listing/{list}.csv")
}

/// What a spreadsheet would run as a formula, and the mark that prevents it.
const GUARDED: [char; 5] = ['=', '+', '-', '@', '\''];

pub(crate) fn guarded(text: &str) -> Cow<'_, str> {
    if text.starts_with(GUARDED) { format!("'{text}").into() } else { text.into() }
}

/// A cell's words, without the mark that [`guarded`] adds.
fn words(rows: &CsvRows, column: CsvColumn) -> Option<String> {
    let cell = rows.get(column);
    Some(tidy(cell.strip_prefix('\'').filter(|rest| rest.starts_with(GUARDED)).unwrap_or(cell)))
        .filter(|text| !text.is_empty())
}

fn name(rows: &CsvRows, column: CsvColumn) -> Result<String, Problem> {
    rows.needed(column, "a name", |_| words(rows, column))
}

fn rows<'a>(text: &'a Text, notes: &mut Notes) -> Result<CsvRows<'a>, Problem> {
    CsvRows::open(text.place(0..0).locate().file, text.body().as_bytes(), notes)
}

/// The `days` of a train whose calendar has no date left.
const NO_DAYS: &str = "none";

fn days_text(days: DaySet) -> String {
    if days.iter().next().is_some() { days.to_string() } else { NO_DAYS.into() }
}
