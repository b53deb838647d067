//! The unit of `shape_dist_traveled`, which GTFS leaves open.

use crate::common::problem::Problem;
use crate::common::units::{FEET_PER_MILE, KM_PER_MILE, METRES_PER_MILE};
use crate::read::formats::Import;
use crate::read::formats::model::ImportedFile;
use crate::read::formats::notes::Notes;

/// Each unit's name, and how many make a mile, from the smallest.
const UNITS: [(&str, f64); 4] =
    [("feet", FEET_PER_MILE), ("metres", METRES_PER_MILE), ("km", KM_PER_MILE), ("miles", 1.0)];
/// A trip's length, over the straight lines between its stations. Both are rough, and a line may wind.
const PLAUSIBLE: std::ops::Range<f64> = 0.93..3.0;
const HELP: &str = "to say which, import with --distance-unit miles, km, metres or feet";

/// Puts the distances in miles. Unless the user names it, their unit is the smallest that the coordinates bear out.
pub(super) fn convert(railway: &mut ImportedFile, options: &Import, notes: &mut Notes) -> Result<(), Problem> {
    let named = options.distance_unit.as_ref().map(|name| {
        let unit = UNITS.into_iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        unit.ok_or_else(|| Problem::unknown("unit of distance", name, UNITS.map(|(known, _)| known)))
    });
    let (named, runs) = (named.transpose()?, lengths(railway));
    let fits = |&(_, per_mile): &(&str, f64)| {
        runs.is_some_and(|(given, straight)| PLAUSIBLE.contains(&(given / per_mile / straight)))
    };
    let fitting: Vec<_> = UNITS.into_iter().filter(fits).collect();
    let warning: Option<String> = match (runs, named, &fitting[..]) {
        (None, None, _) => None,
        (None, Some(_), _) => Some("--distance-unit has no use, since the feed has no shape_dist_traveled".into()),
        (_, Some(named), [(likely, _), ..]) if !fits(&named) => {
            Some(format!("shape_dist_traveled is read in {}, though the coordinates suggest {likely}", named.0))
        }
        (_, Some(_), _) => None,
        (_, None, []) => Some("shape_dist_traveled is not used, since the coordinates do not show its unit".into()),
        (_, None, [(only, _)]) => {
            Some(format!("shape_dist_traveled is taken to be in {only}, the one unit that fits the coordinates"))
        }
        (_, None, [(taken, _), (other, _), ..]) => {
            railway.doubtful_unit = Some(format!(
                "shape_dist_traveled is taken to be in {taken}, but {other} would fit the coordinates too; {HELP}."
            ));
            None
        }
    };
    if let Some(cause) = warning.filter(|_| options.onto.is_none()) {
        notes.problems.push(Problem { help: named.is_none().then(|| HELP.into()), ..Problem::warning(cause) });
    }
    let (unit, mut dropped) = (named.or(fitting.first().copied()), 0);
    for call in railway.trains.iter_mut().flat_map(|train| &mut train.calls) {
        dropped += usize::from(runs.is_some() && unit.is_none() && call.miles.is_some());
        call.miles = call.miles.zip(unit).map(|(distance, (_, per_mile))| distance / per_mile);
    }
    notes.count("distances not used: the coordinates do not show their unit", dropped);
    Ok(())
}

/// The runs between stations with coordinates, added up in the feed's unit and in
/// straight miles; nothing if no run has a length.
fn lengths(railway: &ImportedFile) -> Option<(f64, f64)> {
    let mut sums = None;
    for [from, to] in railway.trains.iter().flat_map(|train| train.calls.array_windows()) {
        let Some(run) = to.miles.zip(from.miles).map(|(to, from)| to - from).filter(|&run| run > 0.0) else { continue };
        let (given, straight) = sums.get_or_insert((0.0, 0.0));
        if let Some(miles) = railway.stations[from.station].miles_to(&railway.stations[to.station]) {
            (*given, *straight) = (*given + run, *straight + miles);
        }
    }
    sums
}
