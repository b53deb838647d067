//! A timetable that works on paper, with margin, replays on time on the layout that is laid for it.

use std::fmt::Write;

use proptest::prelude::*;

use super::tests::config;
use crate::Datasets;
use crate::read::formats::Import;
use crate::tables::{ReplayWarning, Run};

/// The minutes between one train's leaving a section or a station track and the next one's taking it.
const MARGIN: i64 = 4;
const LEAST_STOP: i64 = 2;
const DAY: i64 = 24 * 60;

/// The stations at which a train starts and ends, when it would like to leave, and its minutes to the mile.
type Wish = (usize, usize, i64, i64);
/// A station, with the minutes at which a train arrives and leaves.
type PaperCall = (usize, [i64; 2]);

/// Whether two spans of minutes come within the margin of each other, on any two days.
fn clash([from, to]: [i64; 2], other: [i64; 2]) -> bool {
    [-DAY, 0, DAY].iter().any(|day| from < other[1] + day + MARGIN && other[0] + day < to + MARGIN)
}

/// Each train in turn waits at every station until the section ahead is free.
/// One that would be the third at a station, or wait very long, is left out.
fn on_paper(miles: &[i64], wishes: &[Wish]) -> Vec<Vec<PaperCall>> {
    let (mut sections, mut stations) = (vec![Vec::new(); miles.len()], vec![Vec::new(); miles.len()]);
    let mut trains = Vec::new();
    for &(origin, destination, leaves, pace) in wishes {
        let [origin, destination] = [origin, destination].map(|station| station % miles.len());
        let mut way = Vec::from_iter(origin.min(destination)..=origin.max(destination));
        if destination < origin {
            way.reverse();
        }
        let (mut calls, mut taken, mut arrives) = (Vec::new(), Vec::new(), leaves);
        for &[here, next] in way.array_windows() {
            let (section, takes) = (here.min(next), (miles[next] - miles[here]).abs() * pace);
            let is_free =
                |&leaves: &i64| sections[section].iter().all(|&other| !clash([leaves, leaves + takes], other));
            let Some(leaves) = (arrives + LEAST_STOP..arrives + 90).find(is_free) else { break };
            calls.push((here, [if calls.is_empty() { leaves } else { arrives }, leaves]));
            taken.push((section, [leaves, leaves + takes]));
            arrives = leaves + takes;
        }
        calls.push((destination, [arrives; 2]));
        let has_room =
            |&(station, stand): &PaperCall| stations[station].iter().filter(|&&other| clash(stand, other)).count() < 2;
        if way.len() > 1 && calls.len() == way.len() && calls.iter().all(has_room) {
            taken.into_iter().for_each(|(section, times)| sections[section].push(times));
            calls.iter().for_each(|&(station, stand)| stations[station].push(stand));
            trains.push(calls);
        }
    }
    trains
}

/// A table for each train.
fn typed(miles: &[i64], trains: &[Vec<PaperCall>]) -> String {
    let mut text = String::new();
    for (number, calls) in (1..).zip(trains) {
        writeln!(text, "Station,Miles,,{number}").unwrap();
        for &(station, times) in calls {
            for (word, minutes) in ["Ar", "Lv"].into_iter().zip(times) {
                let (name, time) = (char::from(b'A' + station as u8), crate::common::time::clock::format(minutes * 60));
                writeln!(text, "{name}ton,{},{word},{time}", miles[station]).unwrap();
            }
        }
        text.push('\n');
    }
    text
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn a_timetable_that_works_on_paper_replays_on_time(
        gaps in prop::collection::vec(3..12_i64, 2..8),
        wishes in prop::collection::vec((0..99_usize, 0..99_usize, 19 * 60..26 * 60_i64, 2..4_i64), 4..24),
    ) {
        let miles = Vec::from_iter((0..=gaps.len()).map(|station| gaps[..station].iter().sum()));
        let trains = on_paper(&miles, &wishes);
        prop_assume!(trains.len() > 1);
        let (folder, text) = (tempfile::tempdir()?, typed(&miles, &trains));
        let (file, out) = (folder.path().join("paper.csv"), folder.path().join("out"));
        std::fs::write(&file, &text)?;
        Import { file, layout: Some(true), ..Import::default() }.write(&out).unwrap();
        let replayed = Datasets::read(&[out]).unwrap().replay(None).unwrap();
        let (tables, outcome) = (&replayed.datasets[0].tables, replayed.outcome());
        let runs = tables.rows::<Run>();
        prop_assert!(runs.len() >= trains.len() && !outcome.failed(), "{outcome}{text}");
        prop_assert!(runs.iter().all(|run| run.delay_s.is_some_and(|late_s| late_s < 60)), "{outcome}{text}");
        prop_assert!(tables.rows::<ReplayWarning>().is_empty(), "{outcome}{text}");
    }
}
