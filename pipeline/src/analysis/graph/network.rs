//! Where and when two trains of an imported network can be together at all.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use trainsheet_engine::GraphLine;

use crate::common::time::Dates;
use crate::tables::{Station, TrainPath};

const SAME_PLACE_MILES: f64 = GraphLine::SAME_PLACE_MILES;

/// The name of a line; nothing in a dataset that has only one.
type LineName<'a> = Option<&'a str>;

pub(super) struct Network<'a> {
    /// The stations of each line, in milepost order.
    stations: HashMap<LineName<'a>, Vec<(f64, &'a str)>>,
    /// The mileposts between which two lines are one, as a branch is with its trunk.
    shared: HashMap<[LineName<'a>; 2], [f64; 2]>,
    /// For each line, the first of all those that it is joined to.
    families: BTreeMap<LineName<'a>, LineName<'a>>,
    dates: HashMap<&'a str, Dates>,
}

fn line(path: &TrainPath) -> LineName<'_> {
    path.train.line.as_deref()
}

impl<'a> Network<'a> {
    pub fn new(paths: &'a [TrainPath], stations: &'a [Station]) -> Self {
        let calls = paths.iter().flat_map(|path| path.calls.iter().map(|at| (&at.station, at.milepost, line(path))));
        let mut lines_at: BTreeMap<(&str, u64), BTreeSet<LineName>> = BTreeMap::new();
        for (station, milepost, line) in
            stations.iter().map(|at| (&at.station, at.milepost, at.line.as_deref())).chain(calls)
        {
            lines_at.entry((station, milepost.to_bits())).or_default().insert(line);
        }
        let (mut stations, mut shared): (HashMap<_, Vec<_>>, HashMap<_, [f64; 2]>) = Default::default();
        for ((station, milepost), lines) in lines_at {
            let milepost = f64::from_bits(milepost);
            for &one in &lines {
                stations.entry(one).or_default().push((milepost, station));
                for &other in lines.iter().filter(|&&other| other != one) {
                    let [low, high] = shared.entry([one, other]).or_insert([milepost; 2]);
                    (*low, *high) = (low.min(milepost), high.max(milepost));
                }
            }
        }
        stations.values_mut().for_each(|stations| stations.sort_by(|a, b| a.0.total_cmp(&b.0)));
        // Lines that only start from one terminus have no track in common.
        shared.retain(|_, [low, high]| low < high);
        let mut families: BTreeMap<_, _> = stations.keys().map(|&line| (line, line)).collect();
        let mut is_settled = false;
        while !std::mem::replace(&mut is_settled, true) {
            for [one, other] in shared.keys() {
                if families[other] < families[one] {
                    families.insert(*one, families[other]);
                    is_settled = false;
                }
            }
        }
        let written: BTreeSet<_> = paths.iter().filter_map(|path| path.train.dates.as_deref()).collect();
        let dates = written.into_iter().filter_map(|text| Some((text, Dates::parse(text)?))).collect();
        Self { stations, shared, families, dates }
    }

    /// Trains of different families have no track in common.
    pub fn family(&self, path: &'a TrainPath) -> LineName<'a> {
        self.families[&line(path)]
    }

    /// The mileposts between which two trains are on one line, if there are any.
    pub fn common_track(&self, a: &'a TrainPath, b: &'a TrainPath) -> Option<[f64; 2]> {
        let [low, high] =
            if line(a) == line(b) { [f64::MIN, f64::MAX] } else { *self.shared.get(&[line(a), line(b)])? };
        Some([low - SAME_PLACE_MILES, high + SAME_PLACE_MILES])
    }

    /// The station at a milepost of a train's line.
    pub fn station(&self, path: &'a TrainPath, milepost: f64) -> Option<&'a str> {
        let stations = &self.stations[&line(path)];
        let (at, station) = stations.get(stations.partition_point(|(at, _)| *at < milepost - SAME_PLACE_MILES))?;
        (*at < milepost + SAME_PLACE_MILES).then_some(station)
    }

    /// The dates of two trains. A train with none runs every week.
    pub fn dates(&self, a: &TrainPath, b: &TrainPath) -> Option<[&Dates; 2]> {
        Some([self.dates.get(a.train.dates.as_deref()?)?, self.dates.get(b.train.dates.as_deref()?)?])
    }
}
