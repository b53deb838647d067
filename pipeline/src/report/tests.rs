use super::chart::Chart;
use super::{pages, replays, schedule};
use crate::documents::tests::tables;
use crate::tables::{Expectation, Failure, Meet, Position, Run, Scenario, Stretch, Tables};

const TIMETABLE: &str = "Station,Miles,1\nAsh,10,7:00\nBay,20,7:15\nCove,30,7:30\n";

fn scheduled_chart(timetable: &str) -> Chart {
    schedule::schedules(&tables(timetable)).remove(0).chart
}

/// Adds a scenario in which train 1 is held `held_s` at Bay for train 2.
fn add_scenario(tables: &mut Tables, name: &str, baseline: Option<&str>, held_s: i64) {
    let (dataset, scenario, train) = (String::from("line"), name.to_owned(), String::from("1"));
    let baseline = baseline.map(str::to_owned);
    tables.append(&[Scenario {
        dataset,
        scenario: scenario.clone(),
        title: name.into(),
        baseline,
        ..Scenario::default()
    }]);
    let corners = [(25_200, 10.0), (26_100, 20.0), (26_100 + held_s, 20.0), (27_000 + held_s, 30.0)];
    tables.append(&corners.map(|(time_s, milepost)| Position {
        scenario: scenario.clone(),
        train: train.clone(),
        time_s,
        milepost,
        ..Position::default()
    }));
    tables.append(&[Meet {
        scenario: scenario.clone(),
        train_a: "2".into(),
        train_b: train.clone(),
        place: "Bay siding".into(),
        milepost: 20.0,
        time_s: 26_100,
        non_stop: held_s == 0,
        held_train: (held_s > 0).then(|| train.clone()),
        held_s,
        ..Meet::default()
    }]);
    tables.append(&[Run {
        scenario,
        train,
        class: "passenger".into(),
        arrived: true,
        arrive_s: Some(27_000 + held_s),
        ..Run::default()
    }]);
}

fn page(tables: &Tables, name: &str) -> String {
    pages(&[tables], None).unwrap().into_iter().find(|(path, _)| path == name).unwrap().1
}

#[test]
fn a_lone_train_toward_lower_mileposts_slopes_down_to_the_right() {
    let chart = scheduled_chart("Station,Miles,2\nCove,30,7:00\nBay,20,7:15\nAsh,10,7:30\n");
    let points = &chart.lines[0].points;
    assert_eq!(points.len(), 3);
    // On the page, y grows downward.
    assert!(points.is_sorted_by(|a, b| a.0 < b.0 && a.1 < b.1), "{points:?}");
}

#[test]
fn a_line_runs_unbroken_over_midnight() {
    let chart = scheduled_chart("Station,Miles,1\nAsh,10,11:30 PM\nBay,20,11:55\nBay,20,12:10 AM\nCove,30,12:30\n");
    assert_eq!((chart.lines.len(), chart.lines[0].points.len()), (1, 4));
    assert!(chart.lines[0].points.is_sorted_by(|a, b| a.0 < b.0));
}

#[test]
fn the_labels_of_trains_that_start_together_do_not_collide() {
    let chart = scheduled_chart("Station,Miles,1,3,5,7\nAsh,10,7:00,7:00,7:01,22:00\nCove,30,7:30,7:40,7:50,22:30\n");
    assert_eq!(chart.labels.len(), 4);
    assert!(chart.labels.is_sorted_by(|a, b| a.above == b.above && b.x - a.x > 11.5));
}

#[test]
fn a_replay_is_zoomed_to_its_own_span_with_two_tracks_shaded_and_its_schedule_behind() {
    let mut tables = tables(TIMETABLE);
    add_scenario(&mut tables, "day", None, 0);
    let stretch = |kind: &str, from_milepost, to_milepost| Stretch {
        kind: kind.into(),
        from_milepost,
        to_milepost,
        ..Stretch::default()
    };
    tables.append(&[stretch("single", 10.0, 19.0), stretch("siding", 19.0, 21.0)]);
    let chart = replays::scenes(&tables, None).remove(0).chart.unwrap();
    assert_eq!(chart.span, "7:00 AM to 7:31 AM");
    assert_eq!((chart.bands.len(), chart.marks.len()), (1, 1));
    assert_eq!(chart.lines.iter().map(|line| line.is_shadow).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_passenger_train_over_five_minutes_later_than_its_baseline_is_listed_with_its_meet() {
    let mut tables = tables(TIMETABLE);
    add_scenario(&mut tables, "double", None, 0);
    add_scenario(&mut tables, "just", Some("double"), 300);
    add_scenario(&mut tables, "over", Some("double"), 301);
    assert!(page(&tables, "line/just.html").contains("No passenger train arrives more than 5 minutes later"));
    for name in ["line/over.html", "index.html"] {
        assert!(page(&tables, name).contains("2 at Bay siding, 7:15 AM, for 5 min 1 s"));
    }
}

#[test]
fn a_failed_scenario_says_so_on_its_page_and_on_the_front_page() {
    let mut tables = tables(TIMETABLE);
    add_scenario(&mut tables, "day", None, 0);
    assert!(!page(&tables, "index.html").contains("replay failed"));
    let scenario = String::from("day");
    tables.append(&[Expectation {
        scenario: scenario.clone(),
        text: "R018 shows Clear".into(),
        ..Expectation::default()
    }]);
    tables.append(&[Failure {
        scenario,
        kind: "unfinished".into(),
        message: "1 waits for 2".into(),
        ..Failure::default()
    }]);
    for page in ["line/day.html", "index.html"].map(|name| page(&tables, name)) {
        assert!(page.contains("This replay failed") && page.contains("1 waits for 2"));
    }
    assert!(page(&tables, "line/day.html").contains("not met"));
}

#[test]
fn a_name_that_looks_like_markup_or_a_path_stays_text() {
    let mut tables = tables(&TIMETABLE.replace("Bay", "<script>").replace(",1\n", ",<script>\n"));
    add_scenario(&mut tables, "../<script>", None, 0);
    for (path, page) in pages(&[&tables], None).unwrap() {
        assert!(!path.contains("..") && !page.contains("<script") && page.contains("&lt;script&gt;"), "{path}");
    }
}
