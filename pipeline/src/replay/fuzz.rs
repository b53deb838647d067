//! The engine's random directors and faults on the shipped layouts, and its saved cases through the readers.

#[path = "../../../engine/src/tests/fuzz/cases.rs"]
mod cases;
#[path = "../../../engine/src/tests/fuzz/mishaps.rs"]
mod mishaps;
#[path = "../../../engine/src/tests/fuzz/networks.rs"]
mod networks;
#[path = "../../../engine/src/tests/fuzz/save.rs"]
mod save;
#[path = "../../../engine/src/tests/support.rs"]
mod support;

use std::path::Path;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestError;
use trainsheet_engine::{self as engine, Layout, Stepping, Time, Working};

use super::staging::ScenarioBuilder;
use crate::Datasets;
use crate::common::problem::Problems;
use crate::read::dataset::Dataset;
use crate::read::railway::model::Railway;
use crate::read::railway::plan_values::ValueSpans;
use crate::tables::{Event, Scenario};
use mishaps::{Mishaps, mishaps, runner, wrongs};

const STARTS: Time = Time::minutes(23 * 60);

/// A layout, and the trains of one of its days.
struct DayOnLayout<'a> {
    row: Scenario,
    layout: &'a Layout,
    trains: Vec<Working>,
}

/// Some of a day's trains, each leaving so many minutes after 11 PM.
type Picks = Vec<(Index, i64)>;

impl DayOnLayout<'_> {
    fn trains(&self, picks: &Picks) -> Vec<Working> {
        let mut trains: Vec<Working> = Vec::new();
        for (pick, minutes) in picks {
            let mut train = pick.get(&self.trains).clone();
            let shift = STARTS + Time::minutes(*minutes) - train.calls[0].depart.unwrap();
            train.ready = (train.ready + shift).max(STARTS);
            for time in train.calls.iter_mut().flat_map(|call| [&mut call.arrive, &mut call.depart]).flatten() {
                *time += shift;
            }
            trains.extend(trains.iter().all(|other| other.name != train.name).then_some(train));
        }
        trains
    }

    fn stage(&self, picks: &Picks, mishaps: &Mishaps) -> engine::Scenario<'_> {
        mishaps.stage(self.layout, self.trains(picks), STARTS)
    }

    fn scene(&self, picks: &Picks, mishaps: &Mishaps) -> String {
        let director = if mishaps.deeds.is_some() { "script" } else { "automatic" };
        let mut lines = vec![format!(
            "title: A generated case\nlayout: {}\nstarts: 11:00 PM\ndirector: {director}",
            self.row.layout
        )];
        let train = |train: Working| {
            format!("train {}: timetable, at {}", train.name, save::time_of_day(train.calls[0].depart.unwrap()))
        };
        lines.extend(self.trains(picks).into_iter().map(train).chain(mishaps.script(self.layout)));
        lines.join("\n") + "\n"
    }
}

fn railway(dataset: &Dataset) -> Railway {
    Railway::build(dataset.name(), &dataset.tables, &ValueSpans::default(), &mut Problems::default())
}

#[test]
fn the_fast_path_gives_the_same_run_as_the_every_cycle_loop_in_every_shipped_scenario() {
    let mut compared = 0;
    for dataset in &Datasets::read(&[]).unwrap().datasets {
        let railway = railway(dataset);
        let stage = ScenarioBuilder::new(&railway, &dataset.tables);
        for row in dataset.tables.rows::<Scenario>() {
            let scenario = stage.set(&row).ok().unwrap().scenario;
            assert!(scenario.run(Stepping::SkipIdle) == scenario.run(Stepping::EveryCycle), "{}", row.scenario);
            compared += 1;
        }
    }
    assert!(compared >= 40);
}

#[test]
fn fuzz_finds_nothing_wrong_on_the_shipped_layouts() {
    let datasets = Datasets::read(&[]).unwrap().datasets;
    let railways: Vec<_> = datasets.iter().map(railway).collect();
    let mut days: Vec<DayOnLayout> = Vec::new();
    for (dataset, railway) in datasets.iter().zip(&railways) {
        let stage = ScenarioBuilder::new(railway, &dataset.tables);
        for row in dataset.tables.rows::<Scenario>().into_iter().filter(|row| !row.scripted && !row.best_speed) {
            let trains = stage
                .set(&row)
                .ok()
                .unwrap()
                .scenario
                .workings()
                .iter()
                .filter(|train| train.via.is_none())
                .cloned()
                .collect();
            days.push(DayOnLayout { layout: &railway.lines[&row.layout].layout, row, trains });
        }
    }
    assert!(days.len() >= 12);
    let case = (0..days.len(), prop::collection::vec((any::<Index>(), 0..120_i64), 1..8), mishaps());
    let outcome = runner(300).run(&case, |(day, picks, mishaps)| {
        prop_assert_eq!(
            wrongs(&days[day].stage(&picks, &mishaps).run(Stepping::SkipIdle), mishaps.director()),
            [""; 0]
        );
        Ok(())
    });
    if let Err(TestError::Fail(why, (day, picks, mishaps))) = &outcome {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/fuzz");
        std::fs::create_dir_all(&folder).unwrap();
        std::fs::write(folder.join("shipped.scene"), days[*day].scene(picks, mishaps)).unwrap();
        panic!("{why}\nto see it, replay {}/shipped.scene in a copy of {}", folder.display(), days[*day].row.dataset);
    }
    outcome.unwrap();
}

#[test]
fn a_saved_case_replays_as_it_ran() {
    let mut runner = runner(0);
    for _ in 0..25 {
        let (case, folder) = (cases::cases().new_tree(&mut runner).unwrap().current(), tempfile::tempdir().unwrap());
        save::save(&case, folder.path());
        let read = Datasets::read(&[folder.path().into()]).unwrap_or_else(|problems| panic!("{problems}"));
        let tables = &read.replay(None).unwrap().datasets[0].tables;
        let (plan, events) = (case.plan(), tables.rows::<Event>());
        let layout = support::build(&plan);
        let story = support::Story::of(&case.stage(&plan, &layout));
        let replayed = events.iter().map(|event| (event.time_s, &*event.kind, &*event.value));
        let ran = story.events.iter().map(|(time, words)| (time.in_seconds(), words.kind, &*words.value));
        assert_eq!(replayed.collect::<Vec<_>>(), ran.collect::<Vec<_>>());
    }
}
