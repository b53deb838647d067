//! One scale of mileposts from tables that may count their miles differently,
//! or not at all.

mod checks;
mod network;
mod scale;
mod sections;
mod spacing;
mod through;

use std::collections::{BTreeMap, BTreeSet, VecDeque};

pub(super) use network::TypedNetwork;

use super::DocumentReader;

use super::sheet::{ParsedTable, StationRow};
use crate::read::basis::Basis;

/// Lines that do not join are set this far apart, so that their trains never meet.
const APART_MILES: f64 = 5.0;

/// A station on a line.
#[derive(Clone)]
struct LineStation {
    name: String,
    milepost: f64,
    basis: Basis,
    is_assumed: bool,
}

#[derive(Default)]
struct StationOrder {
    name: String,
    is_named: bool,
    /// The stations, by their keys.
    posts: BTreeMap<String, LineStation>,
    /// The lowest and the highest milepost, as surveyed.
    ends: Option<(f64, f64)>,
    /// The coarsest rounding of any table, in miles.
    rounding: f64,
    /// Whether another line's mileposts rest on these, or these on another's.
    is_fixed: bool,
    /// The line whose mileposts it takes up at a junction.
    trunk: Option<usize>,
}

impl StationOrder {
    /// Places the stations, and returns the tables that only branch off. The scale is that of the
    /// first table that does not count from its own first station, or else of the first table.
    fn survey<'a>(
        &mut self,
        sheets: &[&'a ParsedTable],
        all_read: bool,
        reader: &mut DocumentReader,
    ) -> Vec<&'a ParsedTable> {
        self.rounding = sheets.iter().map(|sheet| sheet.rounding).fold(0.0, f64::max);
        let mut measured: Vec<&ParsedTable> =
            sheets.iter().copied().filter(|sheet| sheet.stations.iter().any(|row| row.miles.is_some())).collect();
        measured.sort_by_key(|sheet| sheet.stations[0].miles.as_ref().is_none_or(|(miles, _)| *miles == 0.0));
        let mut branches = self.add_each(measured, reader, |line, sheet, reader| line.add_measured(sheet, reader));
        let is_own = |sheet: &&&ParsedTable, branches: &[&ParsedTable]| {
            !branches.iter().any(|branch| std::ptr::eq(*branch, **sheet))
        };
        let mut own: Vec<&ParsedTable> = sheets.iter().filter(|sheet| is_own(sheet, &branches)).copied().collect();
        self.warn_of_twins(&own, reader);
        // A station whose distance could not be read has been reported, and is given none.
        let rows = own.iter().flat_map(|sheet| &sheet.stations);
        if all_read && rows.filter(|row| row.has_miles_cell).all(|row| self.placed(&row.key).is_some()) {
            let has_miles = self.ends.is_some();
            branches.extend(
                self.add_each(own.clone(), reader, |line, sheet, reader| line.add_unmeasured(sheet, has_miles, reader)),
            );
            own = sheets.iter().filter(|sheet| is_own(sheet, &branches)).copied().collect();
        }
        own.iter().for_each(|sheet| self.check_order(sheet, reader));
        if !self.is_named {
            self.warn_of_fork(&own, reader);
        }
        branches
    }

    fn placed(&self, key: &str) -> Option<&LineStation> {
        self.posts.get(key)
    }

    /// Takes first the tables that two placed stations fix, then those that one does. Returns those that
    /// `add` will not have.
    fn add_each<'a>(
        &mut self,
        waiting: Vec<&'a ParsedTable>,
        reader: &mut DocumentReader,
        add: impl Fn(&mut Self, &ParsedTable, &mut DocumentReader) -> bool,
    ) -> Vec<&'a ParsedTable> {
        const LOOKED_AHEAD: usize = 200;
        let (mut waiting, mut refused) = (VecDeque::from(waiting), Vec::<&ParsedTable>::new());
        // The stations of the refused tables that are not on this line.
        let mut beyond = BTreeSet::new();
        loop {
            let sharing = |least: usize| {
                waiting.iter().take(LOOKED_AHEAD).position(|sheet| {
                    let stations = sheet.stations.chunk_by(|a, b| a.key == b.key);
                    stations.filter(|rows| self.placed(&rows[0].key).is_some()).nth(least - 1).is_some()
                })
            };
            let Some(sheet) = waiting.remove(sharing(2).or_else(|| sharing(1)).unwrap_or(0)) else { return refused };
            let is_beyond =
                sheet.stations.iter().any(|row| beyond.contains(&row.key) && self.placed(&row.key).is_none());
            if is_beyond || !add(self, sheet, reader) {
                beyond.extend(sheet.stations.iter().map(|row| &row.key));
                refused.push(sheet);
            }
        }
    }

    fn place(&mut self, row: &StationRow, milepost: f64, basis: &Basis, is_assumed: bool) {
        self.put(&row.key, LineStation { name: row.name.text.clone(), milepost, basis: basis.clone(), is_assumed });
    }

    fn put(&mut self, key: &str, post: LineStation) {
        let at = post.milepost;
        self.ends = Some(self.ends.map_or((at, at), |(low, high)| (low.min(at), high.max(at))));
        self.posts.insert(key.into(), post);
    }

    /// The way in which the line would go on from a milepost at one of its ends.
    fn outward(&self, milepost: f64) -> Option<f64> {
        let (low, high) = self.ends?;
        (milepost == high).then_some(1.0).or((milepost == low).then_some(-1.0))
    }
}
