//! Excel's number formats, as far as they change what a cell says: the 744 that
//! shows as `7:44`, and the 8.05 that shows as `8.05 PM`. Figures that a format rounds away are kept.

use chrono::{NaiveDate, TimeDelta};

use super::Value;
use super::format_code::{FormatSection, Symbol, sections};
use super::times::ClockFace;
use crate::common::time::{DAY_S, HOUR_S};

/// From this many days up, a number is surely a date, and no time such as `744`.
const FIRST_DATE: f64 = 2400.0;
/// A journey's times may run on for this many days.
const LONGEST_RUN: f64 = 3.0;

pub(super) struct NumberFormat {
    sections: Vec<FormatSection>,
    /// Whether the workbook counts its days from 1904.
    is_1904: bool,
}

impl NumberFormat {
    pub fn new(code: &str, is_1904: bool) -> Self {
        Self { sections: sections(code), is_1904 }
    }

    /// The section for positive numbers, negative ones or zero, unless the sections have conditions.
    fn section(&self, number: f64) -> &[Symbol] {
        let mut sections = self.sections.iter().take(3);
        let chosen = match self.sections[0].condition {
            Some(_) => sections.find(|section| section.holds_for(number)),
            None => sections.nth(if number == 0.0 { 2 } else { 0 }),
        };
        let chosen = chosen.filter(|section| !section.symbols.contains(&Symbol::Text));
        &chosen.unwrap_or(&self.sections[0]).symbols
    }

    pub fn text(&self, text: &str) -> Value {
        let section = self.sections.iter().rfind(|section| section.symbols.contains(&Symbol::Text));
        let Some(FormatSection { symbols, .. }) = section.filter(|_| !text.trim().is_empty()) else {
            return Value::text(text);
        };
        let at = symbols.iter().position(|symbol| *symbol == Symbol::Text).unwrap_or(0);
        Value::text(&format!("{}{text}{}", letters(&symbols[..at]), letters(&symbols[at..])))
    }

    pub fn number(&self, number: f64) -> Value {
        let symbols = self.section(number);
        if symbols.iter().any(|symbol| symbol.is_of_a_time() || *symbol == Symbol::Date) {
            return self.moment(number);
        }
        let plain = Value::number(number);
        let is_worded = letters(symbols).contains(|letter| letter != ' ' && letter != '"');
        let (whole, fraction) = split(symbols, &Symbol::Point);
        let is_padded = whole.iter().filter(|symbol| **symbol == Symbol::Zero).count() > 1;
        match () {
            () if number < 0.0 || symbols.contains(&Symbol::Scaling) => plain,
            () if symbols.contains(&Symbol::General) && is_worded => {
                let (before, after) = split(symbols, &Symbol::General);
                Value::text(&format!("{}{}{}", letters(before), plain.text, letters(after)))
            }
            () if symbols.contains(&Symbol::General) || symbols.contains(&Symbol::Text) => plain,
            () if !symbols.iter().any(Symbol::is_digit) => Value::text(&letters(symbols)),
            () if is_worded || is_padded => Value::text(&figures(&plain.text, whole, fraction)),
            () => plain,
        }
    }

    /// A number of days that is formatted as a date or a time.
    pub fn moment(&self, days: f64) -> Value {
        let symbols = self.section(days);
        let has = |symbol| symbols.contains(&symbol);
        let (shows_time, shows_date) = (symbols.iter().any(Symbol::is_of_a_time), has(Symbol::Date));
        let seconds = (days * DAY_S as f64).round() as i64;
        let of_day = seconds.rem_euclid(DAY_S);
        match () {
            () if !shows_time && !shows_date && !has(Symbol::General) => self.number(days),
            () if !(..3e6).contains(&days.abs()) || (-LONGEST_RUN..0.0).contains(&days) => Value::number(days),
            () if shows_time && !shows_date && is_typed_as_figures(days) => Value::number(days),
            () if !shows_time && days.abs() >= LONGEST_RUN && of_day == 0 => {
                Value::date(self.first_day() + TimeDelta::seconds(seconds))
            }
            () if shows_date || !shows_time => {
                ClockFace { shows_half: has(Symbol::Half), ..ClockFace::PADDED }.show(of_day)
            }
            () => time(symbols, if has(Symbol::Elapsed) && days.abs() < LONGEST_RUN { seconds } else { of_day }),
        }
    }

    /// Like [`NumberFormat::moment`], for a part of a day on a date that may be before the workbook's first.
    pub fn dated(&self, date: Option<NaiveDate>, days: f64) -> Value {
        let shows_time = self.section(1.0).iter().any(Symbol::is_of_a_time);
        match date.map(|date| (date, (date - self.first_day()).num_days() as f64)) {
            Some((_, whole)) if (0.0..LONGEST_RUN).contains(&whole) => self.moment(whole + days),
            Some((date, _)) if days == 0.0 && !shows_time => Value::date(date),
            Some(_) => self.moment(FIRST_DATE + days),
            None => self.moment(days),
        }
    }

    fn first_day(&self) -> NaiveDate {
        let (year, month, day) = if self.is_1904 { (1904, 1, 1) } else { (1899, 12, 30) };
        NaiveDate::from_ymd_opt(year, month, day).unwrap_or_default()
    }
}

/// Whether a number in a cell that is formatted for times is `7.44`, `744` or `744.5`, and no date and time.
fn is_typed_as_figures(days: f64) -> bool {
    let parts = days * if days < 25.0 { 100.0 } else { 2.0 };
    (LONGEST_RUN..FIRST_DATE).contains(&days) && (parts - parts.round()).abs() < 1e-9
}

/// A time with the words and marks that the format sets around and within it.
fn time(symbols: &[Symbol], seconds: i64) -> Value {
    /// What stands for "hours", "minutes" and "seconds", and says nothing.
    const UNITS: [&str; 10] = ["時", "时", "시", "分", "분", "秒", "초", "min", "'", "\""];
    let is_figure = |symbol: &Symbol| symbol.is_of_a_time() && *symbol != Symbol::Half;
    let first = symbols.iter().position(is_figure).unwrap_or(0);
    let last = symbols.iter().rposition(is_figure).unwrap_or(0);
    let [before, between, after] = [&symbols[..first], &symbols[first..last], &symbols[last..]]
        .map(|part| UNITS.iter().fold(letters(part), |words, unit| words.replace(unit, "")));
    let has_hours = symbols.iter().any(|symbol| matches!(symbol, Symbol::Hours { .. }));
    let face = ClockFace {
        is_padded: symbols.contains(&Symbol::Hours { is_padded: true }),
        shows_half: symbols.contains(&Symbol::Half),
    };
    // Under `mm:ss`, what shows as 7:44 is held as seven minutes and 44 seconds.
    let shown = face.show(if !has_hours && seconds < HOUR_S { seconds * 60 } else { seconds }).text;
    let is_mark = between.len() == 1 && between != "h" && between.starts_with(char::is_alphabetic);
    let shown = if is_mark { shown.replacen(':', &between, 1) } else { shown };
    Value::text(&format!("{before}{shown}{after}"))
}

/// A number's digits in the places that a format has for them, with its letters between.
fn figures(number: &str, whole: &[Symbol], fraction: &[Symbol]) -> String {
    let (units, decimals) = number.split_once('.').unwrap_or((number, ""));
    let (mut units, mut decimals) = (units.trim_start_matches('0').chars().rev(), decimals.chars());
    let left: String = fill(&Vec::from_iter(whole.iter().rev().copied()), &mut units).chars().rev().collect();
    let (has_decimals, right) = (!decimals.as_str().is_empty(), fill(fraction, &mut decimals));
    match left.rfind(|letter: char| letter.is_ascii_digit()) {
        // With no point in the format, the decimals that it rounds away follow the last digit.
        Some(last) if fraction.is_empty() && has_decimals => {
            format!("{}.{}{}", &left[..=last], decimals.as_str(), &left[last + 1..])
        }
        _ if has_decimals || fraction.contains(&Symbol::Zero) => format!("{left}.{right}{}", decimals.as_str()),
        _ => left + &right,
    }
}

/// Sets digits in their places. The last place takes all that are left.
fn fill(symbols: &[Symbol], digits: &mut impl Iterator<Item = char>) -> String {
    let (mut text, last) = (String::new(), symbols.iter().rposition(Symbol::is_digit));
    for (index, symbol) in symbols.iter().enumerate() {
        match symbol {
            Symbol::Letter(letter) => text.push(*letter),
            Symbol::Zero => text.push(digits.next().unwrap_or('0')),
            Symbol::Digit => text.extend(digits.next()),
            _ => {}
        }
        if last == Some(index) {
            text.extend(&mut *digits);
        }
    }
    text
}

/// The symbols before one, and those from it on.
fn split<'a>(symbols: &'a [Symbol], at: &Symbol) -> (&'a [Symbol], &'a [Symbol]) {
    symbols.split_at(symbols.iter().position(|symbol| symbol == at).unwrap_or(symbols.len()))
}

fn letters(symbols: &[Symbol]) -> String {
    symbols.iter().filter_map(|symbol| if let Symbol::Letter(letter) = symbol { Some(letter) } else { None }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn shows(cases: &[(f64, &str, &str)]) {
        for &(number, code, shown) in cases {
            assert_eq!(NumberFormat::new(code, false).number(number).text, shown, "{number} as {code}");
        }
    }

    #[test]
    fn a_time_has_a_leading_zero_or_a_half_of_the_day_only_if_the_sheet_shows_one() {
        let (early, late) = (2.75 / 24.0, 14.75 / 24.0);
        shows(&[
            (early, "h:mm", "2:45"),
            (early, "hh:mm:ss", "02:45"),
            (late, "[$-409]h:mm\\ AM/PM;@", "2:45 PM"),
            (late, "h:mm a/p", "2:45 PM"),
            (late, "h\"時\"mm\"分\"", "14:45"),
            (early, "h.mm\" p.m.\"", "2:45 p.m."),
            (early, "\"f\"h:mm", "f2:45"),
            (early, "h\\smm", "2s45"),
            (early / 60.0, "mm:ss", "2:45"),
        ]);
    }

    #[test]
    fn a_date_and_time_is_its_time_of_day_even_at_midnight() {
        shows(&[
            (18_051.0, "h:mm", "0:00"),
            (18_051.0, "yyyy-mm-dd h:mm:ss", "00:00"),
            (18_050.999_999_999, "h:mm AM/PM", "12:00 AM"),
            (1.25, "m/d/yy h:mm", "06:00"),
            (1.25, "h:mm", "6:00"),
            (1948.75, "h:mm", "18:00"),
            (-14_486.25, "yyyy-mm-dd h:mm", "18:00"),
            (1.25, "[h]:mm", "30:00"),
            (18_051.0, "d-mmm", "2 June 1949"),
            (0.0, "h:mm;;", ""),
        ]);
    }

    #[test]
    fn a_number_has_the_words_and_the_zeros_of_its_format() {
        shows(&[
            (8.3, "0.00\" PM\"", "8.30 PM"),
            (8.3, "0.00 PM", "8.30 PM"),
            (8.0, "0.00\\p", "8.00p"),
            (805.0, "0\\:00\" PM\"", "8:05 PM"),
            (5.0, "00\":\"00", "00:05"),
            (744.0, "0000", "0744"),
            (8.05, "[<7]0.00\" AM\";0.00\" PM\"", "8.05 PM"),
            (8.05, "General\" PM\"", "8.05 PM"),
            (4.56, "0.0\" km\"", "4.56 km"),
            (4.5, "0\" km\"", "4.5 km"),
            (1234.5, "#,##0.00_);[Red](#,##0.00)", "1234.5"),
            (4.5, "# ?/?", "4.5"),
            (744.0, "h:mm", "744"),
        ]);
        assert_eq!(NumberFormat::new("@\" PM\"", false).text("8.05").text, "8.05 PM");
    }
}
