//! Many problems as few enough to read.
//!
//! A file with errors gets a sample of each kind, led by the likely cause. A file
//! without errors was read, and its results will be used, so none of its warnings is left out.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::grouping::{by_cause, by_kind};
use super::likely_cause::likely_cause;
use super::{Problem, Problems, Severity};

/// Up to this many problems are all shown in full.
const FEW: usize = 20;
/// The size of a sample, which leaves room for a line before it and one after.
const MOST_SAMPLED: usize = FEW - 2;
const MOST_OF_A_KIND: usize = 3;
/// How many files have their likely cause given.
const MOST_LEADS: usize = 3;
const MOST_PLACES: usize = 8;

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut all = self.sorted();
        all.sort_by_key(|problem| problem.severity != Severity::Error);
        if all.len() <= FEW {
            return all.iter().try_for_each(|problem| writeln!(f, "{problem}\n"));
        }
        let mut errors: BTreeMap<Option<&str>, Vec<&Problem>> = BTreeMap::new();
        for problem in all.iter().filter(|problem| problem.severity == Severity::Error) {
            errors.entry(problem.file()).or_default().push(problem);
        }
        let is_of_a_read_file = |problem: &Problem| problem.file().is_none() || !errors.contains_key(&problem.file());
        let (warnings, rest): (Vec<&Problem>, Vec<&Problem>) =
            all.iter().partition(|problem| problem.severity == Severity::Warning && is_of_a_read_file(problem));

        let crowded = errors.iter().filter(|(_, errors)| errors.len() > FEW / 2);
        let leads: Vec<_> =
            crowded.filter_map(|(file, errors)| Some(likely_cause((*file)?, errors))).take(MOST_LEADS).collect();
        leads.iter().try_for_each(|lead| writeln!(f, "{lead}\n"))?;
        let mut left_out = self.unlisted();
        rest.iter().for_each(|problem| left_out[problem.severity as usize] += 1);
        for (problem, more) in sample(&rest, MOST_SAMPLED - leads.len()) {
            left_out[problem.severity as usize] -= 1;
            writeln!(f, "{problem}")?;
            if more > 0 { writeln!(f, "   … and {more} more of this kind\n") } else { writeln!(f) }?;
        }
        write_every_warning(f, &warnings)?;
        write_left_out(f, left_out)
    }
}

/// The first few problems of each kind, the gravest and commonest kinds first; or all the errors, if they fit.
/// The last of each kind comes with how many more there are.
fn sample<'a>(problems: &[&'a Problem], most: usize) -> Vec<(&'a Problem, usize)> {
    let mut kinds = by_kind(problems);
    kinds.sort_by_key(|kind| (kind[0].severity, std::cmp::Reverse(kind.len())));
    let errors_fit = problems.iter().filter(|problem| problem.severity == Severity::Error).count() <= most;
    let share =
        |kind: &[&Problem]| if errors_fit && kind[0].severity == Severity::Error { most } else { MOST_OF_A_KIND };
    // Every kind of error has a turn before any has a second, and all before the warnings.
    let turns = kinds
        .iter()
        .enumerate()
        .flat_map(|(index, kind)| (0..kind.len().min(share(kind))).map(move |turn| (kind[0].severity, turn, index)));
    let mut taken = vec![0; kinds.len()];
    BTreeSet::from_iter(turns).into_iter().take(most).for_each(|(.., index)| taken[index] += 1);
    let mut sample = Vec::new();
    for (kind, taken) in kinds.iter().zip(taken) {
        sample.extend((1..=taken).map(|nth| (kind[nth - 1], if nth == taken { kind.len() - taken } else { 0 })));
    }
    sample
}

/// The first few of each kind in full, and then a line for each other thing that is said.
fn write_every_warning(f: &mut fmt::Formatter<'_>, warnings: &[&Problem]) -> fmt::Result {
    for kind in by_kind(warnings) {
        let (first, others) = kind.split_at(kind.len().min(MOST_OF_A_KIND));
        first.iter().try_for_each(|warning| writeln!(f, "{warning}\n"))?;
        for same in by_cause(others) {
            let mut places: Vec<_> = same.iter().take(MOST_PLACES).filter_map(|warning| warning.place()).collect();
            places.extend((same.len() > MOST_PLACES).then(|| format!("and {} more", same.len() - MOST_PLACES)));
            let places = if places.is_empty() { String::new() } else { format!(" ({})", places.join(", ")) };
            writeln!(f, "warning: {}{places}", same[0].cause.replace(char::is_control, " "))?;
        }
        if !others.is_empty() {
            writeln!(f)?;
        }
    }
    Ok(())
}

fn write_left_out(f: &mut fmt::Formatter<'_>, counts: [usize; 3]) -> fmt::Result {
    let counted = counts.iter().zip(Severity::NAMES).filter(|(count, _)| **count > 0);
    let counted: Vec<_> =
        counted.map(|(count, name)| format!("{count} more {name}{}", if *count == 1 { "" } else { "s" })).collect();
    if counted.is_empty() {
        return Ok(());
    }
    writeln!(f, "not shown: {}. For a timetable or a dataset, `check --format csv` lists all.\n", counted.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::common::problem::varied;
    use crate::common::text::Text;

    /// A problem on each of some lines of a file.
    fn add(problems: &mut Problems, file: &str, lines: std::ops::Range<usize>, problem: impl Fn(usize) -> Problem) {
        let text = Text::new(file, "x\n".repeat(lines.end));
        lines.for_each(|line| problems.push(problem(line).at(&text.place(line * 2..line * 2 + 1))));
    }

    #[test]
    fn a_rare_error_is_shown_among_thousands_of_another_kind() {
        let mut problems = Problems::default();
        add(&mut problems, "a.csv", 0..50, |line| Problem::warning(format!("column {line} is odd")));
        add(&mut problems, "a.csv", 50..9050, |line| Problem::error(format!("`x{line}` is not a figure")));
        add(&mut problems, "a.csv", 9050..9051, |_| Problem::error("the table has no end"));
        let shown = problems.to_string();
        for part in ["the table has no end", "8997 more of this kind", "8997 more errors, 47 more warnings"] {
            assert!(shown.contains(part), "{part} is not in {shown}");
        }
        assert!(shown.rfind("error: ") < shown.find("warning: "), "{shown}");
        assert_eq!(problems.to_answer().to_csv().lines().count(), 1 + 9051);
    }

    #[test]
    fn errors_of_many_kinds_in_many_files_make_twenty_messages_at_most() {
        let mut problems = Problems::default();
        for file in 0..30 {
            add(&mut problems, &format!("{file}.csv"), 0..26, |line| Problem::error("z".repeat(line + 1)));
        }
        assert!((10..=FEW).contains(&problems.to_string().matches("error: ").count()));
    }

    #[test]
    fn a_few_errors_are_all_shown_however_many_notes_there_are() {
        let mut problems = Problems::default();
        add(&mut problems, "a.csv", 0..100, |line| Problem::note(format!("row {line} is a title")));
        add(&mut problems, "a.csv", 100..108, |line| Problem::error(format!("`x{line}` is not a figure")));
        assert_eq!(problems.to_string().matches("error: ").count(), 8);
    }

    #[test]
    fn a_kind_of_warning_that_comes_often_does_not_push_back_another() {
        let warnings = ["column 1 is odd", "column 2 is odd", "the clock is guessed"].map(Problem::warning);
        assert_eq!(varied(&warnings.each_ref())[1][0].cause, "the clock is guessed");
    }

    #[test]
    fn no_warning_is_left_out_of_a_file_that_was_read() {
        let mut problems = Problems::default();
        add(&mut problems, "bad.csv", 0..100, |line| Problem::error(format!("`x{line}` is not a figure")));
        add(&mut problems, "read.csv", 0..100, |line| Problem::warning(format!("train {line} is taken for daily")));
        let shown = problems.to_string();
        assert!((0..100).all(|line| shown.contains(&format!("train {line} is taken for daily"))), "{shown}");
    }
}
