//! Snapshots: a small, readable record of what each scenario last did.

use std::path::Path;

use super::snapshot_text::{MARK, take};
use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;

const CONTEXT_LINES: usize = 3;
const VERSION: &str = env!("CARGO_PKG_VERSION");
/// What stands before the version, at the end of a snapshot's first line.
const BLESSED_BY: &str = ", blessed by version ";

/// Each scenario's name with its difference from its snapshot, if it has one.
/// A dataset without golden files has nothing to be compared with.
pub(crate) fn compare(dataset: &Dataset, only: Option<&str>) -> Result<Vec<(String, Option<String>)>, Problems> {
    let mut problems = Problems::default();
    let folder = dataset.folder.golden("snapshots");
    let mut kept = folder.files("", &mut problems);
    kept.retain(|file| file.ends_with(".txt"));
    let has_golden_files = !kept.is_empty() || !dataset.folder.golden("claims").files("", &mut problems).is_empty();
    let mut compared = Vec::new();
    if has_golden_files {
        for (scenario, now) in take(&dataset.tables, only) {
            let file = file_name(&scenario);
            let difference = match kept.extract_if(.., |kept| *kept == file).next() {
                Some(file) => folder.read(&file, &mut problems).and_then(|then| difference(then.body(), &now)),
                None => Some(format!("there is no snapshot {file}; `trainsheet bless` writes it")),
            };
            compared.push((scenario, difference));
        }
    }
    let orphans = kept.into_iter().filter(|_| only.is_none());
    compared
        .extend(orphans.map(|file| (file, Some("no scenario has this name; `trainsheet bless` removes it".into()))));
    if problems.errors() > 0 { Err(problems) } else { Ok(compared) }
}

/// Rewrites the dataset's snapshots, removes those of no scenario, and returns
/// how many it wrote.
pub(crate) fn bless(dataset: &Dataset, golden: &Path, only: Option<&str>) -> Result<usize, Problems> {
    let folder = match dataset.folder.on_disk() {
        Some(own) => own.join("snapshots"),
        None if !dataset.folder.is_built_in() => {
            return Err(Problem::error("a lone timetable has no folder to keep snapshots in").into());
        }
        None if golden.join("claims").is_dir() => golden.join("snapshots").join(dataset.name()),
        None => {
            let problem = Problem::error(format!("{} is not the source tree's golden folder", golden.display()));
            return Err(problem
                .help("bless a built-in dataset from the top of the source tree, or give --golden")
                .into());
        }
    };
    let signed =
        |(scenario, text): (String, String)| (scenario, text.replacen('\n', &format!("{BLESSED_BY}{VERSION}\n"), 1));
    let snapshots = take(&dataset.tables, only).into_iter().map(signed);
    let files: Vec<_> = snapshots.map(|(scenario, text)| (folder.join(file_name(&scenario)), text)).collect();
    output::write_all(&files, MARK)?;
    if only.is_none() {
        output::remove_stale(&folder, &files, MARK, "txt")?;
    }
    Ok(files.len())
}

fn file_name(scenario: &str) -> String {
    format!("{}.txt", output::file_name(scenario))
}

/// How a replay differs from a snapshot. Another version is no difference, but may be the cause of one.
fn difference(kept: &str, now: &str) -> Option<String> {
    let (first_line, rest) = kept.split_once('\n').unwrap_or((kept, ""));
    let (title, version) = first_line.trim_end().rsplit_once(BLESSED_BY).unzip();
    let difference = first_difference(&format!("{}\n{rest}", title.unwrap_or(first_line)), now)?;
    let blesser = match version {
        Some(VERSION) => return Some(difference),
        Some(version) => format!("version {version}"),
        None => "an earlier version, which left no number".into(),
    };
    let advice = "if the dataset has not changed, the engine has, and `trainsheet bless` accepts that";
    Some(format!("{difference}\nthe snapshot was blessed by {blesser}, and this is version {VERSION}; {advice}"))
}

/// The first line that differs, after those that lead up to it.
pub(super) fn first_difference(then: &str, now: &str) -> Option<String> {
    let (then, now): (Vec<_>, Vec<_>) = (then.trim_end().lines().collect(), now.trim_end().lines().collect());
    let at = (0..then.len().max(now.len())).find(|&index| then.get(index) != now.get(index))?;
    let mut shown = vec![format!("first difference at line {} (- snapshot, + this replay):", at + 1)];
    shown.extend(now[at.saturating_sub(CONTEXT_LINES)..at].iter().map(|line| format!("  {line}")));
    for (sign, lines) in [('-', &then), ('+', &now)] {
        shown.extend(lines[at..].iter().take(CONTEXT_LINES).map(|line| format!("{sign} {line}")));
    }
    if at + 1 == now.len() && then.len() == now.len() {
        shown.push("the trains moved as before; the change is in other kinds of event".into());
    }
    Some(shown.join("\n"))
}
