use std::collections::BTreeMap;

use super::*;
use crate::tables::{Meet, Run, Wait};

fn sampling(days: u32) -> Sampling {
    Sampling {
        scenario: None,
        days,
        delay_mean_min: 20.0,
        seed: 7,
        extra_class: None,
        extra_chance: 0.5,
        threads: 2,
        shard: None,
        parquet: None,
    }
}

fn case(bench: &Workbench, layout: &str, sampling: &Sampling) -> StudyCase {
    let setting = Traffic::new(bench, None, &[layout.into()]).unwrap().settings.remove(0);
    StudyCase::new(setting, 4, sampling).unwrap()
}

#[test]
fn a_day_of_a_study_has_the_meets_waits_and_delays_of_an_ordinary_replay() {
    let mut compared = [0; 2];
    for (dataset, layout, days) in [
        ("bm-nashua-concord", "proposed", 4),
        ("bm-nashua-concord", "as-built", 4),
        ("bm-ipswich", "as-built", 2),
        ("ble-main-line", "as-built", 1),
    ] {
        let (datasets, sampling) = (Datasets::read(&[dataset.into()]).unwrap(), sampling(days));
        let bench = datasets.workbench().unwrap();
        let case = case(&bench, layout, &sampling);
        let name = |train: usize| case.working(train).name.clone();
        let round = Round { seed: sampling.seed, days: 1..days + 1, streamed: false, blocking: false };
        let compare = |number, days: &[DayResult]| {
            let (day, tables) = (&days[0], bench.replay(&case.on_day(&sampling, number))?);
            let at = format!("{dataset}, {layout}, day {number}");

            let place = |meet: &day::DayMeet| case.places()[meet.place].name.clone();
            let tallied = day.meets.iter().map(|meet| (meet.trains.map(name), (place(meet), meet.non_stop)));
            // Another day's run has its day after its name.
            let plain = |train: String| train.split(" (").next().unwrap().to_owned();
            let mut meets = tables.rows::<Meet>();
            meets.retain(|meet| !meet.train_a.contains('('));
            assert_eq!(day.counts.siding_meets, meets.iter().filter(|meet| meet.at_siding).count() as i64, "{at}");
            let replayed =
                meets.into_iter().map(|meet| ([meet.train_a, plain(meet.train_b)], (meet.place, meet.non_stop)));
            assert_eq!(BTreeMap::from_iter(tallied), BTreeMap::from_iter(replayed), "{at}");
            day.meets.iter().for_each(|meet| compared[usize::from(meet.non_stop)] += 1);

            let waits = tables.rows::<Wait>().into_iter().filter(|wait| !wait.train.contains('('));
            assert_eq!(day.counts.held_s, waits.map(|wait| wait.waited_s).sum::<i64>(), "{at}");
            let mut runs = tables.rows::<Run>();
            runs.retain(|run| run.day_offset == 0);
            assert_eq!(day.counts.arrived, runs.len() as i64, "{at}");
            for run in runs.iter().filter(|run| !run.train.starts_with("Extra")) {
                let train = (0..day.trips.len()).find(|&train| name(train) == run.train).unwrap();
                assert_eq!(day.trips[train].map(|trip| trip.delay_s), run.delay_s, "{at}, train {}", run.train);
            }
            Ok(())
        };
        parallel::run(std::slice::from_ref(&case), &round, &sampling, compare).unwrap();
    }
    assert!(compared.iter().all(|&meets| meets > 30), "{compared:?}");
}

#[test]
fn each_train_has_an_unbroken_stairway_and_opposing_trains_never_share_single_track() {
    let (datasets, sampling) = (Datasets::read(&["bm-nashua-concord".into()]).unwrap(), sampling(1));
    let case = case(&datasets.workbench().unwrap(), "as-built", &sampling);
    let blocks = case.blocks(&sampling).unwrap();
    assert!(blocks.len() > 26 * 10);
    for (index, block) in blocks.iter().enumerate() {
        let direction = case.working_in(block).direction;
        if let Some(next) = blocks[index + 1..].iter().find(|next| next.train == block.train) {
            assert!(block.span.to == next.span.from || block.span.from == next.span.to, "{block:?}, {next:?}");
            assert!(next.from < block.to && block.to <= next.to, "{block:?}, {next:?}");
        }
        let is_single = case.places()[case.place_of(block)].kind == "single";
        let opposing = blocks.iter().filter(|other| other.track == block.track && is_single);
        for other in opposing.filter(|other| case.working_in(other).direction != direction) {
            assert!(other.to <= block.from || block.to <= other.from, "{block:?}, {other:?}");
        }
    }
}
