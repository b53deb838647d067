use trainsheet_engine::*;

use super::support::*;

fn timed(at: f64, arrive: &str, depart: &str, stops: bool) -> Call {
    Call { arrive: clock(arrive), depart: clock(depart), stops, ..stop(at) }
}

#[test]
fn an_engineman_with_time_in_hand_keeps_to_the_schedule_and_never_leaves_early() {
    let mut slack = train("1", railcar(), 1.0, 19.0, 0);
    slack
        .calls
        .splice(1.., [timed(7.0, "15", "15", false), timed(12.0, "25", "32", true), timed(19.0, "50", "50", true)]);
    let story = dispatch(&railway([]), vec![slack]);
    for (kind, station, due) in [
        ("pass", "mile 7", "15"),
        ("arrive", "mile 12", "25"),
        ("depart", "mile 12", "32"),
        ("arrive", "mile 19", "50"),
    ] {
        let late = (story.when("1", kind, station).unwrap() - clock(due).unwrap()).in_seconds();
        assert!((0..=5).contains(&late), "{kind} {station}: {late} s");
    }
}

#[test]
fn a_late_train_cuts_its_stop_short() {
    let mut late = train("1", railcar(), 1.0, 19.0, 0);
    late.calls.insert(1, timed(10.0, "12", "20", true));
    late.run_late(Time::minutes(30));
    let story = dispatch(&railway([]), vec![late]);
    let stood = story.when("1", "depart", "mile 10").unwrap() - story.when("1", "arrive", "mile 10").unwrap();
    assert_eq!(stood, Time::seconds(61));
}

#[test]
fn a_speed_limit_holds_until_the_rear_is_through() {
    let mut plan = line(20.0);
    plan.limits.push((miles(8.0, 9.0), mph(20.0)));
    let story = dispatch(&build(&plan), vec![train("1", freight(2640.0), 1.0, 19.0, 0)]);
    assert_eq!(story.top_speed("1", miles(8.0, 9.5)), 20.0);
    assert!(story.top_speed("1", miles(9.5, 10.0)) > 22.0);
}

#[test]
fn a_train_slows_in_time_for_a_limit_far_beyond_its_last_signal_even_with_feeble_brakes() {
    let mut plan = line(120.0);
    plan.practice.block_length = Distance::miles(30.0);
    plan.limits.push((miles(50.0, 51.0), mph(10.0)));
    for consist in [railcar(), Consist { braking: mph(0.05), ..railcar() }] {
        let story = dispatch(&build(&plan), vec![train("1", consist, 1.0, 119.0, 0)]);
        assert!(story.top_speed("1", miles(32.0, 36.0)) > 55.0);
        assert_eq!(story.top_speed("1", miles(50.0, 51.0)), 10.0);
    }
}

#[test]
fn a_heavy_train_settles_at_the_speed_where_its_pull_equals_davis_resistance_and_grade() {
    let mut plan = line(40.0);
    plan.grades.push((miles(3.0, 37.0), 0.5));
    let story = dispatch(&build(&plan), vec![train("1", freight(4500.0), 1.0, 39.0, 0)]);
    let speed = story.top_speed("1", miles(25.0, 30.0));
    let resistance =
        |count: f64, tons: f64| count * (tons * (1.3 + 29.0 * 4.0 / tons + 0.04 * speed + 10.0) + 0.05 * speed * speed);
    let needed_hp = (resistance(3.0, 124.0) + resistance(100.0, 35.0)) * speed / 308.0;
    assert!((needed_hp / 4500.0 - 1.0).abs() < 0.03, "{speed} mph needs {needed_hp} hp");
}

#[test]
fn a_freight_running_downhill_still_stops_short_of_a_signal() {
    let mut plan = line(20.0);
    plan.grades.push((miles(3.0, 19.0), -0.7));
    let script = "director clears RD1\nexpect 1 is held at R9 within 2 h\ndirector clears R9 for above East eastward";
    let story = scene(&build(&plan), vec![train("1", freight(4000.0), 1.0, 19.0, 0)], script);
    assert!(story.top_speed("1", miles(5.0, 15.0)) > 20.0);
}

#[test]
fn an_engineman_learns_that_a_signal_has_cleared_only_when_he_sights_it() {
    let script = "director clears RD1
        when 1 passes 159 on Approach: director clears R9 for above East eastward
        expect R9 shows Medium Clear within 40 s
        expect 1 runs at no more than 30 mph within 1 min";
    let story = scene(&railway([]), vec![train("1", freight(4000.0), 1.0, 19.5, 0)], script);
    assert!(story.top_speed("1", miles(17.7, 17.85)) < 22.0);
    assert!(!story.was_held("1"));
}

#[test]
fn after_a_station_stop_the_next_signal_is_approached_prepared_to_stop() {
    let mut local = train("1", freight(900.0), 1.0, 19.5, 0);
    local.consist.least_dwell = Time::seconds(30);
    local.calls.insert(1, stop(16.2));
    let script = "director clears RD1
        director clears R9 for above East eastward
        when 1 passes 159 on Approach Medium: director takes away R9
        expect 1 is held at R9 within 10 min
        after 15 min: director clears R9 for above East eastward";
    scene(&railway([]), vec![local], script);
}

#[test]
fn two_trains_meet_on_a_line_of_five_thousand_miles() {
    let mut plan = line(5000.0);
    plan.practice.block_length = Distance::miles(10.0);
    plan.loops.extend((1..10).map(|number| siding(&format!("A{number}"), f64::from(number) * 500.0, 9000.0)));
    plan.grades.extend([(miles(0.0, 2400.0), 0.2), (miles(2600.0, 5000.0), -0.2)]);
    let layout = build(&plan);
    let trains = vec![train("1", railcar(), 1.0, 4999.0, 0), train("2", freight(2000.0), 4999.0, 1.0, 0)];
    let scenario = stage(&layout, trains, AUTOMATIC, "");
    let (mut days, mut tally) = (Days::new(&scenario), Tally::default());
    let run = days.run(&[Some(Time::ZERO); 2]);
    assert_eq!(run.failures, []);
    tally.read(&scenario, run);
    assert!((3000.0..3002.0).contains(&tally.meets[0].at.in_miles()), "{:?}", tally.meets);
}

#[test]
fn a_train_keeps_its_speed_for_five_thousand_miles_with_no_signal_however_steep_the_line_or_sharp_its_brakes() {
    for (percent, braking) in [(0.0, 1.2), (0.0, 10.0), (10.0, 10.0), (4.0, 1.2)] {
        let mut plan = line(5000.0);
        plan.practice.block_length = Distance::miles(5000.0);
        plan.grades.push((miles(3.0, 4997.0), percent));
        let trains = vec![train("1", Consist { braking: mph(braking), ..railcar() }, 4999.0, 1.0, 5)];
        let script = "director clears L1\ndirector clears LA9";
        let story = play(&build(&plan), trains, Director::Scripted, script).passed();
        let midway = story.positions.iter().filter(|(_, _, at, _)| miles(20.0, 4980.0).contains(*at));
        assert_eq!(midway.map(|&(.., speed)| speed).min(), Some(mph(70.0)), "{percent} %, {braking} mph a second");
    }
}
