//! A scenario for each different day of the timetable.

use std::collections::BTreeSet;

use chrono::Weekday;

use crate::common::problem::Problem;
use crate::common::time::{Dates, DaySet, day_name};
use crate::tables::TrainPath;
use crate::write::import::draft::Draft;

const DAY_NAMES: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// Returns the names of the scenarios. They begin with the layout's if there are several.
pub(in crate::write::import) fn add_scenes(
    draft: &mut Draft,
    paths: &[TrainPath],
    layouts: &[String],
) -> Result<Vec<String>, Problem> {
    let mut groups: Vec<(Vec<bool>, Vec<Weekday>)> = Vec::new();
    for day in DaySet::DAILY.iter() {
        check_one_timetable(paths, day)?;
        let running: Vec<_> = paths.iter().map(|path| path.days.contains(day)).collect();
        match groups.iter_mut().find(|(same, _)| *same == running) {
            Some((_, days)) => days.push(day),
            None if running.contains(&true) => groups.push((running, vec![day])),
            None => {}
        }
    }
    let mut names = Vec::new();
    for (layout, (_, days)) in layouts.iter().flat_map(|layout| groups.iter().map(move |group| (layout, group))) {
        let word = match days[..] {
            _ if days.len() == 7 => "daily",
            _ if days.len() >= 4 && !days.contains(&Weekday::Sun) => "weekday",
            [Weekday::Sat, Weekday::Sun] => "weekend",
            _ => DAY_NAMES[days[0].num_days_from_monday() as usize],
        };
        let name = if layouts.len() == 1 { word.into() } else { format!("{layout}-{word}") };
        let (title, day) = (days.iter().copied().collect::<DaySet>().in_words(), day_name(days[0]));
        let text = format!("title: {title}, on the {layout} layout\nlayout: {layout}\ntrains: timetable\nday: {day}\n");
        draft.files.insert(format!("scenarios/{name}.scene"), text.into_bytes());
        names.push(name);
    }
    Ok(names)
}

/// A scenario runs all the trains of a day of the week, so there must be a date on which they all do run.
fn check_one_timetable(paths: &[TrainPath], day: Weekday) -> Result<(), Problem> {
    let running = paths.iter().filter(|path| path.days.contains(day));
    let written: BTreeSet<_> = running.filter_map(|path| path.train.dates.as_deref()).collect();
    let calendars: Vec<_> = written.into_iter().filter_map(Dates::parse).collect();
    let days: DaySet = [day].into_iter().collect();
    let all_run = |date| calendars.iter().all(|dates| dates.include(days, date));
    if calendars.first().is_none_or(|first| first.on(days, day).any(all_run)) {
        return Ok(());
    }
    Err(Problem::error(format!("the trains of a {day} belong to different dates, and a replay is of one day"))
        .help("choose the day with --date"))
}
