//! Where the line has two tracks.

use crate::common::problem::Problem;
use crate::read::formats::model::number;
use crate::read::formats::select::find;
use crate::tables::{GraphMeet, GraphPass, Station, Tables, rounded};

/// Straight lines between times to the minute put a meet up to this far from its true place.
const NEAR_MILES: f64 = 0.6;

/// A length of second track.
pub(super) struct SecondTrack {
    /// The places that it serves, in milepost order.
    pub places: Vec<String>,
    pub span: [f64; 2],
    /// Whether it has a turnout at each end. Where the line ends it has none.
    pub ends: [bool; 2],
}

impl SecondTrack {
    pub fn around(name: String, milepost: f64, miles: f64) -> Self {
        Self { places: vec![name], span: [milepost - miles / 2.0, milepost + miles / 2.0], ends: [true; 2] }
    }

    pub fn is_at_one_place(&self) -> bool {
        self.places.iter().all(|place| *place == self.places[0])
    }

    pub fn is_siding(&self) -> bool {
        self.ends == [true; 2] && self.is_at_one_place()
    }

    pub fn name(&self) -> String {
        match &self.places[..] {
            [first, .., last] if first != last => format!("{first}-{last}"),
            places => places[0].clone(),
        }
    }
}

/// The name and milepost of a station, or of a milepost.
pub(super) fn place(text: &str, stations: &[Station]) -> Result<(String, f64), Problem> {
    let is_a_name = stations.iter().any(|at| at.station == text);
    let Some(milepost) = number(text).filter(|_| !is_a_name) else {
        let station = &stations[find(text, stations.iter().map(|at| &at.station))?];
        return Ok((station.station.clone(), station.milepost));
    };
    let (first, last) = (stations[0].milepost, stations[stations.len() - 1].milepost);
    match (first..=last).contains(&milepost) {
        true => Ok((format!("Mile {milepost}"), milepost)),
        false => Err(Problem::error(format!("milepost {text} is not on the line, which runs from {first} to {last}"))),
    }
}

/// Each meet and pass of the graph, as one of its trains and a milepost of that train's line.
pub(super) fn meets(tables: &Tables) -> impl Iterator<Item = (String, f64)> {
    let meets = tables.rows::<GraphMeet>().into_iter().map(|meet| (meet.train_a, meet.milepost));
    meets.chain(tables.rows::<GraphPass>().into_iter().map(|pass| (pass.train, pass.milepost)))
}

/// A passing place for each meet: at a station if one is near.
pub(super) fn from_meets(mut mileposts: Vec<f64>, stations: &[Station], room: f64) -> Vec<SecondTrack> {
    mileposts.sort_by(f64::total_cmp);
    let mut places: Vec<(String, f64)> = Vec::new();
    for milepost in mileposts {
        let away = |at: f64| (at - milepost).abs();
        let nearest = stations.iter().min_by(|a, b| away(a.milepost).total_cmp(&away(b.milepost)));
        let place = match nearest.filter(|station| away(station.milepost) <= NEAR_MILES) {
            Some(station) => (station.station.clone(), station.milepost),
            None if places.last().is_some_and(|&(_, at)| away(at) <= NEAR_MILES) => continue,
            None => (format!("Mile {milepost:.1}"), rounded(milepost, 1)),
        };
        places.push(place);
        places.dedup();
    }
    places.into_iter().map(|(name, milepost)| SecondTrack::around(name, milepost, room)).collect()
}

/// Adds the two ends, and joins loops that leave less than `room` of single track between them.
pub(super) fn lay_out(mut wanted: Vec<SecondTrack>, stations: &[Station], room: f64) -> Vec<SecondTrack> {
    let (first, last) = (&stations[0], &stations[stations.len() - 1]);
    let line = [first.milepost - room, last.milepost + room];
    wanted.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    let [low, high] = [first, last].map(|end| SecondTrack::around(end.station.clone(), end.milepost, room));
    let mut loops = vec![SecondTrack { span: [line[0], low.span[1]], ends: [false, true], ..low }];
    for next in wanted.into_iter().chain([SecondTrack { span: [high.span[0], line[1]], ends: [true, false], ..high }]) {
        match loops.last_mut().filter(|before| next.span[0] - before.span[1] < room) {
            Some(before) => {
                before.places.extend(next.places);
                before.span = [before.span[0].min(next.span[0]), before.span[1].max(next.span[1])];
                before.ends[1] = next.ends[1];
            }
            None => loops.push(next),
        }
    }
    loops.iter_mut().for_each(|each| each.span = each.span.map(|milepost| rounded(milepost, 3)));
    loops
}
