//! `import` lays the track that a timetable needs.

use super::Division;
use crate::support::Desk;

const WORST: &str = "SELECT max(delay_s) FROM runs";

/// Stations a mile and a half apart, and a train each way every four minutes for two hours.
fn suburban() -> Division {
    let table = |trains: Vec<(String, Vec<i64>)>, stations: Vec<usize>| {
        let names: String = trains.iter().map(|(name, _)| format!(",{name}")).collect();
        let row = |(call, station): (usize, &usize)| {
            let times =
                trains.iter().map(|(_, minutes)| format!(",{}:{:02}", 13 + minutes[call] / 60, minutes[call] % 60));
            format!(
                "Halt {},{}{}\n",
                char::from(b'A' + *station as u8),
                *station as f64 * 1.5,
                String::from_iter(times)
            )
        };
        format!("Station,Miles{names}\n{}\n", String::from_iter(stations.iter().enumerate().map(row)))
    };
    let trains = |first: i64| {
        let train = |nth: i64| ((first + 2 * nth).to_string(), (0..8).map(|call| 4 * nth + 3 * call + first).collect());
        Vec::from_iter((0..30).map(train))
    };
    let division = Division { desk: Desk::new(), name: "imported" };
    division.desk.write("line.csv", table(trains(1), (0..8).collect()) + &table(trains(2), (0..8).rev().collect()));
    division.desk.run(&["import", "line.csv", "--out", "imported"]).exits(0);
    division
}

#[test]
fn a_train_that_starts_far_ahead_of_another_does_not_wait_for_it() {
    for options in [&[][..], &["--passing", "Birchley"]] {
        assert!(Division::imported("midline-start.csv", options).number("daily", WORST) < 60.0, "{options:?}");
    }
}

#[test]
fn trains_follow_each_other_over_double_track() {
    let line = Division::imported("double-track-followers.csv", &["--passing", "Ashgrove..Coldwater"]);
    assert!(line.number("daily", WORST) < 60.0);
}

#[test]
fn a_line_where_trains_meet_everywhere_gets_double_track_and_short_blocks() {
    let line = suburban();
    assert_eq!(line.rows("daily", "SELECT kind FROM stretches"), ["double"]);
    assert!(line.number("daily", WORST) < 90.0);
}

#[test]
fn a_siding_is_laid_beside_double_track_where_one_train_passes_another() {
    let (line, file) = (suburban(), "line.csv");
    let pass = "Station,Miles,,Slow,Fast\nHalt A,0,Lv,20:00,20:10\nHalt D,4.5,Ar,20:09,\nHalt D,4.5,Lv,20:24,20:18\nHalt H,10.5,Ar,20:36,20:28\n";
    line.desk.write(file, line.desk.read(file) + pass).run(&["import", file, "--out", "passing"]).exits(0);
    let line = Division { name: "passing", ..line };
    assert_eq!(line.rows("daily", "SELECT train, passed FROM passes"), ["Fast,Slow"]);
    assert!(line.number("daily", WORST) < 90.0);
}
