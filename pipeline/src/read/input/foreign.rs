//! Formats that are not read, told by their contents so that each gets one plain error.

use std::io::{Cursor, Read};

use quick_xml::Reader;
use quick_xml::events::Event;
use zip::ZipArchive;

use super::compound::CompoundFile;
use crate::common::problem::Problem;

pub(crate) const FORMATS_READ: &str = "trainsheet reads timetables as CSV, tab-separated or aligned text, \
    .xlsx, .xls, .ods and Open Rails; `trainsheet import` also takes GTFS, railML and .fpl";

/// This much of a text is enough to tell it by.
const START_BYTES: usize = 4096;

/// Some bytes at an offset, and the format that has them.
const SIGNATURES: [(usize, &[u8], &str); 24] = [
    (0, b"\x89PNG", "a PNG picture"),
    (0, b"\xff\xd8\xff", "a JPEG picture"),
    (4, b"jP  \r\n", "a JPEG 2000 picture"),
    (0, b"GIF87a", "a GIF picture"),
    (0, b"GIF89a", "a GIF picture"),
    (0, b"II*\0", "a TIFF picture"),
    (0, b"MM\0*", "a TIFF picture"),
    (6, b"\0\0\0\0\x36\0\0\0", "a BMP picture"),
    (8, b"WEBPVP8", "a WebP picture"),
    (4, b"ftyphei", "a HEIC picture"),
    (4, b"ftypmif1", "a HEIC picture"),
    (4, b"ftypavif", "an AVIF picture"),
    (0, b"AT&TFORM", "a DjVu scan"),
    (0, b"\x1f\x8b\x08", "a gzip archive"),
    (0, b"7z\xbc\xaf", "a 7-Zip archive"),
    (0, b"Rar!\x1a", "a RAR archive"),
    (0, b"\xfd7zXZ", "an xz archive"),
    (4, b"1AY&SY", "a bzip2 archive"),
    (257, b"ustar\0", "a tar archive"),
    (0, b"SQLite format 3\0", "an SQLite database"),
    (4, b"Standard Jet DB", "an Access database"),
    (4, b"Standard ACE DB", "an Access database"),
    (0, b"PAR1\x15", "a Parquet file"),
    (0, b"\x09\x04\x06\0", "an Excel 4 worksheet"),
];

/// How a text begins, without its spaces.
const OPENINGS: [(&str, &str); 14] = [
    ("FileType=OuDiaSecond", "an OuDiaSecond timetable"),
    ("FileType=OuDia", "an OuDia timetable"),
    ("[WinDIA]", "a WinDIA timetable"),
    ("HDTPS.U", "a British CIF schedule"),
    ("%PDF-", "a PDF document"),
    ("%!PS", "a PostScript document"),
    ("{\\rtf", "an RTF document"),
    ("BEGIN:VCALENDAR", "an iCalendar file"),
    ("ID;PWXL", "a SYLK spreadsheet"),
    ("{\"", "JSON"),
    ("{}", "JSON"),
    ("[{", "JSON"),
    ("[[\"", "JSON"),
    ("[\"", "JSON"),
];

/// The outermost element of XML, in lower case.
const ROOTS: [(&str, &str); 11] = [
    ("html", "a web page (HTML)"),
    ("table", "a web page (HTML)"),
    ("meta", "a web page (HTML)"),
    ("svg", "an SVG picture"),
    ("workbook", "an Excel 2003 XML workbook"),
    ("worddocument", "a Word document"),
    ("publicationdelivery", "NeTEx"),
    ("transxchange", "TransXChange"),
    ("kml", "a KML map"),
    ("gpx", "a GPX track"),
    ("osm", "an OpenStreetMap extract"),
];

/// A member of a zip archive, or a stream of a compound file.
const PARTS: [(&str, &str); 8] = [
    ("word/document.xml", "a Word document"),
    ("ppt/presentation.xml", "a PowerPoint presentation"),
    ("xl/workbook.bin", "a binary Excel workbook (.xlsb)"),
    ("Index/Document.iwa", "an Apple Numbers or Pages document"),
    ("META-INF/container.xml", "an EPUB book"),
    ("WordDocument", "a Word document"),
    ("PowerPoint Document", "a PowerPoint presentation"),
    ("EncryptedPackage", "an Office file with a password"),
];

/// The error for a file in a format that is known, and not read.
pub(crate) fn refuse_foreign(file: &str, bytes: &[u8]) -> Result<(), Problem> {
    let refusal = |format| Problem::error(format!("{file} is {format}, which is not read")).help(FORMATS_READ);
    format_of(bytes).map(refusal).map_or(Ok(()), Err)
}

fn format_of(bytes: &[u8]) -> Option<&'static str> {
    if bytes.starts_with(b"PK\x03\x04") {
        return zipped(bytes);
    }
    if CompoundFile::is_one(bytes) {
        let file = CompoundFile::open(bytes)?;
        return PARTS.iter().find(|(name, _)| file.has(name)).map(|(_, format)| *format);
    }
    let has = |at: usize, signature: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(signature));
    let signed = SIGNATURES.iter().find(|(at, signature, _)| has(*at, signature));
    signed.map(|(.., format)| *format).or_else(|| written(&bytes[..bytes.len().min(START_BYTES)]))
}

fn zipped(bytes: &[u8]) -> Option<&'static str> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    if let Some((_, format)) = PARTS.iter().find(|(name, _)| archive.index_for_name(name).is_some()) {
        return Some(format);
    }
    let mut kind = String::new();
    archive.by_name("mimetype").ok()?.take(100).read_to_string(&mut kind).ok()?;
    match kind.strip_prefix("application/vnd.oasis.opendocument.")?.trim().trim_end_matches("-template") {
        "spreadsheet" => None,
        "text" => Some("an OpenDocument text (.odt)"),
        _ => Some("an OpenDocument drawing or presentation"),
    }
}

/// Only ASCII is looked at, which is the same in every encoding once the zeros of UTF-16 are dropped.
fn written(start: &[u8]) -> Option<&'static str> {
    let ascii: String = start.iter().filter(|byte| (1..0x7f).contains(*byte)).map(|&byte| char::from(byte)).collect();
    let squeezed: String = ascii.split_whitespace().collect();
    if !squeezed.starts_with('<') {
        return OPENINGS.iter().find(|(opening, _)| squeezed.starts_with(opening)).map(|(_, format)| *format);
    }
    let mut reader = Reader::from_str(&ascii);
    let root = loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => break tag.local_name().as_ref().to_lowercase(),
            Event::DocType(name) if name.to_lowercase().starts_with("html") => break "html".into(),
            Event::Eof => return None,
            _ => {}
        }
    };
    ROOTS.iter().find(|(name, _)| *name == root).map(|(_, format)| *format)
}
