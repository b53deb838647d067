//! The warnings that reading a dataset gave, as its pages show them.

use serde::Serialize;

use crate::dataset::Dataset;
use crate::problem::{Problem, by_cause};

const MOST_PLACES: usize = 8;

/// One thing that is said, and where. A page is the same wherever the dataset is kept, so files have no paths.
#[derive(Serialize)]
pub(in crate::report) struct Warning {
    cause: String,
    help: Option<String>,
    places: Vec<String>,
    more_places: usize,
}

pub(in crate::report) fn list(dataset: &Dataset) -> Vec<Warning> {
    let place = |warning: &&Problem| Some(warning.location.as_ref()?.short_name(warning.sheet.as_deref()));
    let warning = |same: Vec<&Problem>| Warning {
        cause: same[0].cause.clone(),
        help: same[0].help.clone(),
        places: same.iter().take(MOST_PLACES).filter_map(place).collect(),
        more_places: same.len().saturating_sub(MOST_PLACES),
    };
    by_cause(&Vec::from_iter(dataset.folder.warnings())).into_iter().map(warning).collect()
}
