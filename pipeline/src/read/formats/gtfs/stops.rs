//! `stops.txt`: from platforms to stations.

use std::collections::{BTreeMap, HashMap};

use super::trips::GtfsTrip;
use super::{LINE, MILEPOST, NO_PLACE};
use crate::common::problem::Problem;
use crate::read::formats::model::{TimetableStation, number, tell_apart};
use crate::read::formats::notes::Notes;
use crate::read::formats::source::FeedFiles;

/// Stops of one name that are nearer than this are platforms of one station.
const ONE_STATION_MILES: f64 = 0.25;

pub(super) struct Stops {
    pub by_id: HashMap<String, usize>,
    stops: Vec<Stop>,
}

struct Stop {
    id: String,
    parent: String,
    station: TimetableStation,
    /// Whether an export wrote it, so that it is kept even if no train calls there.
    is_exported: bool,
}

impl Stops {
    pub fn read(feed: &mut FeedFiles, notes: &mut Notes) -> Result<Self, Problem> {
        let mut all = Self { by_id: HashMap::new(), stops: Vec::new() };
        let mut rows = feed.rows("stops.txt", notes)?;
        let [id] = rows.required(["stop_id"])?;
        let [name, north, east, about] = rows.optional(["stop_name", "stop_lat", "stop_lon", "stop_desc"]);
        let [parent, zone, line, milepost] = rows.optional(["parent_station", "stop_timezone", LINE, MILEPOST]);
        while rows.advance(notes)? {
            let [north, east] =
                [(north, 90.0, "a latitude"), (east, 180.0, "a longitude")].map(|(column, most, like)| {
                    notes.keep(rows.value(column, like, |text| number(text).filter(|degrees| degrees.abs() <= most)))?
                });
            // Producers write 0, 0 for a place that they do not know.
            let position = north.zip(east).filter(|&at| at != (0.0, 0.0) && rows.get(about) != NO_PLACE);
            let milepost = notes.keep(rows.value(milepost, "a number", number)).flatten();
            let station = TimetableStation {
                name: rows.text(name).or(rows.text(id)).unwrap_or_else(|| format!("stop on line {}", rows.line)),
                posts: milepost.map(|milepost| (rows.text(line).unwrap_or_default(), milepost)).into_iter().collect(),
                position: position.filter(|_| !rows.is_faulty).map(Into::into),
                time_zone: rows.text(zone),
            };
            let is_exported = milepost.is_some() || !rows.get(line).is_empty();
            if all.by_id.insert(rows.get(id).into(), all.stops.len()).is_some() {
                notes.warn("repeated stop ids, of which the last is used", rows.get(id), || {
                    rows.problem(id, "this stop is given twice, and this row is used")
                });
            }
            all.stops.push(Stop { id: rows.get(id).into(), parent: rows.get(parent).into(), station, is_exported });
        }
        Ok(all)
    }

    /// Notes a stop's milepost on a line, as an export gives it.
    pub fn add_post(&mut self, stop: usize, line: &str, milepost: f64) {
        let posts = &mut self.stops[stop].station.posts;
        if !posts.iter().any(|(on, at)| on == line && *at == milepost) {
            posts.push((line.into(), milepost));
        }
    }

    /// A boarding area has a platform for its parent, and a platform a station.
    fn top(&self, stop: usize, notes: &mut Notes) -> usize {
        (0..2).fold(stop, |stop, _| {
            let Stop { id, parent, .. } = &self.stops[stop];
            // A data frame writes a column of numbers that has gaps as `12.0`.
            let found = self.by_id.get(parent).or_else(|| self.by_id.get(parent.strip_suffix(".0")?));
            if found.is_none() && !parent.is_empty() {
                notes.warn("references to a parent station that stops.txt lacks", id, || {
                    Problem::warning(format!(
                        "stops.txt lacks `{parent}`, the parent of `{id}`, which is read as a station itself"
                    ))
                });
            }
            found.copied().filter(|_| !parent.is_empty()).unwrap_or(stop)
        })
    }

    /// The stations at which the trips call. Their calls then refer to these, not to stops.
    pub fn into_stations(self, trips: &mut [GtfsTrip], notes: &mut Notes) -> Vec<TimetableStation> {
        let mut wanted: Vec<_> = self.stops.iter().map(|stop| stop.is_exported).collect();
        trips.iter().flat_map(|trip| &trip.train.calls).for_each(|call| wanted[call.station] = true);
        let mut tops: BTreeMap<(String, &str), (usize, Vec<usize>)> = BTreeMap::new();
        for stop in (0..self.stops.len()).filter(|&stop| wanted[stop]) {
            let top = self.top(stop, notes);
            let order = (self.stops[top].station.name.to_lowercase(), self.stops[top].id.as_str());
            tops.entry(order).or_insert((top, Vec::new())).1.push(stop);
        }
        let (mut stations, mut ids): (Vec<TimetableStation>, Vec<&str>) = Default::default();
        let mut station_of = vec![0; self.stops.len()];
        for ((name, id), (top, stops)) in tops {
            let mut station = self.stops[top].station.clone();
            station.position = station.position.or(self.stops[stops[0]].station.position);
            let mut namesakes =
                stations.iter().enumerate().rev().take_while(|(_, other)| other.name.to_lowercase() == name);
            let same =
                namesakes.find(|(_, other)| other.miles_to(&station).is_none_or(|miles| miles < ONE_STATION_MILES));
            let index = same.map_or(stations.len(), |(index, _)| index);
            if index == stations.len() {
                stations.push(station);
                ids.push(id);
            }
            wanted[top] = true;
            stops.into_iter().for_each(|stop| station_of[stop] = index);
        }
        trips
            .iter_mut()
            .flat_map(|trip| &mut trip.train.calls)
            .for_each(|call| call.station = station_of[call.station]);
        let used = wanted.iter().filter(|&&wanted| wanted).count();
        notes.count("stops joined to their parent station, or to a near one of the same name", used - stations.len());
        notes.count("stops left out: no train that is kept calls there", self.stops.len() - used);
        tell_apart(stations.iter_mut().map(|station| &mut station.name).zip(ids), "stations", notes);
        stations
    }
}
