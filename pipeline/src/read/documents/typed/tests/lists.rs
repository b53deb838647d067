//! A row for each call, or for each train.

use super::*;

const RUNS: [&str; 2] = [
    "r1: ashgrove 9:00 AM, birchley 9:28 AM-9:32 AM, coldwater 10:00 AM",
    "r2: coldwater 9:02 AM, birchley 9:29 AM-9:33 AM, ashgrove 10:01 AM",
];

#[test]
fn a_column_that_counts_the_calls_is_no_distance() {
    for name in ["call-rows.csv", "call-rows-seq.csv"] {
        let tables = warned(file(name), &[], &["mileposts"]);
        assert_eq!(
            (runs(&tables), &*fact(&tables, "milepost of birchley").basis),
            (RUNS.map(String::from).into(), "assumed")
        );
    }
}

#[test]
fn the_headings_may_have_any_usual_spelling_and_the_columns_and_rows_any_order() {
    let calls = String::from_utf8(file("call-rows.csv")).unwrap();
    for headings in [
        "trip_id,stop_sequence,stop_id,arrival_time,departure_time",
        "Train No.,Stop #,Station Name,Arr. Time,Dep. Time",
        "TrainNumber,Order,LocationName,ScheduledArrival,ScheduledDeparture",
        "HEADCODE,SEQ,TIPLOC,WTT ARR,WTT DEP",
    ] {
        for turn in 0..5 {
            let turned = |line: &str| {
                let mut cells: Vec<&str> = line.split(',').collect();
                cells.rotate_left(turn);
                cells.join(",") + "\n"
            };
            let text: String = [headings].into_iter().chain(calls.lines().rev().take(6)).map(turned).collect();
            assert_eq!(runs(&sound(&text, &[])), RUNS, "{text}");
        }
    }
}

#[test]
fn another_column_gets_one_warning_and_one_of_days_is_read() {
    let text = "trip_id,service_id,stop_id,pickup_type,departure_time,km\n\
                t1,Weekday,1001,0,09:00,0\nt1,Weekday,1002,1,09:30,10\nt1,Saturday,1001,0,10:00,0\nt1,Saturday,1002,0,10:30,10";
    assert_eq!(
        days(&warned(text, &[("clock", "24")], &["pickup_type"])),
        [format!("t1: {MON_FRI}"), "t1 Sat: sat".into()]
    );
    warned(text, &[("clock", "24"), ("ignore", "pickup_type")], &[]);
}

#[test]
fn arrivals_and_departures_may_have_a_row_each() {
    let text = "Train,Station,Event,Time\n5,Ash,dep,09:00\n5,Bay,arr,09:30\n5,Bay,dep,09:32\n5,Cove,arr,10:00";
    assert_eq!(runs(&sound(text, &[])), ["5: Ash 9:00 AM, Bay 9:30 AM-9:32 AM, Cove 10:00 AM"]);
}

#[test]
fn trains_down_the_page_need_no_numbers_and_stations_may_carry_their_distances() {
    let text = String::from_utf8(file("across-unnumbered.csv")).unwrap();
    let rows = text.split_once('\n').unwrap().1;
    for text in [
        text.clone(),
        format!("Dir,Ashgrove (0),Birchley (12),Coldwater (24)\n{}", rows.replace('E', "Down").replace('W', "Up")),
        format!("Ashgrove 0.0,Birchley 12.0,Coldwater 24.0\n{}", rows.replace("E,", "").replace("W,", "")),
    ] {
        let tables = sound(&text, &[]);
        assert_eq!(
            (days(&tables).len(), tables.rows::<StopTime>().len(), mileposts(&tables)),
            (5, 14, vec![0.0, 12.0, 24.0])
        );
        assert_eq!(runs(&tables)[1], "06:10 Coldwater: Coldwater 6:10 AM, Birchley 6:35 AM, Ashgrove 7:00 AM");
    }
}
