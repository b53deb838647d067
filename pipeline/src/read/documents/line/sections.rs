//! A table that holds a branch as well as its main line, cut where one gives way to the other.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};

use crate::read::documents::sheet::{ParsedTable, StationRow, TrainColumn};
use crate::read::documents::time_cell::TimeCell;

/// A table with more parts than this is not of one railway, and is left to be refused.
const MOST_PARTS: usize = 64;

/// The parts of a table that each lie along one line.
pub(super) fn sections(sheet: &ParsedTable) -> Vec<Cow<'_, ParsedTable>> {
    match by_name(sheet).or_else(|| at_junctions(&sheet.stations)) {
        Some(parts) => parts.iter().map(|part| Cow::Owned(only(sheet, part))).collect(),
        None => vec![Cow::Borrowed(sheet)],
    }
}

/// The rows of each line that the table names, unless those are only stretches or tracks of one line.
fn by_name(sheet: &ParsedTable) -> Option<Vec<Vec<usize>>> {
    let rows = &sheet.stations;
    let mut named: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    rows.iter().enumerate().for_each(|(index, row)| named.entry(row.line_key()).or_default().push(index));
    let mut parts: Vec<Vec<usize>> =
        Some(named.into_values().collect::<Vec<_>>()).filter(|parts| (2..=MOST_PARTS).contains(&parts.len()))?;
    parts.sort();
    let miles: Vec<f64> = rows.iter().filter_map(|row| Some(row.miles.as_ref()?.0)).collect();
    let stations: Vec<&String> = rows.chunk_by(|a, b| a.key == b.key).map(|rows| &rows[0].key).collect();
    let comes_back = |train: &TrainColumn| {
        let mut lines: Vec<_> = train.times.iter().map(|time| rows[time.station].line_key()).collect();
        lines.dedup();
        lines.iter().collect::<BTreeSet<_>>().len() < lines.len()
    };
    let is_one_line = (parts.concat().is_sorted() || sheet.trains.iter().any(comes_back))
        && (miles.is_sorted() || miles.iter().rev().is_sorted())
        && stations.iter().collect::<BTreeSet<_>>().len() == stations.len();
    (!is_one_line).then_some(parts)
}

/// Where a station comes a second time, it is a junction. The cut is where the distances start
/// again, or else at that row.
fn at_junctions(rows: &[StationRow]) -> Option<Vec<Vec<usize>>> {
    let miles = |index: usize| Some(rows[index].miles.as_ref()?.0);
    let (mut cuts, mut last_at) = (vec![0], BTreeMap::new());
    for (index, row) in rows.iter().enumerate() {
        let Some(before) = last_at.insert(&row.key, index) else { continue };
        let starts_again = miles(index) == Some(0.0) && miles(before).is_some_and(|miles| miles != 0.0);
        let top = cuts[cuts.len() - 1];
        if before + 1 == index && !starts_again {
            continue;
        }
        let measured: Vec<(usize, f64)> = (top..=index).filter_map(|at| Some((at, miles(at)?))).collect();
        let steps = measured.array_windows().filter(|[a, b]| a.1 != b.1).map(|[a, b]| (b.0, a.1 < b.1));
        let rises = steps.clone().next().map(|(_, rises)| rises);
        let turn = steps.clone().find(|&(at, up)| at > before && Some(up) != rises);
        cuts.push(turn.map_or(index, |(at, _)| at));
        if cuts.len() > MOST_PARTS {
            return None;
        }
    }
    cuts.push(rows.len());
    let mut parts: Vec<Vec<usize>> = cuts.array_windows().map(|&[from, to]| (from..to).collect()).collect();
    // A table that only comes back the way it went is no branch, and is refused as out of order.
    let mut seen = BTreeSet::new();
    let each_is_new = parts.iter().all(|part| {
        let keys: BTreeSet<_> = part.iter().map(|&index| &rows[index].key).collect();
        keys.len() > 1 && keys.into_iter().filter(|&key| !seen.insert(key)).count() <= 1
    });
    // The main line is the one that runs through its junction.
    let mut counts: BTreeMap<&String, usize> = BTreeMap::new();
    parts
        .iter()
        .flat_map(|part| part.iter().map(|&index| &rows[index].key).collect::<BTreeSet<_>>())
        .for_each(|key| *counts.entry(key).or_default() += 1);
    parts.sort_by_key(|part| part.first().into_iter().chain(part.last()).any(|&end| counts[&rows[end].key] > 1));
    (each_is_new && parts.len() > 1).then_some(parts)
}

/// The table with only some of its rows.
fn only(sheet: &ParsedTable, rows: &[usize]) -> ParsedTable {
    let time = |time: &TimeCell| Some(TimeCell { station: rows.binary_search(&time.station).ok()?, ..time.clone() });
    let train =
        |train: &TrainColumn| TrainColumn { times: train.times.iter().filter_map(time).collect(), ..train.clone() };
    ParsedTable {
        stations: rows.iter().map(|&index| sheet.stations[index].clone()).collect(),
        trains: sheet.trains.iter().map(train).collect(),
        ..sheet.clone()
    }
}
