//! Where the line has two tracks.

use std::path::Path;

use super::stock::FEET_PER_MILE;
use crate::import::Import;
use crate::import::model::{key, number, tidy};
use crate::import::notes::Notes;
use crate::import::select::find;
use crate::input::{decode, read_bytes, read_grid};
use crate::problem::Problem;
use crate::tables::{GraphMeet, GraphPass, Station, Tables, rounded};

/// Straight lines between times to the minute put a meet up to this far from its true place.
const NEAR_MILES: f64 = 0.6;

/// A length of second track.
pub(super) struct Loop {
    /// The places that it serves, in milepost order.
    pub places: Vec<String>,
    pub span: [f64; 2],
    /// Whether it has a turnout at each end. Where the line ends it has none.
    pub ends: [bool; 2],
}

impl Loop {
    fn around(name: String, milepost: f64, miles: f64) -> Self {
        Self { places: vec![name], span: [milepost - miles / 2.0, milepost + miles / 2.0], ends: [true; 2] }
    }

    pub fn is_at_one_place(&self) -> bool {
        self.places.iter().all(|place| *place == self.places[0])
    }

    pub fn name(&self) -> String {
        match &self.places[..] {
            [first, .., last] if first != last => format!("{first}-{last}"),
            places => places[0].clone(),
        }
    }
}

/// The passing places of `--passing` and `--sidings`.
pub(super) fn given(
    options: &Import,
    stations: &[Station],
    room: f64,
    notes: &mut Notes,
) -> Result<Vec<Loop>, Problem> {
    let mut loops = Vec::new();
    for named in &options.passing {
        // A station's name may have a comma in it.
        let is_one = find(named, stations.iter().map(|at| &at.station)).is_ok();
        for name in named.split(|mark| mark == ',' && !is_one).map(tidy).filter(|name| !name.is_empty()) {
            loops.extend(notes.keep(passing_place(&name, stations, room)));
        }
    }
    if let Some(file) = &options.sidings {
        loops.extend(listed(file, stations, room, notes)?);
    }
    Ok(loops)
}

/// A station, a milepost, or two of those with `..` between for double track.
fn passing_place(text: &str, stations: &[Station], room: f64) -> Result<Loop, Problem> {
    let (one, other) = text.split_once("..").unwrap_or((text, text));
    let mut ends = [place(one.trim(), stations)?, place(other.trim(), stations)?];
    ends.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [(low, from), (high, to)] = ends;
    Ok(Loop { places: vec![low, high], span: [from - room / 2.0, to + room / 2.0], ends: [true; 2] })
}

fn place(text: &str, stations: &[Station]) -> Result<(String, f64), Problem> {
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

/// A list of sidings: on each row a name, and perhaps its milepost and its length in feet.
fn listed(file: &Path, stations: &[Station], room: f64, notes: &mut Notes) -> Result<Vec<Loop>, Problem> {
    let text = decode(&file.display().to_string(), &read_bytes(file)?, &mut notes.problems)?;
    let mut rows = read_grid(&text);
    let is_heading =
        |name: &str| ["station", "siding", "name", "place", "passingplace"].contains(&key(name).trim_end_matches('s'));
    let heading = rows.first().filter(|row| is_heading(&row[0].text)).cloned().unwrap_or_default();
    let column = |words: &[&str], usual: usize| match heading.is_empty() {
        true => Some(usual),
        false => heading.iter().position(|cell| words.iter().any(|word| key(&cell.text).starts_with(word))),
    };
    let (milepost, length) = (column(&["mile", "mp"], 1), column(&["length", "feet", "ft"], 2));
    for (_, cell) in heading.iter().enumerate().skip(1).filter(|(at, _)| ![milepost, length].contains(&Some(*at))) {
        let unknown = Problem::error(format!("a list of sidings has no column `{}`", cell.text));
        notes.fault(unknown.at(&cell.place).help("its headings are Station, Miles and Length (in feet)"));
    }
    let mut loops = Vec::new();
    for row in rows.drain(usize::from(!heading.is_empty())..) {
        let cell = |column: Option<usize>| row.get(column?).filter(|cell| !cell.text.is_empty());
        let at = cell(milepost).unwrap_or(&row[0]);
        let found = notes.keep(place(&at.text, stations).map_err(|problem| problem.at(&at.place)));
        let miles = cell(length).map_or(Ok(room), |cell| {
            let feet = number(&cell.text.replace(',', "")).filter(|&feet| feet >= 700.0);
            let wrong =
                || Problem::error(format!("`{}` is not a length of 700 feet or more", cell.text)).at(&cell.place);
            feet.map(|feet| feet / FEET_PER_MILE).ok_or_else(wrong)
        });
        if let Some(((name, milepost), miles)) = found.zip(notes.keep(miles)) {
            let is_named = !row[0].text.is_empty() && !std::ptr::eq(at, &row[0]);
            loops.push(Loop::around(if is_named { row[0].text.clone() } else { name }, milepost, miles));
        }
    }
    Ok(loops)
}

/// A passing place for each meet and pass of the graph: at a station if one is near.
pub(super) fn from_meets(tables: &Tables, stations: &[Station], room: f64) -> Vec<Loop> {
    let meets = tables.rows::<GraphMeet>().into_iter().map(|meet| meet.milepost);
    let mut mileposts: Vec<_> = meets.chain(tables.rows::<GraphPass>().into_iter().map(|pass| pass.milepost)).collect();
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
    places.into_iter().map(|(name, milepost)| Loop::around(name, milepost, room)).collect()
}

/// Adds the two ends, and joins loops that leave less than `room` of single track between them.
pub(super) fn lay_out(mut wanted: Vec<Loop>, stations: &[Station], room: f64) -> Vec<Loop> {
    let (first, last) = (&stations[0], &stations[stations.len() - 1]);
    let line = [first.milepost - room, last.milepost + room];
    wanted.sort_by(|a, b| a.span[0].total_cmp(&b.span[0]));
    let [low, high] = [first, last].map(|end| Loop::around(end.station.clone(), end.milepost, room));
    let mut loops = vec![Loop { span: [line[0], low.span[1]], ends: [false, true], ..low }];
    for next in wanted.into_iter().chain([Loop { span: [high.span[0], line[1]], ends: [true, false], ..high }]) {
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
