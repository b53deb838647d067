//! What a study found: its tables, and a few sentences about them.

use std::collections::BTreeMap;
use std::path::PathBuf;

use comfy_table::{CellAlignment, Table, presets};
use minijinja::context;
use minijinja::value::Serde;
use serde::Serialize;
use serde_json::{Value, json};

use super::figures::Figure;
use crate::Answer;
use crate::analysis::invented::invented;
use crate::common::answer::plain;
use crate::common::problem::{Problem, Problems};
use crate::tables::{Row, Tables};

/// Ends the name of the column that holds the margin of the column before it.
const MARGIN: &str = "_ci95";
const LARGE: f64 = 2000.0;

/// The result of a study.
#[derive(Default)]
pub struct Findings {
    /// The arguments on which the result depends.
    pub(super) settings: Vec<(&'static str, Value)>,
    /// The first is the main one.
    pub(super) sheets: Vec<ResultTable>,
    pub(super) remarks: Vec<String>,
    pub(super) failures: Vec<String>,
    /// For each figure that a sensitivity study follows, how far it moves, in words.
    pub(crate) spreads: BTreeMap<String, String>,
    /// The files that were written as it ran.
    pub(super) written: Vec<PathBuf>,
    /// For each dataset that gets a page, its name, the study's, and what the page holds.
    pub(super) articles: Vec<(String, &'static str, minijinja::Value)>,
}

/// One table.
#[derive(Serialize)]
pub(super) struct ResultTable {
    name: &'static str,
    caption: &'static str,
    /// Each with its heading on a page, and its meaning. For reading, a margin stands in the cell of its value.
    columns: Vec<(&'static str, String, &'static str)>,
    cells: Vec<Vec<String>>,
    numeric: Vec<bool>,
    /// It has a few wide rows, which are set as columns.
    on_end: bool,
    /// It is too long for a terminal, unless it is asked for.
    long: bool,
    #[serde(skip)]
    answer: Answer,
    /// Its row, if it has just one.
    #[serde(skip)]
    only_row: Vec<(&'static str, Value)>,
}

impl ResultTable {
    pub fn of<R: Row>(rows: &[R]) -> Self {
        let (answer, all) = (Answer::from_frame(&R::to_frame(rows)), R::meanings());
        let values: Vec<Value> = serde_json::from_str(&answer.to_json()).expect("an answer is an array of rows");
        let is_same = |name: &str| values.iter().all(|row| row[name] == values[0][name]);
        let is_shown =
            |name: &str| !(name.ends_with(MARGIN) || ["dataset", "scenario"].contains(&name) && is_same(name));
        let shown = || all.iter().filter(|(name, _)| is_shown(name));
        let written: Vec<_> = shown().map(|(name, _)| written(&values, name)).collect();
        Self {
            name: R::NAME,
            caption: R::MEANING.trim().trim_end_matches('.'),
            columns: shown().map(|(name, meaning)| (*name, heading(name), meaning.trim())).collect(),
            cells: (0..values.len()).map(|row| written.iter().map(|column| column[row].clone()).collect()).collect(),
            numeric: shown().map(|(name, _)| values.iter().any(|row| row[name].is_number())).collect(),
            on_end: false,
            long: false,
            answer,
            only_row: match &values[..] {
                [row] => all.iter().map(|&(name, _)| (name, row[name].clone())).collect(),
                _ => Vec::new(),
            },
        }
    }

    pub fn on_end(self) -> Self {
        Self { on_end: true, ..self }
    }

    pub fn long(self) -> Self {
        Self { long: true, ..self }
    }

    fn to_text(&self) -> String {
        let header = self.columns.iter().map(|(name, ..)| name.to_string()).collect();
        let mut rows: Vec<Vec<String>> = [header].into_iter().chain(self.cells.clone()).collect();
        if self.on_end {
            rows = (0..self.columns.len()).map(|at| rows.iter().map(|row| row[at].clone()).collect()).collect();
        }
        let mut table = Table::new();
        table.load_style(presets::NOTHING).add_rows(rows);
        for (index, column) in table.column_iter_mut().enumerate() {
            column.set_padding((0, 2));
            if if self.on_end { index > 0 } else { self.numeric[index] } {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        format!("{}\n\n{}\n\n", self.caption, table.trim_fmt())
    }
}

impl Findings {
    /// The tables and the conclusions, for a terminal.
    pub fn to_text(&self) -> String {
        let (long, short): (Vec<_>, Vec<_>) =
            self.sheets.iter().filter(|sheet| !sheet.cells.is_empty()).partition(|sheet| sheet.long);
        let mut text: String = short.into_iter().map(ResultTable::to_text).collect();
        text.extend(self.remarks.iter().map(|remark| remark.replace(char::is_control, " ") + "\n"));
        if !long.is_empty() {
            let names: Vec<_> = long.iter().map(|sheet| sheet.name).collect();
            text += &format!("more with --table: {}\n", names.join(", "));
        }
        text
    }

    /// One object: the settings, the main table's row if it has just one, and every table as an array.
    pub fn to_json(&self) -> String {
        let own = self.sheets.first().into_iter().flat_map(|sheet| &sheet.only_row);
        let own = own.filter(|(key, _)| self.settings.iter().all(|(setting, _)| setting != key));
        let values = self.settings.iter().chain(own).map(|(key, value)| (*key, value.to_string()));
        let tables = self.sheets.iter().map(|sheet| (sheet.name, sheet.answer.to_json()));
        let member = |(key, text): (&str, String)| format!("  {}: {}", json!(key), text.trim().replace('\n', "\n  "));
        format!("{{\n{}\n}}\n", values.chain(tables).map(member).collect::<Vec<_>>().join(",\n"))
    }

    /// The table of this name, or else the main one.
    pub fn table(&self, name: Option<&str>) -> Result<&Answer, Problems> {
        let found = self.sheets.iter().find(|sheet| name.is_none_or(|name| name == sheet.name));
        let known = self.sheets.iter().map(|sheet| sheet.name);
        Ok(&found.ok_or_else(|| Problem::unknown("table", name.unwrap_or_default(), known))?.answer)
    }

    /// Says so if the timetable is invented. A page says it at its head already.
    pub(super) fn cautioned(mut self, tables: &Tables) -> Self {
        let caution = invented(&tables.rows());
        self.settings.push(("caution", json!(caution)));
        self.remarks.extend(caution);
        self
    }

    /// What a page shows of these findings. `method` says what was run.
    pub(super) fn to_article(&self, method: &str, figures: &[Figure]) -> minijinja::Value {
        let Self { remarks, sheets, failures, .. } = self;
        context!(method, figures => Serde(figures), remarks => Serde(remarks), sheets => Serde(sheets), failures => Serde(failures))
    }

    /// The study's name, and what its page about a dataset holds.
    pub(crate) fn article(&self, dataset: &str) -> Option<(&'static str, minijinja::Value)> {
        self.articles.iter().find(|article| article.0 == dataset).map(|(_, study, article)| (*study, article.clone()))
    }

    /// The Parquet file, if one was written.
    pub fn written(&self) -> &[PathBuf] {
        &self.written
    }

    /// What went wrong on the first days that failed, and how to replay them. Empty if none did.
    pub fn failures(&self) -> &[String] {
        &self.failures
    }
}

/// `mean_delay_s` as `mean delay, s`.
fn heading(name: &str) -> String {
    let word = |word| match word {
        "s" | "min" | "ft" | "mph" => format!(", {word}"),
        "percent" => ", %".into(),
        _ => format!(" {word}"),
    };
    name.split('_').map(word).collect::<String>().trim().replace("non stop", "non-stop").replace("ctc", "CTC")
}

/// A column's cells for reading. Its numbers all have the same decimals, and none if they are all large.
fn written(rows: &[Value], name: &str) -> Vec<String> {
    let pairs = || rows.iter().map(|row| [&row[name], &row[format!("{name}{MARGIN}")]]);
    let places = |number: f64| number.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let is_large = pairs().filter_map(|[value, _]| value.as_f64()).all(|number| number.abs() >= LARGE);
    let decimals = pairs().flatten().filter_map(Value::as_f64).map(places).max().filter(|_| !is_large).unwrap_or(0);
    let word = |value: &Value| match (value, value.as_f64()) {
        (Value::Bool(truth), _) => if *truth { "yes" } else { "no" }.into(),
        (_, Some(number)) => format!("{number:.decimals$}"),
        _ => plain(value).replace(char::is_control, " "),
    };
    let cell = |[value, margin]: [&Value; 2]| match margin {
        Value::Null => word(value),
        _ => format!("{} ± {}", word(value), word(margin)),
    };
    pairs().map(cell).collect()
}
