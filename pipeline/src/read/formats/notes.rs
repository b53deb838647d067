//! The account of an import: what was left out or changed, and what is faulty.

use std::collections::BTreeMap;
use std::fmt::Display;

use crate::common::problem::{Problem, Problems, Severity};

pub(crate) const FILE: &str = "import-notes.csv";
/// How the item of each count begins, among the facts.
pub(crate) const FACT_PREFIX: &str = "import: ";
/// Of the faults that the user chose to pass over, this many are shown. All are listed.
const MOST_SHOWN: usize = 10;

#[derive(Default)]
pub(crate) struct Notes {
    pub tallies: BTreeMap<String, NoteCounts>,
    pub problems: Problems,
    /// Whether a fault leaves out the thing that has it, instead of stopping the
    /// import. A dataset's own files have no such choice.
    skip_faulty: Option<bool>,
    faults: usize,
}

#[derive(Default)]
pub(crate) struct NoteCounts {
    pub count: usize,
    pub which: Vec<String>,
    /// Whether the dataset goes on warning of it.
    pub is_guess: bool,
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

    /// Like [`Notes::warn`], for a guess that goes into the dataset. Every command warns of it again.
    pub fn guess(&mut self, what: &str, which: impl Display, first: impl FnOnce() -> Problem) {
        self.warn(what, which, first);
        self.tallies.entry(what.into()).or_default().is_guess = true;
    }

    /// Adds the account of a step that was kept apart until it was known to succeed.
    pub fn take_in(&mut self, other: Self) {
        self.tallies.extend(other.tallies);
        self.problems.extend(other.problems);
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
        if self.faults <= MOST_SHOWN || problem.severity == Severity::Error {
            self.problems.push(problem);
        }
    }

    /// The value, or nothing once the fault is noted.
    pub fn keep<T>(&mut self, result: Result<T, Problem>) -> Option<T> {
        result.map_err(|problem| self.fault(problem)).ok()
    }

    /// What a reader gave, unless it met a fault or could not go on.
    pub fn settle<T>(&mut self, read: Result<T, Problem>) -> Result<T, Problems> {
        if self.faults > MOST_SHOWN && self.skip_faulty == Some(true) {
            let more = self.faults - MOST_SHOWN;
            self.problems.push(Problem::warning(format!("{more} more faults were passed over; {FILE} lists them")));
        }
        match self.problems.keep(read) {
            Some(read) if self.problems.errors() == 0 => Ok(read),
            _ => Err(std::mem::take(&mut self.problems)),
        }
    }
}

/// The end of the name under which an unused element is counted.
pub(crate) const UNUSED: &str = " not used";
