//! Whatever a file holds, an import gives a dataset that reads, or an error that says where.

use std::fs;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::common::problem::Severity;
use crate::read::formats::Import;
use crate::read::formats::model::time_text;
use crate::tables::Run;
use crate::{Datasets, Interchange};

macro_rules! files {
    ($($name:literal),+) => { [$(($name, include_str!(concat!("../../../../tests/files/", $name)))),+] };
}

const LONE: [(&str, &str); 6] = files![
    "loop-2.xml",
    "spur-3.xml",
    "line.fpl",
    "imports/mileage-change.xml",
    "imports/part-dates.xml",
    "imports/openrails.timetable-or"
];
const FEED: [(&str, &str); 7] = files![
    "feed/agency.txt",
    "feed/calendar.txt",
    "feed/calendar_dates.txt",
    "feed/routes.txt",
    "feed/stop_times.txt",
    "feed/stops.txt",
    "feed/trips.txt"
];
const ODD_VALUES: [&str; 14] =
    ["", "0", "1", "-1", "1e11", "NaN", "99:59:59", "00:00", "ash", "bay", "p1", "a", "99991231", "=é"];

pub(super) fn config(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").ok().and_then(|cases| cases.parse().ok()).unwrap_or(cases);
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1949), failure_persistence: None, ..ProptestConfig::default() }
}

#[derive(Clone, Debug)]
enum FileDamage {
    /// Any bytes in place of some others.
    Bytes(Index, usize, Vec<u8>),
    /// Odd values in place of cells or attributes, which leaves the syntax whole.
    Values(Vec<(Index, &'static str)>),
}

fn damage() -> impl Strategy<Value = FileDamage> {
    let bytes = (any::<Index>(), prop_oneof![0..20_usize, Just(usize::MAX)], prop::collection::vec(any::<u8>(), 0..20));
    prop_oneof![
        bytes.prop_map(|(at, length, bytes)| FileDamage::Bytes(at, length, bytes)),
        prop::collection::vec((any::<Index>(), select(&ODD_VALUES[..])), 1..5).prop_map(FileDamage::Values),
    ]
}

fn damaged(sound: &[u8], separator: u8, damage: &FileDamage) -> Vec<u8> {
    match damage {
        FileDamage::Bytes(at, length, bytes) => {
            let at = at.index(sound.len());
            [&sound[..at], bytes, &sound[at.saturating_add(*length).min(sound.len())..]].concat()
        }
        FileDamage::Values(values) => {
            let mut parts: Vec<_> = sound.split(|&byte| byte == separator).collect();
            for (at, value) in values {
                let at = at.index(parts.len()) | usize::from(separator == b'"');
                parts.get_mut(at).into_iter().for_each(|part| *part = value.as_bytes());
            }
            parts.join(&separator)
        }
    }
}

fn write_feed(folder: &Path) {
    fs::create_dir(folder.join("feed")).unwrap();
    FEED.iter().for_each(|(name, text)| fs::write(folder.join(name), text).unwrap());
}

fn assert_result_or_located_error(folder: &Path, file: &str, skip_faulty: bool) {
    let import = Import { file: folder.join(file), layout: Some(false), skip_faulty, ..Import::default() };
    let out = folder.join("out");
    match import.write(&out) {
        Ok(_) => {
            let problems = Datasets::check(&[out], &Default::default());
            assert_eq!(problems.errors(), 0, "{problems}");
        }
        Err(problems) => {
            assert!(problems.errors() > 0 && !out.exists());
            for problem in problems.sorted().into_iter().filter(|problem| problem.severity == Severity::Error) {
                let is_of_the_whole = problem.cause.contains(file) || problem.cause.starts_with("no train is left");
                assert!(problem.location.is_some() || is_of_the_whole, "{problem}");
                assert!(problem.to_string().starts_with("error"));
            }
        }
    }
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn any_lone_file_gives_a_dataset_or_a_located_error((name, text) in select(&LONE[..]), damage in damage(), skip: bool) {
        let folder = tempfile::tempdir().unwrap();
        let (name, separator) = (name.trim_start_matches("imports/"), if text.starts_with('<') { b'"' } else { b'\t' });
        fs::write(folder.path().join(name), damaged(text.as_bytes(), separator, &damage)).unwrap();
        assert_result_or_located_error(folder.path(), name, skip);
    }

    #[test]
    fn any_feed_gives_a_dataset_or_a_located_error((name, text) in select(&FEED[..]), damage in damage(), skip: bool) {
        let folder = tempfile::tempdir().unwrap();
        write_feed(folder.path());
        fs::write(folder.path().join(name), damaged(text.as_bytes(), b',', &damage)).unwrap();
        assert_result_or_located_error(folder.path(), "feed", skip);
    }
}

proptest! {
    #![proptest_config(config(24))]

    #[test]
    fn any_archive_or_edited_listing_gives_a_result_or_an_error(damage in damage(), list in select(&["stations", "trains", "stop_times"][..])) {
        let folder = tempfile::tempdir().unwrap();
        let [feed, dataset, zip] = ["feed", "dataset", "feed.zip"].map(|name| folder.path().join(name));
        write_feed(folder.path());
        Import { file: feed, ..Import::default() }.write(&dataset).unwrap();
        Datasets::read(std::slice::from_ref(&dataset)).unwrap().export(&Interchange::Gtfs, &zip).unwrap();
        for file in [zip, dataset.join(format!("listing/{list}.csv"))] {
            fs::write(&file, damaged(&fs::read(&file).unwrap(), b',', &damage)).unwrap();
        }
        assert_result_or_located_error(folder.path(), "feed.zip", false);
        for problem in Datasets::check(&[dataset], &Default::default()).sorted() {
            let is_of_the_whole = problem.cause.contains(list) || problem.cause.starts_with("the mileposts of");
            prop_assert!(problem.location.is_some() || is_of_the_whole, "{}", problem);
        }
    }
}

/// A train's first and last stations, the minute of its start, its speed and whether it is a freight.
type GeneratedTrain = (Index, Index, i64, f64, bool);

fn timetable(gaps: &[f64], trains: &[GeneratedTrain]) -> String {
    let mut mileposts = vec![0.0];
    gaps.iter().for_each(|gap| mileposts.push(mileposts[mileposts.len() - 1] + gap));
    let table = |(number, (from, to, minute, mph, is_freight)): (usize, &GeneratedTrain)| {
        let from = from.index(mileposts.len());
        let to = (from + 1 + to.index(gaps.len())) % mileposts.len();
        let mut text =
            format!("Station,Miles,T{number}\nClass,,{}\n", if *is_freight { "freight" } else { "passenger" });
        for step in 0..=from.abs_diff(to) {
            let at = if from < to { from + step } else { from - step };
            let time = 13 * 3600 + minute * 60 + ((mileposts[at] - mileposts[from]).abs() / mph * 3600.0) as i64;
            text += &format!("Stop {},{:.2},{}\n", char::from(b'A' + at as u8), mileposts[at], time_text(time));
        }
        text + "\n"
    };
    trains.iter().enumerate().map(table).collect()
}

proptest! {
    #![proptest_config(config(12))]

    #[test]
    fn every_train_of_any_timetable_arrives_on_the_standard_layout(
        gaps in prop::collection::vec(prop_oneof![0.1..1.0, 1.0..8.0], 1..6),
        trains in prop::collection::vec((any::<Index>(), any::<Index>(), 0..60_i64, 12.0..75.0, any::<bool>()), 1..8),
    ) {
        let folder = tempfile::tempdir().unwrap();
        let (file, out) = (folder.path().join("line.csv"), folder.path().join("out"));
        let text = timetable(&gaps, &trains);
        fs::write(&file, &text).unwrap();
        Import { file, layout: Some(true), ..Import::default() }.write(&out).unwrap();
        let replayed = Datasets::read(&[out]).unwrap().replay(None).unwrap();
        prop_assert!(!replayed.outcome().failed(), "{}\n{}", replayed.outcome(), text);
        let runs = replayed.datasets[0].tables.rows::<Run>();
        prop_assert_eq!(runs.iter().filter(|run| run.arrived).count(), trains.len());
    }
}
