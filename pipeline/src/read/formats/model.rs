//! The timetable before it is rows: what every interchange format and a listing are read into.
//! Unlike the rows, it can hold a call with no time, and a station with no milepost or with several.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::notes::Notes;
use super::track_graph::TrackGraph;
use crate::common::problem::Problem;
use crate::common::time::{DAY_S, Dates, DaySet, HOUR_S, MINUTE_S};

/// The contents of one file or feed.
#[derive(Default)]
pub(crate) struct ImportedFile {
    /// The format, with its version.
    pub format: String,
    pub title: Option<String>,
    pub author: Option<String>,
    /// The zone of every time, if the file names one.
    pub time_zone: Option<String>,
    pub stations: Vec<TimetableStation>,
    pub trains: Vec<TimetableTrain>,
    /// Whether stations on one scale of mileposts are known to be on one line.
    /// Branches that count from a common origin are not.
    pub scales_are_lines: bool,
    /// Whether the file's own order of the stations can be that of the line, where the trains leave it open.
    pub stations_are_in_order: bool,
    /// Why the distances may be in another unit than they are taken to be.
    pub doubtful_unit: Option<String>,
    pub parts: Vec<TrackPart>,
    /// How the track is connected, if it has switches and is to become a layout.
    pub graph: Option<TrackGraph>,
}

#[derive(Clone, Default)]
pub(crate) struct TimetableStation {
    pub name: String,
    /// Each line that it is on, with its milepost there. A line that loops has it twice.
    pub posts: Vec<(String, f64)>,
    /// Latitude and longitude.
    pub position: Option<[f64; 2]>,
    pub time_zone: Option<String>,
}

#[derive(Clone, Default)]
pub(crate) struct TimetableTrain {
    pub name: String,
    /// What the file knows it by, to tell it from others of its name.
    pub id: String,
    pub class: Option<String>,
    pub days: Option<DaySet>,
    pub dates: Option<Rc<Dates>>,
    pub route: Option<String>,
    pub line: Option<String>,
    pub calls: Vec<TimetableCall>,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct TimetableCall {
    pub station: usize,
    pub arrive: Option<i64>,
    pub depart: Option<i64>,
    pub stops: bool,
    /// How far the train has come, if the file says.
    pub miles: Option<f64>,
    /// Where it is in the file, in the reader's own terms.
    pub origin: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum PartKind {
    #[default]
    Track,
    Switch,
    Signal,
    Crossing,
}

impl PartKind {
    /// Each kind with the word for several, which also names its file.
    pub const ALL: [(Self, &str); 4] =
        [(Self::Track, "tracks"), (Self::Switch, "switches"), (Self::Signal, "signals"), (Self::Crossing, "crossings")];
}

/// A piece of infrastructure. Only a track has an end and a length.
#[derive(Default)]
pub(crate) struct TrackPart {
    pub part: PartKind,
    pub name: String,
    pub id: String,
    pub kind: Option<String>,
    pub milepost: Option<f64>,
    pub to_milepost: Option<f64>,
    pub length_miles: Option<f64>,
    pub direction: Option<&'static str>,
    pub speed_mph: Option<f64>,
    /// The track that it is on, and the one that a switch leads to, among the parts.
    pub tracks: [Option<usize>; 2],
}

impl ImportedFile {
    pub fn has_switches(&self) -> bool {
        self.parts.iter().any(|part| part.part == PartKind::Switch)
    }
}

impl TimetableCall {
    pub fn is_timed(&self) -> bool {
        self.arrive.or(self.depart).is_some()
    }
}

impl TimetableStation {
    /// Miles along the great circle.
    pub fn miles_to(&self, other: &Self) -> Option<f64> {
        const EARTH_RADIUS_MILES: f64 = 3958.76;
        let [[north, east], [other_north, other_east]] =
            [self.position?, other.position?].map(|at| at.map(f64::to_radians));
        let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
        let chord = haversine(other_north - north) + north.cos() * other_north.cos() * haversine(other_east - east);
        Some(2.0 * EARTH_RADIUS_MILES * chord.sqrt().min(1.0).asin())
    }

    pub fn posts_on<'a>(&'a self, line: &'a str) -> impl Iterator<Item = f64> + 'a {
        self.posts.iter().filter(move |(on, _)| on == line).map(|&(_, milepost)| milepost)
    }
}

impl TimetableTrain {
    /// Carries the times over midnight and joins successive calls at one station.
    /// The error has the origin of the first call that runs backward.
    pub fn put_in_order(&mut self, stations: &[TimetableStation], notes: &mut Notes) -> Result<(), (usize, Problem)> {
        let (mut last, mut carried) = (0, false);
        for call in &mut self.calls {
            for time in [&mut call.arrive, &mut call.depart].into_iter().flatten() {
                let round_the_clock = (*time - last).rem_euclid(DAY_S);
                if *time < last && round_the_clock >= DAY_S / 2 {
                    let (station, at, before) = (&stations[call.station].name, time_text(*time), time_text(last));
                    let cause = format!("train {} is at {station} at {at}, before its last time, {before}", self.name);
                    return Err((call.origin, Problem::error(cause)));
                }
                if *time < last {
                    (*time, carried) = (last + round_the_clock, true);
                }
                last = *time;
            }
        }
        if carried {
            notes.list("trains whose times were carried over midnight", &self.name);
        }
        self.calls.dedup_by(|next, call| {
            let same = next.station == call.station;
            if same {
                let which = format_args!("{} at {}", self.name, stations[call.station].name);
                notes.list("stop times joined to the one before, at the same station", which);
                call.arrive = call.arrive.or(call.depart).or(next.arrive);
                call.depart = next.depart.or(next.arrive).or(call.depart);
                call.stops |= next.stops;
            }
            same
        });
        Ok(())
    }

    pub fn is_a_journey(&self) -> bool {
        let mut timed = self.calls.iter().filter(|call| call.is_timed());
        timed.next().is_some_and(|first| timed.any(|call| call.station != first.station))
    }

    /// The milepost of each call on a line, if the train runs one way along it.
    pub fn mileposts(&self, line: &str, stations: &[TimetableStation]) -> Option<Vec<f64>> {
        [1.0, -1.0].into_iter().find_map(|way: f64| {
            let mut reached = f64::NEG_INFINITY;
            let next = |call: &TimetableCall| {
                let ahead = stations[call.station].posts_on(line).map(|post| post * way).filter(|&at| at >= reached);
                reached = ahead.min_by(f64::total_cmp)?;
                Some(reached * way + 0.0)
            };
            let mileposts: Vec<f64> = self.calls.iter().map(next).collect::<Option<_>>()?;
            let mut timed = mileposts.iter().zip(&self.calls).filter(|(_, call)| call.is_timed()).map(|(at, _)| at);
            (timed.next()? != timed.next_back()?).then_some(mileposts)
        })
    }
}

/// Makes names distinct, whatever their case: namesakes get their ids, and then numbers.
pub(crate) fn tell_apart<'a>(named: impl Iterator<Item = (&'a mut String, &'a str)>, what: &str, notes: &mut Notes) {
    let named: Vec<_> = named.collect();
    let mut counts: HashMap<String, usize> = HashMap::new();
    named.iter().for_each(|(name, _)| *counts.entry(name.to_lowercase()).or_default() += 1);
    let mut taken: HashSet<_> = counts.iter().filter(|(_, count)| **count == 1).map(|(name, _)| name.clone()).collect();
    let mut repeats: HashMap<String, usize> = HashMap::new();
    for (name, id) in named.into_iter().filter(|(name, _)| counts[&name.to_lowercase()] > 1) {
        let base = if id.is_empty() || id == name { name.clone() } else { format!("{name} ({id})") };
        let repeat = repeats.entry(base.to_lowercase()).or_insert(1);
        name.clone_from(&base);
        while !taken.insert(name.to_lowercase()) {
            *repeat += 1;
            *name = format!("{base} #{repeat}");
        }
        notes.list(format!("{what} that share a name, told apart by their ids"), &name);
    }
}

/// A finite number, with a decimal point or a decimal comma.
pub(crate) fn number(text: &str) -> Option<f64> {
    const LARGEST: f64 = 1e12;
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok().filter(|value: &f64| value.abs() < LARGEST)
}

/// A whole number, which a data frame may have written as `1.0`.
pub(crate) fn whole(text: &str) -> Option<i64> {
    number(text).filter(|value| value.fract() == 0.0).map(|value| value as i64)
}

/// Seconds of `7:44`, `07:44:30.5` or `86:10:00`, to the nearest.
pub(crate) fn seconds(text: &str) -> Option<i64> {
    let mut parts = text.split(':');
    let (hour, minute, second) = (parts.next()?, parts.next()?, parts.next().unwrap_or("0"));
    let (second, fraction) = second.split_once('.').unwrap_or((second, "0"));
    let digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let part = |part: &str, most: i64| part.parse().ok().filter(|&value: &i64| digits(part) && value <= most);
    let time = part(hour, 999)? * HOUR_S + part(minute, 59)? * MINUTE_S + part(second, 59)?;
    (parts.next().is_none() && digits(fraction)).then_some(time + i64::from(fraction >= "5"))
}

/// `07:44:00`, running on past `24:00:00`.
pub(crate) fn time_text(seconds: i64) -> String {
    format!("{:02}:{:02}:{:02}", seconds / HOUR_S, seconds % HOUR_S / MINUTE_S, seconds % MINUTE_S)
}
