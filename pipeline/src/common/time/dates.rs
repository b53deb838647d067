//! The dates on which a train runs.

use std::collections::BTreeSet;
use std::fmt;

use chrono::{Datelike, NaiveDate, TimeDelta, Weekday};

use crate::common::time::DaySet;

/// A span in which a train runs on its days of the week, with exceptions. It
/// displays as tables hold it: `2024-12-17..2025-04-04 and 2025-01-05 not 2024-12-25`.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Dates {
    pub span: Option<[NaiveDate; 2]>,
    pub added: BTreeSet<NaiveDate>,
    pub removed: BTreeSet<NaiveDate>,
}

impl Dates {
    pub fn parse(text: &str) -> Option<Self> {
        let (mut dates, mut removing) = (Self::default(), false);
        for word in text.split_whitespace() {
            match (word, word.split_once("..")) {
                ("and" | "not", _) => removing = word == "not",
                (_, Some((first, last))) if dates.span.is_none() => dates.span = Some([date(first)?, date(last)?]),
                _ if removing => _ = dates.removed.insert(date(word)?),
                _ => _ = dates.added.insert(date(word)?),
            }
        }
        Some(dates)
    }

    /// Some dates as the usual days of the week, a span and its exceptions.
    pub fn exactly(dates: &BTreeSet<NaiveDate>) -> (DaySet, Self) {
        let span = dates.first().zip(dates.last()).map(|(first, last)| [*first, *last]);
        let within = span.into_iter().flat_map(|[first, last]| first.iter_days().take_while(move |&date| date <= last));
        let removed = within.filter(|date| !dates.contains(date)).collect();
        Self { span, removed, ..Self::default() }.with_usual_days(DaySet::DAILY)
    }

    /// Whether a train with these `days` starts on a date.
    pub fn include(&self, days: DaySet, date: NaiveDate) -> bool {
        let regular = self.span.is_some_and(|[first, last]| (first..=last).contains(&date));
        (self.added.contains(&date) || regular && days.contains(date.weekday())) && !self.removed.contains(&date)
    }

    /// The dates that fall on one day of the week.
    pub fn on(&self, days: DaySet, day: Weekday) -> impl Iterator<Item = NaiveDate> {
        let regular =
            self.weekly(day).take_while(move |_| days.contains(day)).filter(|date| !self.added.contains(date));
        let added = self.added.iter().copied().filter(move |date| date.weekday() == day);
        regular.chain(added).filter(|date| !self.removed.contains(date))
    }

    /// Whether the other train ever starts `days_later` than a start of this one on `day`.
    pub fn ever_with(&self, other: &Self, days: [DaySet; 2], day: Weekday, days_later: i64) -> bool {
        let later = TimeDelta::days(days_later);
        let overlap = |([first, last], [from, until]): ([NaiveDate; 2], [NaiveDate; 2])| {
            first + later <= until && from <= last + later
        };
        self.bounds().zip(other.bounds()).is_some_and(overlap)
            && self.on(days[0], day).any(|date| other.include(days[1], date + later))
    }

    /// Two dates between which all the others lie.
    pub fn bounds(&self) -> Option<[NaiveDate; 2]> {
        let added = self.added.first().zip(self.added.last()).map(|(first, last)| [*first, *last]);
        self.span.into_iter().chain(added).reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])])
    }

    /// The first date on `day` that is in the span, and how many there are.
    fn weeks(&self, day: Weekday) -> Option<(NaiveDate, i64)> {
        let [first, last] = self.span?;
        let first = first + TimeDelta::days(day.days_since(first.weekday()).into());
        (first <= last).then(|| (first, (last - first).num_weeks() + 1))
    }

    fn weekly(&self, day: Weekday) -> impl Iterator<Item = NaiveDate> + use<> {
        self.weeks(day).into_iter().flat_map(|(first, count)| first.iter_weeks().take(count as usize))
    }

    /// The same dates, stated with the days on which the train usually runs. Some
    /// producers flag all seven days and take six away by exception; some flag none.
    pub fn with_usual_days(mut self, flagged: DaySet) -> (DaySet, Self) {
        let weeks = |day| self.weeks(day).map_or(0, |(_, count)| count);
        let is_regular = |date: &&NaiveDate| Self { span: self.span, ..Self::default() }.include(flagged, **date);
        let runs = |day: Weekday| {
            let here = |date: &&NaiveDate| date.weekday() == day;
            let gained = self.added.difference(&self.removed).filter(here).filter(|date| !is_regular(date)).count();
            let lost = self.removed.iter().filter(here).filter(is_regular).count();
            weeks(day) * i64::from(flagged.contains(day)) + gained as i64 - lost as i64
        };
        let runs: Vec<_> = DaySet::DAILY.iter().map(|day| (day, runs(day))).collect();
        let most = runs.iter().map(|&(_, runs)| runs).max().unwrap_or(0);
        let is_weekly = flagged.iter().any(|day| weeks(day) > 0);
        let usual = |&(day, runs): &(Weekday, i64)| match is_weekly && !flagged.contains(day) {
            true => runs >= 3 && runs * 2 > weeks(day),
            false => runs > 0 && runs * 4 >= most,
        };
        let days: DaySet = runs.into_iter().filter(usual).map(|(day, _)| day).collect();
        if !is_weekly || days.iter().next().is_none() {
            let added = DaySet::DAILY.iter().flat_map(|day| self.on(flagged, day)).collect();
            return (days, Self { added, ..Self::default() });
        }
        for day in DaySet::DAILY.iter().filter(|&day| days.contains(day) != flagged.contains(day)) {
            let running: BTreeSet<_> = self.on(flagged, day).collect();
            self.added.retain(|date| date.weekday() != day);
            self.removed.retain(|date| date.weekday() != day);
            self.removed.extend(self.weekly(day).filter(|date| days.contains(day) && !running.contains(date)));
            let regular = Self { span: self.span, ..Self::default() };
            self.added.extend(running.into_iter().filter(|&date| !regular.include(days, date)));
        }
        (days, self)
    }
}

impl fmt::Display for Dates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words: Vec<_> = self.span.iter().map(|[first, last]| format!("{first}..{last}")).collect();
        for (word, dates) in [("and", &self.added), ("not", &self.removed)] {
            if !dates.is_empty() && (word == "not" || !words.is_empty()) {
                words.push(word.into());
            }
            words.extend(dates.iter().map(NaiveDate::to_string));
        }
        f.write_str(&words.join(" "))
    }
}

/// Reads `2025-01-15` or `20250115`.
pub(crate) fn date(text: &str) -> Option<NaiveDate> {
    let digits = match text.as_bytes() {
        [_, _, _, _, b'-', _, _, b'-', _, _] => text.replace('-', ""),
        _ => text.strip_suffix(".0").unwrap_or(text).into(),
    };
    let value: u32 = digits.parse().ok().filter(|_| digits.len() == 8)?;
    NaiveDate::from_ymd_opt((value / 10_000) as i32, value / 100 % 100, value % 100)
}

/// The days of seven flags from Monday on, such as `1111100`.
pub(crate) fn flagged_days(flags: &str) -> Option<DaySet> {
    let sound = flags.len() == 7 && flags.bytes().all(|flag| matches!(flag, b'0' | b'1'));
    sound.then(|| {
        DaySet::DAILY.iter().zip(flags.bytes()).filter(|&(_, flag)| flag == b'1').map(|(day, _)| day).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restate(flags: &str, dates: &str) -> (String, String) {
        let (days, dates) = Dates::parse(dates).unwrap().with_usual_days(flagged_days(flags).unwrap());
        (days.to_string(), dates.to_string())
    }

    #[test]
    fn a_holiday_changes_no_day_of_the_week() {
        let dates = "2025-01-06..2025-01-31 and 2025-01-12 not 2025-01-20";
        assert_eq!(restate("1111100", dates), ("mon,tue,wed,thu,fri".into(), dates.into()));
    }

    #[test]
    fn a_day_that_exceptions_take_away_or_add_is_restated() {
        let never_on_sunday = restate("0000011", "2025-01-04..2025-01-12 not 2025-01-05 2025-01-12");
        assert_eq!(never_on_sunday, ("sat".into(), "2025-01-04..2025-01-12".into()));
        let mostly_on_sunday = restate("0000010", "2025-01-04..2025-01-26 and 2025-01-05 2025-01-12 2025-01-26");
        assert_eq!(mostly_on_sunday, ("sat,sun".into(), "2025-01-04..2025-01-26 not 2025-01-19".into()));
        assert_eq!(restate("0000000", "2024-12-31..2024-12-31 and 2024-12-31"), ("tue".into(), "2024-12-31".into()));
    }
}
