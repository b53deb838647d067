//! Which train forms which.

use std::collections::{BTreeMap, BTreeSet};

use trainsheet_engine::{Direction, TrackId, TrackKind};

use super::places::unknown;
use super::working::{NextWorking, ScenarioWorking};
use super::{ScenarioError, ScenarioLocation, flaw};
use crate::common::problem::Problem;
use crate::common::time::DAY_S;
use crate::read::railway::plan::LayoutFile;

/// How many of the guesses at one station a warning names.
const MOST_NAMED: usize = 3;

/// Fills in `forms`: from what is stated, and then by a guess where a line ends in one track.
pub(super) fn link(
    cast: &mut BTreeMap<String, ScenarioWorking>,
    line: &LayoutFile,
    is_dispatched: bool,
    flaws: &mut Vec<ScenarioError>,
) {
    let mut parts: Vec<_> = cast.values_mut().collect();
    parts.sort_by_key(|part| part.booked_s[0]);
    let mut runs: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    parts.iter().enumerate().for_each(|(index, part)| runs.entry(part.label.clone()).or_default().push(index));
    for index in 0..parts.len() {
        let part = &parts[index];
        let (label, is_stated) = match &part.next_working {
            NextWorking::InScenario(label) => (label, true),
            NextWorking::InTimetable(label) if is_dispatched => (label, false),
            _ => continue,
        };
        let Some(runs) = runs.get(label) else {
            flaws.extend(is_stated.then(|| unknown(part.spot, "train", label, runs.keys())));
            continue;
        };
        let is_next =
            |other: &&usize| (part.booked_s[0] + 1..part.booked_s[1] + DAY_S).contains(&parts[**other].booked_s[0]);
        let next = runs.iter().find(is_next).map(|&other| parts[other].working.name.clone());
        if next.is_none() && is_stated && part.day_offset == 0 {
            let cause = format!("train {} forms nothing here, since no run of {label} follows it", part.label);
            flaws.push(flaw(part.spot, label, Problem::warning(cause)));
        }
        parts[index].forms = next;
    }
    if is_dispatched {
        guess(&mut parts, line, flaws);
    }
}

/// Pairs each arrival at a stub with the next departure of its class that is not yet formed.
/// `parts` is in order of leaving.
fn guess(parts: &mut [&mut ScenarioWorking], line: &LayoutFile, flaws: &mut Vec<ScenarioError>) {
    let mut formed: BTreeSet<_> = parts.iter().filter_map(|part| part.forms.clone()).collect();
    let is_unsaid = |part: &ScenarioWorking| part.timetable_train.is_some() && part.next_working == NextWorking::Unsaid;
    let mut arrivals: Vec<_> =
        (0..parts.len()).filter(|&index| is_unsaid(parts[index]) && ends_at_stub(parts[index], line)).collect();
    arrivals.sort_by_key(|&index| parts[index].booked_s[1]);
    let mut guesses: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for index in arrivals {
        let arriving = &parts[index];
        let (Some(station), arrives_s) = (arriving.working.calls.last(), arriving.booked_s[1]) else { continue };
        let later = &parts[parts.partition_point(|part| part.booked_s[0] < arrives_s)..];
        let leaving = later.iter().take_while(|part| part.booked_s[0] < arrives_s + DAY_S).find(|part| {
            part.timetable_train.is_some()
                && part.class == arriving.class
                && part.working.direction != arriving.working.direction
                && part.working.calls.first().is_some_and(|first| first.name == station.name)
                && !formed.contains(&part.working.name)
        });
        let Some(leaving) = leaving else { continue };
        let (told, words) =
            (guesses.entry(station.name.clone()).or_default(), format!("{} forms {}", arriving.label, leaving.label));
        if !told.contains(&words) {
            told.push(words);
        }
        let name = leaving.working.name.clone();
        formed.insert(name.clone());
        parts[index].forms = Some(name);
    }
    for (station, told) in guesses {
        let more = if told.len() > MOST_NAMED { ", and so on" } else { "" };
        let told = told[..told.len().min(MOST_NAMED)].join(", ");
        let cause =
            format!("the line ends in one track at {station}, so trains are taken to turn back there: {told}{more}");
        let help = "say what each train forms, in a `Forms` row of the timetable or with `forms 2` or `forms nothing`";
        flaws.push(flaw(ScenarioLocation::Key("trains"), "", Problem::warning(cause).help(help)));
    }
}

/// Whether a train's last station has one track, and its line none beyond that.
fn ends_at_stub(part: &ScenarioWorking, line: &LayoutFile) -> bool {
    let (tracks, Some(station)) = (&line.layout.tracks, part.working.calls.last()) else { return false };
    let reaches = |&id: &TrackId| {
        let span = tracks[id].span;
        let is_there_or_beyond =
            if part.working.direction == Direction::Up { span.to >= station.at } else { span.from <= station.at };
        is_there_or_beyond && tracks[id].kind != TrackKind::Spur && line.is_on_line_of(&station.name, id)
    };
    tracks.indices().filter(reaches).count() == 1
}
