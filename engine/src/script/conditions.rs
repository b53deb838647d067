//! The sentences that a script can wait for or expect.

use super::Condition;
use super::phrase::{Found, Rule, Slots, read};
use crate::event::{Change, Movement, Seal, Subject};
use crate::field::{LockState, Points, Refusal, RouteLocking};
use crate::ids::{AspectId, SignalId};
use crate::layout::Position::{Normal, Reverse};
use crate::office::{Glow, Lamp};
use crate::scenario::Scenario;
use crate::units::Speed;
use crate::wording::Word;

const RULES: &[Rule<Condition>] = &[
    ("{signal} shows {aspect}", |slots| is(Change::Aspect(slots.signal()?, aspect(slots, slots.signal()?)?))),
    ("{signal} receives no code", |slots| is(Change::Code(slots.signal()?, None))),
    ("{signal} receives code {code}", code),
    ("{signal} is lit", |slots| is(Change::Lit(slots.signal()?, true))),
    ("{signal} is dark", |slots| is(Change::Lit(slots.signal()?, false))),
    ("switch {switch} is refused for {cause}", |slots| refused(slots, Subject::Switch(slots.switch()?))),
    ("signals {control-point} are refused for {cause}", |slots| refused(slots, Subject::Signals(slots.point()?))),
    ("lock {lock} is refused for {cause}", |slots| refused(slots, Subject::Lock(slots.lock()?))),
    ("switch {switch} is {state}", points),
    ("lock {lock} is {state}", |slots| is(Change::Lock(slots.lock()?, slots.one_of("state", LockState::named())?))),
    ("circuit {circuit} is occupied", |slots| is(Change::Occupied(slots.circuit()?, true))),
    ("circuit {circuit} is clear", |slots| is(Change::Occupied(slots.circuit()?, false))),
    ("the derail at {lock} is {setting}", |slots| is(Change::Derail(slots.lock()?, slots.on()?))),
    ("the seal at {lock} is {state}", |slots| {
        happened(Change::Seal(slots.lock()?, slots.one_of("state", Seal::named())?))
    }),
    ("the route at {control-point} is free", |slots| is(Change::Route(slots.point()?, RouteLocking::Free))),
    ("traffic on {track} is not set", |slots| is(Change::Traffic(slots.track()?, None))),
    ("traffic on {track} is {direction}", |slots| is(Change::Traffic(slots.track()?, Some(slots.direction()?)))),
    ("the maintainer's call at {control-point} is {setting}", |slots| {
        is(Change::MaintainerCall(slots.point()?, slots.on()?))
    }),
    ("the switch lever lamp of {switch} is {state}", |slots| lamp(slots, Lamp::SwitchLever(slots.switch()?))),
    ("the signal lever lamp at {control-point} is {state}", |slots| lamp(slots, Lamp::SignalLever(slots.point()?))),
    ("the green lamp of {signal} is {state}", |slots| lamp(slots, Lamp::Signal(slots.signal()?))),
    ("the approach lamp of {signal} is {state}", |slots| lamp(slots, Lamp::Approach(slots.signal()?))),
    ("the section lamp at {control-point} is {state}", |slots| lamp(slots, Lamp::Section(slots.point()?))),
    ("the exit light at {control-point} for {track} is {state}", |slots| {
        lamp(slots, Lamp::Exit(slots.point()?, slots.track()?))
    }),
    ("the panel is dark", |_| Ok(Condition::PanelDark)),
    ("{train} passes {signal}", |slots| passes(slots, slots.scenario.layout.rulebook.aspects.indices().collect())),
    ("{train} passes {signal} on {aspect}", |slots| passes(slots, vec![aspect(slots, slots.signal()?)?])),
    ("{train} clears {control-point}", |slots| {
        happened(Change::Train(slots.train()?, Movement::Clear(slots.point()?)))
    }),
    ("{train} takes {track}", |slots| happened(Change::Train(slots.train()?, Movement::Take(slots.track()?)))),
    ("{train} arrives", arrives),
    ("{train} is moving", |slots| Ok(Condition::Speed(slots.train()?, Speed(1)..=Speed::UNLIMITED))),
    ("{train} stops", |slots| Ok(Condition::Stopped(slots.train()?))),
    ("{train} is held at {signal}", |slots| Ok(Condition::HeldAt(slots.train()?, slots.signal()?))),
    ("{train} has not been held", |slots| Ok(Condition::NeverHeld(slots.train()?))),
    ("{train} is in the clear on {track}", |slots| Ok(Condition::InTheClear(slots.train()?, slots.track()?))),
    ("{train} runs at no more than {speed} mph", |slots| speed(slots, f64::NEG_INFINITY, 0.0)),
    ("{train} runs at {speed} mph or more", |slots| speed(slots, 0.0, f64::INFINITY)),
    ("{train} runs at {speed} mph", |slots| speed(slots, -1.0, 1.0)),
];

pub(super) fn parse(scenario: &Scenario, sentence: &str) -> Found<Condition> {
    read(scenario, RULES, sentence, "something that a script can see")
}

fn is(state: Change) -> Found<Condition> {
    Ok(Condition::Is(vec![state]))
}

fn happened(change: Change) -> Found<Condition> {
    Ok(Condition::Happened(vec![change]))
}

/// An aspect by its name, or by its lamps on this signal.
fn aspect(slots: &Slots, signal: SignalId) -> Found<AspectId> {
    let layout = slots.scenario.layout;
    let kind = &layout.rulebook.signal_types[layout.signals[signal].kind];
    let names = layout.rulebook.aspects.iter_enumerated().map(|(id, aspect)| (aspect.name.clone(), id));
    slots.one_of("aspect", names.chain(kind.aspects.iter().map(|&(id, _)| (kind.lamps(id), id))))
}

fn code(slots: &Slots) -> Found<Condition> {
    let rates = slots.scenario.layout.rulebook.codes.iter_enumerated().map(|(id, code)| (code.rate.to_string(), id));
    is(Change::Code(slots.signal()?, Some(slots.one_of("code", rates)?)))
}

fn refused(slots: &Slots, subject: Subject) -> Found<Condition> {
    happened(Change::Refused(subject, slots.one_of("cause", Refusal::named())?))
}

fn points(slots: &Slots) -> Found<Condition> {
    let switch = slots.switch()?;
    let states = [
        ("normal", vec![Points::Locked(Normal)]),
        ("reverse", vec![Points::Locked(Reverse)]),
        ("moving", vec![Points::Moving(Normal), Points::Moving(Reverse)]),
        ("obstructed", vec![Points::Obstructed(Normal), Points::Obstructed(Reverse)]),
        ("trailed", vec![Points::Trailed]),
    ];
    Ok(Condition::Is(slots.one_of("state", states)?.into_iter().map(|state| Change::Points(switch, state)).collect()))
}

fn lamp(slots: &Slots, lamp: Lamp) -> Found<Condition> {
    is(Change::Lamp(lamp, slots.one_of("state", Glow::named())?))
}

fn passes(slots: &Slots, aspects: Vec<AspectId>) -> Found<Condition> {
    let (train, signal) = (slots.train()?, slots.signal()?);
    Ok(Condition::Happened(
        aspects.into_iter().map(|aspect| Change::Train(train, Movement::Signal(signal, aspect))).collect(),
    ))
}

fn arrives(slots: &Slots) -> Found<Condition> {
    let train = slots.train()?;
    happened(Change::Train(train, Movement::Arrive(slots.scenario.workings[train].calls.len() - 1)))
}

/// A speed from `below` to `above` the one named.
fn speed(slots: &Slots, below: f64, above: f64) -> Found<Condition> {
    let mph = slots.number("speed")?;
    Ok(Condition::Speed(slots.train()?, Speed::mph(mph + below)..=Speed::mph(mph + above)))
}
