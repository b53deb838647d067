//! The timetables of the Open Rails simulator.

use super::{import, rows, rows_of};
use crate::support::Desk;

const FILE: &str = "openrails.timetable-or";
const CALLS: &str = "SELECT train, station, arrive, depart, stops FROM stop_times";

fn with(rows: &str) -> Desk {
    let desk = Desk::new();
    desk.write(FILE, rows);
    desk
}

#[test]
fn check_query_and_import_read_it_alike() {
    let desk = Desk::with_samples("imports");
    assert_eq!(
        desk.run(&["check", FILE]).says("mileposts of openrails are assumed").trains(),
        ["Up1 Daily Ashgrove 7:00 AM Coldwater 7:40 AM 3 0", "Down2 Daily Coldwater 7:01 AM Ashgrove 7:42 AM 3 0"]
    );
    let calls = rows_of(&desk, FILE, CALLS);
    assert_eq!((calls.len(), &*calls[1]), (6, "Down2,Birchley,7:19 AM,7:23 AM,true"));
    import(&desk, FILE, &[]).exits(0).says("at Birchley");
    assert_eq!(rows(&desk, CALLS), calls);
    assert_eq!(rows(&desk, "SELECT title FROM datasets"), ["Invented"]);
    assert!(desk.read("out/import-notes.csv").contains("07:19-07:23$hold"));
    desk.run(&["verify", "out"]).exits(0).says("are assumed");
}

#[test]
fn any_separator_encoding_or_ending_gives_the_same_calls() {
    let desk = Desk::with_samples("imports");
    let (text, calls) = (desk.read(FILE), rows_of(&desk, FILE, CALLS));
    let utf16 = format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (name, bytes) in [
        ("a.timetable_or", text.replace('\t', ";").into_bytes()),
        ("b.csv", text.replace('\t', ",").into()),
        ("c.txt", utf16),
    ] {
        assert_eq!(rows_of(desk.write(name, bytes), name, CALLS), calls, "{name}");
    }
    desk.write("d.timetable-or", encoding_rs::SHIFT_JIS.encode(&text.replace("Ashgrove", "東京")).0);
    desk.run(&["check", "d.timetable-or", "--encoding", "shift_jis"]).exits(0).says("東京");
}

#[test]
fn marks_commands_and_continued_rows_and_columns_are_understood() {
    let desk = with(
        ";1;;Spare $static;Shunt\n#start;23:40 $create=23:00;;;\n#note;$acc=2;;;\nAsh $hold;23:50;$nohold;;09:00\n\
        Bay;23P55;;;\nCove;;;;\n;23:59-00:03 $wait=2-down;;;\nDell;00x10;;;\nElm;x;;;\nFir;00*30;;;\nSiding;$wait=2;;;\n",
    );
    assert_eq!(
        rows_of(&desk, FILE, "SELECT station, arrive_s, depart_s, stops FROM stop_times"),
        [
            "Ash,85800,85800,true",
            "Bay,86100,86100,false",
            "Cove,86340,86580,true",
            "Dell,87000,87000,true",
            "Elm,87600,87600,true",
            "Fir,88200,88200,true"
        ]
    );
    desk.run(&["check", FILE]).exits(0).says("train Shunt is left out");
}

#[test]
fn rows_may_be_in_any_order_and_the_start_says_where_a_long_run_begins() {
    let desk = with(";1;2\n#start;06:55;07:55\nBay;07:10;\nAsh;07:00;22:00\nCove;07:20;08:00\n");
    let ran = desk.run(&["check", FILE]);
    ran.says("train 1 does not call in the order of the rows");
    assert_eq!(rows_of(&desk, FILE, "SELECT station FROM stop_times"), ["Ash", "Bay", "Cove", "Cove", "Ash"]);
}

#[test]
fn trains_that_call_at_different_halts_share_a_line_and_a_branch_has_its_own() {
    let desk = with(";1;2;B\nAsh;07:00;07:30;\nBay;07:10;;\nCove;;07:10;08:00\nDell;07:30;07:00;\nMine;;;08:20\n");
    let lines = rows_of(&desk, FILE, "SELECT line FROM trains ORDER BY train");
    assert!(lines[0] == lines[1] && lines[1] != lines[2], "{lines:?}");
    assert_eq!(rows_of(&desk, FILE, "SELECT train_a, train_b FROM graph_meets WHERE day = 'mon'"), ["2,1"]);
}

#[test]
fn a_bad_time_and_a_missing_heading_are_located() {
    with(";1\nAsh;07:00\nBay;7h10\n").run(&["check", FILE]).exits(2).says("timetable-or:3:5").says("`7h10`");
    with("Ash;07:00\n").run(&["check", FILE]).exits(2).says("no row of trains");
}
