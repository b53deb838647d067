//! Excel workbooks, through calamine's streaming reader.

use std::collections::{BTreeMap, HashMap};
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use quick_xml::events::Event;

use super::number_format::NumberFormat;
use super::times::parse_iso;
use super::unpack::{Archive, walk};
use super::{Book, MOST_TEXT, Value, damaged, too_much_text};
use crate::common::problem::Problem;
use crate::common::time::DAY_S;
use crate::read::input::{MOST_CELLS, too_many_cells};

/// Excel itself allows a quarter of this.
const MOST_STYLES: usize = 1 << 18;

pub(super) fn read(archive: &mut Archive, bytes: &[u8], book: &mut Book) -> Result<(), Problem> {
    let has_formulas = inspect(archive)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    let (is_1904, mut formats) = (workbook.has_1904_epoch(), HashMap::new());
    for sheet in sheets {
        let mut formulas = if has_formulas { formulas(&mut workbook, &sheet.name) } else { Ok(BTreeMap::new()) };
        let formulas = formulas.as_mut().map_err(damaged)?;
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = formats.entry(style).or_insert_with(|| {
                let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
                NumberFormat::new(format.map_or("", |format| &format.format_code), is_1904)
            });
            let (row, column) = cell.get_position();
            let value = value(cell.get_value(), format);
            // A formula that was never worked out must not pass for an empty cell.
            let value = value.or_else(|| Some(Value::text(&format!("={}", formulas.remove(&(row, column))?))));
            value.map_or(Ok(()), |value| book.put((row as usize, column as usize), value))?;
        }
        drop(cells);
        book.merge(&workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?);
        book.end_sheet(&sheet.name, sheet.visible != SheetVisible::Visible);
    }
    Ok(())
}

/// Holds every part to the limits before calamine loads any, and says whether
/// there is a formula.
fn inspect(archive: &mut Archive) -> Result<bool, Problem> {
    let (mut listed, mut styles, mut text, mut has_formulas) = (0, 0, 0, false);
    for index in 0..archive.len() {
        let path = archive.by_index_raw(index).map_err(damaged)?.enclosed_name().unwrap_or_default();
        let ending = path.extension().or(path.file_name()).unwrap_or_default().to_ascii_lowercase();
        if !["xml", "rels", ".rels"].iter().any(|xml| ending == *xml) {
            continue;
        }
        walk(archive, index, |event| {
            match event {
                Event::Start(tag) => match tag.local_name().as_ref() {
                    "si" | "mergeCell" => listed += 1,
                    "xf" | "font" | "fill" | "border" | "numFmt" | "sheet" | "definedName" => styles += 1,
                    "f" => has_formulas = true,
                    _ => {}
                },
                Event::Text(words) => text += words.len(),
                Event::CData(words) => text += words.len(),
                _ => {}
            }
            match () {
                () if listed > MOST_CELLS => Err(too_many_cells()),
                () if styles > MOST_STYLES => Err(Problem::error("it is over the limit of 262,144 styles and names")),
                () if text > MOST_TEXT => Err(too_much_text()),
                () => Ok(()),
            }
        })?;
    }
    Ok(has_formulas)
}

fn formulas(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> Result<BTreeMap<(u32, u32), String>, XlsxError> {
    let mut cells = workbook.worksheet_cells_reader(sheet)?;
    let mut formulas = BTreeMap::new();
    while let Some(cell) = cells.next_formula()?.filter(|_| formulas.len() < MOST_CELLS) {
        if !cell.get_value().is_empty() {
            formulas.insert(cell.get_position(), cell.get_value().chars().take(40).collect());
        }
    }
    Ok(formulas)
}

fn value(data: &DataRef, format: &NumberFormat) -> Option<Value> {
    Some(match data {
        DataRef::Empty => return None,
        DataRef::Int(number) => format.number(*number as f64),
        DataRef::Float(number) => format.number(*number),
        DataRef::DateTime(moment) => format.moment(moment.as_f64()),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => match parse_iso(text) {
            Some((date, seconds)) => format.dated(date, seconds / DAY_S as f64),
            None => Value::text(text),
        },
        DataRef::SharedString(text) => format.text(text),
        DataRef::String(text) => format.text(text),
        DataRef::Bool(truth) => Value::text(&truth.to_string()),
        DataRef::Error(error) => Value::text(&error.to_string()),
    })
}
