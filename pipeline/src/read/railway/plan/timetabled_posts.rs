//! Takes the layouts' jumps out of the timetables' mileposts, so that their differences are distances.

use std::collections::BTreeMap;

use trainsheet_engine::{Distance, MilepostSeries};

use super::places::PlaceReader;
use crate::common::problem::{Problem, Problems};
use crate::read::railway::element::XmlElement;
use crate::read::railway::plan_values::ValueSpans;
use crate::read::railway::traffic::TrafficRows;
use crate::tables::{PlanValue, PrintedMeet, Station, StopTime, Tables, rounded};

/// What one layout says of posts.
struct LayoutPosts<'a> {
    file: &'a str,
    reader: PlaceReader<'a>,
    stations: Vec<&'a XmlElement>,
}

/// The new milepost of each station, by its name and the bits of its printed one.
type NewMileposts = BTreeMap<(String, u64), f64>;

/// `shared` is the file of what all layouts share. Faults in the layouts themselves are left for when they are built.
pub(crate) fn take_out_jumps(tables: &mut Tables, shared: &str, places: &ValueSpans, problems: &mut Problems) {
    let stations = tables.rows::<Station>();
    if stations.is_empty() || tables.rows_among::<PlanValue>("tag", &["jump"]).is_empty() {
        return;
    }
    let files = XmlElement::roots(tables.rows());
    let layouts = files.iter().filter(|(_, root)| root.tag == "layout");
    let layouts: Vec<_> = layouts.filter_map(|(file, root)| LayoutPosts::new(file, root, files.get(shared))).collect();
    let Some(first) = layouts.first().filter(|first| !first.reader.has_timetabled_distances) else { return };
    if let Some(other) =
        layouts.iter().find(|other| layouts.iter().any(|each| each.file < other.file && !each.agrees_with(other)))
    {
        let problem = Problem::error("the layouts have different jumps, and the timetables can follow only one set")
            .help(format!("put the jumps in {shared}"));
        return problems.push(places.get(other.file, 0, None).into_iter().fold(problem, Problem::at));
    }

    let (traffic, calls, mut new) = (TrafficRows::new(tables), tables.rows::<StopTime>(), NewMileposts::new());
    let mut refuse = |station: &str, cause: String| {
        let train = calls.iter().find(|call| call.station == station).and_then(|call| tables.train_place(&call.train));
        let help = format!(
            "place it with <station name=\"{station}\" at=\"…\"/>; if the timetables print distances \
             and not mileposts, give <main> timetables=\"distances\""
        );
        let problem = Problem::error(format!("{station} cannot be placed: {cause}")).help(help);
        problems.push(train.or(places.get(first.file, 0, None)).into_iter().fold(problem, Problem::at));
    };
    for station in &stations {
        let branch =
            station.line.as_deref().and_then(|line| layouts.iter().find_map(|each| Some((each, each.series(line)?))));
        let moved = match branch {
            Some((layout, series)) => layout.on_a_branch(station, series, &traffic, &new),
            None => first.on_the_main(station),
        };
        match moved {
            Ok(milepost) => _ = new.insert((station.station.clone(), station.milepost.to_bits()), rounded(milepost, 6)),
            Err(cause) => refuse(&station.station, cause),
        }
    }

    let moved = |station: &String, old: f64| new.get(&(station.clone(), old.to_bits())).copied().unwrap_or(old);
    let station = |row: Station| {
        let milepost = moved(&row.station, row.milepost);
        Station { milepost, printed_milepost: (milepost != row.milepost).then_some(row.milepost), ..row }
    };
    let main = first.reader.mileposts.on(None);
    let meet = |row: PrintedMeet| {
        let place = main.place(Distance::miles(row.milepost), None);
        PrintedMeet { milepost: place.map_or(row.milepost, |place| rounded(place.in_miles(), 6)), ..row }
    };
    let meets: Vec<_> = tables.rows().into_iter().map(meet).collect();
    let calls = calls.into_iter().map(|call| StopTime { milepost: moved(&call.station, call.milepost), ..call });
    tables.replace(&Vec::from_iter(stations.into_iter().map(station)));
    tables.replace(&Vec::from_iter(calls));
    tables.replace(&meets);
}

impl<'a> LayoutPosts<'a> {
    fn new(file: &'a str, root: &'a XmlElement, shared: Option<&'a XmlElement>) -> Option<Self> {
        let roots: Vec<_> = [root].into_iter().chain(shared).collect();
        let main = roots.iter().find_map(|root| root.child("main"))?;
        let stations = roots.iter().flat_map(|root| root.all("station")).collect();
        Some(Self { file, reader: PlaceReader::new(&roots, main).0, stations })
    }

    fn agrees_with(&self, other: &Self) -> bool {
        let theirs = other.reader.mileposts.all();
        let agrees =
            |own: &MilepostSeries| theirs.iter().all(|each| each.line != own.line || each.jumps() == own.jumps());
        self.reader.mileposts.all().iter().all(agrees)
    }

    fn series(&self, line: &str) -> Option<&MilepostSeries> {
        self.reader.line_named(line).map(|line| self.reader.mileposts.on(Some(line)))
    }

    fn elements(&self, station: &Station) -> impl Iterator<Item = &'a XmlElement> {
        let is_its = |element: &&XmlElement| element.text("name").to_lowercase() == station.station.to_lowercase();
        self.stations.iter().copied().filter(is_its)
    }

    /// The place of a station's post, or if that is missing or repeated, the one that the layout gives it.
    fn place(&self, station: &Station, series: &MilepostSeries, post: Distance) -> Result<Distance, String> {
        let stated = self.elements(station).find(|element| element.has("at"));
        series.place(post, None).or_else(|cause| stated.map(|element| self.reader.place(element, "at")).ok_or(cause))
    }

    /// A station that the timetables count with the main's. The layout may still have it on a branch.
    fn on_the_main(&self, station: &Station) -> Result<f64, String> {
        let line = self.elements(station).map(|element| self.reader.line_of(element, "at")).min().flatten();
        let (series, post) = (self.reader.mileposts.on(line), Distance::miles(station.milepost));
        if series.starts_afresh {
            return Ok(self.reader.mileposts.on(None).run_at(series.start()).place(post).in_miles());
        }
        self.place(station, series, post).map(Distance::in_miles)
    }

    /// A station of a line that the timetables name. It keeps their count from the junction, with true distances.
    fn on_a_branch(
        &self,
        station: &Station,
        series: &MilepostSeries,
        traffic: &TrafficRows,
        new: &NewMileposts,
    ) -> Result<f64, String> {
        let Some(branch) = station.line.as_deref().and_then(|line| traffic.branch(line)) else {
            return Ok(station.milepost);
        };
        let (junction, at) = branch.junction;
        let moved = |old: f64| new.get(&(junction.into(), old.to_bits())).copied().unwrap_or(old);
        let origin = branch.origin(Distance::miles(moved(at)), series);
        let (first, printed) = (series.runs()[0], station.milepost - branch.zero);
        let out = series.outward.along(Distance::miles(printed.abs() * first.rate.signum()));
        let place = self.place(station, series, first.post(origin) + out)?;
        Ok(moved(branch.zero) + ((place - origin).in_miles() * first.rate).abs() * printed.signum())
    }
}
