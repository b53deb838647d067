//! Writes a counterexample's inputs in the sentences of a script.

use crate::ids::SwitchId;
use crate::signalling::{Control, Input, LockAction, RoadAction, Timer};
use crate::track::{Layout, RelayFeed};

/// The lines of a script that give the field an input; none for one that no proof makes.
pub(super) fn sentences(layout: &Layout, input: Input) -> Vec<String> {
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
                Timer::SectionLocking(circuit) => format!("the section {}", layout.circuits[circuit].name),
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
