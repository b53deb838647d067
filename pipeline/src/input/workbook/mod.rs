//! Spreadsheets as pages of cells. Only filled cells are kept, so a sheet costs
//! what it holds and not what it spans.

mod ods;
mod unpack;
mod xlsx;

use std::collections::BTreeMap;

use super::Text;
use super::grid::{Cell, GridRow, MOST_CELLS, Page, tidy, too_many_cells};
use crate::problem::Problem;
use crate::time::{DAY_S, HOUR_S, MINUTE_S, clock};

/// Many cells can share one long string, so their text is limited in all.
const MOST_TEXT: usize = 128 << 20;

/// The sheets of the file, if it is a spreadsheet and not text.
pub(super) fn read(file: &str, bytes: &[u8]) -> Option<Result<Vec<Page>, Problem>> {
    let pages = match bytes {
        [b'P', b'K', 3, 4, ..] => unpack::open(bytes).and_then(|mut archive| {
            let mut book = Book { file, pages: Vec::new(), cells: 0, text: 0, sheet: BTreeMap::new() };
            match archive.index_for_name(ods::CONTENT) {
                Some(part) => ods::read(&mut archive, part, &mut book)?,
                None => xlsx::read(&mut archive, bytes, &mut book)?,
            }
            Ok(book.pages)
        }),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Err(Problem::error("this is an .xls workbook, or one with a password")
            .help("save it as .xlsx, .ods or CSV, with no password")),
        _ => return None,
    };
    Some(pages.map_err(|problem| Problem { cause: format!("{file}: {}", problem.cause), ..problem }))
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

    /// A time value. It is given AM or PM only if the sheet shows one, since
    /// `1:05` typed under `11:45 AM` is stored as five past one in the morning.
    fn time(seconds: f64, shows_am_pm: bool) -> Self {
        let seconds = seconds.round() as i64;
        let (hour, minute, second) = (seconds / HOUR_S, seconds % HOUR_S / MINUTE_S, seconds % MINUTE_S);
        Self::text(&match second {
            _ if shows_am_pm && (0..3 * DAY_S).contains(&seconds) => clock::format(seconds),
            0 => format!("{hour:02}:{minute:02}"),
            _ => format!("{hour:02}:{minute:02}:{second:02}"),
        })
    }
}

/// The pages so far, and the cells of the next by row and column.
struct Book<'a> {
    file: &'a str,
    pages: Vec<Page>,
    cells: usize,
    text: usize,
    sheet: BTreeMap<(usize, usize), Value>,
}

impl Book<'_> {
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

    /// Ends a sheet. Its rows are set as lines of text, for messages to quote.
    fn end_sheet(&mut self, name: &str, is_hidden: bool) {
        let sheet = std::mem::take(&mut self.sheet);
        let (mut body, mut starts) = (String::new(), Vec::<(usize, usize, usize)>::new());
        for (&(row, column), value) in &sheet {
            body += starts.last().map_or("", |last| if last.1 == row { " | " } else { "\n" });
            starts.push((body.len(), row, column));
            body += &value.text;
        }
        let text = Text::of_sheet(self.file, name, body, starts.clone());
        let mut rows: Vec<GridRow> = Vec::new();
        for (value, (start, number, column)) in sheet.into_values().zip(starts) {
            let (place, (width, height)) = (text.place(start..start + value.text.len()), value.size);
            let cell = Cell { text: value.text, place, column, width, height, is_number: value.is_number };
            match rows.last_mut().filter(|row| row.number == number) {
                Some(row) => row.cells.push(cell),
                None => rows.push(GridRow { number, cells: vec![cell] }),
            }
        }
        self.pages.push(Page { name: name.into(), is_hidden, rows });
    }
}

fn too_much_text() -> Problem {
    Problem::error("its cells are over the limit of 128 MiB of text")
}

fn damaged(error: impl std::fmt::Display) -> Problem {
    Problem::error(format!("this is not a sound .xlsx or .ods workbook ({error})"))
        .help("open it in a spreadsheet program and save it again; for a GTFS feed, use `trainsheet import`")
}
