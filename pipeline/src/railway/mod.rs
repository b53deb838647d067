//! Layouts, equipment and scenarios into tables, and tables through the engine.

use crate::basis::Sources;
use crate::input::Folder;
use crate::problem::Problems;
use crate::tables::Tables;

/// Reads the railway's files into `tables`, which already hold the documents.
pub(crate) fn ingest(_folder: &Folder, _sources: &Sources, _tables: &mut Tables, _problems: &mut Problems) {}

/// Replays the dataset's scenarios, or `only` one, and appends the replay tables.
pub(crate) fn replay(_tables: &mut Tables, _dataset: &str, _only: Option<&str>) -> Result<(), Problems> {
    Ok(())
}
