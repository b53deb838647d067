//! Functions of text. They count characters, from 1.

use std::sync::{Mutex, PoisonError};

use regex::Regex;
use unicode_normalization::UnicodeNormalization;

use super::{Argument, Scalar, place};
use crate::analysis::sql::datum::{Computed, Datum};
use crate::analysis::sql::limits::check_length;
use crate::analysis::sql::types::Type::{self, Bool, Int, Text};

pub(super) fn find(name: &str, arguments: &[Argument]) -> Option<Scalar> {
    let count = |count: fn(&str) -> usize| Scalar::new([Text], Int, move |x| Ok(count(x[0].text())));
    let change = |change: fn(&str) -> String| Scalar::new([Text], Text, move |x| Ok(change(x[0].text())));
    let test =
        |test: fn(&str, &str) -> bool| Scalar::new([Text, Text], Bool, move |x| Ok(test(x[0].text(), x[1].text())));
    let any_number = |least: usize| vec![Text; arguments.len().max(least)];
    Some(match name {
        "length" | "len" | "char_length" | "character_length" => count(|text| text.chars().count()),
        "octet_length" => count(str::len),
        "bit_length" => count(|text| text.len() * 8),
        "lower" => change(str::to_lowercase),
        "upper" => change(str::to_uppercase),
        "reverse" => change(|text| text.chars().rev().collect()),
        "normalize" => Scalar::new([Text, Text], Text, normalize).optional(1),
        "starts_with" => test(|text, part| text.starts_with(part)),
        "ends_with" => test(|text, part| text.ends_with(part)),
        "contains" => test(|text, part| text.contains(part)),
        "strpos" | "instr" => Scalar::new([Text, Text], Int, |x| {
            Ok(x[0].text().find(x[1].text()).map_or(0, |at| x[0].text()[..at].chars().count() + 1))
        }),
        "concat" => Scalar::seeing_nulls(any_number(1), Text, |x| joined(x, "")).casting(),
        "concat_ws" => Scalar::seeing_nulls(any_number(2), Text, |x| joined(&x[1..], x[0].text())).casting(),
        "trim" => trim(true, true),
        "ltrim" => trim(true, false),
        "rtrim" => trim(false, true),
        "lpad" => pad(|padding, text| padding + text),
        "rpad" => pad(|padding, text| text.to_owned() + &padding),
        "left" => slice(|count, length| (0, if count < 0 { length + count } else { count })),
        "right" => slice(|count, length| (if count < 0 { count.saturating_neg() } else { length - count }, length)),
        "substr" | "substring" => Scalar::new([Text, Int, Int], Text, substring).optional(1),
        "replace" => Scalar::new([Text, Text, Text], Text, replace),
        "split_part" => Scalar::new([Text, Text, Int], Text, |x| {
            let parts = split(x[0].text(), x[1].text());
            Ok(place(x[2].int()?, parts.len()).map_or("", |at| parts[at]).to_owned())
        }),
        "string_to_array" | "string_split" => {
            Scalar::new([Text, Text], Type::list(Text), |x| Ok(Datum::from_iter(split(x[0].text(), x[1].text()))))
        }
        "regexp_like" | "regexp_matches" => {
            let last = LastRegex::default();
            Scalar::new([Text, Text, Text], Bool, move |x| {
                let pattern =
                    x.get(2).map_or(x[1].text().into(), |flags| format!("(?{}){}", flags.text(), x[1].text()));
                last.with(&pattern, |regex| regex.is_match(x[0].text()))
            })
            .optional(1)
        }
        "regexp_extract" => {
            let last = LastRegex::default();
            Scalar::new([Text, Text, Int], Text, move |x| {
                let group = usize::try_from(x.get(2).map_or(Ok(0), Datum::int)?).unwrap_or(usize::MAX);
                let found = last.with(x[1].text(), |regex| regex.captures(x[0].text())?.get(group))?;
                Ok(found.map_or("", |found| found.as_str()).to_owned())
            })
            .optional(1)
        }
        _ => return None,
    })
}

/// The values that are not null, with a separator between them.
pub(super) fn joined(values: &[Datum], separator: &str) -> Computed<String> {
    let texts: Vec<_> = values.iter().filter(|value| !value.is_null()).map(Datum::text).collect();
    check_length(texts.len().saturating_mul(separator.len()))?;
    Ok(texts.join(separator))
}

fn normalize(x: &[Datum]) -> Computed<String> {
    let text = x[0].text();
    Ok(match x.get(1).map_or("NFC", Datum::text).to_uppercase().as_str() {
        "NFC" => text.nfc().collect(),
        "NFD" => text.nfd().collect(),
        "NFKC" => text.nfkc().collect(),
        "NFKD" => text.nfkd().collect(),
        form => return Err(format!("`{form}` is none of NFC, NFD, NFKC and NFKD")),
    })
}

fn trim(at_start: bool, at_end: bool) -> Scalar {
    Scalar::new([Text, Text], Text, move |x| {
        let goes = |letter: char| x.get(1).map_or(letter.is_whitespace(), |set| set.text().contains(letter));
        let text = if at_start { x[0].text().trim_start_matches(goes) } else { x[0].text() };
        Ok(if at_end { text.trim_end_matches(goes) } else { text }.to_owned())
    })
    .optional(1)
}

fn pad(join: fn(String, &str) -> String) -> Scalar {
    Scalar::new([Text, Int, Text], Text, move |x| {
        let length = usize::try_from(x[1].int()?).unwrap_or(0);
        check_length(length)?;
        let text: String = x[0].text().chars().take(length).collect();
        let fill = x.get(2).map_or(" ", Datum::text).chars().cycle();
        Ok(join(fill.take(length - text.chars().count()).collect(), &text))
    })
    .optional(1)
}

/// `bounds` takes the second argument and the length of the text.
fn slice(bounds: fn(i64, i64) -> (i64, i64)) -> Scalar {
    Scalar::new([Text, Int], Text, move |x| {
        let (start, end) = bounds(x[1].int()?, x[0].text().chars().count() as i64);
        Ok(between(x[0].text(), start, end))
    })
}

fn substring(x: &[Datum]) -> Computed<String> {
    let start = x[1].int()?.saturating_sub(1);
    match x.get(2).map(Datum::int).transpose()? {
        Some(..0) => Err("`substr` takes no negative length".into()),
        Some(length) => Ok(between(x[0].text(), start, start.saturating_add(length))),
        None => Ok(between(x[0].text(), start, i64::MAX)),
    }
}

/// The characters from `start` up to `end`, counted from 0, as far as the text has them.
fn between(text: &str, start: i64, end: i64) -> String {
    let [start, end] = [start, end].map(|bound| usize::try_from(bound).unwrap_or(0));
    text.chars().take(end).skip(start).collect()
}

fn replace(x: &[Datum]) -> Computed<String> {
    let (text, old, new) = (x[0].text(), x[1].text(), x[2].text());
    check_length(text.matches(old).count().saturating_mul(new.len()))?;
    Ok(text.replace(old, new))
}

fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    if separator.is_empty() { text.split_inclusive(|_| true).collect() } else { text.split(separator).collect() }
}

/// Keeps the last pattern compiled, since it is nearly always the same for every row.
#[derive(Default)]
struct LastRegex(Mutex<Option<Regex>>);

impl LastRegex {
    fn with<T>(&self, pattern: &str, apply: impl FnOnce(&Regex) -> T) -> Computed<T> {
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let regex = match last.take().filter(|regex| regex.as_str() == pattern) {
            Some(regex) => regex,
            None => Regex::new(pattern).map_err(|error| error.to_string())?,
        };
        Ok(apply(last.insert(regex)))
    }
}
