//! Mileposts for stations that have no distance, from the trains' running times.

use std::collections::BTreeSet;

use super::{APART_MILES, StationOrder};
use crate::common::problem::{Problem, did_you_mean};
use crate::common::text::argument;
use crate::common::time::{HOUR_S, MINUTE_S};
use crate::read::basis::Basis;
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::documents::sheet::{ParsedTable, StationRow};
use crate::tables::rounded;

/// A stopping train's average, start to stop.
const USUAL_MPH: f64 = 30.0;
/// The running time between two stations that no train is timed at, and the least between any.
const UNKNOWN_S: f64 = 4.0 * MINUTE_S as f64;
const LEAST_S: f64 = 30.0;

/// For each row, the running time from the table's first station: the median of
/// the trains that are timed most closely around each stretch.
pub(super) fn spacing(sheet: &ParsedTable) -> Vec<f64> {
    let mut ordinals = vec![0];
    for [above, row] in sheet.stations.array_windows() {
        ordinals.push(ordinals[ordinals.len() - 1] + usize::from(above.key != row.key));
    }
    let mut stretches = vec![(usize::MAX, Vec::new()); ordinals[ordinals.len() - 1]];
    for train in &sheet.trains {
        let timed: Vec<(usize, i64)> = train.timed().map(|(time, seconds)| (ordinals[time.station], seconds)).collect();
        for &[(from, left), (to, arrived)] in timed.array_windows().filter(|[from, to]| from.1 <= to.1) {
            let span = from.abs_diff(to);
            for (closest, shares) in &mut stretches[from.min(to)..from.max(to)] {
                if span < *closest {
                    (*closest, *shares) = (span, Vec::new());
                }
                shares.extend((span == *closest).then_some((arrived - left) as f64 / span as f64));
            }
        }
    }
    let mut totals = vec![0.0];
    for (_, mut shares) in stretches {
        shares.sort_by(f64::total_cmp);
        totals.push(
            totals[totals.len() - 1] + shares.get(shares.len() / 2).map_or(UNKNOWN_S, |median| median.max(LEAST_S)),
        );
    }
    ordinals.into_iter().map(|ordinal| totals[ordinal]).collect()
}

impl StationOrder {
    /// Returns whether the table is of this line, and not of a branch.
    pub(super) fn add_unmeasured(&mut self, sheet: &ParsedTable, has_miles: bool, reader: &mut DocumentReader) -> bool {
        let is_unplaced = |row: &&StationRow| self.placed(&row.key).is_none();
        let Some(first) = sheet.stations.iter().find(is_unplaced) else { return true };
        if self.has_misspelling(sheet, has_miles, reader) {
            return true;
        }
        let seconds = spacing(sheet);
        let rows = || sheet.stations.iter().zip(seconds.iter().copied());
        let mut known: Vec<(f64, f64)> =
            rows().filter_map(|(row, at)| Some((at, self.placed(&row.key)?.milepost))).collect();
        known.dedup();
        let mph = sheet.settings.assumed_mph.unwrap_or(USUAL_MPH);
        let mut why =
            format!("The timetable gives no distances, so the stations are spaced by running time, at {mph} mph.");
        let miles_a_second = match known[..] {
            [(from_s, from), .., (to_s, to)] => {
                if has_miles {
                    why = "The timetable gives no distance for it, so it is placed among the others by running time."
                        .into();
                }
                (to - from) / (to_s - from_s)
            }
            [(at, milepost)] => {
                let Some(outward) = self.outward(milepost).filter(|_| at == 0.0 || at == seconds[seconds.len() - 1])
                else {
                    return false;
                };
                outward * if at == 0.0 { mph } else { -mph } / HOUR_S as f64
            }
            [] => {
                known.push((0.0, self.ends.map_or(0.0, |(_, high)| (high + APART_MILES).ceil())));
                why += if self.ends.is_some() { " Tables that share no station are set apart." } else { "" };
                mph / HOUR_S as f64
            }
        };
        let mut placed = Vec::new();
        for (row, at) in rows() {
            let after = known.partition_point(|&(known_s, _)| known_s < at);
            let (from_s, from) = known[after.saturating_sub(1)];
            let next = known.get(after).filter(|_| after > 0);
            let rate = next.map_or(miles_a_second, |(to_s, to)| (to - from) / (to_s - from_s));
            if self.placed(&row.key).is_none() {
                self.place(row, rounded(from + rate * (at - from_s), 3), &Basis::assumed(&why), true);
                placed.push(row.name.text.as_str());
            }
        }
        let value = match placed[..] {
            [first, _, _, .., last] => format!("assumed for {} stations, {first} to {last}", placed.len()),
            _ => format!("assumed for {}", placed.join(", ")),
        };
        let help =
            if has_miles { "give the distance in any table" } else { "add a `Miles` or `km` column, or --assumed-mph" };
        reader.assume(
            &first.name.place,
            Inference::new(format!("mileposts of {}", sheet.title()), value, why).help(help),
        );
        true
    }

    /// Reports each unplaced station that is spelt nearly like one in another
    /// table. Where there are distances to tell them apart by, that is an error.
    fn has_misspelling(&self, sheet: &ParsedTable, has_miles: bool, reader: &mut DocumentReader) -> bool {
        const MOST_COMPARED: usize = 500;
        let own: BTreeSet<&String> = sheet.stations.iter().map(|row| &row.key).collect();
        let others = self.posts.iter().filter(|(key, _)| !own.contains(key)).take(MOST_COMPARED);
        let others: Vec<String> = others.map(|(_, station)| station.name.clone()).collect();
        let mut found = false;
        for row in sheet.stations.iter().filter(|row| self.placed(&row.key).is_none()).take(MOST_COMPARED) {
            let name = &row.name.text;
            let is_comparable = (4..60).contains(&name.len()) && !name.contains(char::is_numeric);
            let Some(nearest) = is_comparable.then(|| did_you_mean(name, &others)).flatten() else { continue };
            let problem = if has_miles {
                Problem::error(format!("there is no milepost for `{name}`")).help(format!(
                    "did you mean `{nearest}`? If not, give its distance, or add --ignore {}",
                    argument(name)
                ))
            } else {
                Problem::warning(format!("`{name}` and `{nearest}` are read as two stations"))
                    .help("if they are one, spell them alike")
            };
            reader.problems.push(problem.at(&row.name.place));
            found |= has_miles;
        }
        found
    }
}
