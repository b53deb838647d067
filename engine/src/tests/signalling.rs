use trainsheet_engine::*;

use super::support::*;

#[test]
fn of_opposing_headblocks_asked_for_in_one_second_one_clears_and_both_trains_pass() {
    let script = "director turns switch West to reverse
        after 1 min: director turns signals East to westward
        director turns signals West to eastward
        director pushes start at East
        director pushes start at West
        expect signals West are refused for traffic locking within 10 s
        expect LA9 shows Clear
        director centres signals West
        expect RD1 shows Stop for 5 min
        director clears L1
        director clears RD1
        when 2 clears East: director centres signals East
        director clears R9 for above East eastward
        expect 2 arrives within 30 min
        expect 1 arrives within 60 min";
    scene(&railway([]), vec![train("1", railcar(), 1.0, 19.0, 2), train("2", railcar(), 19.0, 1.0, 2)], script);
}

#[test]
fn a_switch_lever_thrown_ahead_of_a_train_that_has_passed_its_signal_is_refused() {
    let script = "director clears RD1
        when 1 passes RD1: director turns switch West to normal
        expect switch West is refused for detector locking within 10 s
        expect switch West is reverse for 5 min";
    scene(&railway([]), vec![train("1", freight(2000.0), 1.0, 5.0, 0)], script);
}

#[test]
fn cancelling_in_the_face_of_a_train_holds_the_switch_while_it_overruns() {
    let script = "director clears RD1
        director clears RAw
        director clears RAAe
        when 1 passes 59: director takes away RAw
        when RAw shows Stop: director turns switch A w to reverse
        expect switch A w is refused for approach locking within 10 s
        expect 1 passes RAw on Stop within 3 min
        expect 1 is held at RAw within 2 min
        expect switch A w is normal
        director permits 1 past RAw";
    scene(
        &railway([siding("A", 8.0, 9000.0)]),
        vec![train("1", Consist { braking: mph(0.5), ..railcar() }, 1.0, 11.0, 0)],
        script,
    );
}

#[test]
fn a_false_shunt_of_the_os_section_does_not_free_the_route_ahead_of_a_train() {
    let script = "director clears RD1
        director clears R9 for above East eastward
        when 1 passes 139: circuit East OS fails
        circuit East OS is repaired
        director turns switch East to normal
        expect switch East is refused for approach locking within 10 s
        director clears R9 for above East eastward";
    scene(&railway([]), vec![train("1", railcar(), 1.0, 19.0, 0)], script);
}

#[test]
fn each_circuit_shunted_in_turn_drops_every_signal_that_protects_it() {
    let layout = railway([siding("A", 8.0, 9000.0)]);
    let mut dropped = 0;
    for lined in
        ["RD1", "RAw", "RAw for A siding", "RAAe", "RDAe", "R9 for above East eastward", "LA9", "LAe", "LDAw", "L1"]
    {
        let home = lined.split(' ').next().unwrap();
        let opening = format!("director clears {lined}\nafter 1 min");
        let at_rest = play(&layout, Vec::new(), Director::Scripted, &opening);
        let route =
            at_rest.events.iter().find(|(_, words)| words.kind == "route").map(|(_, words)| &words.value).unwrap();
        let track = layout.tracks.position(|track| route.ends_with(&format!(" to {}", track.name))).unwrap();
        let direction = layout.signals.iter().find(|signal| signal.name == home).unwrap().direction;
        for route in layout.routes.iter().filter(|route| route.track == track) {
            let signal = &layout.signals[route.signal];
            if signal.direction != direction || signal.control_point.is_some() && signal.name != home {
                continue;
            }
            for circuit in route.circuits.iter().map(|&circuit| &layout.circuits[circuit].name) {
                let stop = if signal.name == home { "Stop" } else { "Stop and Proceed" };
                let expect = format!("expect {} shows {stop}", signal.name);
                let story = play(
                    &layout,
                    Vec::new(),
                    Director::Scripted,
                    &format!("{opening}\n{expect}\ncircuit {circuit} fails\n{expect}"),
                );
                let met: Vec<_> = story.run.expectations.iter().map(|expectation| expectation.met).collect();
                assert_eq!(met, [false, true], "{} over {circuit}", signal.name);
                dropped += 1;
            }
        }
    }
    assert!(dropped > 25, "{dropped}");
}

#[test]
fn a_block_shorter_than_braking_distance_repeats_the_warning_further_back() {
    let mut plan = line(20.0);
    plan.intermediates.extend([15.5, 17.5].map(|at| Intermediate {
        on: On::Main,
        at: Distance::miles(at),
        only: None,
    }));
    scene(&build(&plan), Vec::new(), "expect 175 shows Approach\nexpect 155 shows Approach");
}

#[test]
fn a_train_passes_a_failed_automatic_signal_on_sight_after_standing_at_it() {
    let script = "when 1 passes RD1: circuit 100T fails
        expect 1 is held at 101 within 15 min
        expect 1 is held at 101 for 4 min 50 s
        expect 1 passes 101 on Stop and Proceed within 1 min
        expect 1 runs at no more than 15 mph for 7 min";
    play(&railway([]), vec![train("1", railcar(), 1.0, 19.0, 0)], AUTOMATIC, script).passed();
}

#[test]
fn trains_flagged_against_each_other_stop_on_sight_and_fail_the_run() {
    let script = "director clears LA9
        director turns switch West to reverse
        at 3: director permits 1 past RD1
        when 1 is held at 41: director permits 1 past 41";
    let trains = vec![
        train("1", Consist { max_speed: mph(3.0), ..railcar() }, 1.9, 19.0, 0),
        train("2", railcar(), 19.0, 1.0, 0),
    ];
    let story = play(&railway([]), trains, Director::Scripted, script);
    assert!(story.run.failures.iter().all(|failure| failure.kind != FailureKind::Violation));
    assert!(
        story.run.failures.iter().any(|failure| failure.message.contains("held by train")),
        "{:?}",
        story.run.failures
    );
}

#[test]
fn a_train_that_is_longer_in_the_block_than_the_release_time_comes_up_prepared_to_stop() {
    let mut plan = line(20.0);
    plan.practice.block_length = Distance::miles(4.0);
    plan.loops.push(siding("A", 6.0, 9000.0));
    let script = "director clears RAw
        director clears RD1
        when 1 passes RD1: director takes away RAw
        expect 1 passes RD1 on Medium Clear
        expect the route at A w is free within 7 min
        expect 1 is held at RAw within 10 min
        director clears RAw";
    let story = scene(
        &build(&plan),
        vec![train("1", Consist { max_speed: mph(30.0), ..freight(2000.0) }, 1.0, 7.0, 0)],
        script,
    );
    assert!(story.all("1", "pass_signal").all(|(_, words)| words.value != "Stop"));
}
