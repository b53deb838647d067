//! Printed meets against the meets of the graph.

use crate::common::time::{DAY_S, DaySet, MINUTE_S, clock, day_name};
use crate::tables::{GraphMeet, MeetComparison, PrintedMeet, rounded};

/// A printed list is read off a drawn graph, and gives whole minutes.
const TOLERANCE_MILES: f64 = 0.5;
const TOLERANCE_S: i64 = MINUTE_S;
pub(crate) const MEET_TOLERANCE: &str = "0.5 mile; 1 minute, or while both stand";

/// Whether a printed place and time are those of a graph meet.
pub(crate) fn agrees(meet: &GraphMeet, milepost: f64, time_s: i64) -> bool {
    let on_time = clock::difference(time_s, meet.time_s).abs() <= TOLERANCE_S;
    let while_standing = (time_s - meet.time_s).rem_euclid(DAY_S) <= meet.together_s;
    rounded((meet.milepost - milepost).abs(), 6) <= TOLERANCE_MILES && (on_time || while_standing)
}

/// The meet of two trains on one day that is nearest to a time.
pub(crate) fn nearest<'a>(meets: &'a [GraphMeet], day: &str, trains: [&str; 2], time_s: i64) -> Option<&'a GraphMeet> {
    meets
        .iter()
        .filter(|meet| meet.day == day && trains.contains(&&*meet.train_a) && trains.contains(&&*meet.train_b))
        .min_by_key(|meet| (meet.time_s - time_s).abs())
}

/// The full join of the two tables, on each day for which a list is printed.
pub(super) fn join(printed: &[PrintedMeet], graph: &[GraphMeet]) -> Vec<MeetComparison> {
    let mut rows = Vec::new();
    for weekday in DaySet::DAILY.iter().filter(|_| !printed.is_empty()) {
        let day = day_name(weekday);
        let mut unprinted: Vec<_> = graph.iter().filter(|meet| meet.day == day).collect();
        let mut of_day = Vec::new();
        for meet in printed.iter().filter(|meet| DaySet::from_table(&meet.days).contains(weekday)) {
            let found = nearest(graph, &day, [&meet.train_a, &meet.train_b], meet.time_s);
            unprinted.retain(|&other| Some(other) != found);
            of_day.push(MeetComparison {
                dataset: meet.dataset.clone(),
                day: day.clone(),
                train_a: meet.train_a.clone(),
                train_b: meet.train_b.clone(),
                printed_milepost: Some(meet.milepost),
                printed_time_s: Some(meet.time_s),
                agrees: found.is_some_and(|found| agrees(found, meet.milepost, meet.time_s)),
                ..found.map(graph_side).unwrap_or_default()
            });
        }
        if !of_day.is_empty() {
            of_day.extend(unprinted.into_iter().map(graph_side));
            of_day.sort_by_key(|row| row.printed_time_s.or(row.graph_time_s));
            rows.extend(of_day);
        }
    }
    rows
}

fn graph_side(meet: &GraphMeet) -> MeetComparison {
    MeetComparison {
        dataset: meet.dataset.clone(),
        day: meet.day.clone(),
        train_a: meet.train_a.clone(),
        train_b: meet.train_b.clone(),
        graph_milepost: Some(meet.milepost),
        graph_time_s: Some(meet.time_s),
        ..MeetComparison::default()
    }
}
