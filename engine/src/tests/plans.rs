use trainsheet_engine::*;

use super::support::*;

fn errors(plan: &Plan) -> Vec<(Element, String)> {
    Layout::new(plan, &rulebook()).unwrap_err().into_iter().map(|error| (error.element, error.message)).collect()
}

#[test]
fn a_siding_expands_to_two_switches_six_home_signals_and_eight_routes() {
    let (plain, layout) = (railway([]), railway([siding("A", 8.0, 9000.0)]));
    let homes = |layout: &Layout| {
        layout
            .signals
            .iter()
            .filter(|signal| signal.control_point.is_some())
            .map(|signal| signal.routes.len())
            .collect::<Vec<_>>()
    };
    assert_eq!(layout.switches.len() - plain.switches.len(), 2);
    assert_eq!(homes(&layout).len() - homes(&plain).len(), 6);
    assert_eq!(homes(&layout).iter().sum::<usize>() - homes(&plain).iter().sum::<usize>(), 8);
}

#[test]
fn every_element_that_does_not_fit_is_named() {
    let mut plan = line(20.0);
    plan.loops.extend([siding("A", 8.0, 9000.0), siding("B", 9.0, 9000.0), siding("C", 25.0, 9000.0)]);
    plan.intermediates.push(Intermediate { on: On::Main, at: Distance::miles(8.01), only: None });
    let found = errors(&plan);
    assert!(found.iter().all(|(element, _)| *element != Element::Loop(3)), "sidings may lap: {found:?}");
    assert!(found.iter().any(|(element, message)| *element == Element::Loop(4) && message.contains("not within main")));
    assert!(found.iter().any(|(element, message)| *element == Element::Intermediate(0) && message.contains("no room")));
}

#[test]
fn a_signal_can_be_given_its_own_name() {
    let mut plan = line(20.0);
    plan.overrides.push(Override {
        standard: "RD1".into(),
        name: Some("Dwarf".into()),
        kind: None,
        wiring: Wiring::default(),
    });
    assert!(build(&plan).signals.iter().any(|signal| signal.name == "Dwarf"));
    plan.overrides[0].standard = "RD2".into();
    assert!(errors(&plan)[0].1.contains("no signal has the standard name RD2"));
}

#[test]
fn a_train_that_cannot_run_is_refused_before_the_run() {
    let layout = railway([]);
    let trains = vec![train("long", freight(20_000.0), 1.0, 19.0, 0), train("lost", railcar(), 1.0, 25.0, 0)];
    let errors = Scenario::new(&layout, trains, AUTOMATIC, NOON).unwrap_err();
    assert!(errors[0].to_string().contains("train long is 20000 ft long"));
    assert!(errors[1].to_string().contains("not within the layout"));
}
