//! The standard layout: single track under CTC, with two tracks at each end and
//! wherever trains pass. All of it is assumed.

mod files;
mod places;
mod scenes;
mod sidings;
mod stock;

use std::collections::BTreeSet;

use super::Import;
use super::draft::Draft;
use super::notes::Notes;
use crate::graph::Path;
use crate::problem::{Problem, Problems};
use crate::tables::{Station, Tables};
pub(super) use scenes::add_scenes;

const LAYOUT: &str = "standard";

/// Adds the layout and its scenarios to a draft whose tables these are. Returns a line that describes it.
pub(super) fn add(
    draft: &mut Draft,
    tables: &Tables,
    options: &Import,
    warnings: &mut Problems,
) -> Result<String, Problems> {
    let paths = Path::all(tables);
    let lines: BTreeSet<_> = paths.iter().map(|path| &path.train.line).collect();
    check_lines(lines.len())?;
    let mut stations = tables.rows::<Station>();
    stations.retain(|station| lines.contains(&station.line));
    for call in paths.iter().flat_map(|path| &path.calls) {
        if !stations.iter().any(|station| station.milepost == call.milepost) {
            stations.push(Station { station: call.station.clone(), milepost: call.milepost, ..Station::default() });
        }
    }
    stations.sort_by(|a, b| a.milepost.total_cmp(&b.milepost));
    let stock = stock::of(&paths);
    let room = stock.iter().map(stock::Stock::room_miles).fold(0.0, f64::max);
    let mut notes = Notes::default();
    let given = places::given(options, &stations, room, &mut notes);
    let given = notes.settle(given)?;
    warnings.extend(notes.problems);
    let is_given = !options.passing.is_empty() || options.sidings.is_some();
    let wanted = if is_given { given } else { places::from_meets(tables, &stations, room) };
    let loops = places::lay_out(wanted, &stations, room);

    let mut with_layout = draft.clone();
    files::add(&mut with_layout, &loops, &stock, room, is_given);
    let scenes = add_scenes(&mut with_layout, &paths, &[LAYOUT.into()])?;
    with_layout.try_out().map_err(|problems| too_long(&problems, &stations).map_or(problems, Problems::from))?;
    *draft = with_layout;
    let passing = loops.iter().filter(|each| each.ends == [true; 2] || !each.is_at_one_place());
    let track = match passing.map(places::Loop::name).collect::<Vec<_>>().join(", ") {
        names if names.is_empty() => "single track with no passing place between the ends".into(),
        names => format!("two tracks at the ends and at {names}"),
    };
    Ok(format!("layout: {LAYOUT} (assumed), {track}\nscenarios: {}", scenes.join(", ")))
}

/// The engine's limit on a line's length, if that is what the files were refused for.
/// The user has not seen those files, so it is said in terms of the timetable.
fn too_long(problems: &Problems, stations: &[Station]) -> Option<Problem> {
    let limit =
        problems.sorted().into_iter().find_map(|problem| Some(problem.cause.split_once("`from`, by at most ")?.1))?;
    let miles = stations.last()?.milepost - stations.first()?.milepost;
    let cause =
        format!("the line is {miles:.0} miles long, and with its terminals is over the engine's limit of {limit}");
    Some(Problem::error(cause).help("its tables and its graph need no layout; to replay it, import a part at a time"))
}

/// The engine replays one line at a time.
pub(super) fn check_lines(lines: usize) -> Result<(), Problem> {
    match lines {
        0 => Err(Problem::error("there are no trains to lay track for")),
        1 => Ok(()),
        _ => Err(Problem::error(format!("the trains run on {lines} lines, and a layout is of one"))
            .help("choose one with --route, or with --between and two stations")),
    }
}
