//! Days as sentences and titles name them: `will not run Sundays`, `Mixed, Mon. Wed. Fri.`

use std::ops::Range;

use super::words::{self, is_among};
use crate::common::text::has_digit;
use crate::common::time::spelling::{CallSide, side};
use crate::common::time::{DaySet, DayWordUsage, is_connective, is_spelt_day};

/// How a phrase bears on the days that a train has already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sense {
    Only,
    Except,
    Also,
}

/// Words that say on which days a train runs, and nothing else.
#[derive(Clone, Debug)]
pub(super) struct DayPhrase {
    /// What [`DaySet::read`] takes.
    pub days: String,
    pub sense: Sense,
    pub class: Option<&'static str>,
    /// `Arrive daily except Monday` gives the days of the train's last time.
    pub side: Option<CallSide>,
}

const FILLERS: &str = "run runs running operate operates operated will does do shall is are train trains this these \
                       the all service services schedule schedules timetable a an or but as returning returns \
                       triweekly tri weekly note notes days each unless otherwise marked shown noted";
const MONTHS: &str = "january february march april may june july august september october november december jan feb \
                      mar apr jun jul aug sep sept oct nov dec";

/// The words of a text with their places in it. A dash is a word.
fn spans(text: &str) -> Vec<(Range<usize>, &str)> {
    let mut spans: Vec<Range<usize>> = Vec::new();
    for (at, c) in text.char_indices() {
        match spans.last_mut() {
            Some(last) if c.is_alphanumeric() && last.end == at && text[..at].ends_with(char::is_alphanumeric) => {
                last.end += c.len_utf8();
            }
            _ if c.is_alphanumeric() || "-–".contains(c) => spans.push(at..at + c.len_utf8()),
            _ => {}
        }
    }
    spans.into_iter().map(|span| (span.clone(), &text[span])).collect()
}

fn is_dash(word: &str) -> bool {
    ["-", "–"].contains(&word)
}

/// `SO`, `MWF`, `TThS`, `Mo`: too like other words to count unless they have their capitals.
fn is_code(word: &str) -> bool {
    word.starts_with(char::is_uppercase) && !["To", "Two", "We"].contains(&word) && !has_digit(word) && reads(word)
}

fn reads(days: &str) -> bool {
    DaySet::read(days, DayWordUsage { weekdays: Some(DaySet::DAILY), is_german: false }).is_ok()
}

/// How many days a word such as `Su` or `MoWeFr` is made of.
pub(super) fn pairs_of_letters(word: &str) -> usize {
    let is_day = |pair: &[u8]| [b"Mo", b"Tu", b"We", b"Th", b"Fr", b"Sa", b"Su"].iter().any(|day| *day == pair);
    if word != "We" && word.as_bytes().chunks(2).all(is_day) { word.len() / 2 } else { 0 }
}

/// Whether a text names days in a way that nothing else is written: `Sun.`, `SX`, `MWF`, `M-F`.
fn is_unmistakable(text: &str) -> bool {
    let is_british = |word: &str| word.len() > 1 && word.ends_with(['O', 'X']) && word != "TO" && is_code(word);
    let words = spans(text);
    let is_range = |[from, dash, to]: &[(_, &str); 3]| is_dash(dash.1) && is_code(from.1) && is_code(to.1);
    words.iter().any(|(_, word)| is_spelt_day(word) || is_british(word) || is_among(word, "MWF TTS TThS TuThSa SaSu"))
        || words.array_windows().any(is_range)
        || words.iter().map(|(_, word)| pairs_of_letters(word)).sum::<usize>() > 1
        || words.array_windows().any(|three: &[_; 3]| three.iter().all(|(_, word)| is_code(word)))
}

/// Whether a text names days of the week, other than in a date such as `Sunday, April 27`.
pub(super) fn mentions_days(text: &str) -> bool {
    let words = spans(text);
    let is_dated = |index: usize| {
        let mut after = words[index + 1..].iter().map(|(_, word)| word.to_lowercase());
        let next = after.find(|word| !is_among(word, "the of") && !has_digit(word));
        let has_figure = words[index + 1..].iter().take(3).any(|(_, word)| has_digit(word));
        !words[index].1.ends_with(['s', 'S']) && has_figure && next.is_some_and(|word| is_among(&word, MONTHS))
    };
    let undated = words.iter().enumerate().filter(|&(index, (_, word))| !(is_spelt_day(word) && is_dated(index)));
    let undated = undated.map(|(_, (_, word))| *word).collect::<Vec<_>>().join(" ");
    is_unmistakable(&undated)
        || ["week day", "week - day", "weekly", "alternate days"]
            .iter()
            .any(|days| undated.to_lowercase().contains(days))
}

/// Whether a word can stand in a phrase.
fn belongs(word: &str) -> bool {
    let lower = word.to_lowercase();
    is_spelt_day(word)
        || is_code(word)
        || is_dash(word)
        || is_connective(&lower)
        || is_among(&lower, FILLERS)
        || is_among(&lower, "week day")
        || words::class(word).is_some()
        || (word.len() > 1 && side(word).is_some())
}

/// Whether a cell could be one line of a phrase that is stacked in a narrow column.
pub(super) fn is_fragment(text: &str) -> bool {
    let words = spans(text);
    let is_telling = |word: &str| word.len() > 1 && words::class(word).is_none();
    words.iter().all(|(_, word)| belongs(word)) && words.iter().any(|(_, word)| is_telling(word))
}

/// The phrase, if that is all that the text is.
pub(super) fn phrase(text: &str) -> Option<DayPhrase> {
    const LONGEST: usize = 160;
    let words: Vec<&str> = spans(Some(text).filter(|text| text.len() <= LONGEST)?).into_iter().map(|it| it.1).collect();
    if !words.iter().all(|word| belongs(word)) || crate::common::text::key(text).len() < 2 {
        return None;
    }
    let (mut kept, mut class, mut at_side) = (Vec::<&str>::new(), None, None);
    for word in words {
        let after_week = kept.iter().rev().take(2).any(|last| last.eq_ignore_ascii_case("week"));
        if is_among(&word.to_lowercase(), FILLERS) && !after_week {
        } else if let Some(named) = words::class(word) {
            class = Some(named);
        } else if let Some(named) = side(word) {
            at_side = Some(named);
        } else if !(is_dash(word) && kept.is_empty()) {
            kept.push(word);
        }
    }
    kept.pop_if(|last| is_dash(last));
    let days = kept.join(" ");
    reads(&days).then(|| DayPhrase { sense: sense(&days), days, class, side: at_side })
}

pub(super) fn sense(days: &str) -> Sense {
    let words = words::words(days);
    // `Daily except Sunday` only takes a day away, and `Weekdays except Monday` names its own.
    let mut telling = words.iter().filter(|word| !is_among(word, "daily dly every day on"));
    let excepts = |word: &String| word.starts_with("ex") || is_among(word, "not no x xsun");
    match () {
        () if telling.next().is_some_and(excepts) || words.last().is_some_and(|word| word == "excepted") => {
            Sense::Except
        }
        () if words.first().is_some_and(|word| word == "also") || words.last().is_some_and(|word| word == "also") => {
            Sense::Also
        }
        () => Sense::Only,
    }
}

/// A phrase among other words, as in `Ash to Cove (Sundays only)`.
pub(super) struct Embedded {
    pub phrase: DayPhrase,
    /// The other words.
    pub rest: String,
    /// Whether punctuation parts it from them.
    pub is_set_off: bool,
}

/// The phrase that holds every day that a text names.
pub(super) fn embedded(text: &str) -> Option<Embedded> {
    let words = spans(text);
    let inside = |run: &[(Range<usize>, &str)]| run[0].0.start..run[run.len() - 1].0.end;
    let runs = words.chunk_by(|one, next| belongs(one.1) && belongs(next.1));
    let mut runs = runs.filter(|run| belongs(run[0].1) && mentions_days(&text[inside(run)]));
    let mut run = runs.find(|run| !is_date(text, inside(run)))?;
    // The `to` of `Ash to`, and the like.
    let is_loose = |word: &str| is_dash(word) || is_among(&word.to_lowercase(), "to and");
    while let [first, rest @ ..] = run
        && is_loose(first.1)
    {
        run = rest;
    }
    let span = inside(run);
    let (before, after) = (&text[..span.start], &text[span.end..]);
    let touches = |c: Option<char>| c.is_some_and(char::is_alphanumeric);
    let is_set_off = !touches(before.trim_end().chars().next_back()) && !touches(after.trim_start().chars().next());
    let rest = format!("{before} {after}");
    (!mentions_days(&rest)).then_some(Embedded { phrase: phrase(&text[span])?, rest, is_set_off })
}

/// Whether the only day in a stretch of a text begins a date.
fn is_date(text: &str, span: Range<usize>) -> bool {
    let after: Vec<&str> = text[span.end..].split_inclusive(' ').take(4).collect();
    !mentions_days(&format!("{}{}", &text[span], after.concat()))
}
