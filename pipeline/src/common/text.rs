//! A decoded file, and places in it.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The text of one file, with `\n` for every line end. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Text(Arc<Contents>);

#[derive(Debug)]
struct Contents {
    file: String,
    body: String,
    /// Worked out when the first problem is located.
    line_starts: OnceLock<Vec<usize>>,
    sheet: Option<SheetMap>,
}

/// The sheet that a text stands for, with each cell's start, row and column.
#[derive(Debug)]
pub(crate) struct SheetMap {
    pub name: String,
    /// The workbook's sheets that show anything.
    pub sheets: Arc<[String]>,
    pub cells: Vec<(usize, usize, usize)>,
}

/// A stretch of a file, at which a problem can be reported. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct TextSpan {
    text: Text,
    span: Range<usize>,
}

impl Text {
    pub fn new(file: impl Into<String>, body: impl Into<String>) -> Self {
        Self(Arc::new(Contents { file: file.into(), body: body.into(), line_starts: OnceLock::new(), sheet: None }))
    }

    /// A sheet of a workbook, whose places are its cells.
    pub(crate) fn of_sheet(file: &str, sheet: SheetMap, body: String) -> Self {
        let sheet = Some(sheet);
        Self(Arc::new(Contents { file: file.into(), body, line_starts: OnceLock::new(), sheet }))
    }

    pub fn body(&self) -> &str {
        &self.0.body
    }

    /// The place of some bytes of the body.
    pub fn place(&self, span: Range<usize>) -> TextSpan {
        TextSpan { text: self.clone(), span }
    }
}

impl TextSpan {
    /// The line and column at which the place begins.
    pub fn locate(&self) -> FileLocation {
        /// This much of a long line is kept on either side of the place.
        const CONTEXT: usize = 300;
        let Contents { file, body, line_starts, sheet } = &*self.text.0;
        let line_starts =
            line_starts.get_or_init(|| [0].into_iter().chain(body.match_indices('\n').map(|(at, _)| at + 1)).collect());
        let start = body.floor_char_boundary(self.span.start);
        let line = line_starts.partition_point(|&line_start| line_start <= start);
        let (line_start, line_end) = (line_starts[line - 1], line_starts.get(line).map_or(body.len(), |next| next - 1));
        let from = body.floor_char_boundary(start.saturating_sub(CONTEXT).max(line_start));
        let line_text = &body[from..body.floor_char_boundary(line_end.min(start + CONTEXT))];
        let span = start - from..line_text.floor_char_boundary(self.span.end.max(start) - from);
        let cell = sheet.as_ref().and_then(|sheet| {
            let &(_, row, column) = sheet.cells[..sheet.cells.partition_point(|cell| cell.0 <= start)].last()?;
            Some((row + 1, column + 1))
        });
        let (line, column) = cell.unwrap_or_else(|| (line, body[line_start..start].chars().count() + 1));
        let sheets = sheet.as_ref().map(|sheet| sheet.sheets.clone()).unwrap_or_default();
        FileLocation { file: file.clone(), line, column, line_text: line_text.to_owned(), span, sheets }
    }

    /// The place without the path to its file, as `facts` gives it.
    pub fn locator(&self) -> String {
        self.locate().short_name(self.sheet())
    }

    /// The name of its sheet, if it is in a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.text.0.sheet.as_ref().map(|sheet| sheet.name.as_str())
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.text.0, &other.text.0) && self.span == other.span
    }
}

impl std::fmt::Display for TextSpan {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.locate().name(self.sheet()))
    }
}

/// The letters and digits of a text in lower case, for matching words.
pub(crate) fn key(text: &str) -> String {
    text.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The ASCII character for a full-width one.
pub(crate) fn narrow(c: char) -> char {
    if ('！'..='～').contains(&c) { char::from((u32::from(c) - 0xfee0) as u8) } else { c }
}

/// A file, line and column, with enough of the text to show it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FileLocation {
    pub file: String,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    pub line_text: String,
    /// The bytes of `line_text` that are at fault.
    pub span: Range<usize>,
    /// In a workbook, the names of the sheets that show anything.
    pub sheets: Arc<[String]>,
}

impl FileLocation {
    /// The file with the line and column, or with the cell if it is in a `sheet`.
    pub fn name(&self, sheet: Option<&str>) -> String {
        let within = sheet.map_or_else(|| format!("{}:{}", self.line, self.column), |sheet| self.cell(sheet));
        format!("{}:{within}", self.file)
    }

    /// Like [`FileLocation::name`], without the path to the file.
    pub fn short_name(&self, sheet: Option<&str>) -> String {
        let folders = self.file.rfind(['/', '\\']).map_or(0, |slash| slash + 1);
        self.name(sheet).split_off(folders)
    }

    /// A cell as its spreadsheet names it: `Down!D5`.
    pub(super) fn cell(&self, sheet: &str) -> String {
        let columns = std::iter::successors(Some(self.column - 1), |column| (column / 26).checked_sub(1));
        let letters: Vec<char> = columns.map(|column| char::from(b'A' + (column % 26) as u8)).collect();
        format!("{sheet}!{}{}", letters.iter().rev().collect::<String>(), self.line)
    }
}

pub(crate) fn has_digit(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
}

/// A word as it is typed on a command line.
pub(crate) fn argument(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-.:=_".contains(c)) && !word.starts_with('-');
    if is_plain { word.into() } else { format!("\"{word}\"") }
}

/// Text on one line, with single spaces and nothing invisible.
pub(crate) fn tidy(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ").replace(['\u{200b}', '\u{feff}', '\u{fffe}', '\u{ffff}'], "").trim().into()
}
