//! The warnings that reading a dataset gave, as its pages show them.

use serde::Serialize;

use crate::common::problem::{Problem, varied};
use crate::read::dataset::Dataset;

const MOST_PLACES: usize = 8;

/// One thing that is said, and where. A page is the same wherever the dataset is kept, so files have no paths.
#[derive(Serialize)]
pub(super) struct Warning {
    cause: String,
    help: Option<String>,
    places: Vec<String>,
    more_places: usize,
}

pub(super) fn list(dataset: &Dataset) -> Vec<Warning> {
    let place = |warning: &&Problem| Some(warning.location.as_ref()?.short_name(warning.sheet.as_deref()));
    let warning = |same: Vec<&Problem>| Warning {
        cause: sentence(&same[0].cause),
        help: same[0].help.as_deref().map(sentence),
        places: same.iter().take(MOST_PLACES).filter_map(place).collect(),
        more_places: same.len().saturating_sub(MOST_PLACES),
    };
    varied(&Vec::from_iter(dataset.folder.warnings())).into_iter().map(warning).collect()
}

/// A message with a capital, a full stop, and quotation marks for its backticks.
fn sentence(message: &str) -> String {
    let mut marks = ['“', '”'].into_iter().cycle();
    let mut letters =
        message.trim_end_matches('.').chars().filter_map(|c| if c == '`' { marks.next() } else { Some(c) });
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}
