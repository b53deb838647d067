//! The fast path against the every-cycle loop, with all that makes a train's motion uneven.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;
use trainsheet_engine::*;

use super::cases::{Case, cases};
use super::holds;
use super::mishaps::{runner, wrongs};
use super::support::*;
use crate::event::{Change, Movement};
use crate::field::RouteLocking;

/// A generated railway with speed limits and changes of grade, and its trains on a timetable.
#[derive(Clone, Debug)]
struct Timetabled {
    case: Case,
    /// Where each limit begins and how long it is, in hundredths of the line, and its speed.
    limits: Vec<(u8, u8, u8)>,
    /// Equal stretches of the line, in tenths of a per cent.
    grades: Vec<i8>,
    /// For each train in turn: the booked speed, and at each of evenly spaced stations, whether it stops.
    schedules: Vec<(u8, Vec<bool>)>,
}

fn timetabled() -> impl Strategy<Value = Timetabled> {
    let limits = prop::collection::vec((0..90_u8, 1..10_u8, 10..60_u8), 0..4);
    let schedules = prop::collection::vec((12..70_u8, prop::collection::vec(any::<bool>(), 0..4)), 1..4);
    (cases(), limits, prop::collection::vec(-3..=3_i8, 1..6), schedules)
        .prop_map(|(case, limits, grades, schedules)| Timetabled { case, limits, grades, schedules })
}

impl Timetabled {
    fn plan(&self) -> Plan {
        let mut plan = self.case.plan();
        let length = plan.span.to.in_miles();
        let part = |from: f64, share: f64| miles(length * from, length * (from + share));
        for &(from, share, speed) in &self.limits {
            plan.limits.push((part(f64::from(from) / 100.0, f64::from(share) / 100.0), mph(speed.into())));
        }
        let share = 1.0 / self.grades.len() as f64;
        let grade =
            |(place, &tenths): (usize, &i8)| (part(place as f64 * share, 0.99 * share), f64::from(tenths) / 10.0);
        plan.grades = self.grades.iter().enumerate().map(grade).collect();
        plan
    }

    fn trains(&self, plan: &Plan, layout: &Layout) -> Vec<Working> {
        let book = |((_, plain), (speed, stops)): ((_, Working), &(u8, Vec<bool>))| {
            let ([from, to], leaves) =
                ([0, 1].map(|end| plain.calls[end].at.in_miles()), plain.calls[0].depart.unwrap());
            let call = |(place, &stops): (usize, &bool), of: usize| {
                let at = from + (to - from) * (place + 1) as f64 / of as f64;
                let due = leaves + Time::seconds(((at - from).abs() / f64::from(*speed) * 3600.0) as i64);
                Call { arrive: Some(due), depart: Some(due + Time::seconds(40 * i64::from(stops))), stops, ..stop(at) }
            };
            let mut booked = plain.clone();
            booked.calls.splice(1.., stops.iter().chain(&[true]).enumerate().map(|each| call(each, stops.len() + 1)));
            // A station may fall where this train cannot stand.
            let fits = Scenario::new(layout, vec![booked.clone()], AUTOMATIC, booked.ready).is_ok();
            if fits { booked } else { plain }
        };
        self.case.trains(plan).into_iter().zip(self.schedules.iter().cycle()).map(book).collect()
    }

    fn starts(&self) -> Time {
        Time::minutes(self.case.starts)
    }
}

fn runs_alike(scenario: &Scenario) -> TestCaseResult {
    let [fast, plain] = [Stepping::SkipIdle, Stepping::EveryCycle].map(|stepping| scenario.run(stepping));
    prop_assert_eq!(fast.events.iter().zip(&plain.events).find(|(one, other)| one != other), None);
    prop_assert!(fast == plain);
    Ok(())
}

#[test]
fn the_fast_path_gives_the_same_run_as_the_every_cycle_loop() {
    holds("stepping", 100, |_, scenario| runs_alike(scenario));
}

#[test]
fn so_it_does_for_timetabled_trains_over_limits_and_grades() {
    let outcome = runner(100).run(&timetabled(), |each| {
        let (plan, mishaps) = (each.plan(), &each.case.mishaps);
        let layout = build(&plan);
        let mut scenario =
            Scenario::new(&layout, each.trains(&plan, &layout), mishaps.director(), each.starts()).unwrap();
        for (number, line) in mishaps.script(&layout).iter().enumerate() {
            scenario.script(number, line, &|_| None).unwrap();
        }
        prop_assert_eq!(wrongs(&scenario.run(Stepping::SkipIdle), mishaps.director()), [""; 0]);
        runs_alike(&scenario)
    });
    outcome.unwrap();
}

/// What a study's log keeps, but for positions.
fn in_brief(scenario: &Scenario, run: &Run) -> Vec<(Time, Record)> {
    let kept = |event: &&Event| match event.change {
        Change::Train(_, Movement::Position(..) | Movement::Shunt(_) | Movement::Clear(_)) => false,
        change => matches!(change, Change::Train(..) | Change::Route(_, RouteLocking::Lined(_))),
    };
    run.events.iter().filter(kept).map(|event| (event.time, scenario.record(event))).collect()
}

#[test]
fn a_day_of_a_study_is_a_plain_run_in_brief_whatever_days_came_before() {
    let outcome = runner(60).run(&timetabled(), |each| {
        let plan = each.plan();
        let layout = build(&plan);
        let booked = Scenario::new(&layout, each.trains(&plan, &layout), AUTOMATIC, each.starts()).unwrap();
        let lateness = |day: i64| -> Vec<_> {
            (0..booked.workings().len() as i64)
                .map(|train| (train != day).then_some(Time::seconds(train * day * 997 % 3600)))
                .collect()
        };
        let mut days = Days::new(&booked);
        days.run(&lateness(1));
        let late = booked.workings().iter().cloned().zip(lateness(2)).filter_map(|(mut working, late)| {
            working.run_late(late?);
            Some(working)
        });
        let plain = Scenario::new(&layout, late.rev().collect(), AUTOMATIC, each.starts()).unwrap();
        let (brief, full) = (days.run(&lateness(2)), plain.run(Stepping::EveryCycle));
        prop_assert_eq!((&brief.failures, brief.ended), (&full.failures, full.ended));
        prop_assert!(in_brief(&booked, brief) == in_brief(&plain, &full));
        Ok(())
    });
    outcome.unwrap();
}
