use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Workbook};
use zip::write::{SimpleFileOptions, ZipWriter};

use super::*;

pub(super) fn zipped(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts.iter().chain(&[("mimetype", &b""[..])]) {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn ods(rows: &str) -> Vec<u8> {
    zipped(&[("content.xml", format!("<o:document><t:table t:name='Down'>{rows}</t:table></o:document>").as_bytes())])
}

/// [`CLEAN`] with a sheet for each table, a merged title and a merged station.
pub(super) fn xlsx(time: fn(i64) -> f64, format: &str) -> Workbook {
    let (mut book, format) = (Workbook::new(), Format::new().set_num_format(format));
    for trains in sound(CLEAN, &[]).rows::<StopTime>().chunks(3).collect::<Vec<_>>().chunks(1) {
        let (sheet, calls) = (book.add_worksheet(), trains[0]);
        sheet.merge_range(0, 0, 0, 3, "Ash & Cove Railway", &Format::new()).unwrap();
        sheet.write_row(2, 1, ["Station", "Miles", &calls[0].train]).unwrap();
        sheet.merge_range(4, 1, 5, 1, "Bay", &Format::new()).unwrap();
        for (row, call) in [3, 4, 6].into_iter().zip(calls) {
            sheet.write(row, 1, &call.station).unwrap().write(row, 2, call.milepost).unwrap();
            sheet.write_with_format(row, 3, time(call.arrive_s), &format).unwrap();
        }
        sheet.write_with_format(5, 3, time(calls[1].depart_s), &format).unwrap();
    }
    book
}

pub(super) fn of_day(seconds: i64) -> f64 {
    seconds as f64 / 86_400.0
}

#[test]
fn a_workbook_gives_the_same_tables_however_it_holds_its_times() {
    let books = [
        xlsx(of_day, "h:mm AM/PM"),
        xlsx(of_day, "[h]:mm:ss"),
        xlsx(of_day, "General"),
        xlsx(|seconds| 18_000.0 + of_day(seconds), "yyyy-mm-dd hh:mm"),
        xlsx(|seconds| (seconds / 3600 * 100 + seconds % 3600 / 60) as f64, "0000"),
        xlsx(|seconds| (seconds / 3600 * 100 + seconds % 3600 / 60) as f64 / 100.0, "0.00"),
    ];
    same_as_clean(&books.map(|mut book| book.save_to_buffer().unwrap()));
}

#[test]
fn a_bad_cell_is_named_by_its_sheet_and_a_hidden_sheet_is_reported() {
    let mut book = xlsx(of_day, "h:mm");
    book.worksheet_from_index(1).unwrap().write(4, 3, "7:6x").unwrap().write(1_048_575, 16_383, "far away").unwrap();
    book.worksheet_from_index(3).unwrap().set_hidden(true);
    let bytes = book.save_to_buffer().unwrap();
    let told = read("t.xlsx", &bytes, &[]).1.to_string();
    for part in ["t.xlsx:Sheet2!D5", "t.xlsx:Sheet2!XFD1048576", "--sheet Sheet4"] {
        assert!(told.contains(part), "{told}");
    }
    assert_eq!(days(&sound(&bytes, &[("sheet", "sheet4")])).len(), 1);
}

#[test]
fn an_ods_file_is_read_with_its_repeats_merges_and_time_values() {
    let text = |text: &str| format!("<t:table-cell><x:p>{text}</x:p></t:table-cell>");
    let time = |value: &str| format!("<t:table-cell o:value-type='time' o:time-value='PT{value}'/>");
    let rows = [
        text("Station")
            + &text("1<o:annotation><x:p>9</x:p></o:annotation>")
            + "<t:table-cell t:number-columns-repeated='16000'/>",
        text("Ash<x:s/>&amp; Elm") + &time("23H40M00S"),
        format!("<t:table-cell t:number-rows-spanned='2'><x:p>Bay</x:p></t:table-cell>{}", time("23H55M30S")),
        format!("<t:covered-table-cell/>{}", time("24H10M")),
    ];
    let rows = rows.map(|row| format!("<t:table-row>{row}</t:table-row>")).concat();
    let file = ods(&format!("<t:table-row t:number-rows-repeated='999999999'><t:table-cell/></t:table-row>{rows}"));
    assert_eq!(runs(&sound(file, &[])), ["1: Ash & Elm 11:40 PM, Bay 11:55:30 PM-12:10 AM"]);
}

#[test]
fn a_workbook_over_a_limit_is_refused_with_the_limit_named() {
    // The sizes of its one part, in the local header and in the directory.
    let claiming = |size: u32| {
        let mut bytes = zipped(&[("content.xml", "<a>".repeat(100).as_bytes())]);
        let directory = bytes.windows(4).position(|mark| mark == b"PK\x01\x02").unwrap();
        for at in [22, directory + 24] {
            bytes[at..at + 4].copy_from_slice(&size.to_le_bytes());
        }
        bytes
    };
    let (deep, entity) = ("<a>".repeat(257), "<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>");
    let filled = "<t:table-row t:number-rows-repeated='1048576'>\
        <t:table-cell t:number-columns-repeated='16384'><x:p>7:00</x:p></t:table-cell></t:table-row>";
    for (file, limit) in [
        (claiming(1 << 30 | 1), "1 GiB"),
        (claiming(10), "not a sound"),
        (ods(&deep), "256"),
        (zipped(&[("xl/sharedStrings.xml", deep.as_bytes())]), "256"),
        (zipped(&[("content.xml", entity.as_bytes())]), "entity definitions"),
        (zipped(&[("xl/workbook.xml", entity.as_bytes())]), "entity definitions"),
        (zipped(&[("../content.xml", b"")]), "path that leaves"),
        (ods(filled), "4,000,000"),
    ] {
        let errors = errors(&read("t.ods", file, &[]).1);
        assert!(errors.len() == 1 && errors[0].contains(limit) && errors[0].contains("t.ods"), "{limit}: {errors:?}");
    }
}
