//! Interlockings with several switches: parallel routes, flank protection and sectional release.

use trainsheet_engine::*;

use super::bench::bench;
use super::support::*;

/// Twenty miles of two-way double track. At mile 10, crossover x leads eastward from track 1 to
/// track 2, and then crossover y leads back. The home signals are Rxw and Lye on track 1, and RAxe
/// and LAyw on track 2.
pub fn crossovers() -> Plan {
    let mut plan = line(20.0);
    plan.loops = vec![Loop {
        name: "Main".into(),
        span: plan.span,
        beside: On::Main,
        kind: LoopKind::TwoWayMain,
        ends: [None, None],
    }];
    add_track(&mut plan, link("x", miles(10.0, 10.1), Purpose::Crossover, [On::Main, On::Loop(0)]));
    add_track(&mut plan, link("y", miles(10.15, 10.25), Purpose::Crossover, [On::Loop(0), On::Main]));
    plan.interlockings.push(InterlockingPlan {
        name: "Elm".into(),
        span: miles(9.9, 10.3),
        line: None,
        has_inner_signals: false,
    });
    plan
}

const OVER: &str = "a control throws x w to reverse
    after 15 s: a control clears Rxw for above Elm track 2";

/// A train on that route goes on from its second section, and out of the interlocking.
const ON_AND_OUT: &str = "wheels shunt y w OS
    wheels leave x e OS
    wheels shunt U102T
    wheels leave y w OS";

#[test]
fn crossovers_make_one_interlocking_with_a_signal_lever_for_each_track() {
    let layout = build(&crossovers());
    let levers = layout
        .control_points
        .iter()
        .map(|lever| Vec::from_iter(lever.signals.iter().map(|&id| &*layout.signals[id].name)));
    assert_eq!(layout.interlockings.len(), 1);
    assert_eq!(Vec::from_iter(levers), [["RAxe", "LAyw"], ["Rxw", "Lye"]]);
}

#[test]
fn routes_on_parallel_tracks_are_clear_together() {
    let script = "director clears Rxw for above Elm track 1
        director clears LAyw for below Elm track 2
        after 1 min: expect Rxw shows Clear
        expect LAyw shows Clear";
    bench(&crossovers(), script);
}

#[test]
fn one_lever_throws_both_ends_of_a_crossover() {
    let script = "director turns switch x e to reverse
        after 1 min: expect switch x w is reverse
        expect switch x e is reverse
        expect switch y w is normal
        expect the panel is dark";
    bench(&crossovers(), script);
}

#[test]
fn a_route_on_one_track_holds_the_crossover_s_end_on_the_other() {
    let script = "a control clears Rxw for above Elm track 1
        a control throws x e to reverse
        expect switch x e is refused for route locking
        expect switch x e is normal";
    bench(&crossovers(), script);
}

#[test]
fn a_train_on_either_end_of_a_crossover_holds_both() {
    let script = "wheels shunt x e OS
        a control throws x w to reverse
        expect switch x w is refused for detector locking";
    bench(&crossovers(), script);
}

#[test]
fn a_signal_drops_if_the_far_end_of_a_crossover_is_not_proved_normal() {
    let mut plan = crossovers();
    let End::Switch(_, far) = &mut plan.tracks[0].ends[1] else { unreachable!() };
    far.machine = Machine::DualControl;
    let script = "crew takes x e on hand
        a control clears Rxw for above Elm track 1
        expect signals Elm lever 2 are refused for points not set
        a control throws x w to reverse
        expect switch x w is refused for hand operation";
    bench(&plan, script);
}

#[test]
fn a_route_is_refused_over_a_section_that_another_lever_holds() {
    let script = "a control throws x w to reverse
        after 15 s: a control clears LAyw for below Elm track 1
        a control clears Rxw for above Elm track 2
        expect signals Elm lever 2 are refused for route locking
        expect Rxw shows Stop";
    bench(&crossovers(), script);
}

#[test]
fn switches_are_released_behind_a_train_and_stay_locked_ahead_of_it() {
    let script = "a control clears Rxw for above Elm track 1
        wheels shunt x w OS
        wheels shunt y e OS
        a control throws x w to reverse
        expect switch x w is refused for detector locking
        wheels leave x w OS
        expect the route at Elm lever 2 is free
        a control throws x w to reverse
        expect switch x w is moving
        a control throws y w to reverse
        expect switch y w is refused for detector locking
        expect traffic on above Elm track 1 is eastward";
    bench(&crossovers(), script);
}

#[test]
fn a_section_that_a_train_has_yet_to_reach_stays_locked() {
    let script = format!(
        "{OVER}
        wheels shunt x w OS
        wheels shunt x e OS
        wheels leave x w OS
        a control throws y w to reverse
        expect switch y w is refused for route locking
        {ON_AND_OUT}
        a control throws y w to reverse
        expect switch y w is moving"
    );
    assert_eq!(bench(&crossovers(), &script).values("section_locking", "y w OS"), ["released"]);
}

#[test]
fn a_shunt_lost_among_the_switches_frees_nothing_until_time_has_run() {
    for (first, refusal) in
        [("", "approach locking"), ("wheels shunt x e OS\nwheels leave x w OS\nwheels leave x e OS", "route locking")]
    {
        let lost = if first.is_empty() { "wheels leave x w OS" } else { first };
        let script = format!(
            "{OVER}
            wheels shunt x w OS
            {lost}
            after 5 min 59 s: a control throws y w to reverse
            expect switch y w is refused for {refusal}
            expect traffic on above Elm track 2 is eastward
            after 1 s: a control throws y w to reverse
            expect switch y w is moving
            expect traffic on above Elm track 2 is not set"
        );
        bench(&crossovers(), &script);
    }
}

#[test]
fn a_train_that_shows_again_stops_the_time_and_keeps_the_sections_ahead() {
    let script = format!(
        "{OVER}
        wheels shunt x w OS
        wheels shunt x e OS
        wheels leave x w OS
        wheels leave x e OS
        after 1 min: wheels shunt x e OS
        after 10 min: a control throws y w to reverse
        expect switch y w is refused for route locking"
    );
    bench(&crossovers(), &script);
}

#[test]
fn a_train_lost_in_the_first_section_and_found_in_the_second_keeps_the_sections_ahead() {
    let script = format!(
        "{OVER}
        wheels shunt x w OS
        wheels leave x w OS
        wheels shunt x e OS
        after 10 min: expect the route at Elm lever 2 is free
        a control throws y w to reverse
        expect switch y w is refused for route locking
        expect traffic on above Elm track 2 is eastward
        {ON_AND_OUT}
        a control throws y w to reverse
        expect switch y w is moving"
    );
    bench(&crossovers(), &script);
}

#[test]
fn time_that_runs_out_for_one_section_leaves_those_behind_it_to_the_next_route() {
    let script = format!(
        "a control clears Rxw for above Elm track 1
        wheels shunt x w OS
        wheels shunt y e OS
        wheels leave x w OS
        wheels leave y e OS
        {OVER}
        after 6 min: expect traffic on above Elm track 1 is not set
        wheels shunt x w OS
        wheels leave x w OS
        expect Rxw shows Stop"
    );
    assert_eq!(bench(&crossovers(), &script).values("section_locking", "y e OS"), ["time running", "released"]);
}

#[test]
fn a_false_shunt_ahead_of_the_first_section_releases_nothing_and_stops_even_a_call_on() {
    let script = "a control calls on at Rxw for above Elm track 1
        wheels shunt y e OS
        expect Rxw shows Stop
        wheels leave y e OS
        after 10 min: a control throws y e to reverse
        expect switch y e is refused for route locking";
    bench(&crossovers(), script);
}

#[test]
fn the_dispatcher_runs_a_fast_train_round_a_slow_one_by_the_crossovers() {
    let on_track_1 = |layout: &Layout, working: Working| Working {
        track: layout.tracks.position(|track| track.name == "below Elm track 1"),
        ..working
    };
    let layout = build(&crossovers());
    let slow = Consist { max_speed: mph(15.0), ..freight(900.0) };
    let trains = [train("slow", slow, 8.0, 19.0, 0), train("fast", railcar(), 1.0, 19.0, 12)];
    let story = dispatch(&layout, trains.map(|working| on_track_1(&layout, working)).into());
    assert!(story.arrival("fast") < story.arrival("slow"));
    assert_ne!(story.took("fast", "above Elm track 2"), story.took("slow", "above Elm track 2"));
}

#[test]
fn every_pair_of_routes_through_the_crossovers_is_proved_safe() {
    let layout = build(&crossovers());
    let parts = layout.parts();
    assert!(
        parts
            .iter()
            .any(|part| part.name() == "interlocking Elm, RAxe to above Elm track 2 with Rxw to above Elm track 1")
    );
    for part in parts {
        let proof = layout.prove(&part, 1_000_000);
        assert!(proof.is_safe() && proof.states > 50, "{}: {proof:?}", part.name());
    }
}

/// A line that crosses at mile 10, between two control points.
fn guarded_diamond() -> Plan {
    let mut plan = line(20.0);
    plan.lines.push(CrossingLine {
        name: "Other".into(),
        span: miles(100.0, 120.0),
        speed: mph(70.0),
        at: [10.0, 110.0].map(Distance::miles),
    });
    plan.holds.extend(
        [("Tower", 9.9), ("Tower East", 10.1)].map(|(name, at)| Hold { name: name.into(), at: Distance::miles(at) }),
    );
    plan
}

#[test]
fn control_points_on_both_sides_of_a_diamond_keep_dispatched_trains_apart() {
    let layout = build(&guarded_diamond());
    assert_eq!(layout.unprotected_diamonds(), []);
    let story = dispatch(
        &layout,
        vec![train("1", freight(4000.0), 5.0, 19.0, 0), train("2", freight(4000.0), 105.0, 119.0, 0)],
    );
    assert!((story.arrival("1") - story.arrival("2")).in_seconds().abs() > 60);
}

#[test]
fn a_diamond_that_nothing_guards_is_named() {
    let mut plan = guarded_diamond();
    plan.holds.pop();
    assert_eq!(build(&plan).unprotected_diamonds()[0].element, Element::CrossingLine(0));
    assert_eq!(build(&super::plants::crossing()).unprotected_diamonds(), []);
}
