//! What an import did.

use std::fmt;
use std::path::PathBuf;

use serde_json::json;

use crate::Answer;
use crate::common::problem::Problems;
use crate::read::formats::notes::UNUSED;

/// A dataset that has been written. It displays as an account of what was kept and what was not.
pub struct Imported {
    pub(super) folder: PathBuf,
    pub(super) format: String,
    pub(super) kept: Vec<(&'static str, usize)>,
    pub(super) noted: Vec<(String, usize)>,
    pub(super) remarks: Vec<String>,
    pub(super) warnings: Problems,
}

impl Imported {
    /// What was doubtful in the file.
    pub fn warnings(&self) -> &Problems {
        &self.warnings
    }

    /// One row for each count.
    pub fn to_answer(&self) -> Answer {
        let kept = self.kept.iter().map(|(what, count)| [json!("kept"), json!(what), json!(count)]);
        let noted = self.noted.iter().map(|(what, count)| [json!("noted"), json!(what), json!(count)]);
        Answer::new(["kind", "item", "count"], kept.chain(noted))
    }
}

impl fmt::Display for Imported {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "kept, from {}", self.format)?;
        self.kept
            .iter()
            .filter(|(_, count)| *count > 0)
            .try_for_each(|(what, count)| writeln!(f, "{count:>8}  {what}"))?;
        // A railML file has dozens of kinds of element that are not used, so they share lines.
        let (unused, noted): (Vec<_>, Vec<_>) = self.noted.iter().partition(|(what, _)| what.ends_with(UNUSED));
        if !noted.is_empty() {
            writeln!(f, "left out or changed")?;
        }
        noted.iter().try_for_each(|(what, count)| writeln!(f, "{count:>8}  {what}"))?;
        if !unused.is_empty() {
            writeln!(f, "not used")?;
        }
        let unused: Vec<_> =
            unused.iter().map(|(what, count)| format!("{count} {}", what.trim_end_matches(UNUSED))).collect();
        unused.chunks(4).try_for_each(|line| writeln!(f, "    {}", line.join(", ")))?;
        self.remarks.iter().try_for_each(|remark| writeln!(f, "{remark}"))?;
        writeln!(f, "dataset: {}", self.folder.display())
    }
}
