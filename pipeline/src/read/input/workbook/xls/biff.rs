//! The records of an .xls workbook, and the numbers and texts in them. What is out of range is `None`.

use encoding_rs::Encoding;

use crate::read::input::compound::number_at;

const CONTINUE: usize = 0x3c;

/// A record with those that continue it.
pub(super) struct BiffRecord {
    pub kind: usize,
    data: Vec<u8>,
    /// Where each of its pieces ends.
    ends: Vec<usize>,
}

/// Takes a record from the start of a stream.
pub(super) fn next_record(stream: &mut &[u8]) -> Option<BiffRecord> {
    let mut record = BiffRecord { kind: number_at(stream, 0, 2)?, data: Vec::new(), ends: Vec::new() };
    while record.ends.is_empty() || number_at(stream, 0, 2) == Some(CONTINUE) {
        let (piece, rest) = stream.get(4..)?.split_at_checked(number_at(stream, 2, 2)?)?;
        record.data.extend(piece);
        record.ends.push(record.data.len());
        *stream = rest;
    }
    Some(record)
}

impl BiffRecord {
    pub fn len(&self) -> usize {
        self.data.len()
    }

    pub fn number(&self, at: usize, width: usize) -> Option<usize> {
        number_at(&self.data, at, width)
    }

    pub fn short(&self, at: usize) -> Option<usize> {
        self.number(at, 2)
    }

    pub fn float(&self, at: usize) -> Option<f64> {
        Some(f64::from_le_bytes(*self.data.get(at..)?.first_chunk()?))
    }

    /// Thirty bits of an integer or of a float. The other two say which, and whether it is in hundredths.
    pub fn short_float(&self, at: usize) -> Option<f64> {
        let bits = self.number(at, 4)? as u32;
        let value =
            if bits & 2 == 0 { f64::from_bits(u64::from(bits & !3) << 32) } else { f64::from(bits as i32 >> 2) };
        Some(if bits & 1 == 0 { value } else { value / 100.0 })
    }

    /// Reads a text that begins with its length, and moves past it. Without an `encoding`
    /// it is Unicode, of one or two bytes a letter, and says which again in each piece.
    pub fn text(&self, at: &mut usize, count_width: usize, encoding: Option<&'static Encoding>) -> Option<String> {
        let mut left = self.number(*at, count_width)?;
        *at += count_width;
        if let Some(encoding) = encoding {
            return Some(encoding.decode_without_bom_handling(self.data.get(*at..*at + left)?).0.into());
        }
        // Runs of type and phonetic guides may follow the letters.
        let mut flags = self.number(*at, 1).or((left == 0).then_some(0))?;
        let (runs_width, guides_width) = (if flags & 8 == 0 { 0 } else { 2 }, flags & 4);
        let field = |at, width| if width == 0 { Some(0) } else { self.number(at, width) };
        let trailing = 4 * field(*at + 1, runs_width)? + field(*at + 1 + runs_width, guides_width)?;
        *at += 1 + runs_width + guides_width;
        let mut letters = Vec::new();
        while left > 0 {
            let (end, width) = (*self.ends.get(self.ends.partition_point(|&end| end < *at))?, 1 + (flags & 1));
            let here = self.data[*at..end].chunks_exact(width).take(left);
            (*at, left) = (*at + here.len() * width, left - here.len());
            letters.extend(here.filter_map(|letter| number_at(letter, 0, width)).map(|letter| letter as u16));
            if left > 0 {
                (*at, flags) = (end + 1, self.number(end, 1)?);
            }
        }
        *at += trailing;
        Some(String::from_utf16_lossy(&letters))
    }
}
