//! Delimited text as rows of located cells.

use super::{Place, Text};

/// One cell, with stray spaces taken out.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub text: String,
    pub place: Place,
}

impl Cell {
    /// The letters and digits of the cell in lower case, for matching headings.
    pub fn key(&self) -> String {
        self.text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect()
    }
}

/// The rows that hold anything, separated by commas, semicolons or tabs.
pub(crate) fn read_grid(text: &Text) -> Vec<Vec<Cell>> {
    let body = text.body();
    let delimiter = delimiter(body);
    let mut reader =
        csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(body.as_bytes());
    let mut rows = Vec::new();
    // Ragged rows are allowed and the text is already UTF-8, so no record can fail.
    for record in reader.records().flatten() {
        let mut at = record.position().map_or(0, |position| position.byte() as usize);
        while body.as_bytes().get(at) == Some(&b'\n') {
            at += 1;
        }
        let mut row = Vec::new();
        for field in &record {
            let length = raw_length(body.as_bytes().get(at..).unwrap_or_default(), delimiter);
            let field = field.replace(['\u{200b}', '\u{feff}'], "");
            let words: Vec<_> = field.split_whitespace().collect();
            row.push(Cell { text: words.join(" "), place: text.place(at..at + length) });
            at += length + 1;
        }
        // Excel may name the delimiter on a line of its own.
        if row.iter().any(|cell| !cell.text.is_empty()) && !row[0].text.starts_with("sep=") {
            rows.push(row);
        }
    }
    rows
}

/// The delimiter that most lines hold. Decimal commas can be on as many lines
/// as the true delimiter, so a tie goes to the tab, then to the semicolon.
fn delimiter(body: &str) -> u8 {
    let lines_with = |delimiter: &u8| body.lines().filter(|line| line.as_bytes().contains(delimiter)).count();
    [b',', b';', b'\t'].into_iter().max_by_key(lines_with).unwrap_or(b',')
}

/// How many bytes the field at the start of `raw` takes up, quotes included.
fn raw_length(raw: &[u8], delimiter: u8) -> usize {
    let has_quotes = raw.first() == Some(&b'"');
    let mut quoted = false;
    let ends_field = |&byte: &u8| {
        quoted ^= has_quotes && byte == b'"';
        !quoted && (byte == delimiter || byte == b'\n')
    };
    raw.iter().position(ends_field).unwrap_or(raw.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_located_after_quotes_and_empty_lines() {
        let rows = read_grid(&Text::new("f", "a,b\n\n\n\"x,\"\"y\",  z \n"));
        assert_eq!((rows[1][0].text.as_str(), rows[1][1].text.as_str()), ("x,\"y", "z"));
        assert_eq!(rows[1][1].place.to_string(), "f:4:9");
    }
}
