//! Hand-throw crossovers from a main to a track that has no circuits.

use trainsheet_engine::*;

use super::bench::{bench, plan, spur};
use super::support::*;

fn crossover(at: f64, to: On) -> Connection {
    Connection { leads: Leads::Crossover(to), ..spur("Over", at, Release::Button, Derail::None) }
}

/// A house track from mile 4 to mile 5, and a crossover to it at mile 4.5.
fn house_track() -> Plan {
    let mut plan = plan();
    let leads = Leads::Spur { length: Distance::miles(1.0), derail: Derail::None };
    plan.connections =
        vec![Connection { leads, ..spur("House", 4.0, Release::Button, Derail::None) }, crossover(4.5, On::Branch(0))];
    plan
}

fn unsignalled_siding() -> Plan {
    let mut plan = plan();
    plan.loops[2].kind = LoopKind::UnsignalledSiding(mph(15.0));
    plan.connections.push(crossover(9.0, On::Loop(2)));
    plan
}

#[test]
fn a_train_crosses_over_to_a_house_track_and_leaves_the_main_clear() {
    let script = "director permits the crew at Over
        crew pushes the button at Over
        when lock Over is released: crew throws Over to reverse
        expect switch Over far end is reverse
        when A arrives: expect A is in the clear on House
        expect circuit Over fouling is clear";
    let layout = build(&house_track());
    let mut working = train("A", railcar(), 4.3, 4.9, 8);
    working.ready = NOON + Time::minutes(7);
    scene(&layout, vec![working], script);
}

#[test]
fn an_open_lock_holds_the_signals_into_the_siding_too() {
    let script = "a control throws A w to reverse
        after 20 s: a control clears RAw for A siding
        expect RAw shows Restricting
        director permits the crew at Over
        crew pushes the button at Over
        expect lock Over is released
        expect RAw shows Stop";
    bench(&unsignalled_siding(), script);
}

#[test]
fn both_kinds_are_proved_safe() {
    for plan in [house_track(), unsignalled_siding()] {
        let layout = build(&plan);
        let part = layout.parts().into_iter().find(|part| part.name() == "lock Over").unwrap();
        assert_eq!(layout.prove(&part, 1_000_000).counterexample, None);
    }
}
