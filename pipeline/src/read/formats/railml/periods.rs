//! The operating periods of railML 2.

use std::collections::HashMap;
use std::rc::Rc;

use chrono::{Datelike, NaiveDate};

use super::{by_id, follow};
use crate::common::problem::Problem;
use crate::common::time::DaySet;
use crate::common::time::dates::{Dates, date, flagged_days};
use crate::read::formats::model::whole;
use crate::read::formats::notes::Notes;
use crate::read::xml::Node;

/// A range of special days is spelt out date by date, up to this many.
const LONGEST_RANGE: usize = 3660;
/// A later date could not be written in the listing.
const LAST_YEAR: i32 = 9999;

#[derive(Clone, Default)]
pub(super) struct Period {
    pub days: Option<DaySet>,
    pub dates: Option<Rc<Dates>>,
    /// How many days after the period's own the train runs.
    pub days_later: i64,
}

pub(super) struct Periods {
    ids: HashMap<String, usize>,
    /// Nothing for one that has a fault.
    periods: Vec<Option<Period>>,
}

impl Periods {
    pub fn read(root: Node, notes: &mut Notes) -> Self {
        let years: Vec<_> = root.members("timetablePeriods", "timetablePeriod").collect();
        let nodes: Vec<_> = root.members("operatingPeriods", "operatingPeriod").collect();
        let (year_ids, ids) = (by_id(&years), by_id(&nodes));
        let read = |&node: &Node| {
            let year = follow(node, "timetablePeriodRef", &year_ids, notes).or((years.len() == 1).then_some(0));
            notes.keep(period(node, year.map(|year| years[year])))
        };
        Self { periods: nodes.iter().map(read).collect(), ids }
    }

    /// The period of a train part; nothing if that period has a fault.
    pub fn of(&self, part: Node, notes: &mut Notes) -> Option<Period> {
        match part.child("operatingPeriodRef").and_then(|node| follow(node, "ref", &self.ids, notes)) {
            Some(index) => self.periods[index].clone(),
            None => Some(Period::default()),
        }
    }
}

/// An XML date may end in a time zone.
fn day(node: Node, key: &str) -> Result<Option<NaiveDate>, Problem> {
    node.value(key, "a date such as 2025-01-15", |text| date(text.get(..10).unwrap_or(text)))
}

fn span(node: Node) -> Result<Option<[NaiveDate; 2]>, Problem> {
    Ok(day(node, "startDate")?.zip(day(node, "endDate")?).map(Into::into))
}

fn each_date([first, last]: [NaiveDate; 2]) -> impl Iterator<Item = NaiveDate> {
    first.iter_days().take_while(move |&date| date <= last).take(LONGEST_RANGE)
}

/// A bit mask gives every date. Without one, the weekly rules and the special days do.
fn period(node: Node, year: Option<Node>) -> Result<Period, Problem> {
    let days_later = node.value("dayOffset", "a number of days", |text| whole(text).filter(|n| (0..30).contains(n)))?;
    let mut rules = Vec::new();
    for rule in node.all("operatingDay") {
        let days = rule.value("operatingCode", "seven days such as 1111100", flagged_days)?;
        rules.extend(days.map(|days| Ok((days, span(rule)?))).transpose()?);
    }
    let flagged: DaySet = rules.iter().flat_map(|(days, _)| days.iter()).collect();
    let mut dates = Dates { span: span(node)?.or(year.map(span).transpose()?.flatten()), ..Dates::default() };
    let first = day(node, "startDate")?.or(year.map(|year| day(year, "startDate")).transpose()?.flatten());
    let mask = node.value("bitMask", "a row of 0 and 1", |text| {
        text.bytes().map(|bit| matches!(bit, b'0' | b'1').then_some(bit == b'1')).collect::<Option<Vec<_>>>()
    })?;
    let mut weekly = if rules.is_empty() && node.child("specialService").is_none() { DaySet::DAILY } else { flagged };
    if let Some((first, mask)) = first.zip(mask) {
        // Some producers give the period's own dates beside a mask of the whole year.
        let whole_year = year.map(span).transpose()?.flatten();
        let whole_year = whole_year.filter(|[first, last]| (*last - *first).num_days() + 1 == mask.len() as i64);
        let days = whole_year
            .map_or(first, |[first, _]| first)
            .iter_days()
            .take_while(|date| date.year() <= LAST_YEAR)
            .zip(mask);
        let (running, idle): (Vec<_>, Vec<_>) = days.partition(|&(_, runs)| runs);
        let span = running.first().zip(running.last()).map(|(first, last)| [first.0, last.0]);
        let within = |date: &NaiveDate| span.is_some_and(|[first, last]| (first..=last).contains(date));
        dates = Dates {
            span,
            removed: idle.into_iter().map(|(date, _)| date).filter(within).collect(),
            ..Dates::default()
        };
        weekly = DaySet::DAILY;
        node.children().for_each(|rule| _ = rule.used());
    } else {
        if rules.iter().any(|(_, own)| own.is_some()) {
            for (days, own) in &rules {
                let rule = Dates { span: own.or(dates.span), ..Dates::default() };
                dates.added.extend(rule.span.into_iter().flat_map(each_date).filter(|&date| rule.include(*days, date)));
            }
            weekly = DaySet::from_iter([]);
        }
        for special in node.all("specialService") {
            let listed = day(special, "singleDate")?.into_iter().chain(span(special)?.into_iter().flat_map(each_date));
            if special.is("type", "exclude") { dates.removed.extend(listed) } else { dates.added.extend(listed) }
        }
    }
    let (days, dates) = match (dates.span, weekly.iter().next()) {
        _ if rules.is_empty() && dates == Dates::default() && node.get("bitMask").is_none() => (None, None),
        (None, Some(_)) if !rules.is_empty() && node.get("bitMask").is_none_or(|_| first.is_none()) => {
            (Some(weekly), None)
        }
        (None, Some(_)) if first.is_none() => (None, None),
        _ => {
            let (days, dates) = dates.with_usual_days(weekly);
            (Some(days), (dates != Dates::default()).then(|| Rc::new(dates)))
        }
    };
    Ok(Period { days, dates, days_later: days_later.unwrap_or(0) })
}
