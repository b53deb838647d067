//! The warning and the closure that each train gave each road.

use crate::tables::{CrossingActivation, Event};

pub(super) fn of(events: &[Event]) -> Vec<CrossingActivation> {
    let events: Vec<_> =
        events.iter().filter(|event| matches!(event.kind.as_str(), "road" | "flashers" | "gates")).collect();
    let activation = |(index, reached): (usize, &&Event)| {
        let train = reached.train.clone().filter(|_| reached.value == "reached")?;
        let here = |kind: &'static str| move |event: &&&Event| event.kind == kind && event.object == reached.object;
        let state = |kind, value| {
            events[..index].iter().rfind(here(kind)).filter(|event| event.value == value).map(|event| event.time_s)
        };
        let warned_s = state("flashers", "on");
        let opened_s = warned_s.and(events[index..].iter().find(here("flashers"))).map(|event| event.time_s);
        Some(CrossingActivation {
            dataset: reached.dataset.clone(),
            scenario: reached.scenario.clone(),
            train,
            road: reached.object.clone(),
            time_s: reached.time_s,
            warned_s,
            opened_s,
            warning_s: warned_s.map_or(0, |warned| reached.time_s - warned),
            gates_down: state("gates", "down").is_some(),
            closed_s: opened_s.zip(warned_s).map(|(opened, warned)| opened - warned),
        })
    };
    events.iter().enumerate().filter_map(activation).collect()
}
