//! Delimited text as rows of cells.
//!
//! Typists write a ditto mark as a bare `"`, which a strict CSV reader takes to
//! open a field that swallows the rows beneath. Here a quote opens a field only
//! if one closes it.

use super::grid::{Cell, GridRow, MOST_CELLS, too_many_cells};
use crate::common::problem::Problem;
use crate::common::text::Text;

/// The delimiter that Excel's `sep=;` line names.
pub(crate) fn declared_delimiter(text: &Text) -> Option<u8> {
    match text.body().trim_start_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', delimiter, ..] if delimiter.is_ascii() && *delimiter != b'\n' => Some(*delimiter),
        _ => None,
    }
}

/// The delimiter that most lines hold. Decimal commas can be on as many lines
/// as the true delimiter, so a tie goes to the tab, then to the semicolon.
pub(crate) fn commonest_delimiter(text: &Text) -> u8 {
    let lines_with = |delimiter: &u8| text.body().lines().filter(|line| line.as_bytes().contains(delimiter)).count();
    declared_delimiter(text).or_else(|| [b',', b';', b'\t'].into_iter().max_by_key(lines_with)).unwrap_or(b',')
}

/// The rows that hold anything.
pub(crate) fn split(text: &Text, delimiter: u8) -> Result<Vec<GridRow>, Problem> {
    text.split_keeping(delimiter, |_| false)
}

impl Text {
    /// Like [`split`], but a line that `is_comment` is one cell, whatever it holds.
    pub fn split_keeping(&self, delimiter: u8, is_comment: impl Fn(&str) -> bool) -> Result<Vec<GridRow>, Problem> {
        let body = self.body();
        let mut at = declared_delimiter(self).map_or(0, |_| body.find('\n').unwrap_or(body.len()));
        let (mut rows, mut cells) = (Vec::new(), Vec::new());
        let (mut number, mut column, mut count) = (0, 0, 0);
        while at <= body.len() {
            let rest = &body[at..];
            let comment = (column == 0).then(|| rest.split('\n').next()).flatten().filter(|line| is_comment(line));
            let (length, cell) = match quoted(rest, delimiter) {
                _ if let Some(line) = comment => {
                    let words = line.trim_end_matches([char::from(delimiter), ' ']).trim_start();
                    let unquoted = words.strip_prefix('"').map(|words| words.replace('"', ""));
                    (line.len(), unquoted.map_or(words.into(), Into::into))
                }
                Some((inside, length)) => (length, inside.replace("\"\"", "\"").into()),
                None => {
                    let length = rest.bytes().position(|byte| byte == delimiter || byte == b'\n').unwrap_or(rest.len());
                    (length, std::borrow::Cow::from(&rest[..length]))
                }
            };
            if !cell.is_empty() {
                let place = self.place(at..at + length);
                if count + cells.len() >= MOST_CELLS {
                    return Err(too_many_cells().at(&place));
                }
                cells.extend(Cell::new(&cell, place, column));
            }
            column += 1;
            if rest.as_bytes().get(length) != Some(&delimiter) {
                if !cells.is_empty() {
                    count += cells.len();
                    cells.shrink_to_fit();
                    rows.push(GridRow { number, cells: std::mem::take(&mut cells) });
                }
                (number, column) = (number + 1, 0);
            }
            at += length + 1;
        }
        Ok(rows)
    }
}

/// What the quoted field at the start of `raw` holds, and its whole length.
fn quoted(raw: &str, delimiter: u8) -> Option<(&str, usize)> {
    let ends_field = |rest: &str| rest.bytes().next().is_none_or(|byte| byte == delimiter || byte == b'\n');
    let inside = raw.trim_start_matches(' ').strip_prefix('"')?;
    // Two commas are a ditto mark too.
    if ends_field(inside.trim_start_matches(' ')) && !inside.starts_with(",,\"") {
        return None;
    }
    let mut end = inside.find('"')?;
    while inside[end + 1..].starts_with('"') {
        end += 2 + inside[end + 2..].find('"')?;
    }
    let (field, after) = (&inside[..end], inside[end + 1..].trim_start_matches(' '));
    let is_later_ditto = field.contains('\n') && field.as_bytes().contains(&delimiter) && {
        field.ends_with('\n') || field.as_bytes().ends_with(&[delimiter])
    };
    (ends_field(after) && !is_later_ditto).then_some((field, raw.len() - after.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows(body: &str) -> Vec<GridRow> {
        split(&Text::new("f", body), b',').unwrap()
    }

    #[test]
    fn a_cell_is_located_after_quotes_and_empty_lines() {
        let cells = &rows("a,b\n\n\n\"x,\"\"y\",  z \n")[1].cells;
        assert_eq!((cells[0].text.as_str(), cells[1].text.as_str()), ("x,\"y", "z"));
        assert_eq!(cells[1].place.to_string(), "f:4:9");
    }

    #[test]
    fn a_bare_ditto_mark_swallows_nothing() {
        let texts: Vec<Vec<_>> = rows("\",\",8:14\n\" Road,\"two\nlines\"\n\",9")
            .iter()
            .map(|row| row.cells.iter().map(|cell| cell.text.clone()).collect())
            .collect();
        assert_eq!(texts, [vec!["\"", "\"", "8:14"], vec!["\" Road", "two lines"], vec!["\"", "9"]]);
    }
}
