//! GTFS in.

use super::{change, counted, desk, import, rows};

#[test]
fn every_rail_trip_is_kept_and_the_others_are_counted() {
    let desk = desk();
    let ran = import(&desk, "feed", &["--format", "json"]);
    let counts = ["trains", "stop times left out", "trips left out: by bus"].map(|item| counted(ran.exits(0), item));
    assert_eq!(counts, [5, 2, 1]);
    assert!(desk.read("out/import-notes.csv").contains("not by rail\",bus"));
    assert_eq!(rows(&desk, "SELECT count(*) FROM stop_times"), ["17"]);
    assert_eq!(rows(&desk, "SELECT value FROM facts WHERE item = 'time zone'"), ["America/New_York"]);
}

#[test]
fn a_branch_is_a_line_that_shares_the_mileposts_and_the_meets_of_its_trunk() {
    let desk = desk();
    import(&desk, "feed", &[]).exits(0).says("2  lines");
    let stations = rows(&desk, "SELECT station, milepost FROM stations ORDER BY milepost");
    assert_eq!(stations, ["Ash,0.0", "Baÿ,7.456", "Cove,14.912", "Elm,22.368", "Dale,26.097"]);
    let meets = "SELECT train_a, train_b FROM graph_meets WHERE day = 'tue'";
    assert_eq!(rows(&desk, meets), ["2,1", "2,21"]);

    // At the same milepost and minute, but one is on the branch.
    change(&desk, "out/listing/stop_times.csv", "2,Elm,07:02:00,07:02:00", "2,Elm,07:40:00,07:40:00");
    for (old, new) in [
        ("Cove,07:17:00,07:17:00", "Cove,07:55:00,"),
        ("07:32:00,07:32:00", "08:10:00,"),
        ("Ash,07:47:00,07:47:00", "Ash,08:25:00,"),
    ] {
        change(&desk, "out/listing/stop_times.csv", old, new);
    }
    assert_eq!(rows(&desk, meets), ["2,1"]);
}

#[test]
fn trains_that_share_no_date_do_not_meet() {
    let desk = desk();
    change(&desk, "feed/trips.txt", "main,week,t2", "main,fair,t2");
    import(&desk, "feed", &["--route", "main"]).exits(0).says("choose the day with --date");
    assert_eq!(rows(&desk, "SELECT count(*) FROM graph_meets"), ["0"]);
}

#[test]
fn blank_times_are_estimated_and_late_ones_run_past_midnight() {
    let desk = desk();
    import(&desk, "feed", &[]).exits(0).says("estimated from the distance");
    let at_bay = rows(&desk, "SELECT train, arrive_s, depart_s FROM stop_times WHERE seq = 2 AND train IN ('1', '9')");
    assert_eq!(at_bay, ["1,26100,26100", "9,86100,87000"]);
    assert_eq!(rows(&desk, "SELECT basis FROM facts WHERE item = 'estimated times of train 1'"), ["derived"]);
}

#[test]
fn a_date_obeys_the_calendar_and_its_exceptions() {
    for (date, trains) in [("2025-01-20", &["special,mon"][..]), ("20250121", &["1,tue", "2,tue", "9,tue"])] {
        let desk = desk();
        import(&desk, "feed", &["--route", "main line", "--date", date]).exits(0);
        assert_eq!(rows(&desk, "SELECT train, days FROM trains"), trains);
        desk.run(&["verify", "out"]).exits(0).says("1 passed");
    }
    import(&desk(), "feed", &["--date", "2025-01-25"]).exits(2).says("on other dates");
    import(&desk(), "feed", &["--route", "Mian Line"]).exits(2).says("did you mean `Main Line`?");
}

#[test]
fn a_frequency_makes_a_train_for_each_start() {
    let desk = desk();
    desk.write("feed/frequencies.txt", "trip_id,start_time,end_time,headway_secs\nt21,12:00:00,13:00:00,1800\n");
    import(&desk, "feed", &["--route", "B"]).exits(0);
    assert_eq!(
        rows(&desk, "SELECT train, arrive FROM stop_times WHERE seq = 4"),
        ["21 12:00,12:50 PM", "21 12:30,1:20 PM"]
    );
}

#[test]
fn without_distances_the_coordinates_give_the_mileposts() {
    let desk = desk();
    change(&desk, "feed/stop_times.txt", "shape_dist_traveled", "remark");
    import(&desk, "feed", &["--between", "bay", "Elm"]).exits(2).says("did you mean");
    import(&desk, "feed", &["--between", "baÿ", "Elm"]).exits(0).says("beyond the stretch");
    assert_eq!(rows(&desk, "SELECT station, milepost FROM stations"), ["Baÿ,6.909", "Cove,13.818", "Elm,20.727"]);
}

#[test]
fn a_trip_that_comes_back_has_a_line_of_its_own() {
    let desk = desk();
    change(
        &desk,
        "feed/stop_times.txt",
        "special,10:30:00,10:30:00,cove,2,24",
        "special,10:30:00,,cove,2,24\nspecial,11:00:00,,ash-2,3,48",
    );
    import(&desk, "feed", &[]).exits(0);
    let calls = rows(&desk, "SELECT station, milepost FROM stop_times WHERE train = 'special'");
    assert_eq!(calls, ["Ash,0.0", "Cove,14.913", "Ash,29.826"]);
}

#[test]
fn three_bad_cells_give_three_located_messages_and_no_dataset() {
    let desk = desk();
    for (old, new) in
        [("07:32:00,cove", "07:62:00,cove"), ("bay,30", "bey,30"), ("24:25:00,24:25:00", "24:05:00,24:05:00")]
    {
        change(&desk, "feed/stop_times.txt", old, new);
    }
    let ran = import(&desk, "feed", &[]);
    ran.exits(2).says("stop_times.txt:4:13").says("stop_times.txt:7:20").says("stop_times.txt:12:4");
    assert_eq!(ran.stderr.matches("error:").count(), 3);
    assert!(!desk.path("out").exists());

    let ran = import(&desk, "feed", &["--skip-faulty", "--format", "json"]);
    assert_eq!([counted(ran.exits(0), "trains"), counted(&ran, "trips left out: faulty")], [2, 3]);
}

#[test]
fn a_feed_as_a_spreadsheet_saves_it_gives_the_same_tables() {
    let desk = desk();
    desk.run(&["import", "feed", "--out", "clean"]).exits(0);
    let stops = desk.read("feed/stops.txt").replace(',', ";").replace('.', ",").replace('\n', "\r\n");
    desk.write("feed/stops.txt", stops.chars().map(|letter| letter as u8).collect::<Vec<_>>());
    let times =
        format!("\u{feff}{}", desk.read("feed/stop_times.txt").replace(",1,", ", 1.0 ,").replace("trip_id", "Trip_ID"));
    desk.write("feed/stop_times.txt", times.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    import(&desk, "feed", &[]).exits(0).says("Windows-1252");
    super::assert_same_timetable(&desk, "clean", "out");
}

#[test]
fn trains_run_on_another_datasets_track_between_the_stations_that_both_have() {
    let desk = desk();
    change(&desk, "feed/stops.txt", "Baÿ", "Hamilton/Wenham");
    let onto = ["--date", "2025-01-21", "--onto", "bm-ipswich"];
    import(&desk, "feed", &onto).exits(2).says("--station");
    import(&desk, "feed", &[&onto[..], &["--station", "Cove=Rowley"]].concat()).exits(0);
    assert_eq!(rows(&desk, "SELECT station, milepost FROM stations"), ["Hamilton-Wenham,22.7", "Rowley,31.2"]);
    assert_eq!(rows(&desk, "SELECT count(*) FROM runs WHERE arrived AND scenario = 'as-built-tuesday'"), ["3"]);
}
