//! `stop_times.txt`.

use std::collections::BTreeMap;

use super::MILEPOST;
use super::stops::Stops;
use super::trips::Trips;
use crate::common::problem::Problem;
use crate::read::formats::model::{TimetableCall, TimetableStation, number, seconds, whole};
use crate::read::formats::notes::Notes;
use crate::read::formats::source::FeedFiles;

const FILE: &str = "stop_times.txt";

/// Gives each trip that is kept its calls, which refer to stops.
pub(super) fn read(
    feed: &mut FeedFiles,
    trips: &mut Trips,
    stops: &mut Stops,
    notes: &mut Notes,
) -> Result<(), Problem> {
    let mut rows = feed.rows(FILE, notes)?;
    let [id, stop, sequence] = rows.required(["trip_id", "stop_id", "stop_sequence"])?;
    let times = rows.required(["arrival_time", "departure_time"])?;
    let [on, off, distance, milepost] =
        rows.optional(["pickup_type", "drop_off_type", "shape_dist_traveled", MILEPOST]);
    let mut left_out = 0;
    while rows.advance(notes)? {
        let Some(&kept) = trips.by_id.get(rows.get(id)) else {
            notes.warn("stop times left out: their trip is not in trips.txt", rows.get(id), || {
                rows.problem(id, format_args!("trip `{}` is not in trips.txt, so its times are left out", rows.get(id)))
            });
            continue;
        };
        let Some(trip) = kept.map(|index| &mut trips.kept[index]) else {
            left_out += 1;
            continue;
        };
        let station = notes.keep(rows.needed(stop, "in stops.txt", |id| stops.by_id.get(id).copied()));
        let order = notes.keep(rows.needed(sequence, "a whole number", whole));
        let [arrive, depart] = times.map(|column| notes.keep(rows.value(column, "a time such as 07:44:00", seconds)));
        let [miles, milepost] = [distance, milepost].map(|column| notes.keep(rows.value(column, "a number", number)));
        let (Some(station), Some(order), Some(arrive), Some(depart), false) =
            (station, order, arrive, depart, rows.is_faulty)
        else {
            trip.is_faulty = true;
            continue;
        };
        if let Some(milepost) = milepost.flatten() {
            stops.add_post(station, trip.train.line.as_deref().unwrap_or(""), milepost);
        }
        // A train that stands where nobody may get on or off has still stopped; an export's flags are exact.
        let stands = arrive != depart && milepost.flatten().is_none();
        let stops = [on, off].iter().any(|&column| whole(rows.get(column)) != Some(1)) || stands;
        trip.train.calls.push(TimetableCall {
            station,
            arrive,
            depart,
            stops,
            miles: miles.flatten(),
            origin: rows.line,
        });
        trip.sequence.push(order);
    }
    notes.count("stop times left out with their trips", left_out);
    Ok(())
}

/// Sorts each trip's calls, and reports those that are out of order.
pub(super) fn check(
    feed: &mut FeedFiles,
    trips: &mut Trips,
    stations: &[TimetableStation],
    notes: &mut Notes,
) -> Result<(), Problem> {
    let mut faults = BTreeMap::new();
    for trip in &mut trips.kept {
        let mut calls: Vec<_> =
            std::mem::take(&mut trip.sequence).into_iter().zip(trip.train.calls.drain(..)).collect();
        calls.sort_by_key(|&(order, _)| order);
        let rows = calls.len();
        calls.dedup_by_key(|(order, call)| (*order, call.station, call.arrive, call.depart));
        notes.count("stop times left out: the same row again", rows - calls.len());
        let repeated = calls.array_windows().find(|[(order, _), (next, _)]| order == next).map(|[_, (order, call)]| {
            (call.origin, Problem::error(format!("trip `{}` has stop_sequence {order} twice", trip.train.id)))
        });
        trip.train.calls.extend(calls.into_iter().map(|(_, call)| call));
        if let Some((line, fault)) = repeated.or_else(|| trip.train.put_in_order(stations, notes).err()) {
            faults.insert(line, fault);
            trip.is_faulty = true;
        }
    }
    // The rows were not kept, so those at fault are read again to be shown.
    let mut again = Notes::default();
    let mut rows = feed.rows(FILE, &mut again)?;
    let [arrival] = rows.optional(["arrival_time"]);
    while !faults.is_empty() && rows.advance(&mut again)? {
        faults.remove(&rows.line).into_iter().for_each(|fault| notes.fault(rows.locate(arrival, fault)));
    }
    Ok(())
}
