//! Microsoft's compound files, in which .xls and .doc keep their streams.
//! Anything that is out of range or goes in a circle gives `None`.

use std::collections::BTreeSet;

const HEADER_BYTES: usize = 512;
const ENTRY_BYTES: usize = 128;
/// A stream shorter than this is kept in small sectors, within the root's own stream.
const SHORT_STREAM: usize = 4096;
const SMALL_SECTOR: usize = 64;
/// Numbers from here up end a chain of sectors, or stand for no entry.
const FIRST_MARK: usize = 0xffff_fffa;

pub(super) struct CompoundFile<'a> {
    header: &'a [u8],
    sectors: Sectors<'a>,
    directory: Vec<u8>,
}

/// Equal parts of some bytes, and a table that gives the part after each.
struct Sectors<'a> {
    bytes: &'a [u8],
    size: usize,
    table: Vec<u8>,
}

/// The little-endian number of `width` bytes at an offset.
pub(super) fn number_at(bytes: &[u8], at: usize, width: usize) -> Option<usize> {
    Some(bytes.get(at..)?.get(..width)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

impl<'a> Sectors<'a> {
    fn get(&self, sector: usize) -> Option<&'a [u8]> {
        self.bytes.chunks(self.size).nth(sector)
    }

    fn chain(&self, mut sector: usize) -> Option<Vec<u8>> {
        let mut joined = Vec::new();
        while sector < FIRST_MARK {
            joined.extend(self.get(sector).filter(|_| joined.len() < self.bytes.len())?);
            sector = number_at(&self.table, sector * 4, 4)?;
        }
        Some(joined)
    }
}

impl<'a> CompoundFile<'a> {
    pub fn is_one(bytes: &[u8]) -> bool {
        bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0])
    }

    pub fn open(bytes: &'a [u8]) -> Option<Self> {
        let header = bytes.get(..HEADER_BYTES)?;
        let size = 1 << number_at(header, 30, 2).filter(|power| [9, 12].contains(power))?;
        let mut sectors = Sectors { bytes: bytes.get(size..)?, size, table: Vec::new() };
        // The header lists the first sectors of the table, and a chain of further lists has the rest.
        let (mut listed, mut next) = (header[76..].to_vec(), number_at(header, 68, 4)?);
        while next < FIRST_MARK && listed.len() < bytes.len() {
            listed.extend(sectors.get(next)?.get(..size - 4)?);
            next = number_at(sectors.get(next)?, size - 4, 4)?;
        }
        let listed = listed.chunks(4).filter_map(|sector| number_at(sector, 0, 4)).take(bytes.len() / size);
        sectors.table = listed.map_while(|sector| sectors.get(sector)).flatten().copied().collect();
        Some(Self { header, directory: sectors.chain(number_at(header, 48, 4)?)?, sectors })
    }

    pub fn has(&self, name: &str) -> bool {
        self.entry(name).is_some()
    }

    pub fn stream(&self, name: &str) -> Option<Vec<u8>> {
        let entry = self.entry(name)?;
        let (first, length) = (number_at(entry, 116, 4)?, number_at(entry, 120, 4)?);
        let mut stream = if length < SHORT_STREAM {
            let bytes = self.sectors.chain(number_at(&self.directory, 116, 4)?)?;
            let table = self.sectors.chain(number_at(self.header, 60, 4)?)?;
            Sectors { bytes: &bytes, size: SMALL_SECTOR, table }.chain(first)?
        } else {
            self.sectors.chain(first)?
        };
        stream.truncate(length);
        Some(stream)
    }

    /// The entries at the top make a tree. Those of embedded documents hang below them, and are not searched.
    fn entry(&self, name: &str) -> Option<&[u8]> {
        let (mut waiting, mut seen) = (vec![number_at(&self.directory, 76, 4)?], BTreeSet::new());
        while let Some(index) = waiting.pop() {
            let entry = self.directory.chunks_exact(ENTRY_BYTES).nth(index).filter(|_| seen.insert(index));
            let Some(entry) = entry else { continue };
            let letters =
                entry[..64].chunks(2).map(|letter| char::from(letter[0])).take_while(|&letter| letter != '\0');
            if letters.collect::<String>().eq_ignore_ascii_case(name) {
                return Some(entry);
            }
            waiting.extend([number_at(entry, 68, 4)?, number_at(entry, 72, 4)?]);
        }
        None
    }
}
