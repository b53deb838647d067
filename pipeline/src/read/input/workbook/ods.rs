//! OpenDocument spreadsheets. calamine fills in every empty cell between two
//! filled ones and drops merged cells, so these are read from their XML.

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesStart, Event};

use super::times::{ClockFace, parse_iso};
use super::unpack::{Archive, walk};
use super::{Book, MOST_TEXT, Value, too_much_text};
use crate::common::problem::Problem;
use crate::common::time::spelling::{Half, spell};
use crate::common::time::{DAY_S, HALF_DAY_S, HOUR_S, MINUTE_S};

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
    let typed = match attribute(tag, "value-type").as_deref() {
        Some("float") => attribute(tag, "value").and_then(|text| number(text.parse().ok()?, shown)),
        Some("time") => attribute(tag, "time-value").and_then(|text| moment(&text, shown)),
        Some("date") => attribute(tag, "date-value").and_then(|text| moment(&text, shown)),
        _ => None,
    };
    let unshown = || attribute(tag, "string-value").or_else(|| attribute(tag, "formula").filter(|_| shown.is_empty()));
    typed.unwrap_or_else(|| Value::text(unshown().as_deref().unwrap_or(shown)))
}

/// The number, unless the sheet shows more than its figures: `8.05 PM`, `7:44`, `0744`, or a blank for zero.
fn number(number: f64, shown: &str) -> Option<Value> {
    let figures = shown.trim();
    let is_padded = figures.starts_with('0') && figures[1..].starts_with(|next: char| next.is_ascii_digit());
    let is_worded = figures.contains(|c: char| !c.is_numeric() && !c.is_whitespace() && !".,'#/E+".contains(c));
    let is_hidden = number == 0.0 && figures.is_empty() && !shown.is_empty();
    (number < 0.0 || !(is_padded || is_worded || is_hidden)).then(|| Value::number(number))
}

/// A date or a time as the sheet shows it, but with any seconds that it hides.
fn moment(iso: &str, shown: &str) -> Option<Value> {
    let (date, seconds) = parse_iso(iso)?;
    let (seconds, text) = (seconds.round() as i64, Value::text(shown));
    if seconds == 0 && text.text.is_empty() && !shown.is_empty() {
        return Some(text);
    }
    let Some([time]) = spell(&text.text).and_then(|times| <[_; 1]>::try_from(times).ok()) else {
        let shows_half = ["am", "pm"].iter().any(|half| crate::common::text::key(shown).ends_with(half));
        return Some(match date {
            Some(date) if seconds == 0 && !shown.contains(':') && !(shown.is_empty() && iso.contains('T')) => {
                Value::date(date)
            }
            _ => ClockFace { shows_half, ..ClockFace::PADDED }.show(seconds),
        });
    };
    let as_shown = time.hour * HOUR_S + time.minute * MINUTE_S + time.second;
    // Under `MM:SS`, what shows as 7:44 is held as seven minutes and 44 seconds.
    if as_shown % HALF_DAY_S == seconds % HALF_DAY_S || as_shown / MINUTE_S == seconds {
        return Some(text.clone());
    }
    let face = ClockFace { is_padded: time.is_padded, shows_half: time.half.is_some() };
    let is_pm_by_format = time.half == Some(Half::Pm) && seconds % DAY_S < HALF_DAY_S;
    Some(face.show(if is_pm_by_format {
        seconds + HALF_DAY_S
    } else if time.hour < 24 {
        seconds % DAY_S
    } else {
        seconds
    }))
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(Into::into)
}

fn count(tag: &BytesStart, name: &str) -> usize {
    let given = attribute(tag, name).and_then(|count| count.parse::<u128>().ok());
    given.map_or(1, |count| count.clamp(1, u32::MAX.into()) as usize)
}
