//! One run of the engine as rows.

use trainsheet_engine::{self as engine, Direction, FailureKind, Record};

use super::staging::BuiltScenario;
use super::{activations, event_places, meets};
use crate::read::railway::milepost::miles;
use crate::tables::{Event, Expectation, Failure, Position, Run, Scenario, Tables, Wait, rounded};

/// The replay tables of one scenario.
pub(super) fn tables(
    row: &Scenario,
    staged: &BuiltScenario,
    run: &engine::Run,
    ground: &meets::MeetingPlaces,
) -> Tables {
    let key = || (row.dataset.clone(), row.scenario.clone());
    let (mut events, mut positions) = (Vec::new(), Vec::new());
    for event in &run.events {
        let ((dataset, scenario), time_s) = (key(), event.time.in_seconds());
        match staged.scenario.record(event) {
            Record::Position { train, milepost, speed } => {
                positions.push(Position {
                    dataset,
                    scenario,
                    train,
                    time_s,
                    milepost: miles(milepost),
                    speed_mph: rounded(speed.in_mph(), 1),
                });
            }
            Record::Words(engine::Words { kind, train, object, value, cause, lamps, .. }) => {
                events.push(Event {
                    dataset,
                    scenario,
                    seq: events.len() as i64,
                    time_s,
                    kind: kind.into(),
                    train,
                    object,
                    value,
                    cause,
                    lamps,
                    ..Event::default()
                });
            }
        }
    }
    positions.sort_by(|a, b| a.train.cmp(&b.train));
    let mut waits = waits(&events, &positions, run.ended.in_seconds());
    let journeys = ground.journeys(row, staged, &events, &positions);
    let posts = &staged.layout.mileposts;
    let head = |train: &str, time_s| meets::head(&journeys, train, time_s);
    ground.apparatus.locate(&row.layout, posts, head, &mut events);
    event_places::locate_waits(posts, head, &mut waits);
    let mut tables = Tables::new();
    tables.append(&runs(row, staged, &events));
    tables.append(&meets::find(row, &journeys, &waits, ground, posts));
    tables.append(&run.failures.iter().map(|failure| failure_row(key(), failure)).collect::<Vec<_>>());
    tables.append(&expectations(staged, run));
    tables.append(&waits);
    tables.append(&meets::passes(row, &journeys, ground, posts));
    tables.append(&activations::of(&events));
    tables.append(&events);
    tables.append(&positions);
    tables
}

fn runs(row: &Scenario, staged: &BuiltScenario, events: &[Event]) -> Vec<Run> {
    let calls: Vec<_> = events.iter().filter(|event| matches!(event.kind.as_str(), "depart" | "arrive")).collect();
    let stops: Vec<_> =
        events.iter().filter(|event| matches!(event.kind.as_str(), "halt" | "statutory_stop")).collect();
    let runs = staged.cast.iter().map(|(name, part)| {
        let mut own = calls.iter().filter(|event| event.train.as_ref() == Some(name));
        let depart_s = own.next().map(|event| event.time_s);
        let arrive_s = own.find(|event| event.value == "last station").map(|event| event.time_s);
        let due = part.working.calls.last().and_then(|call| call.arrive);
        Run {
            dataset: row.dataset.clone(),
            scenario: row.scenario.clone(),
            train: name.clone(),
            class: part.class.clone(),
            direction: if part.working.direction == Direction::Up { "increasing" } else { "decreasing" }.into(),
            arrived: arrive_s.is_some(),
            delay_s: arrive_s.zip(due).map(|(arrived, due)| arrived - due.in_seconds()),
            depart_s,
            arrive_s,
            stops: stops.iter().filter(|event| event.train.as_ref() == Some(name)).count() as i64,
            length_ft: rounded(part.working.consist.length.in_feet(), 1),
        }
    });
    runs.collect()
}

/// Each spell for which a train stood for one cause.
fn waits(events: &[Event], positions: &[Position], ended: i64) -> Vec<Wait> {
    let halts: Vec<_> =
        events.iter().filter(|event| matches!(event.kind.as_str(), "halt" | "wait" | "start")).collect();
    let spell = |(index, halt): (usize, &&Event)| {
        let train = halt.train.clone().filter(|_| halt.kind != "start")?;
        let to_s = halts[index + 1..].iter().find(|next| next.train == halt.train).map_or(ended, |next| next.time_s);
        let mut path = positions.iter().filter(|position| position.train == train);
        let there = path.clone().take_while(|position| position.time_s <= halt.time_s).last().or(path.next());
        Some(Wait {
            dataset: halt.dataset.clone(),
            scenario: halt.scenario.clone(),
            milepost: there.map(|position| position.milepost),
            train,
            from_s: halt.time_s,
            to_s,
            waited_s: to_s - halt.time_s,
            held_by: halt.value.clone(),
            object: halt.object.clone(),
            for_train: halt.cause.clone(),
            ..Wait::default()
        })
    };
    halts.iter().enumerate().filter_map(spell).collect()
}

fn failure_row((dataset, scenario): (String, String), failure: &engine::Failure) -> Failure {
    let kind = match failure.kind {
        FailureKind::Violation => "violation",
        FailureKind::Unfinished => "unfinished",
        FailureKind::Expectation => "expectation",
    };
    Failure {
        dataset,
        scenario,
        time_s: failure.time.in_seconds(),
        kind: kind.into(),
        message: failure.message.clone(),
    }
}

fn expectations(staged: &BuiltScenario, run: &engine::Run) -> Vec<Expectation> {
    let row = |outcome: &engine::Expectation| {
        let line = staged.script.iter().find(|line| line.line as usize == outcome.line)?;
        Some(Expectation {
            dataset: line.dataset.clone(),
            scenario: line.scenario.clone(),
            line: line.line,
            label: line.label.clone(),
            text: line.text.clone(),
            time_s: outcome.time.map(engine::Time::in_seconds),
            met: outcome.met,
            found: outcome.found.clone(),
        })
    };
    run.expectations.iter().filter_map(row).collect()
}
