//! What is probably behind the many errors of one file.

use std::collections::BTreeMap;

use super::Problem;
use super::grouping::by_kind;

/// Words of the commonest error in a typed timetable, what that suggests, and the options that mend it.
const SYMPTOMS: [(&[&str], &str, &str); 4] = [
    (
        &[": `", "` is not a time"],
        "Many cells that hold no time were taken for a train's",
        "leave out a row or a column with --ignore NAME, or name a sign with --no-time TEXT; \
        if the cells were parted wrongly, give --separator or --stations-run",
    ),
    (
        &["train ", ", before it "],
        "Many trains run backward in time",
        "say how the times are written with --clock, or which way the columns run with --read-up or --read-down",
    ),
    (
        &["is out of order after"],
        "Its stations do not lie in the order of one line",
        "leave out a station, or a column that is no distance, with --ignore NAME",
    ),
    (
        &["train ", " is also at "],
        "Its tables have the same trains again",
        "give each table its days, or read one sheet of a workbook with --sheet NAME",
    ),
];
const MOST_NAMED: usize = 4;

/// The message that leads the errors of a file, of which there is at least one.
pub(super) fn likely_cause(file: &str, errors: &[&Problem]) -> Problem {
    let kinds = by_kind(errors);
    let commonest = kinds.iter().rev().max_by_key(|kind| kind.len()).map_or(errors[0], |kind| kind[0]);
    let symptom = SYMPTOMS.iter().find(|(words, ..)| words.iter().all(|words| commonest.cause.contains(words)));
    let (cause, help) = match (faulty_sheets(errors), symptom) {
        (Some((cause, help)), _) => (cause, Some(help)),
        (None, Some(&(_, cause, help))) => (cause.into(), Some(help.into())),
        (None, None) => (format!("The commonest is like this: {}", commonest.cause), commonest.help.clone()),
    };
    Problem { help, ..Problem::error(format!("{file} was not understood, and has {} errors. {cause}", errors.len())) }
}

/// The cause and the help, if a workbook has sheets without errors beside those with them.
fn faulty_sheets(errors: &[&Problem]) -> Option<(String, String)> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    errors.iter().filter_map(|error| error.sheet.as_deref()).for_each(|sheet| *counts.entry(sheet).or_default() += 1);
    let sheets = &errors[0].location.as_ref()?.sheets;
    let (faulty, sound): (Vec<_>, Vec<_>) = sheets.iter().partition(|sheet| counts.contains_key(sheet.as_str()));
    let listed = |sheets: &[&String], each: fn(&str) -> String, between: &str| {
        let named = sheets.iter().take(MOST_NAMED).map(|sheet| each(sheet));
        named.chain((sheets.len() > MOST_NAMED).then(|| "…".into())).collect::<Vec<_>>().join(between)
    };
    (!faulty.is_empty() && !sound.is_empty()).then(|| {
        let names = listed(&faulty, |sheet| format!("`{sheet}`"), ", ");
        let options = listed(&sound, |sheet| format!("--sheet \"{sheet}\""), " ");
        (
            format!("All are on {names}, which may be no timetable"),
            format!("name the sheets that are timetables; those without errors are {options}"),
        )
    })
}
