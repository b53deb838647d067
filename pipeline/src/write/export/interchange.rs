//! A dataset's timetable and track in the formats of other railway programs.

use std::path::Path;

use super::timetable::ExportedTimetable;
use super::{gtfs, railml};
use crate::Datasets;
use crate::common::problem::{Problem, Problems};

/// A format that other railway programs read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interchange {
    /// A GTFS feed: a zip file if the path ends in `.zip`, or else a folder.
    Gtfs,
    /// One railML 2.5 file, with the track of one layout.
    Railml {
        /// The layout; `as-built`, or else the first, if none is named.
        layout: Option<String>,
    },
}

impl Datasets {
    /// Writes the one dataset for other railway programs, without replaying it.
    /// Returns warnings about what the format could not hold.
    pub fn export(&self, format: &Interchange, out: &Path) -> Result<Problems, Problems> {
        let [dataset] = &self.datasets[..] else {
            return Err(Problem::error("GTFS and railML hold one railway each").help("name one dataset").into());
        };
        let (timetable, mut warnings) = (ExportedTimetable::of(&dataset.tables), self.invented());
        match format {
            Interchange::Gtfs => gtfs::write(&timetable, out, &mut warnings)?,
            Interchange::Railml { layout } => {
                railml::write(&timetable, &dataset.tables, layout.as_deref(), out, &mut warnings)?
            }
        }
        Ok(warnings)
    }
}
