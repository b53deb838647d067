//! Signs that the tables of a line are not what they were taken for.

use std::collections::{BTreeMap, BTreeSet};

use super::StationOrder;
use crate::common::problem::Problem;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, StationRow};

fn ends(sheet: &ParsedTable) -> [&StationRow; 2] {
    [&sheet.stations[0], &sheet.stations[sheet.stations.len() - 1]]
}

impl StationOrder {
    /// A table that ends at a station which the others run past and do not have may be a branch's.
    pub(super) fn warn_of_fork(&self, sheets: &[&ParsedTable], reader: &mut DocumentReader) {
        const MOST_COMPARED: usize = 200;
        let mut seen = BTreeSet::new();
        for end in sheets.iter().flat_map(|sheet| ends(sheet)).filter(|end| seen.insert(&end.key)).take(MOST_COMPARED) {
            let past: Vec<_> = sheets.iter().filter(|other| self.runs_past(other, end)).collect();
            let is_theirs = past.iter().flat_map(|other| &other.stations).any(|row| row.key == end.key);
            if let Some(other) = past.first().filter(|_| !is_theirs) {
                let why = format!("Yet {} runs past that milepost, and has no such station.", other.title());
                let inference = Inference::new(format!("line of {}", end.name.shown()), "the same as the others", why);
                let help = "if it is on a branch, name each station's line in a `Line` column; if not, list it in both";
                return reader.assume(&end.name.place, inference.help(help));
            }
        }
    }

    fn runs_past(&self, sheet: &ParsedTable, station: &StationRow) -> bool {
        let ahead = |row: &StationRow| Some(self.placed(&row.key)?.milepost - self.placed(&station.key)?.milepost);
        matches!(ends(sheet).map(ahead), [Some(one), Some(other)] if one * other < 0.0)
    }

    pub(super) fn warn_of_twins(&self, sheets: &[&ParsedTable], reader: &mut DocumentReader) {
        let (mut first_at, mut seen) = (BTreeMap::new(), BTreeSet::new());
        for row in sheets.iter().flat_map(|sheet| &sheet.stations).filter(|row| seen.insert(&row.key)) {
            let Some(station) = self.placed(&row.key) else { continue };
            if let Some(twin) = first_at.insert(station.milepost.to_bits(), &station.name) {
                let cause = format!("`{}` and `{twin}` are read as two stations at one milepost", station.name);
                reader
                    .problems
                    .push(Problem::warning(cause).at(&row.name.place).help("if they are one, spell them alike"));
            }
        }
    }

    /// The stations of a table run one way.
    pub(super) fn check_order(&self, sheet: &ParsedTable, reader: &mut DocumentReader) {
        let placed: Vec<_> =
            sheet.stations.iter().filter_map(|row| Some((self.placed(&row.key)?.milepost, &row.name))).collect();
        let overall = placed.last().zip(placed.first()).map_or(0.0, |(last, first)| last.0 - first.0);
        let way = if overall < 0.0 { -1.0 } else { 1.0 };
        for &[(before, above), (milepost, name)] in placed.array_windows() {
            if (milepost - before) * way < 0.0 {
                let cause =
                    format!("{} (milepost {milepost}) is out of order after {} ({before})", name.text, above.text);
                reader.problems.push(Problem::error(cause).at(&name.place).help(
                    "list stations in running order, one table for each direction; a `Line` column marks a \
                               branch, and --ignore leaves one out",
                ));
            }
        }
    }
}
