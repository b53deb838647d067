//! Excel 95 to 2003 workbooks. calamine keeps their number formats to itself, fills in every
//! empty cell and panics at some damage, so these are read from their records.

mod biff;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use calamine::Dimensions;
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, MACINTOSH, SHIFT_JIS, WINDOWS_1252};

use super::number_format::NumberFormat;
use super::{Book, Value, damaged};
use crate::common::problem::Problem;
use crate::read::input::MOST_CELLS;
use crate::read::input::compound::CompoundFile;
use biff::BiffRecord;

// The kinds of record, as Microsoft's description [MS-XLS] numbers them.
const FORMULA: usize = 0x06;
const END: usize = 0x0a;
const DATE_SYSTEM: usize = 0x22;
const PASSWORD: usize = 0x2f;
const CODE_PAGE: usize = 0x42;
const SHEET: usize = 0x85;
const SHORT_NUMBERS: usize = 0xbd;
const RICH_LABEL: usize = 0xd6;
const STYLE: usize = 0xe0;
const MERGED_CELLS: usize = 0xe5;
const SHARED_STRINGS: usize = 0xfc;
const SHARED_LABEL: usize = 0xfd;
const NUMBER: usize = 0x203;
const LABEL: usize = 0x204;
const TRUTH_OR_ERROR: usize = 0x205;
const FORMULA_TEXT: usize = 0x207;
const SHORT_NUMBER: usize = 0x27e;
const FORMAT: usize = 0x41e;
const BEGIN: usize = 0x809;
/// The version of Excel 97, from which text is Unicode.
const UNICODE_VERSION: usize = 0x600;

pub(super) fn read(bytes: &[u8], book: &mut Book) -> Result<(), Problem> {
    let stream = CompoundFile::open(bytes).and_then(|file| file.stream("Workbook").or_else(|| file.stream("Book")));
    read_stream(&stream.ok_or_else(|| damaged("no workbook is found in it"))?, book)
}

fn read_stream(stream: &[u8], book: &mut Book) -> Result<(), Problem> {
    let mut globals = Globals::default();
    let mut unread = stream.len()
        - walk(stream, |record| match record.kind {
            PASSWORD => Err(Problem::error("the workbook has a password").help("save it without one")),
            _ => globals.add(record).ok_or_else(cut_short),
        })?;
    for (start, name, is_hidden) in &globals.sheets {
        let (mut merged, mut formula) = (Vec::new(), (0, 0, 0));
        let length = walk(stream.get(*start..).unwrap_or_default(), |record| {
            match record.kind {
                MERGED_CELLS => merged.extend(merged_cells(record).ok_or_else(cut_short)?),
                FORMULA => formula = cell_at(record).ok_or_else(cut_short)?,
                _ => {}
            }
            let cells = globals.cells(record, formula).ok_or_else(cut_short)?;
            cells.into_iter().try_for_each(|(at, value)| book.put(at, value))
        })?;
        unread = unread.checked_sub(length).ok_or_else(|| damaged("its sheets overlap"))?;
        book.merge(&merged);
        book.end_sheet(name, *is_hidden);
    }
    Ok(())
}

fn cut_short() -> Problem {
    damaged("a record is cut short, or refers to what is not there")
}

/// Visits the records of the part that begins a stream, but not those of a chart within it. Returns its length.
fn walk(stream: &[u8], mut visit: impl FnMut(&BiffRecord) -> Result<(), Problem>) -> Result<usize, Problem> {
    let (mut rest, mut depth) = (stream, 0);
    while let Some(record) = biff::next_record(&mut rest) {
        depth += i64::from(record.kind == BEGIN) - i64::from(record.kind == END);
        match depth {
            0 if record.kind == END => return Ok(stream.len() - rest.len()),
            ..=0 => break,
            1 => visit(&record)?,
            _ => {}
        }
    }
    Err(damaged("a sheet is cut short"))
}

/// What the sheets share.
#[derive(Default)]
struct Globals {
    /// Of text before Excel 97.
    encoding: Option<&'static Encoding>,
    is_1904: bool,
    /// The workbook's own number formats, by their ids.
    codes: HashMap<usize, String>,
    /// The number format of each style.
    formats: Vec<NumberFormat>,
    strings: Vec<String>,
    /// Where each worksheet starts, its name, and whether it is hidden.
    sheets: Vec<(usize, String, bool)>,
}

impl Globals {
    /// Nothing if the record is damaged.
    fn add(&mut self, record: &BiffRecord) -> Option<()> {
        /// A style's number is of two bytes.
        const MOST_STYLES: usize = 1 << 16;
        match record.kind {
            BEGIN => self.encoding = (record.short(0)? != UNICODE_VERSION).then_some(WINDOWS_1252),
            CODE_PAGE => self.encoding = self.encoding.and(Some(code_page(record.short(0)?))),
            DATE_SYSTEM => self.is_1904 = record.short(0)? == 1,
            FORMAT => {
                let count_width = if self.encoding.is_some() { 1 } else { 2 };
                self.codes.insert(record.short(0)?, record.text(&mut 2, count_width, self.encoding)?);
            }
            STYLE if self.formats.len() < MOST_STYLES => {
                let id = record.short(2)?;
                let code = self.codes.get(&id).map_or(built_in(id), String::as_str);
                self.formats.push(NumberFormat::new(code, self.is_1904));
            }
            // Other sheets are charts and macros.
            SHEET if record.number(5, 1)? == 0 => {
                let is_hidden = record.number(4, 1)? & 3 != 0;
                self.sheets.push((record.number(0, 4)?, record.text(&mut 6, 1, self.encoding)?, is_hidden));
            }
            SHARED_STRINGS => {
                let mut at = 8;
                self.strings = std::iter::from_fn(|| record.text(&mut at, 2, None)).take(MOST_CELLS).collect();
            }
            _ => {}
        }
        Some(())
    }

    /// Some programs give a cell a style that they never describe.
    fn format(&self, style: usize) -> Option<&NumberFormat> {
        self.formats.get(style).or(self.formats.first())
    }

    /// The cells in a record, by row and column; nothing if it is damaged. The
    /// text that a `formula` gives is in a record of its own, which does not say where.
    fn cells(&self, record: &BiffRecord, formula: CellAt) -> Option<Vec<((usize, usize), Value)>> {
        let (row, column, style) =
            if record.kind == FORMULA_TEXT { formula } else { cell_at(record).unwrap_or_default() };
        let format = || self.format(style);
        let value = match record.kind {
            SHORT_NUMBERS => {
                let cell = |nth: usize| {
                    let format = self.format(record.short(4 + 6 * nth)?)?;
                    Some(((row, column + nth), format.number(record.short_float(6 + 6 * nth)?)))
                };
                return (0..record.len().checked_sub(6)? / 6).map(cell).collect();
            }
            SHORT_NUMBER => format()?.number(record.short_float(6)?),
            // A formula's result is a number, unless its last two bytes are all ones.
            FORMULA if record.short(12)? == 0xffff => match record.number(6, 1)? {
                kind @ (1 | 2) => truth_or_error(record.number(8, 1)?, kind == 2),
                _ => return Some(Vec::new()),
            },
            NUMBER | FORMULA => format()?.number(record.float(6)?),
            SHARED_LABEL => format()?.text(self.strings.get(record.number(6, 4)?)?),
            LABEL | RICH_LABEL => format()?.text(&record.text(&mut 6, 2, self.encoding)?),
            FORMULA_TEXT => format()?.text(&record.text(&mut 0, 2, self.encoding)?),
            TRUTH_OR_ERROR => truth_or_error(record.number(6, 1)?, record.number(7, 1)? != 0),
            _ => return Some(Vec::new()),
        };
        Some(vec![((row, column), value)])
    }
}

/// A cell's row, column and style.
type CellAt = (usize, usize, usize);

fn cell_at(record: &BiffRecord) -> Option<CellAt> {
    Some((record.short(0)?, record.short(2)?, record.short(4)?))
}

fn merged_cells(record: &BiffRecord) -> Option<Vec<Dimensions>> {
    let range = |nth: usize| {
        let [top, bottom, left, right] = [2, 4, 6, 8].map(|at| record.short(at + 8 * nth).map(|edge| edge as u32));
        Some(Dimensions::new((top?, left?), (bottom?, right?)))
    };
    (0..record.short(0)?).map(range).collect()
}

fn truth_or_error(value: usize, is_error: bool) -> Value {
    Value::text(if is_error {
        "#ERROR!"
    } else if value == 0 {
        "false"
    } else {
        "true"
    })
}

fn code_page(number: usize) -> &'static Encoding {
    match number {
        932 => SHIFT_JIS,
        936 => GBK,
        949 => EUC_KR,
        950 => BIG5,
        10_000 | 32_768 => MACINTOSH,
        _ => Encoding::for_label(format!("windows-{number}").as_bytes()).unwrap_or(WINDOWS_1252),
    }
}

/// The codes of the built-in formats that show a date or a time.
fn built_in(id: usize) -> &'static str {
    match id {
        14..=17 | 27..=31 | 36 | 50..=54 | 57 | 58 => "d-mmm-yy",
        18 | 19 => "h:mm AM/PM",
        20 | 21 | 32..=35 | 55 | 56 => "h:mm",
        22 => "m/d/yy h:mm",
        45 | 47 => "mm:ss",
        46 => "[h]:mm:ss",
        _ => "General",
    }
}
