//! What a file means by `Weekdays`, which took in Saturday until the five-day week.

use std::collections::BTreeSet;

use super::day_phrases::embedded;
use super::token::{TokenKind, TokenRow};
use super::words::{self, is_among};
use crate::common::problem::Problem;
use crate::common::time::{DaySet, DayWordUsage};
use crate::read::documents::DocumentReader;
use crate::read::documents::inference::Inference;
use crate::read::input::{Cell, Settings};

/// How the words for days are read in one file.
pub(super) struct Week {
    usage: DayWordUsage,
    /// Until it is told: why `Weekdays` means what it does, and whether that is only assumed.
    reason: Option<(&'static str, bool)>,
}

impl Week {
    pub fn of(pages: &[(String, Vec<TokenRow>)], settings: &Settings) -> Self {
        let rows = || pages.iter().flat_map(|(_, rows)| rows);
        let cells = rows()
            .flat_map(|row| &row.cells)
            .filter(|token| matches!(token.kind, TokenKind::Word | TokenKind::Comment));
        let texts: BTreeSet<&String> =
            cells.map(|token| &token.text).chain(pages.iter().map(|(name, _)| name)).collect();
        let said: Vec<(Vec<String>, bool)> = texts
            .iter()
            .filter_map(|text| Some((words::words(&embedded(text)?.phrase.days), words::names_days(text))))
            .collect();
        let has = |words: &[String], list: &str| words.iter().any(|word| is_among(word, list));
        let says = |list: &str| said.iter().any(|(words, _)| has(words, list));
        let saturdays = || said.iter().filter(|(words, _)| has(words, "saturdays saturday sats sat"));
        let heads_trains = |words: &[String]| !has(words, "only except excepted ex not to") && words.len() <= 3;
        let is_german = texts
            .iter()
            .any(|text| is_among(&crate::common::text::key(text), "zug bahnhof verkehrstage täglich werktags"))
            || rows()
                .flat_map(|row| &row.cells)
                .any(|token| matches!(token.kind, TokenKind::Side(_)) && is_among(&token.key(), "an ab"));
        let (days, why, is_assumed) = match () {
            () if says("so sx") && !is_german => ("Mon-Sat", "SO and SX single out Saturday among them.", false),
            () if saturdays()
                .any(|(words, _)| has(words, "except excepted ex not") && !has(words, "sun sunday sundays")) =>
            {
                ("Mon-Sat", "Some trains are marked as not running on Saturdays.", false)
            }
            () if says("weekends weekend")
                || saturdays().any(|(words, _)| heads_trains(words) && !has(words, "tue thu tues thurs")) =>
            {
                ("Mon-Fri", "Saturdays have a heading of their own.", false)
            }
            () if saturdays().next().is_some() => {
                ("Mon-Sat", "The file names Saturdays, and does not say whether they are among them.", true)
            }
            () if says("sundays sunday sun") => ("Mon-Sat", "Only Sundays are set apart from them.", false),
            () => ("Mon-Sat", "So it was in the days of steam, and the file does not say.", true),
        };
        let usage = DayWordUsage { weekdays: settings.weekdays.or(DaySet::parse(days).ok()), is_german };
        Self { usage, reason: settings.weekdays.is_none().then_some((why, is_assumed)) }
    }

    pub fn read(&self, days: &str) -> Result<DaySet, Problem> {
        DaySet::read(days, self.usage)
    }
}

impl DocumentReader<'_> {
    /// Says what `Weekdays` is taken to mean, the first time that a train's days rest on it.
    pub(super) fn explain_weekdays(&mut self, days: &str, cell: &Cell, week: &mut Week) {
        let says_weekdays = || DaySet::read(days, DayWordUsage { weekdays: None, ..week.usage }).is_err();
        if let (Some((why, is_assumed)), Some(meant)) = (week.reason.take_if(|_| says_weekdays()), week.usage.weekdays)
        {
            let inference = Inference::new("meaning of `Weekdays`", meant.in_words(), why)
                .help("say which, with --weekdays Mon-Fri or --weekdays Mon-Sat");
            if is_assumed { self.assume(&cell.place, inference) } else { self.infer(&cell.place, inference) }
        }
    }
}
