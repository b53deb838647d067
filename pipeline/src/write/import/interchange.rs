//! From GTFS, railML, .fpl and Open Rails files to a draft with a listing.

use std::collections::BTreeSet;

use super::draft::{Draft, basis, quoted};
use super::standard::LineTree;
use super::{ORIGINAL, file_name};
use crate::common::problem::Problem;
use crate::read::formats::model::{ImportedFile, PartKind, TimetableTrain, tell_apart};
use crate::read::formats::notes::{Notes, UNUSED};
use crate::read::formats::source::ImportSource;
use crate::read::formats::{Import, TIME_ZONE, fpl, gtfs, join, lines, listing, open_rails, railml, select};
use crate::read::input::{FORMATS_READ, Settings};
use crate::read::xml::Document;
use crate::tables::Station;

/// Reads the files, of which there is at least one, and keeps the routes and the date that are asked for.
pub(super) fn read(sources: Vec<ImportSource>, options: &Import, notes: &mut Notes) -> Result<ImportedFile, Problem> {
    let mut whole: Option<ImportedFile> = None;
    for (source, file) in sources.into_iter().zip(options.files()) {
        let railway = read_one(source, options, notes)?;
        match &mut whole {
            Some(whole) => join::add(whole, railway, &file_name(file), notes)?,
            None => whole = Some(railway),
        }
    }
    let mut railway = whole.unwrap_or_default();
    if let Some(date) = options.date {
        select::on_date(&mut railway, date, notes);
    }
    select::retain(&mut railway, "not timed at two stations", notes, |train| train.is_a_journey());
    Ok(railway)
}

fn read_one(source: ImportSource, options: &Import, notes: &mut Notes) -> Result<ImportedFile, Problem> {
    let mut railway = match source {
        ImportSource::Gtfs(mut feed) => return gtfs::read(&mut feed, options, notes),
        ImportSource::Xml(file, bytes) => {
            let document = Document::read(&file, bytes, &mut notes.problems)?;
            let railway = read_xml(&document, options, notes)?;
            document.unused().into_iter().for_each(|node| notes.count(format!("<{}>{UNUSED}", node.name()), 1));
            railway
        }
        ImportSource::OpenRails(file, bytes) => {
            open_rails::read(&file, &bytes, Settings::from_layers(&[&options.reading]).encoding, notes)?
        }
    };
    if !options.routes.is_empty() {
        select::on_routes(&mut railway, &options.routes, notes)?;
    }
    Ok(railway)
}

fn read_xml(document: &Document, options: &Import, notes: &mut Notes) -> Result<ImportedFile, Problem> {
    let root = document.node(0);
    let railway = match root.name().to_lowercase().as_str() {
        "railml" | "infrastructure" | "timetable" => railml::read(document, options.lays_own_track(), notes),
        "jtraingraph_timetable" => fpl::read(document, notes),
        _ => {
            let cause =
                format_args!("this XML is neither railML nor a .fpl timetable: it begins with <{}>", root.name());
            return Err(root.problem("", cause).help(FORMATS_READ));
        }
    };
    if railway.stations.is_empty() && railway.parts.is_empty() {
        return Err(root.problem("", "no track, station or train was found in this file").help(
            "trainsheet reads the infrastructure and timetable of railML 2, and the infrastructure of railML 3",
        ));
    }
    Ok(railway)
}

/// Puts the trains on lines, cuts them to any stretch that is asked for, and writes the listing of the dataset `name`.
/// `onto` is the name and the stations of the dataset whose track they are to run on.
pub(super) fn draft(
    name: &str,
    railway: &mut ImportedFile,
    options: &Import,
    onto: Option<(&str, Vec<Station>)>,
    notes: &mut Notes,
) -> Result<Draft, Problem> {
    railway.trains.sort_by(|a, b| (&a.name, &a.id).cmp(&(&b.name, &b.id)));
    let mut working = lines::arrange(railway);
    if let Some(doubt) = railway.doubtful_unit.take() {
        working = ("assumed", if working.0 == "assumed" { format!("{doubt} {}", working.1) } else { doubt });
    }
    if let Some(ends) = &options.between {
        select::between(railway, ends, notes)?;
    }
    if let Some((dataset, stations)) = onto {
        select::onto(railway, &stations, &options.stations, notes)?;
        working = ("derived", format!("That of the same station in {dataset}."));
    }
    let is_narrowed = !options.routes.is_empty() || options.date.is_some() || options.between.is_some();
    if railway.trains.is_empty()
        && (is_narrowed || options.onto.is_some() || railway.stations.len() + railway.parts.len() == 0)
    {
        return Err(nothing_kept(notes));
    }
    tell_apart(railway.trains.iter_mut().map(|train| (&mut train.name, train.id.as_str())), "trains", notes);
    count_gaps(railway, notes);
    if working.0 == "assumed" {
        notes.problems.push(listing::assumed_mileposts(name, &working.1));
    }

    let file = options.files().into_iter().map(|file| file_name(file)).collect::<Vec<_>>().join(", ");
    let mut draft = Draft::new(railway.title.as_deref().unwrap_or(&file));
    draft.add_source(ORIGINAL, &file, [railway.author.as_deref(), None, Some(&railway.format)]);
    let printed = |locator: &str| format!("{{ printed = {}, locator = {} }}", quoted(ORIGINAL), quoted(locator));
    draft.add_entry(
        "[listing]",
        [("basis", printed("the record of that name")), ("mileposts", basis(working.0, &working.1))],
    );
    if let Some(zone) = &railway.time_zone {
        draft.add_fact(TIME_ZONE, zone, printed("the agency or the stations"));
    }
    draft.files.extend(listing::write(railway));
    Ok(draft)
}

fn nothing_kept(notes: &Notes) -> Problem {
    let reasons = notes.tallies.iter().filter(|(what, _)| what.starts_with("tri") || what.starts_with("train"));
    let reasons: String = reasons.map(|(what, tally)| format!("; {} {what}", tally.count)).collect();
    let problem = Problem::error(format!("no train is left to import{reasons}"));
    match reasons.contains("not by rail") {
        _ if reasons.contains("not timed") => problem,
        true => problem.help("--route takes a route of any kind, and --all-modes takes them all"),
        false if reasons.contains("other dates") => problem.help("give a --date that the timetable covers"),
        false => problem,
    }
}

/// Counts what the listing keeps, but the tables cannot show as it is.
fn count_gaps(railway: &ImportedFile, notes: &mut Notes) {
    for train in &railway.trains {
        let timed = |index: &usize| train.calls[*index].is_timed();
        let (first, last) = ((0..train.calls.len()).find(timed), (0..train.calls.len()).rfind(timed));
        for (index, call) in train.calls.iter().enumerate().filter(|(_, call)| !call.is_timed()) {
            match call.stops && first < Some(index) && Some(index) < last {
                true => notes.count("stops with no time, estimated from the distance", 1),
                false => notes.count("calls with no time, kept in the listing and not in stop_times", 1),
            }
        }
        if train.days.is_some_and(|days| days.iter().next().is_none()) {
            notes.warn("trains that run on no date", &train.name, || {
                Problem::warning(format!(
                    "the calendar of train {} has no date left, so its days are `none`",
                    train.name
                ))
            });
        }
    }
    // Where no train has days, the file is of one day; where others have, they are missing.
    if railway.trains.iter().any(|train| train.days.is_some()) && !notes.tallies.contains_key(gtfs::NO_CALENDAR) {
        for TimetableTrain { name, .. } in railway.trains.iter().filter(|train| train.days.is_none()) {
            notes.guess("trains that have no days, assumed daily", name, || {
                Problem::warning(format!("train {name} has no days, and is assumed to run daily, as is any other such"))
            });
        }
    }
    for station in &railway.stations {
        if station.posts.is_empty() {
            notes.list("stations that the file does not place, put at milepost 0", &station.name);
        }
        if let Some(zone) =
            railway.time_zone.as_ref().filter(|&zone| station.time_zone.as_ref().is_some_and(|own| own != zone))
        {
            notes.list(format!("stations in other time zones, whose times stay in {zone}"), &station.name);
        }
    }
    for part in railway.parts.iter().filter(|part| part.milepost.is_none()) {
        notes.list("tracks, switches and signals that the file does not place, put at milepost 0", &part.name);
    }
}

fn lines_with_trains(railway: &ImportedFile) -> BTreeSet<&str> {
    railway.trains.iter().map(|train| train.line.as_deref().unwrap_or_default()).collect()
}

/// Whether the standard layout can be laid for these lines. Reading the draft back would tell too, but finds every meet.
pub(super) fn check_lines(railway: &ImportedFile) -> Result<(), Problem> {
    let names = lines_with_trains(railway);
    let line = |name: &&str| {
        let stations = railway.stations.iter();
        (name.to_string(), stations.flat_map(|each| each.posts_on(name).map(|at| (each.name.clone(), at))).collect())
    };
    if names.len() == 1 { Ok(()) } else { LineTree::grow(names.iter().map(line).collect()).map(drop) }
}

pub(super) fn count_kept(railway: &ImportedFile, notes: &Notes) -> Vec<(&'static str, usize)> {
    let calls: usize = railway.trains.iter().map(|train| train.calls.len()).sum();
    let untimed =
        notes.tallies.iter().find(|(what, _)| what.starts_with("calls with no time")).map_or(0, |found| found.1.count);
    let mut kept =
        vec![("stations", railway.stations.len()), ("trains", railway.trains.len()), ("stop times", calls - untimed)];
    kept.extend(Some(("lines", lines_with_trains(railway).len())).filter(|&(_, lines)| lines > 1));
    kept.extend(
        PartKind::ALL.map(|(kind, what)| (what, railway.parts.iter().filter(|part| part.part == kind).count())),
    );
    kept
}
