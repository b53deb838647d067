//! A timetable as a GTFS feed.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};

use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::timetable::{ExportedTimetable, is_placed};
use super::{Encoded, package};
use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::common::time::{Dates, DaySet};
use crate::read::formats::gtfs::{CLASS, LINE, MILEPOST, NO_DATES, NO_PLACE, NO_ROUTE, NO_ZONE};
use crate::read::formats::model::time_text;

/// The last holds a hash of the others, by which an unedited export is known.
const FILES: [&str; 8] =
    ["agency", "stops", "routes", "trips", "stop_times", "calendar", "calendar_dates", "feed_info"];
const NO_ADDRESS: &str = "https://example.org/";
const MILES_PER_DEGREE: f64 = 69.0934;

type GtfsRows = Vec<Vec<String>>;

macro_rules! row {
    ($($cell:expr),+) => { vec![$($cell.to_string()),+] };
}

pub(super) fn write(timetable: &ExportedTimetable, out: &Path, warnings: &mut Problems) -> Result<(), Problems> {
    if timetable.paths.is_empty() {
        return Err(Problem::error("GTFS holds trains, and this dataset has none")
            .help("export it --to railml")
            .into());
    }
    let failed = |error| Problem::error(format!("cannot export to {}: {error}", out.display()));
    let files = encode(timetable, warnings).map_err(failed)?;
    let names = FILES.map(|name| format!("{name}.txt"));
    if out.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("zip")) {
        return output::write_over(&[(out.into(), zip(&names, &files).map_err(failed)?)], |path| {
            let Ok(mut archive) = File::open(path).map_err(Into::into).and_then(ZipArchive::new) else { return false };
            let is_ours_alone = archive.len() == names.len();
            is_ours_alone && is_unedited(&names, |name| read_member(&mut archive, name))
        });
    }
    let files: Vec<_> = names.iter().map(PathBuf::from).zip(files.iter().map(Vec::as_slice)).collect();
    if output::check_free(out).is_ok() {
        return Ok(output::write_folder(out, &files)?);
    }
    let unedited = is_unedited(&names, |name| fs::read(out.join(name)).ok());
    output::write_over(&files.iter().map(|(name, bytes)| (out.join(name), bytes)).collect::<Vec<_>>(), |_| unedited)
}

fn read_member(archive: &mut ZipArchive<File>, name: &str) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    archive.by_name(name).ok()?.take(crate::read::input::SIZE_LIMIT).read_to_end(&mut bytes).ok().map(|_| bytes)
}

fn is_unedited(names: &[String], read: impl FnMut(&String) -> Option<Vec<u8>>) -> bool {
    let files: Option<Vec<_>> = names.iter().map(read).collect();
    let last = files.as_ref().and_then(|files| files.split_last());
    last.is_some_and(|(info, others)| feed_info(others).is_ok_and(|expected| expected == *info))
}

fn feed_info(others: &[Vec<u8>]) -> Encoded<Vec<u8>> {
    let heading = row!["feed_publisher_name", "feed_publisher_url", "feed_lang", "feed_version"];
    csv(vec![heading, row!["trainsheet", NO_ADDRESS, "en", package::hash(&others.concat())]])
}

fn csv(rows: GtfsRows) -> Encoded<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    rows.iter().try_for_each(|row| writer.write_record(row))?;
    Ok(writer.into_inner()?)
}

fn zip(names: &[String], files: &[Vec<u8>]) -> Encoded<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in names.iter().zip(files) {
        archive.start_file(name, SimpleFileOptions::DEFAULT.compression_method(zip::CompressionMethod::Deflated))?;
        archive.write_all(bytes)?;
    }
    Ok(archive.finish()?.into_inner())
}

/// The contents of each of [`FILES`].
fn encode(timetable: &ExportedTimetable, warnings: &mut Problems) -> Encoded<Vec<Vec<u8>>> {
    let ExportedTimetable { about, paths, places, time_zone, .. } = timetable;
    let agency = vec![
        row!["agency_id", "agency_name", "agency_url", "agency_timezone"],
        row!["1", about.title, NO_ADDRESS, time_zone.as_deref().unwrap_or(NO_ZONE)],
    ];
    let mut routes = vec![row!["route_id", "agency_id", "route_long_name", "route_type"]];
    let mut trips = vec![row![
        "route_id",
        "service_id",
        "trip_id",
        "trip_short_name",
        "trip_headsign",
        "direction_id",
        CLASS,
        LINE
    ]];
    let mut stop_times = vec![row![
        "trip_id",
        "arrival_time",
        "departure_time",
        "stop_id",
        "stop_sequence",
        "pickup_type",
        "drop_off_type",
        MILEPOST
    ]];
    let (mut services, mut route_names) = (BTreeMap::new(), BTreeMap::new());
    for path in paths {
        let train = &path.train;
        let count = services.len();
        let service = services.entry((&train.days, &train.dates)).or_insert(count + 1);
        let route = train.route.as_deref().unwrap_or(NO_ROUTE);
        route_names.insert(route, train.route.as_ref().unwrap_or(&about.title));
        let (end, line) = (&path.calls[path.calls.len() - 1].station, train.line.as_deref().unwrap_or(""));
        trips.push(row![route, service, train.train, train.train, end, u8::from(path.way() < 0.0), train.class, line]);
        for call in &path.calls {
            let (times, closed) = ([call.arrive_s, call.depart_s].map(time_text), u8::from(!call.stops));
            stop_times.push(row![
                train.train,
                times[0],
                times[1],
                places[&call.station] + 1,
                call.seq,
                closed,
                closed,
                call.milepost
            ]);
        }
    }
    routes.extend(route_names.into_iter().map(|(id, name)| row![id, "1", name, "2"]));
    let mut calendar = vec![row![
        "service_id",
        "monday",
        "tuesday",
        "wednesday",
        "thursday",
        "friday",
        "saturday",
        "sunday",
        "start_date",
        "end_date"
    ]];
    let mut exceptions = vec![row!["service_id", "date", "exception_type"]];
    for ((days, dates), service) in &services {
        let (days, dates) = (DaySet::from_table(days), dates.as_deref().and_then(Dates::parse));
        let digits = |date: &chrono::NaiveDate| date.to_string().replace('-', "");
        let span =
            dates.as_ref().map_or(Some(NO_DATES.map(String::from)), |dates| Some(dates.span?.each_ref().map(digits)));
        let flags = DaySet::DAILY.iter().map(|day| u8::from(days.contains(day)).to_string());
        calendar.extend(span.map(|span| row![service].into_iter().chain(flags).chain(span).collect()));
        for (listed, kind) in dates.iter().flat_map(|dates| [(&dates.added, 1), (&dates.removed, 2)]) {
            exceptions.extend(listed.iter().map(|date| row![service, digits(date), kind]));
        }
    }
    let is_schematic = timetable.stations.iter().any(|station| station.latitude.is_none());
    let stand_ins = [
        (is_schematic, "coordinates (along the equator)"),
        (services.keys().any(|(_, dates)| dates.is_none()), "dates (1900 to 2099)"),
        (time_zone.is_none(), "a time zone (UTC)"),
        (true, "a web address (example.org)"),
    ];
    let stand_ins: Vec<_> = stand_ins.into_iter().filter(|(needed, _)| *needed).map(|(_, what)| what).collect();
    warnings.push(Problem::warning(format!(
        "GTFS needs what the dataset lacks, so stand-ins were written: {}",
        stand_ins.join(", ")
    )));
    let tables = [agency, stops(timetable), routes, trips, stop_times, calendar, exceptions];
    let mut files = tables.into_iter().map(csv).collect::<Encoded<Vec<_>>>()?;
    files.push(feed_info(&files)?);
    Ok(files)
}

fn stops(timetable: &ExportedTimetable) -> GtfsRows {
    let mut rows =
        vec![row!["stop_id", "stop_name", "stop_desc", "stop_lat", "stop_lon", "stop_timezone", MILEPOST, LINE]];
    for (index, station) in timetable.stations.iter().enumerate() {
        let (about, north, east) = match station.latitude.zip(station.longitude) {
            Some((north, east)) => ("", north.to_string(), east.to_string()),
            None => (NO_PLACE, "0".into(), format!("{:.6}", (station.milepost / MILES_PER_DEGREE + 10.0) % 180.0)),
        };
        let milepost = if is_placed(station) { station.milepost.to_string() } else { String::new() };
        let [zone, line] = [&station.time_zone, &station.line].map(|text| text.as_deref().unwrap_or(""));
        rows.push(row![index + 1, station.station, about, north, east, zone, milepost, line]);
    }
    rows
}
