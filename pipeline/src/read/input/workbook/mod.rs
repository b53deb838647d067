//! Spreadsheets as pages of cells. Only filled cells are kept, so a sheet costs
//! what it holds and not what it spans. A cell says what the sheet shows.

mod format_code;
mod number_format;
mod ods;
mod times;
mod unpack;
mod xls;
mod xlsx;

use std::collections::BTreeMap;
use std::sync::Arc;

use calamine::Dimensions;
use chrono::NaiveDate;

use super::compound::CompoundFile;
use super::grid::{Cell, GridPage, GridRow, MOST_CELLS, tidy, too_many_cells};
use crate::common::problem::Problem;
use crate::common::text::{SheetMap, Text};

/// Many cells can share one long string, so their text is limited in all.
const MOST_TEXT: usize = 128 << 20;

/// The sheets of the file, if it is a spreadsheet and not text.
pub(super) fn read(file: &str, bytes: &[u8]) -> Option<Result<Vec<GridPage>, Problem>> {
    let mut book = Book::default();
    let read = match bytes {
        [b'P', b'K', 3, 4, ..] => {
            unpack::open(bytes).and_then(|mut archive| match archive.index_for_name(ods::CONTENT) {
                Some(part) => ods::read(&mut archive, part, &mut book),
                None => xlsx::read(&mut archive, bytes, &mut book),
            })
        }
        _ if CompoundFile::is_one(bytes) => xls::read(bytes, &mut book),
        _ => return None,
    };
    let named = |problem: Problem| Problem { cause: format!("{file}: {}", problem.cause), ..problem };
    Some(read.map(|()| book.into_pages(file)).map_err(named))
}

/// What a cell holds.
#[derive(Clone)]
struct Value {
    text: String,
    is_number: bool,
    /// The columns and rows that it covers.
    size: (usize, usize),
}

impl Value {
    fn text(text: &str) -> Self {
        Self { text: tidy(text), is_number: false, size: (1, 1) }
    }

    fn number(number: f64) -> Self {
        Self { is_number: true, ..Self::text(&crate::tables::rounded(number, 9).to_string()) }
    }

    /// The month is in words, since `1949-06-02` could be taken for two times.
    fn date(date: NaiveDate) -> Self {
        Self::text(&date.format("%-d %B %Y").to_string())
    }
}

/// The filled cells of a sheet, by row and column.
type Values = BTreeMap<(usize, usize), Value>;

/// The sheets so far, each with its name and whether it is hidden, and the cells of the next.
#[derive(Default)]
struct Book {
    ended: Vec<(String, bool, Values)>,
    cells: usize,
    text: usize,
    sheet: Values,
}

impl Book {
    /// Counts a value against the limits, before it is put in `times` cells.
    fn admit(&mut self, value: &Value, times: usize) -> Result<(), Problem> {
        self.cells = self.cells.saturating_add(times);
        self.text = self.text.saturating_add(value.text.len().saturating_mul(times));
        match () {
            () if self.cells > MOST_CELLS => Err(too_many_cells()),
            () if self.text > MOST_TEXT => Err(too_much_text()),
            () => Ok(()),
        }
    }

    fn put(&mut self, at: (usize, usize), value: Value) -> Result<(), Problem> {
        if !value.text.is_empty() {
            self.admit(&value, 1)?;
            self.sheet.insert(at, value);
        }
        Ok(())
    }

    fn merge(&mut self, ranges: &[Dimensions]) {
        for &Dimensions { start: (top, left), end: (bottom, right) } in ranges {
            if let Some(value) = self.sheet.get_mut(&(top as usize, left as usize)) {
                value.size = (right.saturating_sub(left) as usize + 1, bottom.saturating_sub(top) as usize + 1);
            }
        }
    }

    fn end_sheet(&mut self, name: &str, is_hidden: bool) {
        self.ended.push((name.into(), is_hidden, std::mem::take(&mut self.sheet)));
    }

    fn into_pages(self, file: &str) -> Vec<GridPage> {
        let shown = self.ended.iter().filter(|(_, is_hidden, values)| !is_hidden && !values.is_empty());
        let sheets: Arc<[String]> = shown.map(|(name, ..)| name.clone()).collect();
        let page = |(name, is_hidden, values): (String, bool, Values)| {
            let map = SheetMap { name: name.clone(), sheets: sheets.clone(), cells: Vec::new() };
            GridPage { name, is_hidden, rows: rows(file, map, values) }
        };
        self.ended.into_iter().map(page).collect()
    }
}

/// The rows of a sheet. They are also set as lines of text, for messages to quote.
fn rows(file: &str, mut map: SheetMap, values: Values) -> Vec<GridRow> {
    let mut body = String::new();
    for (&(row, column), value) in &values {
        body += map.cells.last().map_or("", |last| if last.1 == row { " | " } else { "\n" });
        map.cells.push((body.len(), row, column));
        body += &value.text;
    }
    let (starts, mut rows) = (map.cells.clone(), Vec::<GridRow>::new());
    let text = Text::of_sheet(file, map, body);
    for (value, (start, number, column)) in values.into_values().zip(starts) {
        let (place, (width, height)) = (text.place(start..start + value.text.len()), value.size);
        let cell = Cell { text: value.text, place, column, width, height, is_number: value.is_number };
        match rows.last_mut().filter(|row| row.number == number) {
            Some(row) => row.cells.push(cell),
            None => rows.push(GridRow { number, cells: vec![cell] }),
        }
    }
    rows
}

fn too_much_text() -> Problem {
    Problem::error("its cells are over the limit of 128 MiB of text")
}

fn damaged(error: impl std::fmt::Display) -> Problem {
    Problem::error(format!("this is not a sound .xlsx, .xls or .ods workbook ({error})"))
        .help("open it in a spreadsheet program and save it again; for a GTFS feed, use `trainsheet import`")
}
