//! A file in a format that is not read gets one error, which names the format.

use crate::support::{BRANCH, Desk};
use crate::workbooks::zipped;

#[track_caller]
fn is_refused_as(bytes: impl AsRef<[u8]>, format: &str) {
    let desk = Desk::new();
    desk.write("timetable.csv", bytes);
    for command in [&["check", "timetable.csv"][..], &["import", "timetable.csv", "--out", "out"]] {
        let ran = desk.run(command);
        ran.exits(2).says(&format!("timetable.csv is {format}")).says(".xlsx, .xls, .ods and Open Rails").says("GTFS");
        assert_eq!(ran.stderr.matches("error:").count(), 1, "{}", ran.stderr);
    }
}

#[test]
fn oudia_is_named_in_any_encoding() {
    let text = include_str!("../files/imports/oudia.oud");
    is_refused_as(text, "an OuDia timetable");
    is_refused_as(encoding_rs::SHIFT_JIS.encode(&text.replace("Ashgrove", "東京")).0, "an OuDia timetable");
    let second = format!("\u{feff}{}", text.replace("OuDia", "OuDiaSecond"));
    is_refused_as(&second, "an OuDiaSecond timetable");
    is_refused_as(second.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), "an OuDiaSecond timetable");
}

#[test]
fn documents_pictures_and_data_are_named_whatever_the_file_is_called() {
    is_refused_as("[\n  {\"station\": \"Ash\", \"time\": \"7:00\"}\n]", "JSON");
    is_refused_as("%PDF-1.7\n", "a PDF document");
    is_refused_as("{\\rtf1 Ash 7:00}", "an RTF document");
    is_refused_as(b"\x89PNG\r\n\x1a\n\0\0", "a PNG picture");
    is_refused_as(b"\xff\xd8\xff\xe0\0\x10JFIF", "a JPEG picture");
    is_refused_as("<!DOCTYPE html><p>Ash 7:00", "a web page");
    is_refused_as("<?xml version='1.0'?><!-- <railml> --><svg/>", "an SVG picture");
    is_refused_as(zipped(&[("[Content_Types].xml", "<a/>"), ("word/document.xml", "<a/>")]), "a Word document");
    let text = [("mimetype", "application/vnd.oasis.opendocument.text"), ("content.xml", "<a/>")];
    is_refused_as(zipped(&text), "an OpenDocument text");
}

#[test]
fn an_old_word_document_is_told_from_an_old_workbook() {
    let mut bytes = include_bytes!("../files/workbooks/afternoon.xls").to_vec();
    let wide = |name: &str| name.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let at = bytes.windows(16).position(|name| name == wide("Workbook")).unwrap();
    bytes[at..at + 24].copy_from_slice(&wide("WordDocument"));
    is_refused_as(bytes, "a Word document");
}

#[test]
fn a_timetable_is_read_whatever_the_file_is_called_and_however_its_title_begins() {
    let desk = Desk::new();
    for title in ["[Table 5]", "{Draft}", "BM timetable", "ID;Place"] {
        assert_eq!(desk.write("t.pdf", format!("{title}\n\n{BRANCH}")).run(&["check", "t.pdf"]).trains().len(), 2);
    }
}
