//! Excel workbooks, through calamine's streaming reader.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use quick_xml::events::Event;

use super::unpack::{Archive, walk};
use super::{Book, MOST_TEXT, Value, damaged, too_much_text};
use crate::input::{MOST_CELLS, too_many_cells};
use crate::problem::Problem;
use crate::time::DAY_S;

/// Excel itself allows a quarter of this.
const MOST_STYLES: usize = 1 << 18;

pub(super) fn read(archive: &mut Archive, bytes: &[u8], book: &mut Book) -> Result<(), Problem> {
    let has_formulas = inspect(archive)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets = workbook.sheets_metadata().to_vec();
    sheets.retain(|sheet| sheet.typ == SheetType::WorkSheet);
    for sheet in sheets {
        let mut formulas = if has_formulas { formulas(&mut workbook, &sheet.name) } else { Ok(BTreeMap::new()) };
        let formulas = formulas.as_mut().map_err(damaged)?;
        let mut cells = workbook.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
            let (row, column) = cell.get_position();
            let value = value(cell.get_value(), format.map_or("", |format| &format.format_code));
            // A formula that was never worked out must not pass for an empty cell.
            let value = value.or_else(|| Some(Value::text(&format!("={}", formulas.remove(&(row, column))?))));
            if let Some(value) = value.filter(|value| !value.text.is_empty()) {
                book.admit(&value, 1)?;
                book.sheet.insert((row as usize, column as usize), value);
            }
        }
        drop(cells);
        for merged in workbook.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)? {
            let ((top, left), (bottom, right)) = (merged.start, merged.end);
            if let Some(value) = book.sheet.get_mut(&(top as usize, left as usize)) {
                value.size = (right.saturating_sub(left) as usize + 1, bottom.saturating_sub(top) as usize + 1);
            }
        }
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

fn value(data: &DataRef, format: &str) -> Option<Value> {
    Some(match data {
        DataRef::Empty => return None,
        DataRef::Int(number) => Value::number(*number as f64),
        DataRef::Float(number) => Value::number(*number),
        DataRef::SharedString(text) => Value::text(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => Value::text(text),
        DataRef::Bool(truth) => Value::text(&truth.to_string()),
        DataRef::Error(error) => Value::text(&error.to_string()),
        DataRef::DateTime(moment) => {
            let (days, format) = (moment.as_f64(), format.to_lowercase());
            let shows_am_pm = format.contains("am/pm") || format.contains("a/p");
            match (format.contains('h'), format.contains(['d', 'y'])) {
                _ if (0.0..3.0).contains(&days) => Value::time(days * DAY_S as f64, shows_am_pm),
                (true, true) => Value::time(days.fract() * DAY_S as f64, shows_am_pm),
                // 744 or 7.44, typed into a cell that is formatted for times.
                (true, false) if days < 2400.0 => Value::number(days),
                _ if days.fract() > 0.0 => Value::time(days.fract() * DAY_S as f64, shows_am_pm),
                _ if (0.0..3e6).contains(&days) => {
                    let (year, month, day, ..) = moment.to_ymd_hms_milli();
                    Value::text(&format!("{year}-{month:02}-{day:02}"))
                }
                _ => Value::number(days),
            }
        }
    })
}
