//! The limits on an archive and on the XML in it. Nothing is unpacked to disk.

use std::io::{BufReader, Cursor, Read};

use quick_xml::Reader;
use quick_xml::events::Event;
use zip::ZipArchive;

use super::damaged;
use crate::common::problem::Problem;
use crate::read::input::SIZE_LIMIT;

const DEEPEST: usize = 256;
/// A tag or a run of text is held whole while it is read.
const LONGEST_PIECE: u64 = 16 << 20;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Opens an archive whose parts, by their own account, are within the limits.
pub(super) fn open(bytes: &[u8]) -> Result<Archive<'_>, Problem> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut size: u64 = 0;
    for index in 0..archive.len() {
        let part = archive.by_index_raw(index).map_err(damaged)?;
        if part.enclosed_name().is_none() {
            return Err(Problem::error("the archive holds a path that leaves its folder"));
        }
        size = size.saturating_add(part.size());
    }
    if size > SIZE_LIMIT { Err(Problem::error("unpacked, it is over the limit of 1 GiB")) } else { Ok(archive) }
}

/// Passes each XML event of a part to `visit`, and holds the part to its stated size.
pub(super) fn walk(
    archive: &mut Archive,
    index: usize,
    mut visit: impl FnMut(&Event) -> Result<(), Problem>,
) -> Result<(), Problem> {
    let part = archive.by_index(index).map_err(damaged)?;
    let stated = part.size();
    let mut reader = Reader::from_reader(BufReader::new(part.take(stated + 1)).take(0));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut depth) = (Vec::new(), 0_usize);
    loop {
        buffer.clear();
        reader.get_mut().set_limit(LONGEST_PIECE);
        let event = reader.read_event_into(&mut buffer);
        if reader.get_ref().limit() == 0 {
            return Err(Problem::error("its XML has a tag or a text over the limit of 16 MiB"));
        }
        if reader.get_ref().get_ref().get_ref().limit() == 0 {
            return Err(damaged("a part is larger than it says, which would evade the limit of 1 GiB"));
        }
        let event = event.map_err(damaged)?;
        match event {
            Event::Start(_) if depth == DEEPEST => {
                return Err(Problem::error("its XML is nested deeper than the limit of 256"));
            }
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::DocType(_) => {
                return Err(Problem::error("a DOCTYPE is refused, because it can hold entity definitions"));
            }
            Event::Eof if depth > 0 => return Err(damaged("its XML is cut short")),
            Event::Eof => return Ok(()),
            _ => {}
        }
        visit(&event)?;
    }
}
