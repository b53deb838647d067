//! Where two lines of the graph touch or cross.

use chrono::Weekday;

use super::network::{Network, SAME_PLACE_MILES};
use super::sweep::near_pairs;
use crate::common::time::{DAY_S, day_after, day_name};
use crate::tables::{GraphMeet, GraphPass, Path, Station, rounded};

/// A spell in which two trains are at one place, on the first train's clock.
struct Contact {
    time_s: i64,
    together_s: i64,
    milepost: f64,
    /// The sign of the first train's milepost less the second's, before and
    /// after the spell; zero if one of them is not on the line then.
    before: f64,
    after: f64,
}

/// Every meet and pass of the week, in order of day, time and trains.
pub(super) fn find(dataset: &str, paths: &[Path], stations: &[Station]) -> (Vec<GraphMeet>, Vec<GraphPass>) {
    let (mut meets, mut passes) = (Vec::new(), Vec::new());
    let network = Network::new(paths, stations);
    for (one, other) in near_pairs(paths, &network) {
        let (a, b) = if one.way() <= other.way() { (one, other) } else { (other, one) };
        for (day, contact) in weekly_contacts(a, b, &network) {
            let station =
                [a, b].into_iter().find_map(|path| network.station(path, contact.milepost)).map(str::to_owned);
            let (dataset, milepost) = (dataset.to_owned(), rounded(contact.milepost, 3));
            let Contact { time_s, together_s, .. } = contact;
            let (order, day) = (day.number_from_monday(), day_name(day));
            let (train_a, train_b) = (a.train.train.clone(), b.train.train.clone());
            if a.way() != b.way() {
                meets
                    .push((order, GraphMeet { dataset, day, train_a, train_b, milepost, time_s, together_s, station }));
            } else if contact.before * contact.after < 0.0 {
                let (train, passed_train) =
                    if contact.after == a.way() { (train_a, train_b) } else { (train_b, train_a) };
                passes.push((order, GraphPass { dataset, day, train, passed_train, milepost, time_s, station }));
            }
        }
    }
    meets.sort_by_cached_key(|(day, meet)| (*day, meet.time_s, meet.train_a.clone(), meet.train_b.clone()));
    passes.sort_by_cached_key(|(day, pass)| (*day, pass.time_s, pass.train.clone(), pass.passed_train.clone()));
    (meets.into_iter().map(|(_, meet)| meet).collect(), passes.into_iter().map(|(_, pass)| pass).collect())
}

/// The contacts of two trains, each with its calendar day and time of day.
fn weekly_contacts<'a>(a: &'a Path, b: &'a Path, network: &Network<'a>) -> Vec<(Weekday, Contact)> {
    let mut found = Vec::new();
    let Some([low, high]) = network.common_track(a, b) else { return found };
    let dates = network.dates(a, b);
    // `b` may have started some days before or after `a`.
    for days_later in (a.start_s() - b.end_s()).div_euclid(DAY_S)..=(a.end_s() - b.start_s()).div_euclid(DAY_S) {
        let both_run = |&day: &Weekday| {
            b.days.contains(day_after(day, days_later))
                && dates.is_none_or(|[these, those]| these.ever_with(those, [a.days, b.days], day, days_later))
        };

        let days: Vec<_> = a.days.iter().filter(both_run).collect();
        if days.is_empty() || a.start_s() > b.end_s() + days_later * DAY_S {
            continue;
        }
        for contact in contacts(a, b, days_later * DAY_S).into_iter().filter(|at| (low..=high).contains(&at.milepost)) {
            for &day in &days {
                let on_the_day = Contact { time_s: contact.time_s % DAY_S, ..contact };
                found.push((day_after(day, contact.time_s / DAY_S), on_the_day));
            }
        }
    }
    found
}

/// The contacts of `a` with a run of `b` that is `shift_s` later than printed.
fn contacts(a: &Path, b: &Path, shift_s: i64) -> Vec<Contact> {
    let both_running = a.start_s().max(b.start_s() + shift_s)..=a.end_s().min(b.end_s() + shift_s);
    if both_running.is_empty() {
        return Vec::new();
    }
    let corners = a.points.iter().map(|point| point.0).chain(b.points.iter().map(|point| point.0 + shift_s));
    let mut times: Vec<i64> = corners.filter(|time| both_running.contains(time)).collect();
    times.sort_unstable();
    times.dedup();

    // Between corners the gap changes evenly, so it is enough to look at them.
    let mut contacts: Vec<Contact> = Vec::new();
    let mut last: Option<(i64, f64, f64)> = None;
    for time_s in times {
        for (milepost, other) in a.mileposts_at(time_s).into_iter().zip(b.mileposts_at(time_s - shift_s)) {
            let gap = if (milepost - other).abs() < SAME_PLACE_MILES { 0.0 } else { milepost - other };
            match (last, contacts.last_mut()) {
                (Some((_, _, 0.0)), Some(open)) if gap == 0.0 => open.together_s = time_s - open.time_s,
                (Some((_, _, 0.0)), Some(open)) => open.after = gap.signum(),
                _ if gap == 0.0 => {
                    let before = last.map_or(0.0, |(_, _, gap)| gap.signum());
                    contacts.push(Contact { time_s, together_s: 0, milepost, before, after: 0.0 });
                }
                (Some((last_s, last_milepost, last_gap)), _) if last_gap * gap < 0.0 => {
                    let share = last_gap / (last_gap - gap);
                    contacts.push(Contact {
                        time_s: last_s + (share * (time_s - last_s) as f64).round() as i64,
                        together_s: 0,
                        milepost: last_milepost + share * (milepost - last_milepost),
                        before: last_gap.signum(),
                        after: gap.signum(),
                    });
                }
                _ => {}
            }
            last = Some((time_s, milepost, gap));
        }
    }
    contacts
}
