//! A station's name that runs over more than one row.

use super::token::{TokenKind, TokenRow};
use super::words;
use crate::read::documents::sheet::station_key;

/// In column-aligned text, joins each name that runs on to the next line.
pub(super) fn unwrap_names(body: &mut Vec<TokenRow>, station: usize) {
    body.dedup_by(|row, above| {
        let is_name_alone = row.cells.len() == 1 && row.cells[0].column == station && !row.after_gap;
        let name = above.cells.iter_mut().find(|token| token.column == station);
        let Some(name) = name.filter(|name| is_name_alone && runs_on(&name.text, &row.cells[0].text)) else {
            return false;
        };
        name.cell.text = format!("{} {}", name.text, row.cells[0].text);
        name.kind = TokenKind::Word;
        true
    });
}

pub(super) fn runs_on(above: &str, line: &str) -> bool {
    let ending = words::words(line).into_iter().next().unwrap_or_default();
    let is_ending = station_key(&ending) == "junction" || words::is_among(&ending, "road street halt siding crossing");
    let is_unfinished = above.starts_with(['.', '…']) || above.ends_with(['-', '&']) || above.ends_with(" and");
    let begins_no_name = line.starts_with(|c: char| c.is_lowercase() || "(_&".contains(c));
    (is_ending || is_unfinished || begins_no_name) && !words::is_prose(line) && line.len() <= 30
}
