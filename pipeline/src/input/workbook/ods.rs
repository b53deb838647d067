//! OpenDocument spreadsheets. calamine fills in every empty cell between two
//! filled ones and drops merged cells, so these are read from their XML.

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use super::unpack::{Archive, walk};
use super::{Book, MOST_TEXT, Value, too_much_text};
use crate::problem::Problem;
use crate::time::{HOUR_S, MINUTE_S};

pub(super) const CONTENT: &str = "content.xml";

/// How far the reading has got.
#[derive(Default)]
struct Cursor {
    /// The style last opened, and the styles that hide a sheet.
    style: String,
    hiding_styles: Vec<String>,
    sheet: (String, bool),
    row: usize,
    rows_repeated: usize,
    column: usize,
    cell: Option<(BytesStart<'static>, String)>,
    /// How deep in a comment or a drawing, whose text is not the cell's.
    aside: usize,
}

pub(super) fn read(archive: &mut Archive, part: usize, book: &mut Book) -> Result<(), Problem> {
    let mut at = Cursor::default();
    walk(archive, part, |event| {
        match event {
            Event::Start(_) if at.aside > 0 => at.aside += 1,
            Event::End(_) if at.aside > 0 => at.aside -= 1,
            _ if at.aside > 0 => {}
            Event::Start(tag) => at.open(tag)?,
            Event::End(tag) => at.close(tag.local_name().as_ref(), book)?,
            Event::Text(words) => at.write(words)?,
            Event::CData(words) => at.write(words)?,
            Event::GeneralRef(name) => match name.resolve_char_ref() {
                Ok(Some(letter)) => at.write(&letter.to_string())?,
                _ => at.write(resolve_xml_entity(name).unwrap_or("\u{fffd}"))?,
            },
            _ => {}
        }
        Ok(())
    })
}

impl Cursor {
    fn open(&mut self, tag: &BytesStart) -> Result<(), Problem> {
        match tag.local_name().as_ref() {
            "style" => self.style = attribute(tag, "name").unwrap_or_default(),
            "table-properties" if attribute(tag, "display").as_deref() == Some("false") => {
                self.hiding_styles.push(std::mem::take(&mut self.style));
            }
            "table" => {
                let is_hidden = attribute(tag, "style-name").is_some_and(|style| self.hiding_styles.contains(&style));
                (self.sheet, self.row) = ((attribute(tag, "name").unwrap_or_default(), is_hidden), 0);
            }
            "table-row" => (self.rows_repeated, self.column) = (count(tag, "number-rows-repeated"), 0),
            "table-cell" | "covered-table-cell" => self.cell = Some((tag.to_owned(), String::new())),
            "annotation" | "frame" | "custom-shape" | "shapes" => self.aside = 1,
            "p" | "s" | "tab" | "line-break" => self.write(" ")?,
            _ => {}
        }
        Ok(())
    }

    fn write(&mut self, words: &str) -> Result<(), Problem> {
        let Some((_, shown)) = &mut self.cell else { return Ok(()) };
        shown.push_str(words);
        if shown.len() > MOST_TEXT { Err(too_much_text()) } else { Ok(()) }
    }

    fn close(&mut self, name: &str, book: &mut Book) -> Result<(), Problem> {
        match name {
            "table" => book.end_sheet(&self.sheet.0, self.sheet.1),
            "table-row" => self.row += self.rows_repeated,
            "table-cell" | "covered-table-cell" => {
                let Some((tag, shown)) = self.cell.take() else { return Ok(()) };
                let columns = self.column..self.column + count(&tag, "number-columns-repeated");
                self.column = columns.end;
                let size = (count(&tag, "number-columns-spanned"), count(&tag, "number-rows-spanned"));
                let value = Value { size, ..value(&tag, &shown) };
                if !value.text.is_empty() {
                    book.admit(&value, columns.len().saturating_mul(self.rows_repeated))?;
                    for row in self.row..self.row + self.rows_repeated {
                        book.sheet.extend(columns.clone().map(|column| ((row, column), value.clone())));
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn value(tag: &BytesStart, shown: &str) -> Value {
    let time = |seconds| Value::time(seconds, ["am", "pm"].iter().any(|half| crate::input::key(shown).ends_with(half)));
    let typed = match attribute(tag, "value-type").as_deref() {
        Some("float") => attribute(tag, "value").and_then(|number| number.parse().ok()).map(Value::number),
        Some("time") => attribute(tag, "time-value").and_then(|span| seconds(span.strip_prefix("PT")?)).map(time),
        Some("date") => attribute(tag, "date-value").map(|date| {
            date.split_once('T').and_then(|(_, clock)| seconds(clock)).map_or_else(|| Value::text(&date), time)
        }),
        _ => None,
    };
    let unshown = || attribute(tag, "string-value").or_else(|| attribute(tag, "formula").filter(|_| shown.is_empty()));
    typed.unwrap_or_else(|| Value::text(unshown().as_deref().unwrap_or(shown)))
}

/// The seconds in `07H44M00S`, `44M` or `07:44:00`.
fn seconds(span: &str) -> Option<f64> {
    let span = if span.contains(':') { span.replacen(':', "H", 1).replacen(':', "M", 1) + "S" } else { span.into() };
    let part = |part: &str| {
        let (number, unit) = part.split_at_checked(part.len() - 1)?;
        let unit = [("H", HOUR_S), ("M", MINUTE_S), ("S", 1)].into_iter().find(|(letter, _)| *letter == unit)?.1;
        Some(number.parse::<f64>().ok()? * unit as f64)
    };
    span.split_inclusive(['H', 'M', 'S']).map(part).sum()
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(Into::into)
}

fn count(tag: &BytesStart, name: &str) -> usize {
    let given = attribute(tag, name).and_then(|count| count.parse::<u128>().ok());
    given.map_or(1, |count| count.clamp(1, u32::MAX.into()) as usize)
}
