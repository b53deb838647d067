//! Columns of figures that are no train's: flags, counts, heights, fares.

use super::caption::caption;
use super::grid_column::GridColumn;
use super::token::{Token, TokenKind};
use super::words::{self, RowLabel};
use crate::common::text::has_digit;
use crate::common::time::spelling::{TimeSeparator, spell};

/// How plainly a cell holds a time.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Plainness {
    /// `1`, `yes`
    None,
    /// `744`
    Digits,
    /// `7.44`
    Pointed,
    /// `7:44`, `7.44a`
    Clock,
}

fn plainness(token: &Token) -> Plainness {
    match spell(&token.text).map(|mut times| times.swap_remove(0)) {
        Some(time) if time.form == TimeSeparator::Hour => Plainness::None,
        Some(time) if time.half.is_some() || time.side.is_some() || !time.marks.is_empty() => Plainness::Clock,
        Some(time) if time.form == TimeSeparator::Digits => Plainness::Digits,
        Some(time) if time.form == TimeSeparator::Point => Plainness::Pointed,
        Some(_) => Plainness::Clock,
        None if token.kind != TokenKind::Time => Plainness::None,
        None if token.text.contains('.') => Plainness::Pointed,
        None => Plainness::Clock,
    }
}

/// Whether a cell could head a train, as `No. 5`, `Mail` and `am` could and `pop 1940` could not.
fn may_head_train(token: &Token) -> bool {
    let has_word = || caption(&token.text, true).rest.split(|c: char| !c.is_lowercase()).any(|word| word.len() > 2);
    token.kind != TokenKind::Word
        || (has_digit(&token.text) && !has_word())
        || words::class(&token.text).is_some()
        || words::names_days(&token.text)
}

impl GridColumn<'_> {
    pub fn plainness(&self) -> Plainness {
        self.body.iter().map(|token| plainness(token)).max().unwrap_or(Plainness::None)
    }

    /// Whether its figures are less like times than the table's `plainest`, and no train's number heads them.
    pub fn holds_other_figures(&self, plainest: Plainness) -> bool {
        let (own, has_several) = (self.plainness(), self.body.len() > 1);
        let is_flags = has_several && self.body.iter().all(|token| ["0", "1"].contains(&token.text.as_str()));
        let is_headed_otherwise = !self.head.is_empty() && !self.head.iter().any(|token| may_head_train(token));
        let is_numbered = self.head.iter().any(|token| token.kind == TokenKind::Figure);
        let has_no_time = has_several && own == Plainness::None && !is_numbered;
        own < plainest
            && self.body.iter().any(|token| token.is_numeric())
            && (is_flags || is_headed_otherwise || has_no_time)
    }

    /// Whether it only numbers the rows: 1, 2, 3.
    pub fn counts_rows(&self) -> bool {
        let numbers: Option<Vec<u32>> = self.body.iter().map(|token| token.text.parse().ok()).collect();
        let mut numbers = numbers.unwrap_or_default();
        numbers.dedup();
        numbers.len() > 1 && numbers[0] <= 1 && numbers.array_windows().all(|&[a, b]| b.checked_sub(a) == Some(1))
    }

    /// Whether its heading says that it is something else.
    pub fn is_aside(&self) -> bool {
        const ASIDES: &str = "capacity siding sidings cars length feet ft elevation elev altitude fare fares zone code \
                              call calls office population latitude longitude lat lon seq sequence order between id index major minor";
        let names_aside = |token: &&Token| {
            let is_label = matches!(
                token.label(),
                Some(
                    RowLabel::Remark
                        | RowLabel::Days
                        | RowLabel::Class
                        | RowLabel::Distance
                        | RowLabel::Platform
                        | RowLabel::Summary
                )
            );
            is_label || words::words(&token.text).iter().any(|word| words::is_among(word, ASIDES))
        };
        self.head.iter().any(names_aside) && !self.has_clock_times()
    }
}
