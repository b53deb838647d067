use std::fs;

use crate::common::problem::{Problems, Severity};
use crate::read::dataset::Dataset;
use crate::read::input::Folder;
use crate::tables::{Correction, Fact, PrintedMeet, Station, StopTime, Tables, Train};

const MANIFEST: &str = "format = 1\ntitle = 'Line'\n[[source]]\nid = 'book'\ntitle = 'Book'\n\
    [[timetable]]\nfile = 't.csv'\nbasis = { printed = 'book', locator = 'p. 1' }\n";
const MEET_LIST: &str =
    "[[meet_list]]\nfile = 'm.csv'\ndays = 'Daily'\nbasis = { printed = 'book', locator = 'p. 2' }\n";
const UP: &str = "Station,Miles,1,3\nAsh,10,7:00 AM,9:00 AM\nBay,14,7:10,9:10\nCove,20,7:20,9:20\n";
const DOWN: &str = "Station,Miles,2\nCove,0,7:00 AM\nBay,6,7:10\nAsh,10,7:20\n";

/// Reads a dataset of one timetable, with more in its manifest and more files.
pub(crate) fn read_with(timetable: &str, manifest: &str, files: &[(&str, &str)]) -> (Dataset, Problems) {
    let home = tempfile::tempdir().unwrap();
    let folder = home.path().join("line");
    fs::create_dir(&folder).unwrap();
    for (name, text) in [("t.csv", timetable), ("dataset.toml", &format!("{MANIFEST}{manifest}"))].iter().chain(files) {
        fs::write(folder.join(name), text).unwrap();
    }
    let mut problems = Problems::default();
    (Dataset::read(Folder::open(&folder).unwrap(), &mut problems).expect("a sound manifest"), problems)
}

/// The tables of a timetable that has no error.
pub(crate) fn tables(timetable: &str) -> Tables {
    let (dataset, problems) = read_with(timetable, "", &[]);
    assert_eq!(problems.errors(), 0, "{problems}");
    dataset.tables
}

fn located(problems: &Problems) -> Vec<String> {
    let show = |problem: &crate::common::problem::Problem| {
        let at = problem.location.as_ref().unwrap();
        format!("{}:{} {}", at.line, at.column, problem.cause)
    };
    problems.sorted().into_iter().filter(|problem| problem.severity != Severity::Note).map(show).collect()
}

fn problems(timetable: &str) -> Vec<String> {
    located(&read_with(timetable, "", &[]).1)
}

#[test]
fn a_stop_from_11_55_pm_to_12_10_am_lasts_fifteen_minutes() {
    let calls = tables("Station,Miles,,1\nAsh,0,Lv,11:30 PM\nBay,5,Ar,11:55\nBay,5,Lv,12:10 AM\nCove,9,Ar,12:30\n")
        .rows::<StopTime>();
    assert_eq!((calls[1].arrive_s, calls[1].depart_s, calls[2].arrive_s), (86_100, 87_000, 88_200));
}

#[test]
fn a_time_of_24_00_is_the_midnight_that_ends_the_day() {
    let calls = tables("Station,Miles,1\nAsh,0,23:40\nBay,5,24:00\nCove,9,0:15\n").rows::<StopTime>();
    assert_eq!(calls.iter().map(|call| call.arrive_s).collect::<Vec<_>>(), [85_200, 86_400, 87_300]);
}

#[test]
fn three_bad_cells_give_three_located_messages() {
    assert_eq!(
        problems("Station,Miles,1,3\nAsh,0,7:00,9:7O\nBay,five,7:61,9:10\nCove,9,7:20,9:20\n"),
        [
            "2:12 train 3 at Ash: `9:7O` is not a time",
            "3:5 `five` is not a distance",
            "3:10 train 1 at Bay: `7:61` is not a time",
        ]
    );
}

#[test]
fn no_time_is_dropped_in_silence() {
    let one = |timetable: &str| problems(timetable).join("; ");
    assert!(one(&UP.replace("9:10", "9:10,11:10")).contains("no train at its head"));
    assert!(one(&UP.replace("Bay,14", ",14")).contains("names no station"));
    assert!(one(&UP.replace("Bay,14", "Bay,")).contains("assumed for Bay"));
    assert!(one(&format!("Elm,5,6:50 AM\n{UP}")).contains("is in no table"));
    assert!(one(&UP.replace("Bay,14,7:10,9:10\n", &"Bay,14,7:10,\n".repeat(3))).contains("more than two times"));
}

#[test]
fn a_column_without_am_or_pm_among_marked_ones_is_not_guessed() {
    assert_eq!(
        problems(&UP.replace("9:00 AM", "9:00")),
        ["2:16 train 3 has no AM or PM, though others in its table do"]
    );
}

#[test]
fn miles_from_the_other_end_become_the_same_mileposts_in_either_order() {
    let (one, other) = (tables(&format!("{UP}\n{DOWN}")), tables(&format!("{DOWN}\n{UP}")));
    assert_eq!(one.rows::<Station>().iter().map(|at| at.milepost).collect::<Vec<_>>(), [10.0, 14.0, 20.0]);
    assert_eq!(one.rows::<Train>()[1].direction, "decreasing");
    assert!(one.rows::<Fact>().iter().any(|fact| fact.basis == "derived" && fact.value == "20 − printed miles"));
    assert!(one.frames().zip(other.frames()).all(|(a, b)| a.1.equals_missing(b.1)));
}

#[test]
fn a_station_has_one_milepost_and_stations_run_one_way() {
    let slipped = format!("{UP}\n{}", DOWN.replace("Bay,6", "Bay,7"));
    assert_eq!(problems(&slipped), ["8:5 Bay is at milepost 13 here, but at 14 elsewhere"]);
    assert!(problems(&UP.replace("Bay,14", "Bay,41"))[0].contains("out of order"));
}

#[test]
fn a_single_time_is_a_passing_time_unless_the_station_is_named_as_a_stop() {
    let stops = |tables: Tables| tables.rows::<StopTime>()[..3].iter().map(|call| call.stops).collect::<Vec<_>>();
    assert_eq!(stops(tables(UP)), [true, false, true]);
    let named = "[stops]\nstations = ['Bay']\nbasis = { assumed = 'a town' }";
    assert_eq!(stops(read_with(UP, named, &[]).0.tables), [true, true, true]);
}

#[test]
fn a_time_that_runs_backward_is_refused_until_a_correction_stands_beside_it() {
    let misprinted = UP.replace("7:10", "6:10");
    assert_eq!(problems(&misprinted), ["3:8 train 1 reaches Bay at 6:10 AM, before it leaves Ash at 7:00 AM"]);

    let correction = "[[correction]]\ntrain = '1'\nstation = 'Bay'\nprinted = '6:10'\ncorrected = '7:10'\nbasis = { derived = 'a slip' }";
    let (dataset, found) = read_with(&misprinted, correction, &[]);
    assert_eq!(found.errors(), 0, "{found}");
    let call = &dataset.tables.rows::<StopTime>()[1];
    assert_eq!((call.arrive_s, call.corrected_from.as_deref()), (25_800, Some("6:10")));
    assert_eq!(dataset.tables.rows::<Correction>()[0].printed, "6:10");
    assert!(located(&read_with(UP, correction, &[]).1)[0].contains("no timetable prints `6:10`"));
}

#[test]
fn a_meet_list_may_name_its_trains_in_either_order_but_they_must_oppose() {
    let read = |rows: &str| {
        read_with(&format!("{UP}{DOWN}"), MEET_LIST, &[("m.csv", &format!("Train,Train,Miles,Time\n{rows}"))])
    };
    let meet = &read("1,2,14,7:10 AM").0.tables.rows::<PrintedMeet>()[0];
    assert_eq!((&*meet.train_a, &*meet.train_b, meet.time_s), ("2", "1", 25_800));
    assert_eq!(
        located(&read("1,3,14,7:10 AM\n1,22,14,7:10 AM").1),
        ["2:3 trains 1 and 3 run the same way, so they cannot meet", "3:3 there is no train `22`"]
    );
}

#[test]
fn a_spreadsheets_semicolons_title_and_spaces_change_nothing() {
    let typed =
        "Winter service;;;\n STATION ;miles;1;3\nAsh;10,0;7.00 a.m.;9.00 AM\n;;;\nBay ;14;7.10;9.10\nCove;20;7.20;9.20";
    assert_eq!(tables(typed).rows::<StopTime>(), tables(UP).rows::<StopTime>());
}

#[test]
fn a_station_spelt_two_ways_gets_a_warning() {
    let spelt = |name| problems(&format!("{UP}{}", DOWN.replace("Bay", name)));
    assert_eq!(spelt("BAY."), [""; 0]);
    assert_eq!(spelt("Baye"), ["7:1 `Baye` and `Bay` are read as two stations at one milepost"]);
}
