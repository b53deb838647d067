use super::agrees;
use crate::read::documents::tests::{read_with, tables};
use crate::tables::{GraphMeet, GraphPass, MeetComparison, ScheduledRun};

/// Train 1 from Ash (mile 10) to Cove (30), and train 2 back, each with its days.
fn opposing([days_1, from_1, to_1]: [&str; 3], [days_2, from_2, to_2]: [&str; 3]) -> String {
    format!(
        "Station,Miles,1\nDays,,{days_1}\nAsh,10,{from_1}\nCove,30,{to_1}\n\n\
         Station,Miles,2\nDays,,{days_2}\nCove,30,{from_2}\nAsh,10,{to_2}\n"
    )
}

fn meets(timetable: &str) -> Vec<(String, f64, i64, i64)> {
    let meets = tables(timetable).rows::<GraphMeet>();
    assert!(meets.iter().all(|meet| meet.train_a == "2"), "train_a runs toward lower mileposts");
    meets.into_iter().map(|meet| (meet.day, meet.milepost, meet.time_s, meet.together_s)).collect()
}

#[test]
fn opposing_trains_meet_where_their_lines_cross_on_the_days_that_both_run() {
    let timetable = opposing(["Mon Tue", "7:00", "7:20"], ["Tue Wed", "7:10", "7:30"]);
    assert_eq!(meets(&timetable), [("tue".into(), 25.0, 26_100, 0)]);
}

#[test]
fn sunday_nights_train_meets_monday_mornings_on_monday() {
    let night = ["Sun", "23:50", "0:30"];
    assert_eq!(meets(&opposing(night, ["Mon", "0:10", "0:50"])), [("mon".into(), 25.0, 1200, 0)]);
    assert_eq!(meets(&opposing(night, ["Sun", "0:10", "0:50"])), []);
}

#[test]
fn a_train_that_leaves_as_another_arrives_meets_it_and_a_minute_later_does_not() {
    let first = ["Mon", "7:00", "7:20"];
    assert_eq!(meets(&opposing(first, ["Mon", "7:20", "7:40"])), [("mon".into(), 30.0, 26_400, 0)]);
    assert_eq!(meets(&opposing(first, ["Mon", "7:21", "7:40"])), []);
}

#[test]
fn a_run_of_two_days_meets_the_trains_of_each_day() {
    let days: Vec<_> = meets(&opposing(["Mon", "6:00", "54:00"], ["Daily", "12:00", "13:00"]))
        .into_iter()
        .map(|meet| meet.0)
        .collect();
    assert_eq!(days, ["mon", "tue"]);
}

#[test]
fn standing_trains_meet_once_when_the_second_arrives() {
    let timetable = "Station,Miles,1\nDays,,Mon\nAsh,10,7:00\nBay,20,7:10\nBay,20,7:30\nCove,30,7:40\n\
        Station,2\nCove,7:05\nBay,7:15\nBay,7:20\nAsh,7:30\n";
    assert_eq!(meets(timetable), [("mon".into(), 20.0, 26_100, 300)]);
}

#[test]
fn two_stations_printed_with_one_time_hide_no_meet() {
    assert_eq!(meets(&opposing(["Mon", "7:10", "7:10"], ["Mon", "7:00", "7:20"])), [("mon".into(), 20.0, 25_800, 0)]);
}

#[test]
fn overtaking_is_a_pass_and_catching_up_is_not() {
    let passes = |fast_leaves: &str| {
        let tables = tables(&format!(
            "Station,Miles,slow,fast\nDays,,Mon,Mon\nAsh,10,7:00,7:15\nBay,20,7:20,7:25\nBay,20,7:30,{fast_leaves}\nCove,30,7:50,{}\n",
            if fast_leaves < "7:30" { "7:40" } else { "7:55" }
        ));
        assert_eq!(tables.rows::<GraphMeet>(), []);
        tables
            .rows::<GraphPass>()
            .into_iter()
            .map(|pass| (pass.train, pass.passed_train, pass.time_s))
            .collect::<Vec<_>>()
    };
    assert_eq!(passes("7:26"), [("fast".into(), "slow".into(), 26_700)]);
    assert_eq!(passes("7:35"), []);
}

#[test]
fn a_printed_meet_agrees_within_half_a_mile_and_a_minute_or_while_both_stand() {
    let meet = GraphMeet { milepost: 20.0, time_s: 30, together_s: 300, ..GraphMeet::default() };
    assert!(agrees(&meet, 20.5, 86_370) && agrees(&meet, 20.0, 330));
    assert!(!agrees(&meet, 20.51, 30) && !agrees(&meet, 20.0, 86_369) && !agrees(&meet, 20.0, 331));
}

#[test]
fn the_join_keeps_a_meet_that_only_one_side_has() {
    let timetable =
        opposing(["Daily", "7:00", "7:20"], ["Mon", "7:10", "7:30"]) + "Station,4\nDays,Mon\nCove,7:00\nAsh,7:20\n";
    let list = "[[meet_list]]\nfile = 'm.csv'\ndays = 'Mon Tue'\nbasis = { printed = 'book', locator = 'p. 2' }";
    let rows = read_with(&timetable, list, &[("m.csv", "Train,Train,Miles,Time\n2,1,25,7:15")])
        .0
        .tables
        .rows::<MeetComparison>();
    let sides: Vec<_> =
        rows.iter().map(|row| (&*row.day, row.printed_milepost, row.graph_milepost, row.agrees)).collect();
    assert_eq!(
        sides,
        [("mon", None, Some(20.0), false), ("mon", Some(25.0), Some(25.0), true), ("tue", Some(25.0), None, false)]
    );
}

#[test]
fn a_run_is_too_fast_only_if_a_minute_of_rounding_cannot_explain_it() {
    let limit = "[[speed_limit]]\nclass = 'passenger'\nmax_mph = 60\nbasis = { assumed = 'usual' }";
    let (dataset, problems) = read_with(&opposing(["Mon", "07:00", "07:19"], ["Mon", "08:00", "08:18"]), limit, &[]);
    let runs: Vec<_> = dataset.tables.rows::<ScheduledRun>().iter().map(|run| (run.mph, run.too_fast)).collect();
    assert_eq!(runs, [(Some(63.16), false), (Some(66.67), true)]);
    assert_eq!((problems.errors(), problems.warnings()), (0, 1));
}

#[test]
fn the_sweep_offers_every_pair_that_runs_together_and_no_other() {
    // Trains of 1 to 40 hours, starting all round the clock, on two lines that do not join.
    let table = |name: &str, from: usize| {
        let row = |cell: &dyn Fn(usize) -> String| (0..20).map(cell).collect::<Vec<_>>().join(",");
        let (starts, ends) =
            (row(&|n| format!("{:02}:00", n * 7 % 24)), row(&|n| format!("{:02}:00", n * 7 % 24 + 1 + n * n / 9)));
        format!(
            "Station,Miles,{}\n{name} East,{from},{starts}\n{name} West,{},{ends}\n",
            row(&|n| format!("{name}-{n}")),
            from + 5
        )
    };
    let paths = super::TrainPath::all(&tables(&(table("Ash", 10) + &table("Elm", 20))));
    let mut expected = Vec::new();
    for (index, a) in paths.iter().enumerate() {
        let overlaps = |b: &&super::TrainPath| {
            (-3..=3).any(|day| a.start_s() <= b.end_s() + day * 86_400 && b.start_s() + day * 86_400 <= a.end_s())
        };
        let near = paths[index + 1..].iter().filter(|b| b.points[0].1 == a.points[0].1).filter(overlaps);
        expected.extend(near.map(|b| (&a.train.train, &b.train.train)));
    }
    let found: Vec<_> = super::sweep::near_pairs(&paths, &super::network::Network::new(&paths, &[]))
        .map(|(a, b)| (&a.train.train, &b.train.train))
        .collect();
    assert!(expected.len() > 100 && found == expected);
}
