//! A dataset's timetable and track in the formats of other railway programs.

use std::collections::BTreeMap;
use std::path::Path;

use super::{gtfs, railml};
use crate::common::problem::{Problem, Problems};
use crate::read::formats::TIME_ZONE;
use crate::read::formats::listing::UNPLACED;
use crate::tables::{DatasetTitle, Fact, Station, Tables};
use crate::{Datasets, tables};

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

/// What both formats are written from.
pub(super) struct ExportedTimetable {
    pub about: DatasetTitle,
    pub stations: Vec<Station>,
    pub paths: Vec<tables::Path>,
    pub time_zone: Option<String>,
    /// The place of each station among `stations`.
    pub places: BTreeMap<String, usize>,
}

impl ExportedTimetable {
    fn of(tables: &Tables) -> Self {
        let stations = tables.rows::<Station>();
        Self {
            about: tables.rows().pop().unwrap_or_default(),
            paths: tables::Path::all(tables),
            time_zone: tables.rows::<Fact>().into_iter().find(|fact| fact.item == TIME_ZONE).map(|fact| fact.value),
            places: stations.iter().enumerate().map(|(index, station)| (station.station.clone(), index)).collect(),
            stations,
        }
    }
}

pub(super) fn is_placed(station: &Station) -> bool {
    station.line.as_deref() != Some(UNPLACED)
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
