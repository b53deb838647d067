//! Where a train with one time stops, and its platforms.

use super::*;

fn with(dun: &str, note: &str) -> String {
    format!("Station,Miles,5\nAsh,0,9:00 AM\nBay,12,9:30\nDun,15,{dun}\nCove,24,10:00\n{note}")
}

#[test]
fn where_flag_stops_are_marked_and_regular_ones_never_an_unmarked_time_is_a_stop() {
    assert_eq!(passes(&warned(file("flag-stops.csv"), &[], &["a regular stop"])), [""; 0]);
    assert_eq!(passes(&warned(file("flag-stops.csv"), &[("single_time", "pass")], &[])), ["5 Birchley"]);
}

#[test]
fn where_regular_stops_are_marked_an_unmarked_time_is_a_passing_time() {
    assert_eq!(passes(&warned(with("s9:40", ""), &[], &[])), ["5 Bay"]);
    let text = with("s9:40", "").replace("9:30", "x9:30");
    assert_eq!(passes(&warned(&text, &[], &["marked `x`"])), ["5 Bay"]);
    assert_eq!(passes(&warned(text + "x Stops on signal", &[], &[])), [""; 0]);
}

#[test]
fn a_footnote_says_what_a_letter_means() {
    let pass = [("single_time", "pass")];
    assert_eq!(passes(&warned(with("a9:40", "a Sets down only"), &pass, &[])), ["5 Bay"]);
    assert_eq!(passes(&warned(with("S9:40", "S Saturdays only"), &pass, &["not applied"])), ["5 Bay", "5 Dun"]);
    assert_eq!(passes(&warned(with("9:40", "† Flag station").replace("Bay", "Bay†"), &pass, &[])), ["5 Dun"]);
    assert_eq!(passes(&warned(with("‡9:40", "‡ Does not stop"), &[("single_time", "stop")], &[])), ["5 Dun"]);
}

#[test]
fn a_note_names_a_stop_and_one_that_has_no_time_is_a_warning() {
    assert_eq!(
        passes(&warned(with("9:40", "No. 5 will stop at Dun to let off passengers from Bay."), &[], &[])),
        ["5 Bay"]
    );
    assert_eq!(passes(&warned(with("9:40", "All trains stop at all stations."), &[], &[])), [""; 0]);
    warned(with("9:40", "No. 5 stops on signal at Elm."), &[], &["not applied"]);
}

#[test]
fn a_table_as_a_book_prints_it_is_warned_that_its_single_times_are_passing_times() {
    let text = "Miles,Down,am\n0,Ash,9 0\n12,Bay,9 30\n24,Cove,10 0";
    assert_eq!(passes(&warned(text, &[], &["a passing time"])), ["09:00 Ash Bay"]);
    assert_eq!(passes(&warned(text, &[("single_time", "stop")], &[])), [""; 0]);
}

fn platforms(tables: &Tables) -> Vec<String> {
    tables.rows::<StopTime>().into_iter().map(|call| call.platform.unwrap_or_default()).collect()
}

#[test]
fn platforms_and_next_workings_are_kept_and_are_no_stations() {
    let tables = warned(file("platform-row.csv"), &[], &["mileposts"]);
    assert_eq!(platforms(&tables), ["", "3", "", "", "1", ""]);
    assert_eq!(fact(&tables, "next working of train 2C03").value, "2C12");
}

#[test]
fn platforms_may_have_rows_or_columns() {
    for text in [
        "Train,1,3\nPlatform,1,2\nAsh,09:00,10:00\nBay,09:30,10:30\nPlatform,3a,4\nNext working,10:15,2C12",
        "Train,1,3\nAsh plat,1,2\nAsh,09:00,10:00\nBay plat,3a,4\nBay,09:30,10:30",
        "Station,1,Plat,3,Plat\nAsh,09:00,1,10:00,2\nBay,09:30,3a,10:30,4",
        "Train,Station,Time,Platform\n1,Ash,09:00,1\n1,Bay,09:30,3a\n3,Ash,10:00,2\n3,Bay,10:30,4",
        "Train        1       3\nAsh      09:00   10:00\n   Pl        1       2\nBay      09:30   10:30\n   Pl       3a       4",
    ] {
        assert_eq!(platforms(&warned(text, &[("clock", "24")], &["mileposts"])), ["1", "3a", "2", "4"], "{text}");
    }
}

#[test]
fn a_working_timetable_says_which_times_are_passing_times() {
    let text = "Headcode,Miles,,2C01\nAsh,0,dep,09:05\n,,plat,1\nBay,4,pass,09/22\n,,line,FL\nDun,6,dep,09:30\nCove,9,arr,09:40";
    assert_eq!(passes(&warned(text, &[], &["a regular stop"])), ["2C01 Bay"]);
}

#[test]
fn a_flag_stop_is_marked_in_any_usual_way() {
    for cell in ["f9:40", "F 9:40", "9:40 f", "(f)9:40", "9f40", "9.40af"] {
        assert_eq!(passes(&warned(with(cell, ""), &[("single_time", "pass")], &[])), ["5 Bay"], "{cell}");
    }
}
