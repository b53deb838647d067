//! The timetables of jTrainGraph and FPLedit, for one line or for a network.

use std::collections::HashMap;

use super::model::{ImportedFile, TimetableCall, TimetableStation, TimetableTrain, number, seconds, tell_apart};
use super::notes::Notes;
use crate::common::problem::Problem;
use crate::common::time::dates::flagged_days;
use crate::common::time::{DAY_S, HOUR_S, MINUTE_S};
use crate::common::units::METRES_PER_MILE;
use crate::read::xml::{Document, Node};
use crate::tables::rounded;

/// A train's first or last run is taken to touch midnight if it is timed within this of it.
const NEAR_MIDNIGHT_S: i64 = 2 * HOUR_S;

pub(crate) fn read(document: &Document, notes: &mut Notes) -> ImportedFile {
    let root = document.node(0);
    let format = format!("jTrainGraph timetable {}", root.get("version").unwrap_or_default()).trim().into();
    let mut railway =
        ImportedFile { format, title: root.get("name"), scales_are_lines: true, ..ImportedFile::default() };
    let mut by_id = HashMap::new();
    for (index, node) in root.members("stations", "sta").enumerate() {
        by_id.extend(node.get("fpl-id").map(|id| (id, index)));
        let key = ["km", "kml", "kmr"].into_iter().find(|key| node.get(key).is_some()).unwrap_or("km");
        railway.stations.push(TimetableStation {
            name: node.get("name").unwrap_or_else(|| format!("station {}", index + 1)),
            posts: notes.keep(node.value(key, "a distance in kilometres", posts)).flatten().unwrap_or_default(),
            ..TimetableStation::default()
        });
    }
    tell_apart(railway.stations.iter_mut().map(|station| (&mut station.name, "")), "stations", notes);
    let trains = root.all("trains").flat_map(Node::children).filter(|node| ["ti", "ta", "tr"].contains(&node.name()));
    for (index, node) in trains.enumerate() {
        let name = node.get("name").unwrap_or_else(|| format!("train {}", index + 1));
        let days = notes.keep(node.value("d", "seven days such as 1111100", flagged_days));
        let calls = calls(node, &railway.stations, &by_id, notes);
        let Some((days, calls)) = days.zip(calls) else {
            notes.list("trains left out: faulty", name);
            continue;
        };
        let mut train =
            TimetableTrain { name, id: node.get("id").unwrap_or_default(), days, calls, ..TimetableTrain::default() };
        match train.put_in_order(&railway.stations, notes) {
            Ok(()) => railway.trains.push(train),
            Err((origin, fault)) => {
                notes.fault(document.node(origin).locate("", fault));
                notes.list("trains left out: faulty", train.name);
            }
        }
    }
    railway
}

/// `2.9` on a line; `0:2.9;1:0.0` in a network, where each route has its own kilometres.
fn posts(text: &str) -> Option<Vec<(String, f64)>> {
    let post = |post: &str| {
        let (route, km) =
            post.split_once(':').map_or((String::new(), post), |(route, km)| (format!("route {route}"), km));
        Some((route, rounded(number(km.trim())? * 1000.0 / METRES_PER_MILE, 6)))
    };
    text.split(';').filter(|post| !post.trim().is_empty()).map(post).collect()
}

/// On a line, a train has a `<t>` for every station in the line's order, whichever
/// way it runs. In a network it has one for each that it passes, in running order.
fn calls(
    train: Node,
    stations: &[TimetableStation],
    by_id: &HashMap<String, usize>,
    notes: &mut Notes,
) -> Option<Vec<TimetableCall>> {
    let in_network = train.name() == "tr";
    let call = |(index, node): (usize, Node)| {
        let station = match in_network {
            true => node.get("fpl-id").and_then(|id| by_id.get(&id).copied()),
            false => (index < stations.len()).then_some(index),
        };
        let station = notes.keep(station.ok_or_else(|| node.problem("fpl-id", "this time belongs to no station")));
        let [arrive, depart] = ["a", "d"].map(|key| notes.keep(node.value(key, "a time such as 07:44", time)));
        let (arrive, depart) = (arrive?, depart?);
        let stops = node.is("fpl-rq", "1");
        Some(TimetableCall { station: station?, arrive, depart, stops, miles: None, origin: node.index })
    };
    let calls: Vec<_> = train.all("t").enumerate().map(call).collect();
    if !in_network && !calls.is_empty() && calls.len() < stations.len() {
        let cause =
            format!("this train has {} <t>, and needs one for each of {} stations", calls.len(), stations.len());
        notes.fault(train.locate("name", Problem::error(cause)));
        return None;
    }
    let mut calls: Vec<_> = calls.into_iter().collect::<Option<_>>()?;
    if train.name() == "ta" {
        calls.reverse();
    }
    if drop_empty_zeros(&mut calls, notes) {
        let name = train.get("name").unwrap_or_default();
        notes.guess("trains with a time of 00:00 that is taken for midnight", &name, || {
            train
                .problem("name", format_args!("train {name} runs at midnight, so its 00:00 is taken for a time"))
                .help("FPLedit also writes 00:00 for no time; empty it if that is meant, or write 24:00")
        });
    }
    calls.iter_mut().for_each(|call| call.stops |= call.arrive.is_some() && call.depart.is_some());
    // Untimed stations beyond its ends are ones that the train never sees.
    let rows = calls.len();
    calls.truncate(calls.iter().rposition(TimetableCall::is_timed).map_or(0, |last| last + 1));
    calls.drain(..calls.iter().position(TimetableCall::is_timed).unwrap_or(0));
    notes.count("empty times left out: beyond the ends of their trains' runs", rows - calls.len());
    Some(calls)
}

/// `08:10`, `08:10:30`, or `08:10,50` with a decimal part of a minute.
fn time(text: &str) -> Option<i64> {
    match text.split_once([',', '.']).filter(|(whole, _)| whole.matches(':').count() == 1) {
        Some((whole, part)) if part.bytes().all(|digit| digit.is_ascii_digit()) => {
            Some(seconds(whole)? + (number(&format!("0.{part}"))? * MINUTE_S as f64).round() as i64)
        }
        _ => seconds(text),
    }
}

/// FPLedit writes `00:00` for no time. It is a time only where the train's other times
/// lead to midnight; returns whether any is.
fn drop_empty_zeros(calls: &mut [TimetableCall], notes: &mut Notes) -> bool {
    // Arrivals are at even places, and departures at odd.
    let mut times: Vec<_> = calls.iter_mut().flat_map(|call| [&mut call.arrive, &mut call.depart]).collect();
    let given: Vec<(usize, i64)> = times.iter().enumerate().filter_map(|(at, time)| Some((at, (**time)?))).collect();
    let runs: Vec<_> = given.chunk_by(|one, next| (one.1 == 0) == (next.1 == 0)).collect();
    let mut has_midnight = false;
    for (index, zeros) in runs.iter().enumerate().filter(|(_, run)| run[0].1 == 0) {
        let (before, after) = (runs[..index].last().and_then(|run| run.last()), runs.get(index + 1).map(|run| &run[0]));
        let (first, last) = (zeros[0].0, zeros[zeros.len() - 1].0);
        let is_midnight = |at: usize| match (before, after) {
            (Some(before), Some(after)) => after.1 < before.1 && first / 2 == last / 2,
            (Some(&(left, time)), None) => left % 2 == 1 && at == first && time >= DAY_S - NEAR_MIDNIGHT_S,
            (None, Some(&(arrives, time))) => arrives % 2 == 0 && at == last && time <= NEAR_MIDNIGHT_S,
            (None, None) => false,
        };
        for &(at, _) in *zeros {
            has_midnight |= is_midnight(at);
            notes.count(
                "times of 00:00, read as no time",
                usize::from(times[at].take_if(|_| !is_midnight(at)).is_some()),
            );
        }
    }
    has_midnight
}
