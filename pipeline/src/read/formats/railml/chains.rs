//! Which parts a train of railML 2 is made of, on each of its days or dates.

use std::collections::BTreeSet;
use std::rc::Rc;

use chrono::{Datelike, NaiveDate, TimeDelta};

use crate::common::time::{Dates, DaySet, day_after};
use crate::read::formats::model::{TimetableCall, TimetableTrain};
use crate::read::formats::select::runs_on;

/// Over two centuries. Parts with calendars longer than this are matched by their days of the week.
const MOST_DATES: i64 = 80_000;

/// One step of a train: the parts that can make it, of which the first that runs that day is taken.
pub(super) struct Step<'a> {
    pub parts: Vec<(usize, &'a TimetableTrain)>,
    /// How many midnights the train has passed that the parts' own times do not count.
    pub days_on: i64,
}

/// A part of a chain, with its number and the `days_on` of its step.
pub(super) type ChainLink<'a> = (usize, &'a TimetableTrain, i64);

/// Parts that follow one another, and when the first of them starts such a run.
pub(super) struct Chain<'a> {
    pub links: Vec<ChainLink<'a>>,
    pub days: Option<DaySet>,
    pub dates: Option<Rc<Dates>>,
}

/// Each different chain that some day has, and whether the parts' dates were too many to compare.
pub(super) fn chains<'a>(steps: &[Step<'a>]) -> (Vec<Chain<'a>>, bool) {
    let parts = || steps.iter().flat_map(|step| step.parts.iter().map(|&(_, part)| (part, step.days_on)));
    let differ = parts()
        .zip(parts().skip(1))
        .any(|((one, one_on), (next, next_on))| one.dates != next.dates || one_on != next_on);
    let bounds = parts()
        .filter_map(|(part, days_on)| Some(part.dates.as_ref()?.bounds()?.map(|date| date - TimeDelta::days(days_on))));
    match bounds.reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])]).filter(|_| differ) {
        Some([first, last]) if (last - first).num_days() <= MOST_DATES => (by_date(steps, [first, last]), false),
        too_long => (by_weekday(steps), too_long.is_some()),
    }
}

fn by_weekday<'a>(steps: &[Step<'a>]) -> Vec<Chain<'a>> {
    let runs =
        |day, part: &TimetableTrain, days_on| part.days.is_none_or(|days| days.contains(day_after(day, days_on)));
    let chain = |(links, days): (Vec<ChainLink<'a>>, Vec<_>)| {
        let (_, first, days_on) = links[0];
        let days: DaySet = days.into_iter().map(|day| day_after(day, days_on)).collect();
        if days == first.days.unwrap_or(DaySet::DAILY) {
            return Chain { links, days: first.days, dates: first.dates.clone() };
        }
        Chain { links, days: Some(days), dates: first.dates.as_ref().map(|dates| Rc::new(only_on(days, dates))) }
    };
    gather(steps, DaySet::DAILY.iter(), runs).into_iter().map(chain).collect()
}

fn by_date<'a>(steps: &[Step<'a>], [first, last]: [NaiveDate; 2]) -> Vec<Chain<'a>> {
    let mut dates: Vec<_> = first.iter_days().take_while(|&date| date <= last).collect();
    dates.sort_by_key(|date| date.weekday().num_days_from_monday());
    let runs = |date, part: &TimetableTrain, days_on| runs_on(part, date + TimeDelta::days(days_on));
    let chain = |(links, starts): (Vec<ChainLink<'a>>, Vec<NaiveDate>)| {
        let (_, first, days_on) = links[0];
        if first.dates.is_some() && starts.len() == dates.iter().filter(|&&date| runs(date, first, days_on)).count() {
            return Chain { links, days: first.days, dates: first.dates.clone() };
        }
        let starts: BTreeSet<_> = starts.into_iter().map(|date| date + TimeDelta::days(days_on)).collect();
        let (days, dates) = Dates::exactly(&starts);
        Chain { links, days: Some(days), dates: Some(Rc::new(dates)) }
    };
    gather(steps, dates.iter().copied(), runs).into_iter().map(chain).collect()
}

/// Each chain with the days on which it is made. Where a part does not run, the chain breaks in two.
fn gather<'a, Day: Copy>(
    steps: &[Step<'a>],
    days: impl Iterator<Item = Day>,
    runs: impl Fn(Day, &TimetableTrain, i64) -> bool,
) -> Vec<(Vec<ChainLink<'a>>, Vec<Day>)> {
    let mut chains: Vec<(Vec<ChainLink>, Vec<Day>)> = Vec::new();
    for day in days {
        let choose = |step: &Step<'a>| {
            let running = step.parts.iter().find(|(_, part)| runs(day, part, step.days_on));
            running.map(|&(number, part)| (number, part, step.days_on))
        };
        let chosen: Vec<_> = steps.iter().filter_map(choose).collect();
        let station = |call: Option<&TimetableCall>| call.map(|call| call.station);
        for chain in chosen.chunk_by(|a, b| station(a.1.calls.last()) == station(b.1.calls.first())) {
            let key = |link: &ChainLink| (link.0, link.2);
            match chains.iter_mut().find(|(known, _)| known.iter().map(key).eq(chain.iter().map(key))) {
                Some((_, days)) => days.push(day),
                None => chains.push((chain.to_vec(), vec![day])),
            }
        }
    }
    chains
}

fn only_on(days: DaySet, dates: &Dates) -> Dates {
    let mut dates = dates.clone();
    for listed in [&mut dates.added, &mut dates.removed] {
        listed.retain(|date| days.contains(date.weekday()));
    }
    dates
}
