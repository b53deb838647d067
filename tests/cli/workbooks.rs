//! A workbook reads as the table that it shows would in CSV.

use std::io::{Cursor, Write};

use zip::write::{SimpleFileOptions, ZipWriter};

use crate::support::Desk;

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Trains 1 and 3 at three stations, as rows of cells.
fn table(times: [[&str; 3]; 2]) -> [[&str; 4]; 4] {
    let row = |at: usize| [["Alpha", "Beta", "Gamma"][at], ["0", "10", "20"][at], times[0][at], times[1][at]];
    [["Station", "Miles", "1", "3"], row(0), row(1), row(2)]
}

/// Asserts that a workbook gives the times and the warnings of a CSV, and returns the trains.
#[track_caller]
fn reads_as(desk: &Desk, book: &str, shown: [[&str; 3]; 2]) -> Vec<String> {
    desk.write("shown.csv", table(shown).map(|row| row.join(",")).join("\n"));
    let [book, csv] = [book, "shown.csv"].map(|file| {
        let ran = desk.run(&["check", file]);
        let times = desk.query("SELECT train, station, arrive_s FROM stop_times", &["--dataset", file]);
        (ran.trains(), times, ran.stdout.lines().next().map(str::to_owned))
    });
    assert_eq!(book, csv);
    book.0
}

/// A sheet whose times are written `attributes|shown`.
fn ods(times: [[&str; 3]; 2]) -> Vec<u8> {
    let cell = |cell: &str| {
        let (attributes, shown) = cell.split_once('|').unwrap_or(("", cell));
        format!("<t:table-cell {attributes}><x:p>{shown}</x:p></t:table-cell>")
    };
    let rows = table(times).map(|row| format!("<t:table-row>{}</t:table-row>", row.map(cell).concat())).concat();
    let content = format!("<o:document><t:table t:name='Down'>{rows}</t:table></o:document>");
    zipped(&[("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), ("content.xml", &content)])
}

const AFTERNOON: [[&str; 3]; 2] = [["11:04", "11:20", "11:40"], ["2:45", "3:05", "3:25"]];
const MIDNIGHT: [[&str; 3]; 2] = [["7:44", "8:00", "8:20"], ["23:40", "0:00", "0:20"]];
const LATE: [[&str; 3]; 2] = [["7:44", "8:00", "8:20"], ["23:40", "23:59", "0:20"]];
const WORDED: [[&str; 3]; 2] = [["7.44 AM", "8.00 AM", "8.20 AM"], ["8.05 PM", "8.30 PM", "8.50 PM"]];

#[test]
fn a_time_shown_with_no_half_of_the_day_is_as_doubtful_as_in_csv() {
    let desk = Desk::with_samples("workbooks");
    for book in ["afternoon.xlsx", "afternoon.xls"] {
        assert!(reads_as(&desk, book, AFTERNOON)[1].contains("Alpha 2:45 PM"));
        desk.run(&["check", book]).says("warning: ");
    }
}

#[test]
fn a_date_and_time_at_midnight_is_midnight() {
    let trains = reads_as(&Desk::with_samples("workbooks"), "midnight.xlsx", MIDNIGHT);
    assert!(trains[1].contains("Alpha 11:40 PM Gamma 12:20 AM +1"));
}

#[test]
fn a_pm_in_the_format_of_a_number_counts() {
    assert!(reads_as(&Desk::with_samples("workbooks"), "pm-in-format.xlsx", WORDED)[1].contains("Alpha 8:05 PM"));
}

#[test]
fn times_in_iso_form_are_read_to_the_nearest_second() {
    for book in ["iso-dates.xlsx", "strict.xlsx"] {
        assert_eq!(reads_as(&Desk::with_samples("workbooks"), book, LATE).len(), 2);
    }
}

#[test]
fn an_ods_sheet_reads_as_it_is_shown() {
    let date = |value: &str| format!("o:value-type='date' o:date-value='1949-06-{value}'");
    let held = |kind: &str, shown: &str| match (kind, shown.split_once([':', '.']).unwrap()) {
        ("float", _) => format!("o:value-type='float' o:value='{}'", shown[..4].trim_end_matches(['0', '.'])),
        ("date", ("0", "00")) => date("02"),
        ("date", (hour, minute)) => date(&format!("01T{hour:0>2}:{minute}:00")),
        (_, ("8", "00")) => "o:value-type='time' o:time-value='PT07H59M59.9999S'".into(),
        (_, (hour, minute)) => format!("o:value-type='time' o:time-value='PT{hour}H{}M00S'", &minute[..2]),
    };
    for (kind, shown) in [("time", AFTERNOON), ("time", LATE), ("time", WORDED), ("date", MIDNIGHT), ("float", WORDED)]
    {
        let cells = shown.map(|train| train.map(|time| format!("{}|{time}", held(kind, time))));
        let desk = Desk::new();
        desk.write("book.ods", ods(cells.each_ref().map(|train| train.each_ref().map(String::as_str))));
        assert_eq!(reads_as(&desk, "book.ods", shown).len(), 2);
    }
}

#[test]
fn an_xls_workbook_is_read_with_its_formats_merges_and_hidden_sheet() {
    let ran = Desk::with_samples("workbooks").run(&["check", "excel-97.xls"]);
    assert_eq!(
        ran.says("--sheet Working").trains(),
        [
            "1 Daily Esche 7:44 AM Höhle 8:20 AM 3 0",
            "3 Daily Esche 8:05 PM Höhle 9:00 PM 3 0",
            "5 Daily Esche 11:40 PM Höhle 12:20 AM +1 3 0"
        ]
    );
}

#[test]
fn an_xls_workbook_that_is_cut_short_is_refused() {
    let desk = Desk::with_samples("workbooks");
    let whole = std::fs::read(desk.path("excel-97.xls")).unwrap();
    for length in [8, 512, 2000, whole.len() - 512] {
        desk.write("cut.xls", &whole[..length])
            .run(&["check", "cut.xls"])
            .exits(2)
            .says("cut.xls: this is not a sound");
    }
}
