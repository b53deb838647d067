//! A run that is advanced and commanded from outside.

use trainsheet_engine::*;

use super::support::*;

fn at(seconds: i64) -> Time {
    NOON + Time::seconds(seconds)
}

#[test]
fn a_command_is_done_in_the_next_second_just_as_a_line_of_the_script_would_be() {
    let deeds = [
        (30, "director clears RD1"),
        (200, "director clears RAw for A siding"),
        (200, "circuit A e OS fails"),
        (201, "1 waits"),
        (400, "1 proceeds"),
        (4000, "circuit A e OS is repaired"),
        (4100, "director clears RDAe"),
    ];
    let layout = railway([siding("A", 8.0, 9000.0)]);
    let scenario = || stage(&layout, vec![train("1", railcar(), 1.0, 15.0, 0)], Director::Scripted, "");
    let (plain, mut scripted) = (scenario(), scenario());
    for (second, deed) in deeds {
        scripted.script(1, &format!("at then: {deed}"), &|_| Some(at(second))).unwrap();
    }
    for stepping in [Stepping::SkipIdle, Stepping::EveryCycle] {
        let mut simulation = Simulation::new(&plain, stepping);
        for (second, deed) in deeds {
            simulation.advance_to(at(second - 1));
            simulation.command(deed).unwrap();
        }
        let run = simulation.finish();
        assert!(run.failures.is_empty() && run == scripted.run(stepping), "{:?}", run.failures);
    }
}

#[test]
fn the_state_follows_a_switch_a_signal_and_a_circuit_on_a_line_with_no_trains() {
    let layout = railway([siding("A", 8.0, 9000.0)]);
    let scenario = stage(&layout, Vec::new(), Director::Scripted, "");
    let mut simulation = Simulation::new(&scenario, Stepping::SkipIdle);
    simulation.advance_to(at(7200));
    assert!(simulation.has_ended() && simulation.now() == at(7200));

    simulation.command("director clears RAw for A siding").unwrap();
    assert!(!simulation.has_ended());
    simulation.advance_to(at(7210));
    assert_eq!(simulation.state().switches["A w"], "moving to reverse");
    simulation.advance_to(at(7260));
    assert_eq!(simulation.state().aspects["RAw"], "Medium Approach");

    simulation.command("circuit A w OS fails").unwrap();
    simulation.advance_to(at(7261));
    let state = simulation.state();
    assert_eq!((state.aspects["RAw"], Vec::from_iter(state.occupied)), ("Stop", vec!["A w OS"]));
}

#[test]
fn a_command_that_is_refused_changes_nothing_and_the_clock_never_goes_back() {
    let layout = railway([]);
    let scenario = stage(&layout, vec![train("1", railcar(), 1.0, 19.0, 0)], AUTOMATIC, "");
    let mut simulation = Simulation::new(&scenario, Stepping::SkipIdle);
    simulation.advance_to(at(300));
    assert!(simulation.command("director clears RD1").unwrap_err().message.contains("needs a scripted director"));
    assert_eq!(simulation.command("circuit Z fails").unwrap_err().words, "Z");
    assert!(simulation.command("").is_err() && simulation.command("expect RD1 shows Stop").is_err());
    simulation.advance_to(at(0));
    assert_eq!(simulation.now(), at(300));
    assert!(simulation.finish() == scenario.run(Stepping::SkipIdle));
}

#[test]
fn advancing_without_limit_comes_to_an_end_and_keeps_the_runs_events() {
    let layout = railway([]);
    let scenario = stage(&layout, vec![train("1", railcar(), 1.0, 19.0, 0)], AUTOMATIC, "");
    let mut simulation = Simulation::new(&scenario, Stepping::SkipIdle);
    simulation.advance_to(Time::UNLIMITED);
    assert!(simulation.events() == scenario.run(Stepping::SkipIdle).events);
}
