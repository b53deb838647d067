//! GTFS feeds.

mod distance_unit;
mod routes;
mod services;
mod stop_times;
mod stops;
mod trips;

use super::Import;
use super::model::ImportedFile;
use super::notes::Notes;
use super::source::FeedFiles;
use crate::common::problem::Problem;

/// Columns that an export adds for what GTFS cannot hold, and that other programs pass over.
pub(crate) const MILEPOST: &str = "trainsheet_milepost";
pub(crate) const LINE: &str = "trainsheet_line";
pub(crate) const CLASS: &str = "trainsheet_class";
/// What an export writes where GTFS requires something that the dataset does not know.
pub(crate) const NO_ROUTE: &str = "trainsheet-no-route";
pub(crate) const NO_PLACE: &str = "The coordinates are schematic: the true ones are not known.";
pub(crate) const NO_DATES: [&str; 2] = ["19000101", "20991231"];
pub(crate) const NO_ZONE: &str = "Etc/UTC";

pub(crate) const NO_CALENDAR: &str = "trips whose service is in no calendar, assumed daily";

pub(crate) fn read(feed: &mut FeedFiles, options: &Import, notes: &mut Notes) -> Result<ImportedFile, Problem> {
    feed.require(&["routes.txt", "trips.txt", "stops.txt"])?;
    let mut railway = ImportedFile { format: "GTFS".into(), scales_are_lines: true, ..ImportedFile::default() };
    let routes = routes::read(feed, options, &mut railway, notes)?;
    let services = services::read(feed, notes)?;
    let mut stops = stops::Stops::read(feed, notes)?;
    let mut trips = trips::Trips::read(feed, &routes, &services, options.date, notes)?;
    stop_times::read(feed, &mut trips, &mut stops, notes)?;
    railway.stations = stops.into_stations(&mut trips.kept, notes);
    stop_times::check(feed, &mut trips, &railway.stations, notes)?;
    railway.trains = trips.into_trains(feed, notes)?;
    distance_unit::convert(&mut railway, options, notes)?;
    feed.list_unread(notes);
    Ok(railway)
}
