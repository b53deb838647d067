//! Notes that tell the reader of any output that it rests on an invented timetable.

use crate::common::problem::{Problem, Problems};
use crate::read::dataset::Dataset;
use crate::tables::Fact;
use crate::{Datasets, Replayed};

impl Dataset {
    /// A note for output that draws on this dataset's timetable, if that is invented.
    pub fn invented_note(&self) -> Option<Problem> {
        let sentence = invented(&self.tables.rows())?;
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

/// How the item of `facts` that holds the basis of a train's times begins.
pub(crate) const TIMES_OF: &str = "times of train ";

/// A sentence to say that the timetable is invented, if the times of any train are assumed.
pub(crate) fn invented(facts: &[Fact]) -> Option<String> {
    let trains = || facts.iter().filter_map(|fact| Some((fact.item.strip_prefix(TIMES_OF)?, &fact.basis)));
    let invented: Vec<_> = trains().filter(|(_, basis)| *basis == "assumed").map(|(train, _)| train).collect();
    match invented.len() {
        0 => None,
        all if all == trains().count() => Some("The timetable is invented: no document prints these trains.".into()),
        1..=6 => Some(format!("Part of the timetable is invented: the times of {}.", invented.join(", "))),
        some => Some(format!("Part of the timetable is invented: the times of {some} trains.")),
    }
}
