//! Events in words, with the names that the layout and the timetable give.

mod office;
mod vocabulary;

use crate::event::{Change, Event, Movement, Obstacle, Subject};
use crate::field::{Auxiliary, Fault, Points, Reason, RouteLocking};
use crate::ids::{RouteId, SignalId, TrainId};
use crate::scenario::Scenario;
use crate::units::{Distance, Speed};
pub(crate) use vocabulary::Word;

/// An event as a row of a table.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Record {
    /// Where the head of a train is. Between two of these it runs nearly evenly.
    Position {
        /// The train.
        train: String,
        /// The milepost of its head.
        milepost: Distance,
        /// Its speed.
        speed: Speed,
    },
    /// Anything else.
    Words(Words),
}

/// What happened to what.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Words {
    /// The kind of event, as `docs/tables.md` lists them.
    pub kind: &'static str,
    /// The train that it happened to.
    pub train: Option<String>,
    /// The signal, switch, station or other thing concerned.
    pub object: String,
    /// Its new state.
    pub value: String,
    /// The name of the train or thing that brought it about.
    pub cause: Option<String>,
    /// The lamps of an aspect, from the top down.
    pub lamps: Option<String>,
}

fn words(kind: &'static str, object: &str, value: impl Into<String>) -> Words {
    Words { kind, object: object.into(), value: value.into(), ..Words::default() }
}

fn either(choice: bool, yes: &'static str, no: &'static str) -> &'static str {
    if choice { yes } else { no }
}

impl Scenario<'_> {
    /// Puts an event of this scenario's run into words.
    pub fn record(&self, event: &Event) -> Record {
        match event.change {
            Change::Train(train, Movement::Position(milepost, speed)) => {
                Record::Position { train: self.workings[train].name.clone(), milepost, speed }
            }
            change => Record::Words(self.words(change)),
        }
    }

    /// A change as a short phrase, for messages.
    pub(crate) fn sentence(&self, change: Change) -> String {
        let Words { kind, train, object, value, .. } = self.words(change);
        match (change, train) {
            (Change::Aspect(..), _) => format!("{object} shows {value}"),
            (Change::Train(_, Movement::Signal(..)), Some(train)) => format!("{train} passed {object} on {value}"),
            (Change::Refused(..), _) => format!("{object} was refused for {value}"),
            (_, Some(train)) => format!("{train}: {} {object}", kind.replace('_', " ")),
            (_, None) => format!("{} {object}: {value}", kind.replace('_', " ")),
        }
    }

    /// What keeps a train standing, as a phrase.
    pub(crate) fn hindrance(&self, obstacle: Obstacle, other: Option<TrainId>) -> String {
        let (what, object) = self.obstacle(obstacle);
        let other = other
            .filter(|&other| obstacle != Obstacle::Train(other))
            .map(|other| format!(" for train {}", self.workings[other].name));
        format!("held by {}{}", [what, &object].join(" ").trim(), other.unwrap_or_default())
    }

    /// Why a signal shows its aspect, and the name of the thing responsible.
    pub(crate) fn reason(&self, reason: Reason) -> (&'static str, Option<&str>) {
        let layout = self.layout;
        match reason {
            Reason::NotCleared => ("not cleared", None),
            Reason::TimeRunning => ("time running", None),
            Reason::Occupied(circuit) => ("circuit occupied", Some(&layout.circuits[circuit].name)),
            Reason::Switch(switch) => ("switch not locked", Some(&layout.switches[switch].name)),
            Reason::Traffic(track) => ("opposing traffic", Some(&layout.tracks[track].name)),
            Reason::Lock(lock) => ("lock open", Some(&layout.locks[lock].name)),
            Reason::NoCode => ("no code", None),
            Reason::LampOut => ("lamp out", None),
            Reason::AgainstCurrent => ("against the current", None),
            Reason::Road(road) => ("road not ready", Some(self.road(road))),
            Reason::Relay(relay) => ("relay", Some(&layout.relays[relay].name)),
            Reason::Unsignalled => ("unsignalled track", None),
            Reason::CalledOn => ("called on", None),
            Reason::Ahead(Some(signal)) => ("signal ahead", Some(&layout.signals[signal].name)),
            Reason::Ahead(None) => ("end of the line", None),
        }
    }

    fn words(&self, change: Change) -> Words {
        let layout = self.layout;
        let signal = |signal: SignalId| layout.signals[signal].name.as_str();
        match change {
            Change::Train(train, movement) => {
                Words { train: Some(self.workings[train].name.clone()), ..self.movement(train, movement) }
            }
            Change::Occupied(circuit, occupied) => {
                words("circuit", &layout.circuits[circuit].name, either(occupied, "occupied", "clear"))
            }
            Change::Points(switch, points) => {
                let value = match points {
                    Points::Locked(position) => position.word().into(),
                    Points::Moving(position) => format!("moving to {}", position.word()),
                    Points::Obstructed(position) => format!("obstructed short of {}", position.word()),
                    Points::Trailed => "trailed".into(),
                };
                words("switch", &layout.switches[switch].name, value)
            }
            Change::ByHand(switch, hand) => {
                words("selector", &layout.switches[switch].name, either(hand, "hand", "power"))
            }
            Change::Route(point, locking) => {
                let value = match locking {
                    RouteLocking::Free => "free".into(),
                    RouteLocking::Lined(route) => format!("lined {}", self.route(route)),
                    RouteLocking::Entered(route) => format!("entered {}", self.route(route)),
                    RouteLocking::TimeRunning(route) => format!("time running {}", self.route(route)),
                };
                words("route", &layout.control_points[point].name, value)
            }
            Change::Traffic(track, traffic) => words(
                "traffic",
                &layout.tracks[track].name,
                traffic.map_or("not set", |way| layout.direction_name(way)),
            ),
            Change::Code(id, code) => words(
                "code",
                signal(id),
                code.map_or("none".into(), |code| layout.rulebook.codes[code].rate.to_string()),
            ),
            Change::Aspect(id, aspect) => {
                let lamps = layout.rulebook.signal_types[layout.signals[id].kind].lamps(aspect);
                Words { lamps: Some(lamps), ..words("aspect", signal(id), &layout.rulebook.aspects[aspect].name) }
            }
            Change::Reason(id, reason) => {
                let (value, cause) = self.reason(reason);
                Words { cause: cause.map(Into::into), ..words("reason", signal(id), value) }
            }
            Change::Lit(id, lit) => words("lighting", signal(id), either(lit, "lit", "dark")),
            Change::Lock(lock, state) => words("lock", &layout.locks[lock].name, state.word()),
            Change::Derail(lock, on) => words("derail", &layout.locks[lock].name, either(on, "on", "off")),
            Change::Permission(lock) => words("permission", &layout.locks[lock].name, "given"),
            Change::Seal(lock, seal) => words("seal", &layout.locks[lock].name, seal.word()),
            Change::Auxiliary(point, which, on) => {
                let kind = either(which == Auxiliary::SnowMelter, "snow_melter", "maintainer_call");
                words(kind, &layout.control_points[point].name, either(on, "on", "off"))
            }
            Change::Air(point, u32::MAX) => words("air", &layout.control_points[point].name, "full"),
            Change::Air(point, pounds) => words("air", &layout.control_points[point].name, pounds.to_string()),
            Change::Compressor(point, number, running) => {
                let object = format!("{} {}", layout.control_points[point].name, number + 1);
                words("compressor", &object, either(running, "running", "stopped"))
            }
            Change::Relay(relay, up) => words("relay", &layout.relays[relay].name, either(up, "up", "down")),
            Change::Duty(on) => words("duty", "", either(on, "on", "off")),
            Change::Gates(road, gates) => words("gates", self.road(road), gates.word()),
            Change::Flashers(road, on) => words("flashers", self.road(road), either(on, "on", "off")),
            Change::Bell(road, on) => words("bell", self.road(road), either(on, "on", "off")),
            Change::Warned(road) => words("warned", self.road(road), ""),
            Change::AtRoad(road, action) => self.at_road(road, action),
            Change::Plug(road, plug) => words("plug", self.road(road), plug.word()),
            Change::TowerLamp(lamp, lit) => words("tower_lamp", &self.tower_lamp(lamp), either(lit, "lit", "dark")),
            Change::Annunciator(direction) => words("annunciator", "", layout.direction_name(direction)),
            Change::Lever(lever) => self.lever(lever),
            Change::Lamp(lamp, glow) => words("lamp", &self.lamp(lamp), glow.word()),
            Change::Delivered(message) => self.message(message),
            Change::Lost(message) => Words { kind: "lost", ..self.message(message) },
            Change::Refused(subject, refusal) => {
                let object = match subject {
                    Subject::Switch(switch) => format!("switch {}", layout.switches[switch].name),
                    Subject::Signals(point) => format!("signals {}", layout.control_points[point].name),
                    Subject::Lock(lock) => format!("lock {}", layout.locks[lock].name),
                    Subject::Road(road) => format!("road {}", self.road(road)),
                    Subject::Train(train) => format!("train {}", self.workings[train].name),
                };
                words("refused", &object, refusal.word())
            }
            Change::Fault(fault, present) => {
                let object = match fault {
                    Fault::Circuit(circuit) => format!("circuit {}", layout.circuits[circuit].name),
                    Fault::Code(id) => format!("code to {}", signal(id)),
                    Fault::Obstruction(switch) => format!("switch {}", layout.switches[switch].name),
                    Fault::Compressor(point) => format!("compressor {} 1", layout.control_points[point].name),
                    Fault::Power => "power".into(),
                    Fault::Lamp(id) => format!("lamp {}", signal(id)),
                    Fault::CodeLine => "code line".into(),
                    Fault::LostCode => "next code".into(),
                    Fault::Lock(lock) => format!("lock {}", layout.locks[lock].name),
                };
                words("fault", &object, either(present, "failed", "repaired"))
            }
        }
    }

    fn movement(&self, train: TrainId, movement: Movement) -> Words {
        let layout = self.layout;
        let calls = &self.workings[train].calls;
        let stand = |kind, obstacle, other: Option<TrainId>| {
            let (value, object) = self.obstacle(obstacle);
            Words { cause: other.map(|other| self.workings[other].name.clone()), ..words(kind, &object, value) }
        };
        match movement {
            Movement::Enter(track) => words("enter", &layout.tracks[track].name, ""),
            Movement::Arrive(call) => {
                words("arrive", &calls[call].name, either(call + 1 == calls.len(), "last station", ""))
            }
            Movement::Depart(call) => words("depart", &calls[call].name, ""),
            Movement::Pass(call) => words("pass", &calls[call].name, ""),
            Movement::Leave => words("leave", calls.last().map_or("", |call| &call.name), ""),
            Movement::Halt(obstacle, other) => stand("halt", obstacle, other),
            Movement::Wait(obstacle, other) => stand("wait", obstacle, other),
            Movement::Start => words("start", "", ""),
            Movement::Take(track) => words("take_track", &layout.tracks[track].name, ""),
            Movement::Shunt(circuit) => words("shunt", &layout.circuits[circuit].name, ""),
            Movement::Hold(signal, other) => stand("hold", Obstacle::Signal(signal), Some(other)),
            Movement::Signal(signal, aspect) => {
                words("pass_signal", &layout.signals[signal].name, &layout.rulebook.aspects[aspect].name)
            }
            Movement::Clear(point) => words("clear", &layout.control_points[point].name, ""),
            Movement::Road(road, on) => words("road", self.road(road), either(on, "reached", "crossed")),
            Movement::Board => words("statutory_stop", "", ""),
            Movement::Reverse => words("reverse", "", ""),
            Movement::Permitted(signal) => words("permitted", &layout.signals[signal].name, ""),
            Movement::Position(milepost, _) => words("position", "", format!("{:.2}", milepost.in_miles())),
        }
    }

    fn obstacle(&self, obstacle: Obstacle) -> (&'static str, String) {
        match obstacle {
            Obstacle::Signal(signal) => ("signal", self.layout.signals[signal].name.clone()),
            Obstacle::Switch(switch) => ("switch", self.layout.switches[switch].name.clone()),
            Obstacle::Derail(lock) => ("derail", self.layout.locks[lock].name.clone()),
            Obstacle::Train(train) => ("train", self.workings[train].name.clone()),
            Obstacle::Road(road) => ("road", self.road(road).into()),
            Obstacle::Board => ("a stop board", String::new()),
            Obstacle::EndOfTrack => ("the end of the track", String::new()),
            Obstacle::Stalled => ("want of power", String::new()),
            Obstacle::Origin => ("want of a track to start from", String::new()),
        }
    }

    fn route(&self, route: RouteId) -> String {
        let route = &self.layout.routes[route];
        format!("from {} to {}", self.layout.signals[route.signal].name, self.layout.tracks[route.track].name)
    }
}
