//! The sentences of the test bench, which work the field directly, as a
//! maintainer does with shunts and jumpers. A counterexample is written in them.

use super::Action;
use super::actions::{home, route};
use super::phrase::{Found, Rule, Slots};
use crate::field::{Control, Input, LockAction, RoadAction, Timer};
use crate::ids::SwitchId;
use crate::layout::{Layout, RelayFeed};
use crate::wording::Word;

pub(super) const RULES: &[Rule<Action>] = &[
    ("timers are held", |_| Ok(Action::HoldTimers)),
    ("time runs out for switch {switch}", |slots| expired(Timer::Switch(slots.switch()?))),
    ("time runs out for the route at {control-point}", |slots| expired(Timer::ApproachLocking(slots.point()?))),
    ("time runs out for lock {lock}", |slots| expired(Timer::Lock(slots.lock()?))),
    ("time runs out for the gates at {road}", |slots| expired(Timer::Gates(slots.road()?))),
    ("time runs out for the warning at {road}", |slots| expired(Timer::Warning(slots.road()?))),
    ("time runs out for the plug at {road}", |slots| expired(Timer::Plug(slots.road()?))),
    ("time runs out for relay {relay}", |slots| expired(Timer::Relay(slots.relay()?))),
    ("wheels shunt {circuit}", |slots| Ok(Action::Field(Input::Shunt(slots.circuit()?, true)))),
    ("wheels leave {circuit}", |slots| Ok(Action::Field(Input::Shunt(slots.circuit()?, false)))),
    ("wheels trail {switch}", |slots| Ok(Action::Field(Input::Trail(slots.switch()?, true)))),
    ("wheels free {switch}", |slots| Ok(Action::Field(Input::Trail(slots.switch()?, false)))),
    ("a control throws {switch} to {position}", |slots| control(Control::Throw(slots.switch()?, slots.position()?))),
    ("a control clears {signal} for {track}", |slots| clear(slots, false)),
    ("a control calls on at {signal} for {track}", |slots| clear(slots, true)),
    ("a control puts {control-point} to stop", |slots| control(Control::Stop(slots.point()?))),
    ("a control releases {lock}", |slots| control(Control::Unlock(slots.lock()?, true))),
    ("a control locks {lock}", |slots| control(Control::Unlock(slots.lock()?, false))),
    ("the tower is {setting} duty", |slots| Ok(Action::Field(Input::Duty(slots.on()?)))),
];

fn expired(timer: Timer) -> Found<Action> {
    Ok(Action::Field(Input::Expired(timer)))
}

fn control(control: Control) -> Found<Action> {
    Ok(Action::Field(Input::Control(control)))
}

fn clear(slots: &Slots, call_on: bool) -> Found<Action> {
    home(slots)?;
    control(Control::Clear { route: route(slots, Some(slots.track()?))?, call_on })
}

/// The lines of a script that give the field an input; none for one that no proof makes.
pub(crate) fn sentences(layout: &Layout, input: Input) -> Vec<String> {
    let on = |on: bool| if on { "on" } else { "off" };
    let switch = |switch: SwitchId| &layout.switches[switch].name;
    vec![match input {
        Input::Shunt(circuit, on) => {
            format!("wheels {} {}", if on { "shunt" } else { "leave" }, layout.circuits[circuit].name)
        }
        Input::Trail(id, on) => format!("wheels {} {}", if on { "trail" } else { "free" }, switch(id)),
        Input::Control(Control::Throw(id, position)) => {
            format!("a control throws {} to {}", switch(id), position.word())
        }
        Input::Control(Control::Clear { route, call_on }) => {
            let (route, verb) = (&layout.routes[route], if call_on { "calls on at" } else { "clears" });
            format!("a control {verb} {} for {}", layout.signals[route.signal].name, layout.tracks[route.track].name)
        }
        Input::Control(Control::Stop(point)) => format!("a control puts {} to stop", layout.control_points[point].name),
        Input::Control(Control::Unlock(lock, unlock)) => {
            format!("a control {} {}", if unlock { "releases" } else { "locks" }, layout.locks[lock].name)
        }
        Input::Select(id, true) => format!("crew takes {} on hand", switch(id)),
        Input::Select(id, false) => format!("crew returns {} to power", switch(id)),
        Input::HandThrow(id, position) => format!("crew throws {} to {}", switch(id), position.word()),
        Input::Lock(lock, action) => {
            let (name, permit) =
                (&layout.locks[lock].name, format!("director permits the crew at {}", layout.locks[lock].name));
            match action {
                LockAction::Unlock => format!("crew unlocks {name}"),
                LockAction::PushButton => return vec![permit, format!("crew pushes the button at {name}")],
                LockAction::PushEmergencyButton => return vec![permit, format!("crew breaks the seal at {name}")],
                LockAction::Derail(set) => format!("crew throws the derail {} at {name}", on(set)),
                LockAction::Throw(position) => {
                    format!("crew throws {} to {}", switch(layout.locks[lock].switches[0]), position.word())
                }
                LockAction::Relock => format!("crew locks {name}"),
            }
        }
        Input::Road(road, action) => {
            let plan = &layout.roads[road].plan;
            let (name, lever) = (&plan.name, plan.lever.as_ref().map_or("", |lever| &lever.name));
            match action {
                RoadAction::Lever(down) => format!(
                    "watchman turns {lever} to {}",
                    down.map_or("auto", |down| if down { "down" } else { "up" })
                ),
                RoadAction::RaiseButton => format!("watchman pushes the raise button for {lever}"),
                RoadAction::FlashersOnly(set) => format!("watchman turns the flashers {} at {lever}", on(set)),
                RoadAction::Toggle(Some(set)) => format!("crew turns the toggle {} at {name}", on(set)),
                RoadAction::Toggle(None) => format!("crew closes the toggle box at {name}"),
                RoadAction::Plug(true) => format!("crew plugs the gates up at {name}"),
                RoadAction::Plug(false) => format!("crew restores the plug at {name}"),
                RoadAction::CloseEmergencyBox => format!("crew closes the emergency box at {name}"),
            }
        }
        Input::Relay(relay, up) => {
            let verb = if matches!(layout.relays[relay].feed, RelayFeed::Lever) { "operator turns" } else { "set" };
            format!("{verb} {} {}", layout.relays[relay].name, on(up))
        }
        Input::Duty(set) => format!("the tower is {} duty", on(set)),
        Input::Expired(timer) => format!(
            "time runs out for {}",
            match timer {
                Timer::Switch(id) => format!("switch {}", switch(id)),
                Timer::ApproachLocking(point) => format!("the route at {}", layout.control_points[point].name),
                Timer::Lock(lock) => format!("lock {}", layout.locks[lock].name),
                Timer::Gates(road) => format!("the gates at {}", layout.roads[road].plan.name),
                Timer::Warning(road) => format!("the warning at {}", layout.roads[road].plan.name),
                Timer::Plug(road) => format!("the plug at {}", layout.roads[road].plan.name),
                Timer::Relay(relay) => format!("relay {}", layout.relays[relay].name),
                Timer::Air(_) => return Vec::new(),
            }
        ),
        Input::Control(Control::Auxiliary(..)) | Input::Leak(..) | Input::Fault(..) => return Vec::new(),
    }]
}
