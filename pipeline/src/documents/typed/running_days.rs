//! The days of a train: from its own column, a heading over several, a title, a
//! sheet's name or a footnote.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::Columns;
use super::heading::{Head, Heads};
use super::token::{Kind, Row, Token};
use super::words::{self, is_among, names_days};
use crate::documents::Reader;
use crate::documents::inference::Inference;
use crate::input::{Cell, Place, Settings};
use crate::time::spelling::is_reference;
use crate::time::{Days, Usage};

/// What a file says about days.
pub(super) struct Calendar {
    usage: Usage,
    /// Why `Weekdays` means what it does, and whether that is only assumed.
    weekdays: Option<(&'static str, bool)>,
    /// What each footnote mark means.
    legend: BTreeMap<String, String>,
    /// The last title on the page that named days.
    title: Option<Cell>,
    /// The headings that have been reported.
    told: BTreeSet<String>,
}

impl Calendar {
    pub fn of(pages: &[(String, Vec<Row>)], settings: &Settings) -> Self {
        let rows = || pages.iter().flat_map(|(_, rows)| rows);
        let untimed = || rows().filter(|row| !row.has(Kind::Time));
        let texts =
            untimed().flat_map(|row| &row.cells).map(|token| &token.text).chain(pages.iter().map(|(name, _)| name));
        let said: BTreeSet<String> =
            texts.filter_map(|text| days_in_title(text)).flat_map(|days| words::words(&days)).collect();
        let says = |list: &str| said.iter().any(|word| is_among(word, list));
        let is_german = rows().flat_map(|row| &row.cells).any(|token| {
            !token.is_numeric() && is_among(&token.key(), "an ab zug bahnhof verkehrstage täglich werktags")
        });
        let (days, why) = match () {
            () if says("so sx") && !is_german => ("Mon-Sat", ("SO and SX single out Saturday among them.", false)),
            () if says("saturdays weekends weekend") => ("Mon-Fri", ("Saturdays have a heading of their own.", false)),
            () if says("sundays sunday sun") => ("Mon-Sat", ("Only Sundays are set apart from them.", false)),
            () => ("Mon-Sat", ("So it was in the days of steam, and the file does not say.", true)),
        };
        let usage = Usage { weekdays: settings.weekdays.or(Days::parse(days).ok()), is_german };
        let legend = untimed().filter(|row| row.cells.len() <= 2 && row.label().is_none()).map(text_of);
        let legend = legend.flat_map(|text| text.split("; ").filter_map(footnote).collect::<Vec<_>>()).collect();
        Self { usage, weekdays: settings.weekdays.is_none().then_some(why), legend, title: None, told: BTreeSet::new() }
    }

    pub fn begin_page(&mut self, name: &Cell) {
        self.title = days_in_title(&name.text).map(|days| name.saying(days));
    }

    pub fn meaning(&self, mark: &str) -> Option<&str> {
        self.legend.get(mark.trim_matches(['(', ')', '[', ']', '{', '}'])).map(String::as_str)
    }

    /// Applies the cells of a row that give days to several trains, and returns their columns.
    pub fn banners(&mut self, row: &Row, columns: &Columns, heads: &mut Heads) -> BTreeSet<usize> {
        let found = row.cells.iter().filter(|token| token.kind == Kind::Word);
        let found: Vec<(&Token, String)> =
            found.filter_map(|token| Some((token, days_in_title(&token.text)?))).collect();
        let nth_train = |token: &Token| columns.trains.binary_search(&token.column).ok();
        let is_broad = |days: &str| {
            let words = words::words(days);
            let has = |list| words.iter().any(|word| is_among(word, list));
            has("weekdays week weekends sundays saturdays mondays werktags sonntags") && !has("only except excepted")
        };
        let is_sparse = found.len() < columns.trains.len()
            && found.array_windows().all(|[a, b]| {
                nth_train(a.0).zip(nth_train(b.0)).is_none_or(|(a, b)| a + 1 < b) || is_broad(&a.1) && is_broad(&b.1)
            });
        let spreads = is_sparse && found.iter().any(|(token, days)| is_broad(days) || nth_train(token).is_none());
        let mut used = BTreeSet::new();
        if row.cells.len() <= 2
            && footnote(&text_of(row)).is_some()
            && found.iter().all(|(token, _)| nth_train(token).is_none())
        {
            return used;
        }
        for (token, days) in &found {
            let banner = token.saying(days);
            let is_outside =
                token.column == columns.station || columns.trains.first().is_some_and(|&first| token.column < first);
            let is_title = is_outside
                || (row.cells.len() == 1
                    && token.column + token.width > columns.station
                    && token.column <= columns.station);
            let end = if token.width > 1 { token.column + token.width } else { usize::MAX };
            if is_title && found.len() == 1 {
                self.title = Some(banner);
            } else if nth_train(token).is_none() || (days.len() > 3 && (spreads || token.width > 2)) {
                heads.range_mut(token.column..end).for_each(|(_, head)| head.banner = Some(banner.clone()));
            } else {
                continue;
            }
            used.extend((*days == token.text).then_some(token.column));
        }
        used
    }
}

fn text_of(row: &Row) -> String {
    row.cells.iter().map(|token| token.text.as_str()).collect::<Vec<_>>().join(" ")
}

/// The mark and the meaning in `† Sundays only` or `SO = Saturdays only`.
fn footnote(text: &str) -> Option<(String, String)> {
    let first = text.chars().next()?;
    let end = if is_reference(first) { first.len_utf8() } else { text.find([' ', '=', ':', '–', '—'])? };
    let mark = text[..end].trim_matches(['(', ')', '[', ']', '{', '}', '.']);
    let is_mark = mark.chars().count() == 1 || (mark.len() <= 4 && mark.ends_with(['O', 'X']) && names_days(mark));
    let meaning = text[end..].trim_start_matches([' ', '=', ':', '-', '–', '—']);
    (is_mark && meaning.len() > 2).then(|| (mark.into(), meaning.into()))
}

/// The words that name days in `Sundays`, `DOWN TRAINS. Week Days` or `Ash to Cove (Sundays)`.
fn days_in_title(text: &str) -> Option<String> {
    let words = words::words(text);
    if words.len() > 14 || words.first().is_some_and(|first| is_among(first, "train no note notes")) {
        return None;
    }
    let days = |part: &str| {
        let is_idle = |word: &&str| {
            let key = crate::input::key(word);
            words::is_direction(&key) || is_among(&key, "trains service services timetable schedule read")
        };
        let kept = part.split(' ').filter(|word| !is_idle(word)).collect::<Vec<_>>().join(" ");
        let kept = kept.trim_matches([' ', '-', '_', '–', '—', ':', ',']);
        // Among other words, only a day that is spelt out counts.
        (names_days(kept) && (kept == text || kept.len() > 2)).then(|| kept.to_owned())
    };
    let parted = text.replace(" - ", "—").replace("--", "—").replace(" – ", "—").replace(". ", ".—");
    let tails =
        parted.match_indices(['—', ':', '(', ',']).map(|(at, mark)| parted[at + mark.len()..].replace(".—", ". "));
    days(text).or_else(|| tails.into_iter().find_map(|tail| days(tail.trim_end_matches(')'))))
}

impl Reader<'_> {
    /// The days that a train's heading gives it. `marks` are those of its first time.
    pub(super) fn running_days(
        &mut self,
        head: &Head,
        marks: &[String],
        at: &Cell,
        calendar: &mut Calendar,
    ) -> Option<(Days, Place)> {
        let by_mark = head.marks.iter().chain(marks).find_map(|mark| {
            let meaning = calendar.meaning(mark).or(Some(mark.as_str()).filter(|code| code.len() > 1))?;
            names_days(meaning).then(|| (mark.clone(), at.saying(meaning)))
        });
        if let Some((mark, meaning)) = by_mark.as_ref().filter(|_| head.days.is_none()) {
            let inference =
                Inference::new(format!("days marked `{mark}`"), &meaning.text, "The footnote or the code says so.");
            self.infer_once(at, inference, calendar);
        }
        let own = head.days.as_ref().or(by_mark.as_ref().map(|(_, meaning)| meaning));
        let banner = head.banner.clone().or(calendar.title.clone());
        let [own, over] =
            [own, banner.as_ref()].map(|cell| cell.map(|cell| (self.read_days(cell, calendar), cell.place.clone())));
        if let (Some(banner), Some((days, _))) = (&banner, &over) {
            let item = format!("days of the trains under `{}`", banner.shown());
            let inference = Inference::new(
                item,
                days.in_words(),
                "It is taken to head them all, but for any with days of its own.",
            );
            self.infer_once(banner, inference, calendar);
        }
        match (own, over) {
            // `Except Monday` under `Weekdays` does not add Sunday.
            (Some((own, place)), Some((over, _)))
                if own.iter().count() == 6 && own.iter().any(|day| over.contains(day)) =>
            {
                Some((own.iter().filter(|&day| over.contains(day)).collect(), place))
            }
            (own, over) => own.or(over),
        }
    }

    fn infer_once(&mut self, cell: &Cell, inference: Inference, calendar: &mut Calendar) {
        if calendar.told.insert(inference.item.clone()) {
            self.infer(&cell.place, inference);
        }
    }

    fn read_days(&mut self, cell: &Cell, calendar: &mut Calendar) -> Days {
        let days = self.problems.keep_at(Days::read(&cell.text, calendar.usage), &cell.place);
        let says_weekdays =
            days.is_some() && Days::read(&cell.text, Usage { weekdays: None, ..calendar.usage }).is_err();
        if let (Some((why, is_assumed)), Some(meant)) =
            (calendar.weekdays.take_if(|_| says_weekdays), calendar.usage.weekdays)
        {
            let inference = Inference::new("meaning of `Weekdays`", meant.in_words(), why)
                .help("say which, with --weekdays Mon-Fri or --weekdays Mon-Sat");
            if is_assumed { self.assume(&cell.place, inference) } else { self.infer(&cell.place, inference) }
        }
        days.unwrap_or(Days::DAILY)
    }
}
