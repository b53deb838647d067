//! A timetable and one layout as railML 2.5.

mod topology;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};
use serde_json::{Value, json};

use super::package;
use super::timetable::{ExportedTimetable, is_placed};
use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::common::time::{DAY_S, Dates, DaySet};
use crate::read::formats::model::time_text;
use crate::tables::{Layout, Tables};

/// The file ends with this, a hash of the rest and ` -->`, by which an unedited export is known.
const SEAL: &str = "<!-- trainsheet sha256 ";

pub(super) fn write(
    timetable: &ExportedTimetable,
    tables: &Tables,
    layout: Option<&str>,
    out: &Path,
    warnings: &mut Problems,
) -> Result<(), Problems> {
    let layout = choose(tables.rows(), layout, warnings)?;
    let mut values = trains(timetable);
    values["title"] = json!(timetable.about.title);
    values["version"] = json!(env!("CARGO_PKG_VERSION"));
    let lines = mileposts(timetable);
    let line_numbers: BTreeMap<_, _> = lines.keys().copied().zip(1..).filter(|_| lines.len() > 1).collect();
    values["stations"] = json!(timetable.stations);
    values["own_lines"] = timetable.stations.iter().map(|at| json!(line_numbers.get(&at.line.as_deref()))).collect();
    values["time_zone"] = json!(timetable.time_zone);
    values["lines"] = json!(topology::lines(lines, tables, layout.as_ref()));
    let mut environment = Environment::new();
    environment.set_undefined_behavior(UndefinedBehavior::Strict);
    let text = environment.render_named_str("railml.xml", include_str!("template.xml"), Serde(&values));
    let text = text.map_err(|error| Problem::error(format!("cannot export to {}: {error:#}", out.display())))?;
    // XML 1.0 has no way to write these.
    let text = text.replace(|c: char| c < ' ' && c != '\n' || ['\u{fffe}', '\u{ffff}'].contains(&c), " ") + "\n";
    let file = if out.is_dir() { out.join(format!("{}.xml", timetable.about.dataset)) } else { out.into() };
    output::write_over(&[(file, sealed(&text))], |path| {
        fs::read_to_string(path).is_ok_and(|old| old.rsplit_once(SEAL).is_some_and(|(text, _)| sealed(text) == old))
    })
}

fn sealed(text: &str) -> String {
    format!("{text}{SEAL}{} -->\n", package::hash(text.as_bytes()))
}

fn choose(mut layouts: Vec<Layout>, wanted: Option<&str>, warnings: &mut Problems) -> Result<Option<Layout>, Problem> {
    let names: Vec<_> = layouts.iter().map(|layout| layout.layout.clone()).collect();
    let found = names.iter().position(|name| name == wanted.unwrap_or("as-built"));
    let index = match (wanted, found) {
        (Some(wanted), None) => return Err(Problem::unknown("layout", wanted, &names)),
        _ if names.is_empty() => return Ok(None),
        _ => found.unwrap_or(0),
    };
    if wanted.is_none() && names.len() > 1 {
        let chosen = Problem::warning(format!("a railML file holds one layout, and `{}` was written", names[index]));
        warnings.push(chosen.help(format!("--layout chooses from: {}", names.join(", "))));
    }
    Ok(Some(layouts.swap_remove(index)))
}

/// The stations of each line, in milepost order.
fn mileposts(timetable: &ExportedTimetable) -> BTreeMap<Option<&str>, topology::Stations> {
    let mut lines: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (index, station) in timetable.stations.iter().enumerate().filter(|(_, station)| is_placed(station)) {
        lines.entry(station.line.as_deref()).or_default().push((station.milepost, index));
    }
    for path in &timetable.paths {
        let calls = path.calls.iter().map(|call| (call.milepost, timetable.places[&call.station]));
        lines.entry(path.train.line.as_deref()).or_default().extend(calls);
    }
    for stations in lines.values_mut() {
        stations.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        stations.dedup();
    }
    lines
}

/// The place of a value in a list, to which it is added if it is new.
fn place<T: Ord>(known: &mut BTreeMap<T, usize>, value: T) -> usize {
    let next = known.len();
    *known.entry(value).or_insert(next)
}

fn trains(timetable: &ExportedTimetable) -> Value {
    let (mut periods, mut classes, mut trains) = (BTreeMap::new(), BTreeMap::new(), Vec::new());
    for path in &timetable.paths {
        let time = |seconds: i64| json!({"clock": time_text(seconds % DAY_S), "day": seconds / DAY_S});
        let calls = path.calls.iter().map(|call| {
            let station = timetable.places[&call.station];
            json!({"station": station, "stops": call.stops, "arrive": time(call.arrive_s), "depart": time(call.depart_s)})
        });
        trains.push(json!({
            "about": path.train,
            "period": place(&mut periods, (&path.train.days, &path.train.dates)),
            "class": place(&mut classes, &path.train.class),
            "calls": calls.collect::<Vec<_>>(),
        }));
    }
    let period = |((days, dates), id): ((&String, &Option<String>), usize)| {
        let (days, dates) =
            (DaySet::from_table(days), dates.as_deref().map(|text| Dates::parse(text).unwrap_or_default()));
        let flags: String = DaySet::DAILY.iter().map(|day| if days.contains(day) { '1' } else { '0' }).collect();
        // Dates that are listed one by one have no weekly rule.
        let flags = dates.as_ref().is_none_or(|dates| dates.span.is_some()).then_some(flags);
        let Dates { span, added, removed } = dates.unwrap_or_default();
        let [added, removed] = [added, removed].map(|dates| dates.iter().map(ToString::to_string).collect::<Vec<_>>());
        let span = span.map(|span| span.map(|date| date.to_string()));
        json!({"id": id, "flags": flags, "span": span, "added": added, "removed": removed})
    };
    json!({
        "trains": trains,
        "periods": periods.into_iter().map(period).collect::<Vec<_>>(),
        "classes": classes.into_iter().map(|(name, id)| json!({"id": id, "name": name})).collect::<Vec<_>>(),
    })
}
