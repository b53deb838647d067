//! `calendar.txt` and `calendar_dates.txt`.

use std::collections::HashMap;
use std::rc::Rc;

use super::NO_DATES;
use crate::common::problem::Problem;
use crate::common::time::DaySet;
use crate::common::time::dates::{Dates, date};
use crate::read::formats::model::whole;
use crate::read::formats::notes::Notes;
use crate::read::formats::source::FeedFiles;

/// The days and dates of each service; nothing for one that has a fault.
pub(super) type Services = HashMap<String, Option<(DaySet, Option<Rc<Dates>>)>>;

const A_DATE: &str = "a date such as 20250115";

pub(super) fn read(feed: &mut FeedFiles, notes: &mut Notes) -> Result<Services, Problem> {
    let mut services: HashMap<String, Option<(DaySet, Dates)>> = HashMap::new();
    let mut rows = feed.rows("calendar.txt", notes)?;
    let [id, first, last] = rows.required(["service_id", "start_date", "end_date"])?;
    let flags = rows.required(["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"])?;
    while rows.advance(notes)? {
        let flag = |text: &str| whole(text).filter(|flag| (0..=1).contains(flag));
        let flags = flags.map(|column| notes.keep(rows.needed(column, "0 or 1", flag)));
        let days = DaySet::DAILY.iter().zip(flags).filter(|&(_, flag)| flag == Some(1)).map(|(day, _)| day).collect();
        let [first, last] = [first, last].map(|column| notes.keep(rows.needed(column, A_DATE, date)));
        let span = first.zip(last).filter(|_| !flags.contains(&None) && !rows.is_faulty);
        let service = span.map(|span| (days, Dates { span: Some(span.into()), ..Dates::default() }));
        if services.insert(rows.get(id).into(), service.clone()).is_some_and(|earlier| earlier != service) {
            notes.fault(rows.problem(id, format_args!("service `{}` has two different rows", rows.get(id))));
            services.insert(rows.get(id).into(), None);
        }
    }
    drop(rows);
    let mut rows = feed.rows("calendar_dates.txt", notes)?;
    let [id, day, kind] = rows.required(["service_id", "date", "exception_type"])?;
    while rows.advance(notes)? {
        let exception = |text: &str| whole(text).filter(|kind| (1..=2).contains(kind));
        let (day, kind) =
            (notes.keep(rows.needed(day, A_DATE, date)), notes.keep(rows.needed(kind, "1 or 2", exception)));
        let service =
            services.entry(rows.get(id).into()).or_insert_with(|| Some((DaySet::from_iter([]), Dates::default())));
        match (service, day.zip(kind)) {
            (Some((_, dates)), Some((day, 1))) => _ = dates.added.insert(day),
            (Some((_, dates)), Some((day, _))) => _ = dates.removed.insert(day),
            (service, _) => *service = None,
        }
    }
    let undated = Dates { span: date(NO_DATES[0]).zip(date(NO_DATES[1])).map(Into::into), ..Dates::default() };
    let restate = |(flagged, dates): (DaySet, Dates)| match dates == undated {
        true => (flagged, None),
        false => {
            let (days, dates) = dates.with_usual_days(flagged);
            (days, (dates != Dates::default()).then(|| Rc::new(dates)))
        }
    };
    Ok(services.into_iter().map(|(id, service)| (id, service.map(restate))).collect())
}
