//! The fast path against the every-cycle loop, with all that makes a train's motion uneven.

use proptest::prelude::*;
use proptest::test_runner::{TestCaseResult, TestError};
use trainsheet_engine::*;

use super::cases::{Case, cases};
use super::holds;
use super::mishaps::{runner, wrongs};
use super::support::*;
use crate::signalling::{FieldChange, RouteLocking};
use crate::simulation::Change;
use crate::train::Movement;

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
            let last = booked.calls.len() - 1;
            booked.calls[last].name.clone_from(&plain.calls[1].name);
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

fn holds_when_timetabled(count: u32, property: impl Fn(Timetabled) -> TestCaseResult) {
    match runner(count).run(&timetabled(), property) {
        Err(TestError::Fail(why, case)) => panic!("{why}\n{case:?}"),
        outcome => outcome.unwrap(),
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
    holds_when_timetabled(100, |each| {
        let (plan, mishaps) = (each.plan(), &each.case.mishaps);
        let layout = build(&plan);
        let scenario = mishaps.stage(&layout, each.trains(&plan, &layout), each.starts());
        let run = scenario.run(Stepping::SkipIdle);
        prop_assert_eq!(wrongs(&run, mishaps.director()), [""; 0], "after\n{}", before_it_failed(&scenario, &run));
        runs_alike(&scenario)
    });
}

#[test]
fn advancing_in_any_steps_gives_the_same_run_and_shows_the_same_state_as_the_every_cycle_loop() {
    let steps = prop::collection::vec(prop_oneof![0..4_i64, 0..60_i64, 0..3000_i64], 1..60);
    let outcome = runner(60).run(&(timetabled(), steps), |(each, steps)| {
        let plan = each.plan();
        let layout = build(&plan);
        let scenario = each.case.mishaps.stage(&layout, each.trains(&plan, &layout), each.starts());
        let whole = scenario.run(Stepping::SkipIdle);
        let [mut fast, mut plain] =
            [Stepping::SkipIdle, Stepping::EveryCycle].map(|stepping| Simulation::new(&scenario, stepping));
        for step in steps {
            let time = whole.ended.min(fast.now() + Time::seconds(step));
            fast.advance_to(time);
            plain.advance_to(time);
            prop_assert_eq!((fast.now(), fast.state()), (time, plain.state()));
            prop_assert_eq!(fast.events().len(), whole.events.partition_point(|event| event.time <= time));
        }
        prop_assert!(fast.finish() == whole);
        Ok(())
    });
    outcome.unwrap();
}

/// There are more trains on the line, and more sheets, than a word has bits.
#[test]
fn so_it_does_on_a_long_line_of_many_districts() {
    let (mut plan, mut trains) = (line(36.0 * 20.0), Vec::new());
    plan.practice.code_time = Time::seconds(1);
    for number in 0..36 {
        let at = |mile: f64| f64::from(number) * 20.0 + mile;
        plan.loops.push(siding(&format!("A{number}"), at(7.0), 6000.0));
        plan.limits.push((miles(at(10.0), at(11.0)), mph(25.0)));
        plan.holds.extend(
            [15.0, 17.0, 19.0].map(|mile| Hold { name: format!("{}", at(mile)), at: Distance::miles(at(mile)) }),
        );
        let runs = [(freight(4000.0), 1.0, 14.0), (railcar(), 14.0, 1.0), (railcar(), 1.0, 14.0)];
        for (index, (consist, from, to)) in (0..).zip(runs) {
            let minute = i64::from(number) * index % 13;
            trains.push(train(&format!("{number}-{index}"), consist, at(from), at(to), minute));
        }
    }
    let layout = build(&plan);
    let scenario = stage(&layout, trains, AUTOMATIC, "");
    let run = scenario.run(Stepping::SkipIdle);
    let count = |on_the_line: &mut i32, event: &Event| {
        *on_the_line += match event.change {
            Change::Train(_, Movement::Enter(_)) => 1,
            Change::Train(_, Movement::Leave) => -1,
            _ => 0,
        };
        Some(*on_the_line)
    };
    assert!(run.events.iter().scan(0, count).max() > Some(64));
    assert_eq!(run.failures, []);
    runs_alike(&scenario).unwrap();
}

/// A scene file cannot hold these cases, so a failure tells its own story.
fn before_it_failed(scenario: &Scenario, run: &Run) -> String {
    let failed = run.failures.iter().find(|failure| failure.kind == FailureKind::Violation);
    let failed = failed.map_or(run.ended, |failure| failure.time);
    let telling = |event: &&Event| {
        event.time <= failed
            && matches!(
                event.change,
                Change::Train(..)
                    | Change::Field(FieldChange::Aspect(..) | FieldChange::Route(..) | FieldChange::Fault(..))
            )
    };
    let line = |event: &Event| match scenario.record(event) {
        Record::Position { train, milepost, speed } => {
            format!("{} s: {train} at {:.2}, {:.0} mph\n", event.time.0, milepost.in_miles(), speed.in_mph())
        }
        Record::Words(_) => format!("{} s: {}\n", event.time.0, scenario.sentence(event.change)),
    };
    let lines: Vec<_> = run.events.iter().filter(telling).map(line).collect();
    lines[lines.len().saturating_sub(80)..].concat()
}

/// What a study's log keeps, but for positions.
fn in_brief(scenario: &Scenario, run: &Run) -> Vec<(Time, Record)> {
    let kept = |event: &&Event| match event.change {
        Change::Train(_, Movement::Position(..) | Movement::Shunt(_) | Movement::Clear(_)) => false,
        change => matches!(change, Change::Train(..) | Change::Field(FieldChange::Route(_, RouteLocking::Lined(_)))),
    };
    run.events.iter().filter(kept).map(|event| (event.time, scenario.record(event))).collect()
}

#[test]
fn a_day_of_a_study_is_a_plain_run_in_brief_whatever_days_came_before() {
    holds_when_timetabled(60, |each| {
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
}
