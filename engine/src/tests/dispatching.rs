use trainsheet_engine::*;

use super::support::*;

#[test]
fn with_one_siding_that_holds_one_train_the_second_of_two_is_held_back() {
    let layout = railway([siding("A", 9.5, 4200.0)]);
    let opposing = train("2", Consist { priority: 10, ..freight(5000.0) }, 19.0, 1.0, 5);
    let story = dispatch(
        &layout,
        vec![train("1", freight(4000.0), 1.0, 19.0, 0), train("3", freight(4000.0), 1.0, 19.0, 4), opposing],
    );
    assert!(story.took("1", "A siding"));
    assert!(story.when("3", "take_track", "West-A w").unwrap() > story.when("2", "clear", "West").unwrap());
}

#[test]
fn a_railcar_takes_a_siding_too_short_for_the_freight_and_the_freight_rolls_through() {
    let layout = railway([siding("A", 9.7, 3000.0)]);
    let story = dispatch(
        &layout,
        vec![
            train("freight", freight(4000.0), 1.0, 19.0, 0),
            train("railcar", Consist { priority: 1, ..railcar() }, 19.0, 1.0, 0),
        ],
    );
    assert!(story.took("railcar", "A siding") && story.took("freight", "A main"));
    assert!(!story.was_held("freight"));
}

#[test]
fn when_neither_train_fits_the_siding_the_meet_moves() {
    let layout = railway([siding("Short", 9.7, 3000.0), siding("Long", 14.0, 6000.0)]);
    let story =
        dispatch(&layout, vec![train("1", freight(4000.0), 1.0, 19.0, 0), train("2", freight(4000.0), 19.0, 1.0, 0)]);
    assert!(!story.took("1", "Short siding") && !story.took("2", "Short siding"));
    assert!(story.took("1", "Long siding") || story.took("2", "Long siding"));
}

#[test]
fn one_meet_never_deadlocks_whatever_the_speeds() {
    let layout = railway([siding("A", 9.0, 9000.0)]);
    let at = |speed: u32| Consist { max_speed: mph(speed.into()), ..freight(2000.0) };
    for (east, west) in (5..=70).step_by(13).flat_map(|east| (5..=70).step_by(13).map(move |west| (east, west))) {
        let story = dispatch(&layout, vec![train("1", at(east), 1.0, 19.0, 0), train("2", at(west), 19.0, 1.0, 0)]);
        assert_eq!(story.events.iter().filter(|(_, words)| words.kind == "leave").count(), 2);
    }
}

#[test]
fn of_two_like_trains_the_one_in_the_inferior_direction_takes_the_siding() {
    let layout = railway([siding("A", 8.0, 4.0 * 5280.0 - 800.0)]);
    let trains = || vec![train("east", railcar(), 1.0, 19.0, 0), train("west", railcar(), 19.0, 1.0, 0)];
    for (superior, inferior) in [(Direction::Down, "east"), (Direction::Up, "west")] {
        let story = play(&layout, trains(), Director::Automatic { superior: Some(superior) }, "").passed();
        assert!(story.took(inferior, "A siding"), "{inferior}");
        assert!(!story.was_held("east") && !story.was_held("west"));
    }
}

#[test]
fn a_freight_waits_for_a_passenger_train_but_not_for_its_equal() {
    let layout = railway([]);
    let after = |priority| {
        dispatch(
            &layout,
            vec![
                train("freight", freight(2000.0), 1.0, 19.0, 0),
                train("other", Consist { priority, ..railcar() }, 19.0, 1.0, 15),
            ],
        )
    };
    assert!(after(10).was_held("freight") && !after(10).was_held("other"));
    assert!(!after(1).was_held("freight") && after(1).was_held("other"));
}

#[test]
fn a_fast_train_passes_a_slow_one_at_a_siding() {
    let layout = railway([siding("A", 7.0, 6000.0)]);
    let slow = Consist { max_speed: mph(15.0), ..freight(2000.0) };
    let story = dispatch(&layout, vec![train("slow", slow, 1.0, 19.0, 0), train("fast", railcar(), 1.0, 19.0, 30)]);
    assert!(story.arrival("fast") < story.arrival("slow"));
    assert!(story.when("slow", "take_track", "West-A w") < story.when("fast", "take_track", "West-A w"));
}

#[test]
fn a_lone_train_is_lined_early_enough_never_to_see_a_warning_to_stop() {
    let layout = railway([siding("A", 6.0, 6000.0), siding("B", 12.0, 6000.0)]);
    let story = dispatch(&layout, vec![train("1", railcar(), 19.0, 1.0, 0)]);
    let aspects: Vec<_> = story.all("1", "pass_signal").map(|(_, words)| words.value.as_str()).collect();
    assert!(aspects.len() > 6 && !aspects.contains(&"Approach"), "{aspects:?}");
}

#[test]
fn a_train_that_cannot_climb_fails_the_run_and_says_who_waits_for_it() {
    let mut plan = line(20.0);
    plan.grades.push((miles(5.0, 15.0), 0.85));
    let mut heavy = freight(4000.0);
    heavy.vehicles[1].tons = 120.0;
    let story = play(
        &build(&plan),
        vec![train("1", heavy, 1.0, 19.0, 0), train("2", freight(500.0), 19.0, 1.0, 60)],
        AUTOMATIC,
        "",
    );
    let messages: Vec<_> = story.run.failures.iter().map(|failure| (failure.kind, failure.message.as_str())).collect();
    assert!(
        matches!(messages[..], [(FailureKind::Unfinished, first), (FailureKind::Unfinished, second)]
        if first.contains("train 1 did not reach") && first.contains("want of power") && second.contains("for train 1")),
        "{messages:?}"
    );
}

#[test]
fn the_dispatcher_tries_an_obstructed_switch_until_it_is_freed() {
    let layout = railway([]);
    let story = play(
        &layout,
        vec![train("1", railcar(), 1.0, 19.0, 5)],
        AUTOMATIC,
        "switch West is obstructed\nat 20: switch West is freed",
    )
    .passed();
    assert!(story.when("1", "pass_signal", "RD1").unwrap() > clock("20").unwrap());
}

#[test]
fn a_time_that_the_dispatcher_could_not_keep_is_refused() {
    let layout = railway([]);
    let errors =
        Scenario::new(&layout, vec![train("1", railcar(), 1.0, 19.0, 100 * 365 * 1440)], AUTOMATIC, NOON).unwrap_err();
    assert_eq!(errors[0].to_string(), "train 1 has a time more than ten years from the scenario's midnight");
}

#[test]
fn trains_halted_in_one_second_are_logged_in_the_order_of_that_day_and_not_of_the_timetable() {
    let layout = railway([]);
    let mut trains = Vec::from(
        [("in the way", 0), ("2", 60), ("1", 65)].map(|(name, minute)| train(name, railcar(), 1.0, 19.0, minute)),
    );
    trains[0].calls[0].depart = clock("90");
    let booked = stage(&layout, trains, AUTOMATIC, "");
    let mut days = Days::new(&booked);
    let mut tally = Tally::default();
    tally.read(&booked, days.run(&[0, 5, 0].map(|late| Some(Time::minutes(late)))));
    let [first, second] = [0, 1].map(|place| tally.waits[place]);
    assert_eq!(first.from, second.from);
    assert_eq!([first, second].map(|wait| &booked.workings()[wait.train].name), ["1", "2"]);
}
