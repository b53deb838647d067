//! Export, then import.

use super::{assert_same_timetable, change, desk, import, rows_of};
use crate::support::{BRANCH, Desk, NASHUA};

fn export(desk: &Desk, dataset: &str, kind: &str, out: &str) -> crate::support::Ran {
    desk.run(&["export", dataset, "--to", kind, "--out", out])
}

fn assert_round_trips(desk: &Desk, dataset: &str) {
    for (kind, file) in [("gtfs", "gtfs.zip"), ("gtfs", "gtfs"), ("railml", "railml.xml")] {
        let back = format!("from-{file}");
        export(desk, dataset, kind, file).exits(0);
        desk.run(&["import", file, "--out", &back, "--no-layout"]).exits(0);
        assert_same_timetable(desk, dataset, &back);
    }
}

#[test]
fn a_historical_timetable_and_its_track_come_back_the_same() {
    let desk = Desk::new();
    assert_round_trips(&desk, NASHUA);
    let meets = "SELECT * EXCLUDE (dataset) FROM graph_meets";
    assert_eq!(rows_of(&desk, "from-gtfs", meets), rows_of(&desk, NASHUA, meets));
    for sql in [
        "SELECT name, milepost, speed_mph, faces IN ('northward', 'increasing') FROM switches",
        "SELECT name, milepost, direction IN ('northward', 'increasing') FROM signals",
    ] {
        let sql = format!("{sql} WHERE layout IN ('as-built', 'imported') ORDER BY name");
        let original = rows_of(&desk, NASHUA, &sql);
        assert!(original.len() > 8);
        assert_eq!(rows_of(&desk, "from-railml.xml", &sql), original);
    }
}

#[test]
fn a_network_comes_back_with_its_lines_dates_and_coordinates() {
    let desk = desk();
    change(&desk, "feed/stops.txt", "Cove", "\"=Cove <&> \"\"Halt\"\"\"");
    change(&desk, "feed/stop_times.txt", "bus,09:00", "special,11:00:00,,ash-2,3,48\nbus,09:00");
    import(&desk, "feed", &[]).exits(0).says("3 lines");
    assert_round_trips(&desk, "out");
}

#[test]
fn an_earlier_export_is_replaced_unless_it_was_edited() {
    let desk = Desk::new();
    for (kind, out, edited) in [("gtfs", "a.zip", "a.zip"), ("gtfs", "b", "b/stops.txt"), ("railml", "c.xml", "c.xml")]
    {
        export(desk.write("branch.csv", BRANCH), "branch.csv", kind, out).exits(0);
        export(desk.write("branch.csv", BRANCH.replace("Bay", "Bar")), "branch.csv", kind, out).exits(0);
        export(desk.write(edited, "mine"), "branch.csv", kind, out).exits(2).says("will not be replaced");
        assert_eq!(desk.read(edited), "mine");
    }
}
