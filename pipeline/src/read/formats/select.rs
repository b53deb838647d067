//! The part of a railway that the user asks for: a route, a date, a stretch of line.

use std::rc::Rc;

use chrono::{Datelike, NaiveDate};

use super::lines;
use super::model::{ImportedFile, TimetableStation, TimetableTrain};
use super::notes::Notes;
use crate::common::problem::Problem;
use crate::common::text::key;
use crate::common::time::Dates;
use crate::tables;

/// Whether the train starts on a date. One that has no days is assumed daily.
pub(crate) fn runs_on(train: &TimetableTrain, date: NaiveDate) -> bool {
    match (train.days, &train.dates) {
        (Some(days), Some(dates)) => dates.include(days, date),
        (days, _) => days.is_none_or(|days| days.contains(date.weekday())),
    }
}

/// Keeps the trains that pass a test, and lists the others.
pub(crate) fn retain(
    railway: &mut ImportedFile,
    why_not: &str,
    notes: &mut Notes,
    mut keep: impl FnMut(&mut TimetableTrain) -> bool,
) {
    railway.trains.retain_mut(|train| {
        let calls = train.calls.len();
        let kept = keep(train);
        if !kept {
            notes.list(format!("trains left out: {why_not}"), &train.name);
            notes.count("stop times left out with their trains", calls);
        }
        kept
    });
}

pub(crate) fn on_routes(railway: &mut ImportedFile, routes: &[String], notes: &mut Notes) -> Result<(), Problem> {
    let known: Vec<_> = railway.trains.iter().filter_map(|train| train.route.clone()).collect();
    if let Some(route) = routes.iter().find(|route| known.iter().all(|known| key(known) != key(route))) {
        return Err(Problem::unknown("route", route, known));
    }
    let is_wanted = |route: &String| routes.iter().any(|wanted| key(wanted) == key(route));
    retain(railway, "on other routes", notes, |train| train.route.as_ref().is_some_and(is_wanted));
    Ok(())
}

pub(crate) fn on_date(railway: &mut ImportedFile, date: NaiveDate, notes: &mut Notes) {
    retain(railway, "on other dates", notes, |train| runs_on(train, date));
    let dates = Rc::new(Dates { added: [date].into(), ..Dates::default() });
    for train in &mut railway.trains {
        (train.days, train.dates) = (Some([date.weekday()].into_iter().collect()), Some(dates.clone()));
    }
}

/// The place of a name among some, in whatever case and punctuation.
pub(crate) fn find<'a>(name: &str, names: impl Iterator<Item = &'a String> + Clone) -> Result<usize, Problem> {
    let found = names.clone().position(|known| known == name);
    found.or_else(|| names.clone().position(|known| key(known) == key(name))).ok_or_else(|| {
        let mut problem = Problem::unknown("station", name, names.clone());
        if let Some(longer) = names.into_iter().find(|known| key(known).contains(&key(name))) {
            problem.help.get_or_insert_with(|| format!("did you mean `{longer}`?"));
        }
        problem
    })
}

/// Keeps the stretch between two stations, on the busiest line that has both.
pub(crate) fn between(railway: &mut ImportedFile, ends: &[String; 2], notes: &mut Notes) -> Result<(), Problem> {
    let names = railway.stations.iter().map(|station| &station.name);
    let (one, other) = (&railway.stations[find(&ends[0], names.clone())?], &railway.stations[find(&ends[1], names)?]);
    let both = one.posts.iter().filter_map(|(line, from)| Some((line.clone(), *from, other.posts_on(line).next()?)));
    let busiest =
        both.max_by_key(|(line, ..)| railway.trains.iter().filter(|at| at.line.as_ref() == Some(line)).count());
    let Some((line, from, to)) = busiest else {
        return Err(Problem::error(format!("no line runs through both {} and {}", one.name, other.name)));
    };
    let within =
        |station: &TimetableStation| station.posts_on(&line).find(|at| (from.min(to)..=from.max(to)).contains(at));
    let mileposts = railway.stations.iter().map(within).collect();
    cut(railway, mileposts, notes);
    Ok(())
}

/// Keeps the stations that another dataset has too, with its names and mileposts.
/// Each of `renamed` is `THEIRS=OURS`.
pub(crate) fn onto(
    railway: &mut ImportedFile,
    theirs: &[tables::Station],
    renamed: &[String],
    notes: &mut Notes,
) -> Result<(), Problem> {
    let their_names = theirs.iter().map(|station| &station.station);
    let mut matches: Vec<_> = railway.stations.iter().map(|at| find(&at.name, their_names.clone()).ok()).collect();
    for pair in renamed {
        let wrong =
            || Problem::error(format!("`{pair}` does not name two stations")).help("write --station 'FILE=DATASET'");
        let (own, other) = pair.split_once('=').ok_or_else(wrong)?;
        let (own, other) = (find(own, railway.stations.iter().map(|at| &at.name))?, find(other, their_names.clone())?);
        matches.iter_mut().for_each(|found| _ = found.take_if(|found| *found == other));
        matches[own] = Some(other);
    }
    let mut is_taken = vec![false; theirs.len()];
    for (station, found) in railway.stations.iter_mut().zip(&mut matches) {
        found.take_if(|found| std::mem::replace(&mut is_taken[*found], true));
        found.iter().for_each(|&found| station.name.clone_from(&theirs[found].station));
    }
    if matches.iter().flatten().count() < 2 {
        let names: Vec<_> = their_names.cloned().collect();
        return Err(Problem::error("the file and the dataset do not have two stations in common")
            .help(format!("match them with --station 'FILE=DATASET'; the dataset has {}", names.join(", "))));
    }
    cut(railway, matches.into_iter().map(|found| found.map(|found| theirs[found].milepost)).collect(), notes);
    Ok(())
}

/// Makes one line of the stations that have a milepost, and cuts every train to it.
fn cut(railway: &mut ImportedFile, mileposts: Vec<Option<f64>>, notes: &mut Notes) {
    let (mut stations, mut places) = (Vec::new(), Vec::new());
    for (station, milepost) in std::mem::take(&mut railway.stations).into_iter().zip(mileposts) {
        places.push(milepost.map(|_| stations.len()));
        match milepost {
            Some(milepost) => stations.push(TimetableStation { posts: vec![(String::new(), milepost)], ..station }),
            None => notes.list("stations left out: beyond the stretch", station.name),
        }
    }
    let mut cut_off = 0;
    retain(railway, "no run one way along the stretch", notes, |train| {
        let calls = train.calls.len();
        train.calls.retain_mut(|call| places[call.station].inspect(|&place| call.station = place).is_some());
        train.line = Some(String::new());
        let runs = train.mileposts("", &stations).is_some();
        cut_off += if runs { calls - train.calls.len() } else { 0 };
        runs
    });
    notes.count("stop times left out: beyond the stretch", cut_off);
    notes.count("tracks, switches, signals and crossings left out with the cut", railway.parts.drain(..).count());
    railway.stations = stations;
    lines::name_only_several(railway);
}
