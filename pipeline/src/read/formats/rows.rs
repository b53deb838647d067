//! A CSV file with a heading row, read a row at a time so that its size does not matter.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, Read};

use csv::{ByteRecord, StringRecord};
use encoding_rs::WINDOWS_1252;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::notes::Notes;
use crate::common::problem::Problem;
use crate::common::text::{FileLocation, tidy};

const LONGEST_ROW: usize = 1 << 20;

/// A column that the file may lack, in which case its cells are empty.
#[derive(Clone, Copy)]
pub(crate) struct CsvColumn(Option<usize>);

/// The file, at one of its rows.
pub(crate) struct CsvRows<'a> {
    reader: csv::Reader<NormalizedLines<'a>>,
    file: String,
    delimiter: u8,
    headings: Vec<String>,
    raw: ByteRecord,
    cells: StringRecord,
    pub line: usize,
    /// Whether the row has more cells than the heading, so that none can be trusted.
    pub is_faulty: bool,
}

impl<'a> CsvRows<'a> {
    /// A file that is at its heading row.
    pub fn open(file: String, bytes: impl Read + 'a, notes: &mut Notes) -> Result<Self, Problem> {
        let decoded = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(bytes);
        let mut source = BufReader::new(Box::new(Filled(decoded)) as Box<dyn Read>);
        let start = source.fill_buf().map_err(|error| Problem::error(format!("cannot read {file}: {error}")))?;
        // Excel may name the delimiter on a line of its own.
        let names_delimiter = start.starts_with(b"sep=");
        let heading = start.trim_ascii_start().split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        let delimiter = [b',', b';', b'\t'].into_iter().find(|mark| heading.contains(mark)).unwrap_or(b',');
        let lines = NormalizedLines { source, after_return: false, ends_met: 0, in_row: 0 };
        let reader =
            csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(delimiter).from_reader(lines);
        let (headings, raw, cells) = Default::default();
        let mut rows = Self { reader, file, delimiter, headings, raw, cells, line: 1, is_faulty: false };
        if names_delimiter {
            rows.advance(notes)?;
        }
        if rows.advance(notes)? {
            rows.headings = rows.cells.iter().map(|cell| tidy(cell).to_lowercase().replace(' ', "_")).collect();
        }
        Ok(rows)
    }

    pub fn is_empty(&self) -> bool {
        self.headings.is_empty()
    }

    pub fn optional<const N: usize>(&self, names: [&str; N]) -> [CsvColumn; N] {
        names.map(|name| CsvColumn(self.headings.iter().position(|heading| heading == name)))
    }

    pub fn required<const N: usize>(&self, names: [&str; N]) -> Result<[CsvColumn; N], Problem> {
        let columns = self.optional(names);
        let missing: Vec<_> =
            names.iter().zip(columns).filter(|(_, at)| at.0.is_none()).map(|(name, _)| *name).collect();
        match missing.is_empty() || self.is_empty() {
            true => Ok(columns),
            false => {
                Err(self.problem(CsvColumn(None), format_args!("the heading row lacks {}", missing.join(" and "))))
            }
        }
    }

    /// Moves to the next row that holds anything, if there is one.
    pub fn advance(&mut self, notes: &mut Notes) -> Result<bool, Problem> {
        loop {
            self.reader.get_mut().in_row = 0;
            let read = self.reader.read_byte_record(&mut self.raw);
            let unreadable =
                |error| Problem::error(format!("cannot read {} past line {}: {error}", self.file, self.line));
            if !read.map_err(unreadable)? {
                return Ok(false);
            }
            let breaks = self.raw.as_slice().iter().filter(|&&byte| byte == b'\n').count();
            let is_cut_off = self.reader.get_ref().ends_met > 1;
            self.line = (self.reader.position().line() as usize - breaks - usize::from(!is_cut_off)).max(1);
            self.decode(notes);
            let holds_rows = |cell: &str| {
                cell.contains('\n') && cell.split(char::from(self.delimiter)).count() >= self.headings.len().max(2)
            };
            let open_quote = self.cells.iter().position(holds_rows).or(is_cut_off.then(|| self.cells.len() - 1));
            if open_quote.is_some() {
                return Err(
                    self.problem(CsvColumn(open_quote), "this cell opens a quotation mark that it does not close")
                );
            }
            let Some(filled) = self.cells.iter().rev().position(|cell| !cell.is_empty()) else { continue };
            let (filled, expected) = (self.cells.len() - filled, self.headings.len());
            self.is_faulty = !self.is_empty() && filled > expected;
            if self.is_faulty {
                let cause = format_args!("this row has {filled} cells, and the heading row {expected}");
                notes.fault(self.problem(CsvColumn(Some(expected)), cause).help("quote a cell that holds a comma"));
            }
            return Ok(true);
        }
    }

    fn decode(&mut self, notes: &mut Notes) {
        self.cells.clear();
        let mut legacy = None;
        for (index, bytes) in self.raw.iter().enumerate() {
            let cell = str::from_utf8(bytes).map(Into::into).unwrap_or_else(|_| {
                legacy = Some(index);
                WINDOWS_1252.decode_without_bom_handling(bytes).0
            });
            // A space after the comma hides the quotation marks from the parser.
            let quoted = cell.strip_prefix(' ').and_then(|cell| cell.trim().strip_prefix('"')?.strip_suffix('"'));
            self.cells.push_field(quoted.unwrap_or(&cell).trim_matches(|c: char| c.is_whitespace() || c == '\u{1a}'));
        }
        if legacy.is_some() {
            let which = format_args!("{}, line {}", self.file.rsplit(['/', '\\']).next().unwrap_or(""), self.line);
            notes.warn("rows that are not UTF-8, read as Windows-1252", which, || {
                self.problem(CsvColumn(legacy), "this is not UTF-8, and was read as Windows-1252")
                    .help("if a letter is wrong, save the file as UTF-8")
            });
        }
    }

    pub fn get(&self, column: CsvColumn) -> &str {
        column.0.and_then(|index| self.cells.get(index)).unwrap_or("")
    }

    /// The cell's words, if it has any.
    pub fn text(&self, column: CsvColumn) -> Option<String> {
        Some(tidy(self.get(column))).filter(|text| !text.is_empty())
    }

    /// The value of a cell that may be empty. `like` ends the sentence "… is not".
    pub fn value<T>(
        &self,
        column: CsvColumn,
        like: &str,
        read: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Problem> {
        if self.get(column).is_empty() { Ok(None) } else { self.needed(column, like, read).map(Some) }
    }

    pub fn needed<T>(&self, column: CsvColumn, like: &str, read: impl Fn(&str) -> Option<T>) -> Result<T, Problem> {
        read(self.get(column)).ok_or_else(|| {
            let heading = column.0.and_then(|index| self.headings.get(index)).map_or("the cell", String::as_str);
            match self.get(column) {
                "" => self.problem(column, format_args!("{heading} is empty, and should be {like}")),
                cell => self.problem(column, format_args!("{heading} `{}` is not {like}", tidy(cell))),
            }
        })
    }

    /// An error at a cell of this row.
    pub fn problem(&self, column: CsvColumn, cause: impl Display) -> Problem {
        self.locate(column, Problem::error(cause.to_string()))
    }

    pub fn locate(&self, column: CsvColumn, problem: Problem) -> Problem {
        let (mut line_text, mut span) = (String::new(), None);
        for (index, cell) in self.cells.iter().enumerate() {
            line_text.extend((index > 0).then_some(char::from(self.delimiter)));
            let start = line_text.len();
            line_text += cell.lines().next().unwrap_or("");
            span = span.or((column.0 == Some(index)).then_some(start..line_text.len()));
        }
        let span = span.unwrap_or(0..line_text.len());
        let column = line_text[..span.start].chars().count() + 1;
        let location =
            FileLocation { file: self.file.clone(), line: self.line, column, line_text, span, sheets: [].into() };
        Problem { location: Some(Box::new(location)), ..problem }
    }
}

/// A reader that fills each buffer, so that the first holds the whole heading row.
struct Filled<R>(R);

impl<R: Read> Read for Filled<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut length = 0;
        while length < buffer.len() {
            match self.0.read(&mut buffer[length..])? {
                0 => break,
                more => length += more,
            }
        }
        Ok(length)
    }
}

/// Text with `\n` for every line end and after the last line, so that lines can be counted.
struct NormalizedLines<'a> {
    source: BufReader<Box<dyn Read + 'a>>,
    after_return: bool,
    /// The parser asks a second time at the end only if a quotation is open.
    ends_met: usize,
    in_row: usize,
}

impl Read for NormalizedLines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.in_row > LONGEST_ROW {
            return Err(io::Error::other("the next row is over the limit of 1 MiB"));
        }
        let mut kept = 0;
        while kept == 0 && !buffer.is_empty() {
            let length = self.source.read(buffer)?;
            if length == 0 {
                (buffer[0], self.ends_met) = (b'\n', self.ends_met + 1);
                return Ok(usize::from(self.ends_met == 1));
            }
            for index in 0..length {
                let byte = buffer[index];
                if !(std::mem::replace(&mut self.after_return, byte == b'\r') && byte == b'\n') {
                    buffer[kept] = if byte == b'\r' { b'\n' } else { byte };
                    kept += 1;
                }
            }
        }
        self.in_row += kept;
        Ok(kept)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines_of(text: &str) -> Result<Vec<(usize, String)>, Problem> {
        let mut notes = Notes::default();
        let mut rows = CsvRows::open("f".into(), text.as_bytes(), &mut notes)?;
        let ([name], mut found) = (rows.required(["name"])?, Vec::new());
        while rows.advance(&mut notes)? {
            found.push((rows.line, rows.get(name).to_owned()));
        }
        Ok(found)
    }

    #[test]
    fn lines_are_counted_past_any_line_end_empty_row_or_broken_cell() {
        let found = lines_of("\u{feff}id; Name\r\n1;a\r\n\r\n;\r2;\"b\nc\"\n3; \"d\"").unwrap();
        assert_eq!(found, [(2, "a".into()), (5, "b\nc".into()), (7, "d".into())]);
    }

    #[test]
    fn an_open_quotation_mark_swallows_no_row_in_silence() {
        for text in ["id,name\n1,\"a\n2,b\n", "id,name\n1,\"a", "id,name\n1,\"a\n2,b\"\n3,c\n"] {
            assert_eq!(lines_of(text).unwrap_err().location.unwrap().line, 2, "{text}");
        }
    }
}
