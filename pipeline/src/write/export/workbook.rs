//! Tables as sheets of a workbook, within a spreadsheet's limits and without loss.

use polars_core::prelude::{AnyValue, Column, DataFrame};
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet};

use super::{Encoded, File, TableChunk};

/// The rows that a sheet holds below its heading.
pub(super) const SHEET_ROWS: usize = 1_048_575;
/// The UTF-16 code units that a cell holds.
const CELL_UNITS: usize = 32_767;
/// A spreadsheet keeps fifteen digits of a number.
const EXACT_BELOW: u64 = 10_u64.pow(15);

/// A table with more than `sheet_rows` rows goes on in `events-2`, `events-3` and so on.
pub(super) fn encode<'a>(
    frames: impl Iterator<Item = (&'static str, &'a DataFrame)>,
    name: &str,
    sheet_rows: usize,
) -> Encoded<File> {
    let mut workbook = Workbook::new();
    // A fixed date, so that the same tables give the same bytes.
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&ExcelDateTime::from_ymd(2000, 1, 1)?));
    let mut parts = Vec::new();
    for (table, frame) in frames {
        for page in 0..frame.height().div_ceil(sheet_rows).max(1) {
            let name = if page == 0 { table.to_owned() } else { format!("{table}-{}", page + 1) };
            let sheet = workbook.add_worksheet().set_name(&name)?.set_freeze_panes(1, 0)?;
            let mut columns = Vec::new();
            for column in frame.slice(i64::try_from(page * sheet_rows)?, sheet_rows).columns() {
                let headings = write_column(sheet, u16::try_from(columns.len())?, column)?;
                columns.extend(headings.into_iter().map(|heading| (heading, column.name().to_string())));
            }
            parts.push(TableChunk { name, table, columns });
        }
    }
    Ok(File { name: name.into(), bytes: workbook.save_to_buffer()?, parts })
}

/// Returns the headings written: text too long for a cell goes on in `note (2)` and so on.
fn write_column(sheet: &mut Worksheet, first: u16, column: &Column) -> Encoded<Vec<String>> {
    let mut width = 1;
    for (row, value) in (1..).zip(column.as_materialized_series().rechunk().iter()) {
        match value {
            AnyValue::Null => {}
            AnyValue::Boolean(truth) => _ = sheet.write_boolean(row, first, truth)?,
            AnyValue::Int64(whole) if whole.unsigned_abs() < EXACT_BELOW => {
                sheet.write_number(row, first, whole as f64)?;
            }
            AnyValue::Float64(number) if number.is_finite() => _ = sheet.write_number(row, first, number)?,
            _ => {
                let text = value.str_value();
                let pieces = cellfuls(&text);
                width = width.max(pieces.len());
                for (place, piece) in (first..).zip(pieces) {
                    sheet.write_string(row, place, piece)?;
                }
            }
        }
    }
    let name = column.name();
    let headings: Vec<_> =
        std::iter::once(name.to_string()).chain((2..=width).map(|n| format!("{name} ({n})"))).collect();
    for (place, heading) in (first..).zip(&headings) {
        sheet.write_string_with_format(0, place, heading, &Format::new().set_bold())?;
        sheet.set_column_width(place, heading.len().max(12) as f64 + 2.0)?;
    }
    Ok(headings)
}

fn cellfuls(text: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut units) = (Vec::new(), 0, 0);
    for (at, letter) in text.char_indices() {
        if units + letter.len_utf16() > CELL_UNITS {
            pieces.push(&text[start..at]);
            (start, units) = (at, 0);
        }
        units += letter.len_utf16();
    }
    pieces.push(&text[start..]);
    pieces
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use calamine::{Data, Reader, Xlsx};
    use polars_core::df;

    use super::*;

    fn sheet(frame: &DataFrame, name: &str) -> Vec<Vec<Data>> {
        let file = encode([("runs", frame)].into_iter(), "book.xlsx", 2).unwrap();
        let range = Xlsx::new(Cursor::new(file.bytes)).unwrap().worksheet_range(name).unwrap();
        range.rows().map(<[Data]>::to_vec).collect()
    }

    fn text(text: &str) -> Data {
        Data::String(text.into())
    }

    #[test]
    fn a_formula_stays_text_and_a_negative_number_stays_a_number() {
        let frame = df!("train" => ["=1+1"], "delay_s" => [-5_i64], "seed" => [i64::MAX]).unwrap();
        assert_eq!(sheet(&frame, "runs")[1], [text("=1+1"), Data::Float(-5.0), text("9223372036854775807")]);
    }

    #[test]
    fn rows_that_overflow_a_sheet_go_on_in_the_next() {
        let frame = df!("train" => ["1", "2", "3"]).unwrap();
        assert_eq!(sheet(&frame, "runs"), [[text("train")], [text("1")], [text("2")]]);
        assert_eq!(sheet(&frame, "runs-2"), [[text("train")], [text("3")]]);
    }

    #[test]
    fn text_that_overflows_a_cell_goes_on_in_the_next_column() {
        let full = "é".repeat(CELL_UNITS - 1);
        let frame = df!("note" => [format!("{full}🚂.")], "arrived" => [true]).unwrap();
        let rows = sheet(&frame, "runs");
        assert_eq!(rows[0], ["note", "note (2)", "arrived"].map(text));
        assert_eq!(rows[1], [text(&full), text("🚂."), Data::Bool(true)]);
    }
}
