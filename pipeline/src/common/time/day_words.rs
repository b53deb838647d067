//! The words and codes by which timetables name days.

use chrono::Weekday::{self, Fri, Mon, Sat, Sun, Thu, Tue, Wed};
use chrono::WeekdaySet;

use super::{DaySet, day_after};
use crate::common::problem::Problem;

/// What a file means by the words that differ from railway to railway.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DayWordUsage {
    /// `Weekdays` took in Saturday until the five-day week.
    pub weekdays: Option<DaySet>,
    /// `So` is Sonntag, and not "Saturdays only".
    pub is_german: bool,
}

const NAMES: [(Weekday, [&str; 3]); 7] = [
    (Mon, ["mondays", "montags", "lundis"]),
    (Tue, ["tuesdays", "dienstags", "mardis"]),
    (Wed, ["wednesdays", "mittwochs", "mercredis"]),
    (Thu, ["thursdays", "donnerstags", "jeudis"]),
    (Fri, ["fridays", "freitags", "vendredis"]),
    (Sat, ["saturdays", "samstags", "samedis"]),
    (Sun, ["sundays", "sonntags", "dimanches"]),
];
const EXCEPT: [&str; 11] = ["except", "excepting", "excl", "exc", "ex", "x", "not", "no", "außer", "nicht", "sauf"];
const RANGE: [&str; 6] = ["-", "to", "thru", "through", "bis", "au"];
const IDLE: [&str; 12] = ["and", "only", "on", "runs", "every", "also", "und", "nur", "et", "les", "le", "du"];
/// A week has no holidays, so they add no day and take none away.
const HOLIDAYS: [&str; 9] = ["holiday", "holidays", "hol", "hols", "feiertags", "fêtes", "public", "bank", "legal"];

impl DaySet {
    /// Reads `Daily`, `ExSun`, `Ex. Sun.`, `Sat only`, `Mon-Fri`, `mon,wed`, `MWF` or `SX`.
    pub fn parse(text: &str) -> Result<Self, Problem> {
        Self::read(text, DayWordUsage::default())
    }

    /// Like [`DaySet::parse`], in a file whose usage is known.
    pub fn read(text: &str, usage: DayWordUsage) -> Result<Self, Problem> {
        read(text, usage).filter(|set| !set.is_empty()).map(|set| set.iter(Mon).collect()).ok_or_else(|| {
            Problem::error(format!("`{text}` does not name days of the week"))
                .help("write Daily, ExSun, Sun, Mon-Fri, SO, SX or a list such as Mon Wed Fri")
        })
    }
}

/// Whether a word can only be a day or a set of days: `Sun`, `Sundays`, `ExSun`, `Daily`.
pub(crate) fn is_spelt_day(word: &str) -> bool {
    const SETS: [&str; 9] =
        ["daily", "dly", "weekday", "weekdays", "weekend", "weekends", "täglich", "werktags", "werktage"];
    let word = word.to_lowercase();
    SETS.contains(&word.as_str()) || day_named(&word).is_some() || excepted_day(&word).is_some()
}

/// Whether a word in lower case can stand between days.
pub(crate) fn is_connective(word: &str) -> bool {
    EXCEPT.contains(&word)
        || RANGE.contains(&word)
        || IDLE.contains(&word)
        || HOLIDAYS.contains(&word)
        || word == "excepted"
}

/// The day in `ExSun` or `XSun`.
fn excepted_day(word: &str) -> Option<&str> {
    EXCEPT[..6].iter().find_map(|ex| word.strip_prefix(ex).filter(|day| day_named(day).is_some()))
}

fn read(typed: &str, usage: DayWordUsage) -> Option<WeekdaySet> {
    let text = typed.to_lowercase().replace(['-', '–', '—'], " - ");
    let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let text = text.replace("week - ", "week").replace("week d", "weekd").replace("every day", "daily");
    let text = text.replace("tous les jours", "daily");
    let (mut words, mut has_holidays): (Vec<&str>, _) = (Vec::new(), false);
    for word in text.split(|c: char| !c.is_alphanumeric() && c != '-').filter(|word| !word.is_empty()) {
        match excepted_day(word) {
            Some(day) => words.extend(["ex", day]),
            None if HOLIDAYS.contains(&word) => has_holidays = true,
            None if IDLE.contains(&word) => {}
            None => words.push(word),
        }
    }
    words.pop_if(|last| has_holidays && EXCEPT.contains(last));
    // `Sa, So` is German, and `FO & SO` is not.
    let is_german = words.len() > 1 && (!typed.contains("SO") || words.contains(&"sa"));
    let usage = DayWordUsage { is_german: usage.is_german || is_german, ..usage };
    if let [days @ .., "excepted"] = &words[..] {
        // `Week days, Mondays excepted`
        let whole =
            days.first().and_then(|first| word_days(first, usage)).filter(|set| set.len() >= 5 && days.len() > 1);
        let days = &days[usize::from(whole.is_some())..];
        return Some(whole.unwrap_or(WeekdaySet::ALL).difference(list(days, usage)?));
    }
    match words.iter().position(|word| EXCEPT.contains(word)) {
        None => list(&words, usage),
        Some(0) => Some(WeekdaySet::ALL.difference(list(&words[1..], usage)?)),
        Some(at) => Some(list(&words[..at], usage)?.difference(list(&words[at + 1..], usage)?)),
    }
}

fn list(words: &[&str], usage: DayWordUsage) -> Option<WeekdaySet> {
    // `Mon-Wed-Fri` is no range.
    let is_chain = words.len() > 3 && words.len() % 2 == 1 && words.iter().skip(1).step_by(2).all(|word| *word == "-");
    let words: Vec<&str> = words.iter().copied().filter(|word| !is_chain || *word != "-").collect();
    // Only its place in the week tells one `T` or `S` from the other.
    if words.iter().all(|word| word.len() <= 2 && !RANGE.contains(word))
        && words.iter().any(|word| ["t", "s"].contains(word))
    {
        return initials(&words.concat());
    }
    let mut words = words.iter().peekable();
    let mut set = WeekdaySet::EMPTY;
    while let Some(word) = words.next() {
        let mut days = word_days(word, usage)?;
        if words.next_if(|word| RANGE.contains(word)).is_some() {
            days = range(days.single_day()?, word_days(words.next()?, usage)?.single_day()?);
        }
        set = set.union(days);
    }
    (!set.is_empty()).then_some(set)
}

fn range(first: Weekday, last: Weekday) -> WeekdaySet {
    (0..=last.days_since(first)).map(|count| day_after(first, count.into())).collect()
}

fn day_named(word: &str) -> Option<Weekday> {
    let begins = |names: &[&str; 3]| word.len() >= 3 && names[0].starts_with(word);
    let is_foreign = |names: &[&str; 3]| names.iter().any(|name| *name == word || name[..name.len() - 1] == *word);
    let found = NAMES.iter().find(|(_, names)| begins(names) || is_foreign(names));
    found
        .map(|&(day, _)| day)
        .or(["weds", "suns", "sats"].iter().position(|w| *w == word).map(|at| [Wed, Sun, Sat][at]))
}

fn word_days(word: &str, usage: DayWordUsage) -> Option<WeekdaySet> {
    let one = |day| Some(WeekdaySet::single(day));
    match word {
        "daily" | "dly" | "täglich" | "tgl" | "quotidien" => Some(WeekdaySet::ALL),
        "weekday" | "weekdays" | "wkdays" | "wkdy" => Some(usage.weekdays?.iter().collect()),
        "weekend" | "weekends" => Some(range(Sat, Sun)),
        "werktags" | "werktage" => Some(range(Mon, Sat)),
        "so" if usage.is_german => one(Sun),
        "di" => one(Tue),
        "mi" => one(Wed),
        "do" if usage.is_german => one(Thu),
        _ => day_named(word).and_then(one).or_else(|| initials(word)).or_else(|| {
            // The British codes: SO is Saturdays only, and SX weekdays but for Saturday.
            let only = word.strip_suffix('o').and_then(initials);
            only.or_else(|| match initials(word.strip_suffix('x')?)? {
                days if days.contains(Sun) => Some(WeekdaySet::ALL.difference(days)),
                days => Some(range(Mon, Sat).difference(days)),
            })
        }),
    }
}

/// `MWF`, `TThS`, `SaSu`, `MTWTFSS` or `135`: days in the order of the week.
fn initials(mut word: &str) -> Option<WeekdaySet> {
    const INITIALS: [&[&str]; 7] = [
        &["mo", "m", "1"],
        &["tu", "t", "2"],
        &["we", "w", "3"],
        &["th", "t", "4"],
        &["fr", "f", "5"],
        &["sa", "s", "6"],
        &["su", "s", "7"],
    ];
    let mut set = WeekdaySet::EMPTY;
    for ((day, _), initials) in NAMES.iter().zip(INITIALS) {
        let is_later_day = (*day == Tue && word.starts_with("th")) || (*day == Sat && word.starts_with("su"));
        if let Some(rest) = initials.iter().find_map(|initial| word.strip_prefix(initial)).filter(|_| !is_later_day) {
            set.insert(*day);
            word = rest;
        }
    }
    (word.is_empty() && !set.is_empty()).then_some(set)
}
