//! An interlocking with signals and tracks within it, as at a station.

use trainsheet_engine::*;

use super::bench::{bench, plan};
use super::support::*;

fn station() -> Plan {
    let mut plan = plan();
    let span = miles(7.5, 10.5);
    plan.interlockings.push(InterlockingPlan { name: "Elm".into(), span, line: None, has_inner_signals: true });
    plan
}

#[test]
fn an_interlocking_with_inner_signals_keeps_the_signals_tracks_and_proofs_of_its_throats() {
    let [apart, together] = [plan(), station()].map(|plan| build(&plan));
    let names = |layout: &Layout| {
        let signals = layout.signals.iter().map(|signal| signal.name.clone());
        let parts = layout.parts().into_iter().map(|part| part.name().to_owned());
        Vec::from_iter(signals.chain(layout.tracks.iter().map(|track| track.name.clone())).chain(parts))
    };
    assert_eq!(names(&apart), names(&together));
    let elm = together.interlockings.iter().find(|each| each.name == "Elm").unwrap();
    assert_eq!((elm.levers.len(), elm.signals.len()), (2, 6));
}

#[test]
fn a_route_at_one_throat_leaves_the_switch_of_the_other_free() {
    let script = "director clears RAw for A main
        expect RAw shows Approach within 1 min
        director turns switch A e to reverse
        expect switch A e is reverse within 1 min
        expect RAw shows Approach";
    bench(&station(), script);
}
