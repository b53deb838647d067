//! The account of an import: what was left out or changed, and what is faulty.

use std::collections::BTreeMap;
use std::fmt::Display;

use super::draft::{Draft, basis};
use super::listing::{csv, guarded};
use crate::problem::{Problem, Problems, Severity};

/// Faults beyond this many are counted, and not shown.
const MOST_SHOWN: usize = 100;

#[derive(Default)]
pub(super) struct Notes {
    pub tallies: BTreeMap<String, Tally>,
    pub problems: Problems,
    /// Whether a fault leaves out the thing that has it, instead of stopping the
    /// import. A dataset's own files have no such choice.
    skip_faulty: Option<bool>,
    faults: usize,
}

#[derive(Default)]
pub(super) struct Tally {
    pub count: usize,
    pub which: Vec<String>,
}

impl Notes {
    pub fn new(skip_faulty: bool) -> Self {
        Self { skip_faulty: Some(skip_faulty), ..Self::default() }
    }

    /// Counts things that are too many or too alike to list.
    pub fn count(&mut self, what: impl Into<String>, count: usize) {
        if count > 0 {
            self.tallies.entry(what.into()).or_default().count += count;
        }
    }

    pub fn list(&mut self, what: impl Into<String>, which: impl Display) {
        let tally = self.tallies.entry(what.into()).or_default();
        tally.count += 1;
        tally.which.push(which.to_string());
    }

    /// Lists something doubtful, and shows the first of its kind as a warning.
    pub fn warn(&mut self, what: &str, which: impl Display, first: impl FnOnce() -> Problem) {
        if !self.tallies.contains_key(what) {
            self.problems.push(Problem { severity: Severity::Warning, ..first() });
        }
        self.list(what, which);
    }

    pub fn fault(&mut self, mut problem: Problem) {
        self.faults += 1;
        if self.skip_faulty == Some(true) {
            let at = problem.location.as_ref().map(|at| format!("line {}: ", at.line)).unwrap_or_default();
            self.list("faults passed over", format_args!("{at}{}", problem.cause));
            problem.severity = Severity::Warning;
        } else if self.skip_faulty.is_some() {
            problem.help.get_or_insert_with(|| "mend it, or give --skip-faulty to import the rest".into());
        }
        if self.faults <= MOST_SHOWN {
            self.problems.push(problem);
        }
    }

    /// The value, or nothing once the fault is noted.
    pub fn keep<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.fault(problem)).ok()
    }

    /// Puts each count among the dataset's facts, and the lists in a file. Returns a line that names it.
    pub fn record(&self, draft: &mut Draft) -> Option<String> {
        const FILE: &str = "import-notes.csv";
        for (what, tally) in &self.tallies {
            draft.add_fact(
                &format!("import: {what}"),
                &tally.count.to_string(),
                basis("derived", "Counted in the file."),
            );
        }
        let rows = self.tallies.iter().flat_map(|(what, tally)| tally.which.iter().map(move |which| [what, which]));
        draft.files.insert(FILE.into(), csv(["what", "which"], rows.map(|row| row.map(|text| guarded(text))))?);
        Some(format!("notes: {FILE} names what was left out or changed"))
    }

    /// What a reader gave, unless it met a fault or could not go on.
    pub fn settle<T>(&mut self, read: Result<T, Problem>) -> Result<T, Problems> {
        if self.faults > MOST_SHOWN {
            let more = format!("{} more faults are not shown", self.faults - MOST_SHOWN);
            let say = if self.skip_faulty == Some(true) { Problem::warning } else { Problem::error };
            self.problems.push(say(more));
        }
        match self.problems.keep(read) {
            Some(read) if self.problems.errors() == 0 => Ok(read),
            _ => Err(std::mem::take(&mut self.problems)),
        }
    }
}
