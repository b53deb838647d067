//! The rows that GTFS and railML are written from.

use std::collections::BTreeMap;

use crate::read::formats::TIME_ZONE;
use crate::read::formats::listing::UNPLACED;
use crate::tables;
use crate::tables::{DatasetTitle, Fact, Station, Tables};

/// What both formats are written from.
pub(super) struct ExportedTimetable {
    pub about: DatasetTitle,
    pub stations: Vec<Station>,
    pub paths: Vec<tables::TrainPath>,
    pub time_zone: Option<String>,
    /// The place of each station among `stations`.
    pub places: BTreeMap<String, usize>,
}

impl ExportedTimetable {
    pub fn of(tables: &Tables) -> Self {
        let stations = tables.rows::<Station>();
        Self {
            about: tables.rows().pop().unwrap_or_default(),
            paths: tables::TrainPath::all(tables),
            time_zone: tables.rows::<Fact>().into_iter().find(|fact| fact.item == TIME_ZONE).map(|fact| fact.value),
            places: stations.iter().enumerate().map(|(index, station)| (station.station.clone(), index)).collect(),
            stations,
        }
    }
}

pub(super) fn is_placed(station: &Station) -> bool {
    station.line.as_deref() != Some(UNPLACED)
}
