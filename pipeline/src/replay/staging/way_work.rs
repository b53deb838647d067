//! Where a way freight works, and for how long.

use trainsheet_engine::{Call, Direction, Distance, Time, TrackId, TrackKind};

use super::places::Places;
use super::working::{ScenarioWorking, WayWork};
use super::{ScenarioError, flaw};
use crate::common::problem::Problem;
use crate::read::railway::clauses::{BETWEEN_JOBS, job};
use crate::read::railway::plan::LayoutFile;
use crate::tables::ScenarioTrain;

/// A train that is booked to stand so long beside a spur is taken to work in it.
const LEAST_BOOKED: Time = Time::minutes(15);
/// How long a train works in a spur that it is sent by, if nothing says.
const ASSUMED_MIN: i64 = 30;
/// A spur is at a station that is no further than this from it.
const AT_STATION_MILES: f64 = 0.5;

fn spur_named(line: &LayoutFile, name: &str) -> Option<TrackId> {
    line.layout.tracks.position(|track| track.kind == TrackKind::Spur && track.name.eq_ignore_ascii_case(name))
}

fn miles_to(line: &LayoutFile, spur: TrackId, at: Distance) -> f64 {
    let span = line.layout.tracks[spur].span;
    (span.from - at).max(at - span.to).in_miles().max(0.0)
}

/// The spur of a call's name, or else the nearest that is at it.
fn spur_at(line: &LayoutFile, call: &Call) -> Option<TrackId> {
    let tracks = &line.layout.tracks;
    let is_there = |&id: &TrackId| {
        tracks[id].kind == TrackKind::Spur
            && line.is_on_line_of(&call.name, id)
            && miles_to(line, id, call.at) <= AT_STATION_MILES
    };
    let miles = |&id: &TrackId| miles_to(line, id, call.at);
    let nearest = || tracks.indices().filter(is_there).min_by(|a, b| miles(a).total_cmp(&miles(b)));
    spur_named(line, &call.name).or_else(nearest)
}

fn booked_stand(call: &Call) -> Option<Time> {
    Some(call.depart? - call.arrive?).filter(|&stand| stand >= LEAST_BOOKED)
}

/// Has any but a passenger train work in the spur of each station where it is booked to stand for long.
pub(super) fn add_booked(part: &mut ScenarioWorking, line: &LayoutFile) {
    let calls = &part.working.calls;
    for call in (1..calls.len().saturating_sub(1)).filter(|_| part.class != "passenger") {
        if let Some(lasts) = booked_stand(&calls[call])
            && let Some(spur) = spur_named(line, &calls[call].name)
            && part.jobs.iter().all(|job| job.call != call)
        {
            part.jobs.push(WayWork { call, lasts, spur: Some(spur), names_spur: false });
        }
    }
}

/// Adds the work that `works` and `via` give. Only the dispatcher has a train put into a spur.
pub(super) fn add_stated(
    part: &mut ScenarioWorking,
    train: &ScenarioTrain,
    places: &Places,
    is_dispatched: bool,
    flaws: &mut Vec<ScenarioError>,
) -> Result<(), ScenarioError> {
    let line = places.line;
    for text in train.works.iter().flat_map(|works| works.split(BETWEEN_JOBS)) {
        let (lasts_s, place) = job(text).map_err(|problem| flaw(places.spot, text, problem))?;
        let (call, spur, names_spur) = match (places.call(place, None), spur_named(line, place)) {
            (Err(_), Some(spur)) => (call_for_spur(part, line, spur), Some(spur), true),
            (station, _) => {
                let station = station?;
                let spur = spur_at(line, &station);
                (call_at(part, station), spur, false)
            }
        };
        let call = call.ok_or_else(|| not_on_its_way(part, place))?;
        if part.jobs.iter().any(|job| job.call == call) {
            return Err(flaw(places.spot, text, Problem::error(format!("train {} works there twice", part.label))));
        }
        let (lasts, spur) = (Time::seconds(lasts_s), spur.filter(|_| is_dispatched));
        part.jobs.push(WayWork { call, lasts, spur, names_spur });
    }
    let Some(spur) = part.working.via.take_if(|via| is_dispatched && line.layout.tracks[*via].kind == TrackKind::Spur)
    else {
        return Ok(());
    };
    let name = &line.layout.tracks[spur].name;
    let stated = part.jobs.iter().find(|job| job.spur == Some(spur)).map(|job| job.call);
    let call = stated.or_else(|| call_for_spur(part, line, spur)).ok_or_else(|| not_on_its_way(part, name))?;
    let stated = part.jobs.extract_if(.., |job| job.call == call).next().map(|job| job.lasts);
    let lasts = stated.or(booked_stand(&part.working.calls[call])).unwrap_or_else(|| {
        let cause = format!("train {} is assumed to work in {name} for {ASSUMED_MIN} min", part.label);
        let problem = Problem::warning(cause).help(format!("say how long, with `works 45 min at {name}`"));
        flaws.push(flaw(places.spot, name, problem));
        Time::minutes(ASSUMED_MIN)
    });
    part.jobs.push(WayWork { call, lasts, spur: Some(spur), names_spur: true });
    Ok(())
}

fn not_on_its_way(part: &ScenarioWorking, place: &str) -> ScenarioError {
    let cause =
        format!("train {} cannot work at {place}, which is not between its first and last stations", part.label);
    flaw(part.spot, place, Problem::error(cause))
}

/// The train's call at the spur's station, or else a new one at the spur.
fn call_for_spur(part: &mut ScenarioWorking, line: &LayoutFile, spur: TrackId) -> Option<usize> {
    let (track, calls) = (&line.layout.tracks[spur], &part.working.calls);
    let is_free = |&call: &usize| part.jobs.iter().all(|job| job.call != call || job.spur.is_none());
    let mut between = (1..calls.len().saturating_sub(1)).filter(is_free);
    let timed = between.find(|&call| spur_at(line, &calls[call]) == Some(spur));
    let at = (track.span.from + track.span.to) / 2;
    timed.or_else(|| call_at(part, Call { name: track.name.clone(), at, arrive: None, depart: None, stops: true }))
}

/// Where a place comes among a train's calls, to which it is added if need be. None unless it is between the ends.
fn call_at(part: &mut ScenarioWorking, place: Call) -> Option<usize> {
    let (calls, is_up) = (&mut part.working.calls, part.working.direction == Direction::Up);
    if let Some(call) = calls.iter().position(|call| call.name == place.name || call.at == place.at) {
        return (0 < call && call + 1 < calls.len()).then_some(call);
    }
    let call = calls.iter().position(|call| (call.at > place.at) == is_up).filter(|&call| call > 0)?;
    calls.insert(call, place);
    part.jobs.iter_mut().filter(|job| job.call >= call).for_each(|job| job.call += 1);
    Some(call)
}
