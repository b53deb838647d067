//! Notes that tell the reader of any output that it rests on an invented timetable.

use crate::analysis::outcome;
use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;
use crate::{Datasets, Replayed};

impl Dataset {
    /// A note for output that draws on this dataset's timetable, if that is invented.
    pub fn invented_note(&self) -> Option<Problem> {
        let sentence = outcome::invented(&self.tables.rows())?;
        Some(Problem::note(format!("this draws on {}. {sentence}", self.name())))
    }
}

impl Datasets {
    /// A note for each dataset whose timetable is invented, in whole or in part.
    pub fn invented(&self) -> Problems {
        notes(&self.datasets)
    }
}

impl Replayed {
    /// A note for each replayed dataset whose timetable is invented, in whole or in part.
    pub fn invented(&self) -> Problems {
        notes(&self.datasets)
    }
}

fn notes(datasets: &[Dataset]) -> Problems {
    let mut notes = Problems::default();
    datasets.iter().filter_map(Dataset::invented_note).for_each(|note| notes.push(note));
    notes
}
