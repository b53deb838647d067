//! The account of an import, written into the dataset that it makes.

use super::draft::{Draft, basis};
use crate::read::formats::listing::{csv, guarded};
use crate::read::formats::notes::{FACT_PREFIX, FILE, Notes};

impl Notes {
    /// Puts each count among the dataset's facts, and the lists in a file. Returns a line that names it.
    pub(super) fn record(&self, draft: &mut Draft) -> Option<String> {
        for (what, tally) in &self.tallies {
            let basis = if tally.is_guess {
                basis("assumed", "The file leaves it open.")
            } else {
                basis("derived", "Counted in the file.")
            };
            draft.add_fact(&format!("{FACT_PREFIX}{what}"), &tally.count.to_string(), basis);
        }
        let rows = self.tallies.iter().flat_map(|(what, tally)| tally.which.iter().map(move |which| [what, which]));
        draft.files.insert(FILE.into(), csv(["what", "which"], rows.map(|row| row.map(|text| guarded(text))))?);
        Some(format!("notes: {FILE} names what was left out or changed"))
    }
}
