//! One run of the engine as rows.

use std::collections::BTreeMap;

use trainsheet_engine::{self as engine, Direction, FailureKind, Record};

use super::lateness::{self, Standstill};
use super::staging::BuiltScenario;
use super::{activations, event_places, meets};
use crate::common::time::{DAY_S, day_after, day_name};
use crate::read::railway::milepost::miles;
use crate::tables::{Event, Expectation, Failure, GraphMeet, Position, Run, Scenario, Tables, Wait, rounded};

/// A row takes far more memory than its place in a table, so a long log is tabled so many events at a time.
const EVENTS_AT_ONCE: usize = 50_000;
/// The kinds of event from which the other tables are worked out.
const TELLING: [&str; 11] =
    ["enter", "depart", "arrive", "take_track", "halt", "wait", "start", "statutory_stop", "road", "flashers", "gates"];

/// Whether an event is to be tabled, by its kind and its object.
pub(crate) type EventFilter<'a> = &'a (dyn Fn(&str, &str) -> bool + Sync);

/// The replay tables of one scenario.
pub(super) fn tables(
    row: &Scenario,
    staged: &BuiltScenario,
    run: &engine::Run,
    ground: &meets::MeetingPlaces,
    graph: &[GraphMeet],
    is_wanted: EventFilter,
) -> Tables {
    let mut tables = Tables::new();
    let (events, positions) = telling(row, staged, run);
    let mut by_train: BTreeMap<&str, Vec<&Event>> = BTreeMap::new();
    for (train, event) in events.iter().filter_map(|event| Some((event.train.as_ref()?, event))) {
        by_train.entry(train).or_default().push(event);
    }
    let (runs, mut waits) = (runs(row, staged, &by_train), waits(&by_train, &positions, run.ended.in_seconds()));
    let journeys = ground.journeys(row, staged, &by_train, &positions);
    let (posts, head) = (&staged.layout.mileposts, |train: &str, time_s| meets::head(&journeys, train, time_s));
    event_places::locate_waits(posts, head, &mut waits);
    let mut log = log(row, staged, run, is_wanted).peekable();
    while log.peek().is_some() {
        let mut events: Vec<_> = log.by_ref().take(EVENTS_AT_ONCE).collect();
        ground.apparatus.locate(&row.layout, posts, head, &mut events);
        tables.append(&events);
    }
    let (met, standstills) = (meets::find(row, &journeys, &waits, ground, posts), Standstill::all(&waits));
    if row.is_judged_by_lateness() {
        tables.append(&lateness::days(row, &runs, &standstills));
        tables.append(&lateness::long_waits(row, &standstills));
        tables.append(&lateness::missing_meets(row, staged, graph, (&runs, &met, &waits)));
        tables.append(lateness::plans_cut_short(row, run.plans_cut_short).as_slice());
    }
    tables.append(&runs);
    tables.append(&met);
    tables.append(&run.failures.iter().map(|failure| failure_row(row, failure)).collect::<Vec<_>>());
    tables.append(&expectations(staged, run));
    tables.append(&waits);
    tables.append(&meets::passes(row, &journeys, ground, posts));
    tables.append(&activations::of(&events));
    positions.chunks(EVENTS_AT_ONCE).for_each(|rows| tables.append(rows));
    tables
}

/// The events that are wanted, as yet without their places.
fn log(
    row: &Scenario,
    staged: &BuiltScenario,
    run: &engine::Run,
    is_wanted: EventFilter,
) -> impl Iterator<Item = Event> {
    let worded = run.events.iter().filter_map(|event| match staged.scenario.record(event) {
        Record::Words(words) => Some((event.time, words)),
        Record::Position { .. } => None,
    });
    let wanted = worded.zip(0..).filter(move |((_, words), _)| is_wanted(words.kind, &words.object));
    wanted.map(|((time, words), seq)| event_row(row, seq, time, words))
}

fn event_row(row: &Scenario, seq: i64, time: engine::Time, words: engine::Words) -> Event {
    let engine::Words { kind, train, object, value, cause, lamps, .. } = words;
    let (dataset, scenario, time_s, kind) = (row.dataset.clone(), row.scenario.clone(), time.in_seconds(), kind.into());
    Event { dataset, scenario, seq, time_s, kind, train, object, value, cause, lamps, ..Event::default() }
}

/// The [`TELLING`] events, numbered among themselves; and the positions, in order of train and then of time.
fn telling(row: &Scenario, staged: &BuiltScenario, run: &engine::Run) -> (Vec<Event>, Vec<Position>) {
    let (mut events, mut positions) = (Vec::new(), Vec::new());
    for event in &run.events {
        match staged.scenario.record(event) {
            Record::Position { train, milepost, speed } => positions.push(Position {
                dataset: row.dataset.clone(),
                scenario: row.scenario.clone(),
                train,
                time_s: event.time.in_seconds(),
                milepost: miles(milepost),
                speed_mph: rounded(speed.in_mph(), 1),
            }),
            Record::Words(words) if TELLING.contains(&words.kind) => {
                events.push(event_row(row, events.len() as i64, event.time, words));
            }
            Record::Words(_) => {}
        }
    }
    positions.sort_by(|a, b| a.train.cmp(&b.train));
    (events, positions)
}

fn runs(row: &Scenario, staged: &BuiltScenario, events: &BTreeMap<&str, Vec<&Event>>) -> Vec<Run> {
    let runs = staged.cast.iter().map(|(name, part)| {
        let own = |kinds: [&'static str; 2]| {
            events.get(name.as_str()).into_iter().flatten().filter(move |event| kinds.contains(&event.kind.as_str()))
        };
        let mut calls = own(["depart", "arrive"]);
        let depart_s = calls.next().map(|event| event.time_s);
        let arrive_s = calls.find(|event| event.value == "last station").map(|event| event.time_s);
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
            stops: own(["halt", "statutory_stop"]).count() as i64,
            length_ft: rounded(part.working.consist.length.in_feet(), 1),
            timetable_train: part.timetable_train.clone(),
            day: day_name(day_after(row.weekday(), part.booked_s[0].div_euclid(DAY_S))),
            day_offset: part.day_offset,
        }
    });
    runs.collect()
}

/// Each spell for which a train stood for one cause, in the order in which they began.
fn waits(events: &BTreeMap<&str, Vec<&Event>>, positions: &[Position], ended: i64) -> Vec<Wait> {
    let mut waits = Vec::new();
    for (&train, events) in events {
        let path = &positions[positions.partition_point(|position| position.train.as_str() < train)..];
        let path = &path[..path.partition_point(|position| position.train == train)];
        let halts: Vec<_> = events.iter().filter(|event| matches!(&*event.kind, "halt" | "wait" | "start")).collect();
        for (index, halt) in halts.iter().enumerate().filter(|(_, halt)| halt.kind != "start") {
            let to_s = halts.get(index + 1).map_or(ended, |next| next.time_s);
            let there = path.get(path.partition_point(|position| position.time_s <= halt.time_s).saturating_sub(1));
            let wait = Wait {
                dataset: halt.dataset.clone(),
                scenario: halt.scenario.clone(),
                milepost: there.map(|position| position.milepost),
                train: train.into(),
                from_s: halt.time_s,
                to_s,
                waited_s: to_s - halt.time_s,
                held_by: halt.value.clone(),
                object: halt.object.clone(),
                for_train: halt.cause.clone(),
                ..Wait::default()
            };
            waits.push((halt.seq, wait));
        }
    }
    waits.sort_by_key(|&(seq, _)| seq);
    waits.into_iter().map(|(_, wait)| wait).collect()
}

fn failure_row(row: &Scenario, failure: &engine::Failure) -> Failure {
    let kind = match failure.kind {
        FailureKind::Violation => "violation",
        FailureKind::Unfinished => "unfinished",
        FailureKind::Expectation => "expectation",
    };
    Failure {
        dataset: row.dataset.clone(),
        scenario: row.scenario.clone(),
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
