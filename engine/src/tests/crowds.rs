//! The dispatcher with more trains than it can search.

use trainsheet_engine::*;

use super::division::{Division, Lateness};
use super::support::*;

/// A train that stops every mile and is timed at 30 mph, with a minute in hand at each stop.
fn stopping(name: &str, from: i64, to: i64, minutes: i64) -> Working {
    let call = |count: i64| {
        let time = Some(NOON + Time::minutes(minutes + 3 * count));
        Call { arrive: time, depart: time, ..stop((from + count * (to - from).signum()) as f64) }
    };
    let calls = (0..=(to - from).abs()).map(call).collect();
    Working { calls, ..train(name, railcar(), from as f64, to as f64, minutes) }
}

/// Double track from end to end, with no control point.
fn double_track(length: f64) -> Layout {
    let mut plan = line(length);
    plan.loops = vec![Loop { span: plan.span, ends: [None, None], ..plan.loops[0].clone() }];
    build(&plan)
}

fn lateness(layout: &Layout, trains: Vec<Working>) -> Lateness {
    let scenario = stage(layout, trains, AUTOMATIC, "");
    Lateness::of(&scenario, &scenario.run(Stepping::SkipIdle))
}

#[test]
fn a_division_of_thirty_trains_keeps_close_to_a_timetable_that_allows_for_no_meets() {
    let division = Division::ordinary(30);
    let layout = division.layout();
    let scenario = division.scenario(&layout);
    let late = Lateness::of(&scenario, &Days::new(&scenario).run(&vec![Some(Time::ZERO); 99]).clone());
    assert!(late.freight_mean <= 45.0 && late.passenger_mean <= 5.0 && late.worst <= 180.0, "{late:?}");
}

#[test]
fn on_a_crowded_division_the_dispatcher_does_better_than_the_plain_rule() {
    let division = Division { miles: 100.0, short_sidings: 0.2, part_way: 0.2, ..Division::ordinary(48) };
    let layout = division.layout();
    let scenario = division.scenario(&layout);
    let [own, plain] = [scenario.run(Stepping::SkipIdle), scenario.run_by_plain_rule().unwrap()]
        .map(|run| Lateness::of(&scenario, &run));
    assert!(own.weighted < plain.weighted, "{own:?} against {plain:?}");
}

#[test]
fn trains_follow_each_other_from_one_station_as_soon_as_the_signals_allow() {
    let trains = (0..8).map(|number| stopping(&number.to_string(), 1, 19, 15 * number)).collect();
    assert!(lateness(&double_track(20.0), trains).worst < 1.0);
}

#[test]
fn a_train_starts_between_two_others_on_one_track_and_hinders_neither() {
    let trains = vec![stopping("ahead", 1, 39, 0), stopping("between", 20, 39, 80), stopping("behind", 1, 39, 50)];
    let story = dispatch(&build(&line(40.0)), trains.clone());
    assert!(story.when("behind", "depart", "mile 1") < story.when("between", "depart", "mile 20"));
    assert!(lateness(&build(&line(40.0)), trains).worst < 1.0);
}

#[test]
fn a_train_is_signalled_onto_single_track_behind_one_that_started_on_it() {
    let trains = vec![stopping("first", 20, 39, 0), stopping("second", 1, 39, 5)];
    assert!(lateness(&build(&line(40.0)), trains).worst < 1.0);
}

#[test]
fn a_train_that_was_to_start_ahead_of_another_waits_if_that_comes_too_near() {
    // The first is kept standing until the second, which was to wait for it to go by, is nearly due.
    for minute in (30..70).step_by(3) {
        let trains =
            vec![stopping("through", 1, 39, 0), stopping("starter", 20, 39, 40), stopping("ahead", 19, 39, 10)];
        let script = format!("at 11: ahead waits\nat {minute}: ahead proceeds");
        let story = play(&build(&line(40.0)), trains, AUTOMATIC, &script).passed();
        assert!(story.all("through", "pass_signal").all(|(_, words)| words.value != "Stop"), "{minute}");
    }
}

#[test]
fn a_backlog_of_trains_leaves_roughly_in_its_order_and_a_superior_train_goes_ahead_of_it() {
    let layout = railway([siding("A", 9.0, 6000.0)]);
    let slow = |number: i64| {
        let (from, to) = if number % 2 == 0 { (1.0, 19.0) } else { (19.0, 1.0) };
        train(&number.to_string(), freight(4000.0), from, to, 2 * number)
    };
    let trains = (0..80).map(slow).chain([train("express", railcar(), 1.0, 19.0, 170)]);
    let story = dispatch(&layout, trains.collect());
    let leaves = |name: &str| story.all(name, "depart").next().unwrap().0;
    assert!(leaves("78") > clock("400").unwrap() && leaves("express") < clock("200").unwrap());
    let eastward: Vec<_> = (0..80).step_by(2).map(|number| leaves(&number.to_string())).collect();
    let passed_by = |place: usize| eastward[place..].iter().filter(|&&later| later < eastward[place]).count();
    assert!((0..40).all(|place| passed_by(place) <= 10), "{:?}", Vec::from_iter((0..40).map(passed_by)));
    assert!(story.all("78", "halt").next().unwrap().1.cause.is_some() && story.all("78", "start").next().is_some());
}
