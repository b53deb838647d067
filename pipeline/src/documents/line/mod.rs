//! One scale of mileposts from tables that may count their miles differently,
//! or not at all.

mod scale;
mod spacing;

use std::collections::{BTreeMap, BTreeSet};

use super::Reader;
use super::sheet::{Sheet, StationRow, station_key};
use crate::basis::Basis;
use crate::problem::Problem;
use crate::tables::Station;

/// Lines that do not join are set this far apart, so that their trains never meet.
const APART_MILES: f64 = 5.0;

/// The stations, by their keys.
#[derive(Default)]
pub(super) struct Line {
    stations: BTreeMap<String, Station>,
    /// The lowest and the highest milepost.
    ends: Option<(f64, f64)>,
    /// The coarsest rounding of any table, in miles.
    rounding: f64,
}

impl Line {
    /// Fills `stations`. The scale is that of the first table that does not
    /// count from its own first station, or else of the first table.
    pub fn survey(sheets: &[Sheet], all_read: bool, reader: &mut Reader) -> Self {
        let mut line =
            Self { rounding: sheets.iter().map(|sheet| sheet.rounding).fold(0.0, f64::max), ..Self::default() };
        let mut measured: Vec<&Sheet> =
            sheets.iter().filter(|sheet| sheet.stations.iter().any(|row| row.miles.is_some())).collect();
        measured.sort_by_key(|sheet| sheet.stations[0].miles.as_ref().is_none_or(|(miles, _)| *miles == 0.0));
        line.add_each(measured, |line, sheet| line.add_measured(sheet, reader));
        line.warn_of_twins(sheets, reader);
        // A station whose distance could not be read has been reported, and is given none.
        let rows = sheets.iter().flat_map(|sheet| &sheet.stations);
        let is_sound = all_read && rows.filter(|row| row.has_miles_cell).all(|row| line.placed(&row.key).is_some());
        if is_sound {
            let has_miles = line.ends.is_some();
            line.add_each(sheets.iter().collect(), |line, sheet| line.add_unmeasured(sheet, has_miles, reader));
        }
        sheets.iter().for_each(|sheet| line.check_order(sheet, reader));
        let mut stations: Vec<_> = line.stations.values().cloned().collect();
        stations.sort_by(|a, b| a.milepost.total_cmp(&b.milepost));
        reader.tables.append(&stations);
        line
    }

    pub fn station(&self, name: &str) -> Option<&Station> {
        self.placed(&station_key(name))
    }

    pub fn placed(&self, key: &str) -> Option<&Station> {
        self.stations.get(key)
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.stations.values().map(|station| station.station.as_str())
    }

    /// Takes first the tables that two placed stations fix, then those that one does.
    fn add_each(&mut self, waiting: Vec<&Sheet>, mut add: impl FnMut(&mut Self, &Sheet)) {
        const LOOKED_AHEAD: usize = 200;
        let mut waiting = std::collections::VecDeque::from(waiting);
        loop {
            let sharing = |least: usize| {
                waiting.iter().take(LOOKED_AHEAD).position(|sheet| {
                    let stations = sheet.stations.chunk_by(|a, b| a.key == b.key);
                    stations.filter(|rows| self.placed(&rows[0].key).is_some()).nth(least - 1).is_some()
                })
            };
            match waiting.remove(sharing(2).or_else(|| sharing(1)).unwrap_or(0)) {
                Some(sheet) => add(self, sheet),
                None => return,
            }
        }
    }

    fn place(&mut self, row: &StationRow, milepost: f64, basis: &Basis, reader: &mut Reader) {
        let name = row.name.text.clone();
        reader.record(basis, format!("milepost of {name}"), milepost);
        let station = Station { dataset: reader.dataset.into(), station: name, milepost, ..Station::default() };
        self.stations.insert(row.key.clone(), station);
        self.ends = Some(self.ends.map_or((milepost, milepost), |(low, high)| (low.min(milepost), high.max(milepost))));
    }

    /// The way in which the line would go on from a milepost at one of its ends.
    fn outward(&self, milepost: f64) -> Option<f64> {
        let (low, high) = self.ends?;
        (milepost == high).then_some(1.0).or((milepost == low).then_some(-1.0))
    }

    fn warn_of_twins(&self, sheets: &[Sheet], reader: &mut Reader) {
        let (mut first_at, mut seen) = (BTreeMap::new(), BTreeSet::new());
        for row in sheets.iter().flat_map(|sheet| &sheet.stations).filter(|row| seen.insert(&row.key)) {
            let Some(station) = self.placed(&row.key) else { continue };
            if let Some(twin) = first_at.insert(station.milepost.to_bits(), &station.station) {
                let cause = format!("`{}` and `{twin}` are read as two stations at one milepost", station.station);
                reader
                    .problems
                    .push(Problem::warning(cause).at(&row.name.place).help("if they are one, spell them alike"));
            }
        }
    }

    /// The stations of a table run one way.
    fn check_order(&self, sheet: &Sheet, reader: &mut Reader) {
        let placed: Vec<_> =
            sheet.stations.iter().filter_map(|row| Some((self.placed(&row.key)?.milepost, &row.name))).collect();
        let overall = placed.last().zip(placed.first()).map_or(0.0, |(last, first)| last.0 - first.0);
        let way = if overall < 0.0 { -1.0 } else { 1.0 };
        for &[(before, above), (milepost, name)] in placed.array_windows() {
            if (milepost - before) * way < 0.0 {
                let cause =
                    format!("{} (milepost {milepost}) is out of order after {} ({before})", name.text, above.text);
                reader.problems.push(
                    Problem::error(cause)
                        .at(&name.place)
                        .help("list stations in running order, one table for each direction; --ignore leaves one out"),
                );
            }
        }
    }
}
