//! The graphic train sheet: what follows from the timetable alone, with each
//! train drawn as straight lines between its timed stations.

mod compare;
mod meets;
mod network;
mod speeds;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use compare::{MEET_TOLERANCE, agrees, nearest};

use crate::common::problem::Problems;
use crate::tables::{Tables, TrainPath};

/// Fills `graph_meets`, `graph_passes`, `meet_comparisons` and `scheduled_runs`.
pub(crate) fn derive(dataset: &str, tables: &mut Tables, problems: &mut Problems) {
    let paths = TrainPath::all(tables);
    let (meets, passes) = meets::find(dataset, &paths, &tables.rows());
    tables.append(&compare::join(&tables.rows(), &meets));
    tables.append(&meets);
    tables.append(&passes);
    tables.append(&speeds::check(&paths, tables, problems));
}
