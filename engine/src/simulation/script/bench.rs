//! The sentences of the test bench, which work the field directly, as a
//! maintainer does with shunts and jumpers. A counterexample is written in them.

use super::pattern::{Parsed, Pattern, Slots};
use crate::signalling::{Control, Input, Timer};
use crate::simulation::command::Command;

pub(super) const PATTERNS: &[Pattern<Command>] = &[
    ("timers are held", |_| Ok(Command::HoldTimers)),
    ("time runs out for switch {switch}", |slots| expired(Timer::Switch(slots.switch()?))),
    ("time runs out for the route at {control-point}", |slots| expired(Timer::ApproachLocking(slots.point()?))),
    ("time runs out for the section {circuit}", |slots| expired(Timer::SectionLocking(slots.circuit()?))),
    ("time runs out for lock {lock}", |slots| expired(Timer::Lock(slots.lock()?))),
    ("time runs out for the gates at {road}", |slots| expired(Timer::Gates(slots.road()?))),
    ("time runs out for the warning at {road}", |slots| expired(Timer::Warning(slots.road()?))),
    ("time runs out for the plug at {road}", |slots| expired(Timer::Plug(slots.road()?))),
    ("time runs out for relay {relay}", |slots| expired(Timer::Relay(slots.relay()?))),
    ("wheels shunt {circuit}", |slots| Ok(Command::Field(Input::Shunt(slots.circuit()?, true)))),
    ("wheels leave {circuit}", |slots| Ok(Command::Field(Input::Shunt(slots.circuit()?, false)))),
    ("wheels trail {switch}", |slots| Ok(Command::Field(Input::Trail(slots.switch()?, true)))),
    ("wheels free {switch}", |slots| Ok(Command::Field(Input::Trail(slots.switch()?, false)))),
    ("a control throws {switch} to {position}", |slots| control(Control::Throw(slots.switch()?, slots.position()?))),
    ("a control clears {signal} for {track}", |slots| clear(slots, false)),
    ("a control calls on at {signal} for {track}", |slots| clear(slots, true)),
    ("a control puts {control-point} to stop", |slots| control(Control::Stop(slots.point()?))),
    ("a control releases {lock}", |slots| control(Control::Unlock(slots.lock()?, true))),
    ("a control locks {lock}", |slots| control(Control::Unlock(slots.lock()?, false))),
    ("the tower is {setting} duty", |slots| Ok(Command::Field(Input::Duty(slots.on()?)))),
];

fn expired(timer: Timer) -> Parsed<Command> {
    Ok(Command::Field(Input::Expired(timer)))
}

fn control(control: Control) -> Parsed<Command> {
    Ok(Command::Field(Input::Control(control)))
}

fn clear(slots: &Slots, call_on: bool) -> Parsed<Command> {
    slots.home()?;
    control(Control::Clear { route: slots.route(Some(slots.track()?))?, call_on })
}
