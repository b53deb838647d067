//! The field's changes in words.

use super::{Word, Words, either, words};
use crate::ids::SignalId;
use crate::signalling::{Auxiliary, Fault, FieldChange, Points, Reason, RouteLocking};
use crate::simulation::scenario::Scenario;

impl Scenario<'_> {
    pub(super) fn field_change(&self, change: FieldChange) -> Words {
        let layout = self.layout;
        let signal = |signal: SignalId| layout.signals[signal].name.as_str();
        match change {
            FieldChange::Occupied(circuit, occupied) => {
                words("circuit", &layout.circuits[circuit].name, either(occupied, "occupied", "clear"))
            }
            FieldChange::Points(switch, points) => {
                words("switch", &layout.switches[switch].name, points_in_words(points))
            }
            FieldChange::ByHand(switch, hand) => {
                words("selector", &layout.switches[switch].name, either(hand, "hand", "power"))
            }
            FieldChange::Route(point, locking) => {
                let value = match locking {
                    RouteLocking::Free => "free".into(),
                    RouteLocking::Lined(route) => format!("lined {}", self.route(route)),
                    RouteLocking::Entered(route) => format!("entered {}", self.route(route)),
                    RouteLocking::TimeRunning(route) => format!("time running {}", self.route(route)),
                };
                words("route", &layout.control_points[point].name, value)
            }
            FieldChange::SectionLocking(circuit, is_running_time) => words(
                "section_locking",
                &layout.circuits[circuit].name,
                either(is_running_time, "time running", "released"),
            ),
            FieldChange::Traffic(track, traffic) => words(
                "traffic",
                &layout.tracks[track].name,
                traffic.map_or("not set", |way| layout.direction_name(way)),
            ),
            FieldChange::Code(id, code) => words(
                "code",
                signal(id),
                code.map_or("none".into(), |code| layout.rulebook.codes[code].rate.to_string()),
            ),
            FieldChange::Aspect(id, aspect) => {
                let lamps = layout.rulebook.signal_types[layout.signals[id].kind].lamps(aspect);
                Words { lamps: Some(lamps), ..words("aspect", signal(id), &layout.rulebook.aspects[aspect].name) }
            }
            FieldChange::Reason(id, reason) => {
                let (value, cause) = self.reason(reason);
                Words { cause: cause.map(Into::into), ..words("reason", signal(id), value) }
            }
            FieldChange::Lit(id, lit) => words("lighting", signal(id), either(lit, "lit", "dark")),
            FieldChange::Lock(lock, state) => words("lock", &layout.locks[lock].name, state.word()),
            FieldChange::Derail(lock, on) => words("derail", &layout.locks[lock].name, either(on, "on", "off")),
            FieldChange::Auxiliary(point, which, on) => {
                let kind = either(which == Auxiliary::SnowMelter, "snow_melter", "maintainer_call");
                words(kind, &layout.control_points[point].name, either(on, "on", "off"))
            }
            FieldChange::Air(point, u32::MAX) => words("air", &layout.control_points[point].name, "full"),
            FieldChange::Air(point, pounds) => words("air", &layout.control_points[point].name, pounds.to_string()),
            FieldChange::Compressor(point, number, running) => {
                let object = format!("{} {}", layout.control_points[point].name, number + 1);
                words("compressor", &object, either(running, "running", "stopped"))
            }
            FieldChange::Relay(relay, up) => words("relay", &layout.relays[relay].name, either(up, "up", "down")),
            FieldChange::Oscillating(relay) => words("relay", &layout.relays[relay].name, "oscillating"),
            FieldChange::Duty(on) => words("duty", "", either(on, "on", "off")),
            FieldChange::Gates(road, gates) => words("gates", self.road(road), gates.word()),
            FieldChange::Flashers(road, on) => words("flashers", self.road(road), either(on, "on", "off")),
            FieldChange::Bell(road, on) => words("bell", self.road(road), either(on, "on", "off")),
            FieldChange::Warned(road) => words("warned", self.road(road), ""),
            FieldChange::AtRoad(road, action) => self.at_road(road, action),
            FieldChange::Plug(road, plug) => words("plug", self.road(road), plug.word()),
            FieldChange::TowerLamp(lamp, lit) => {
                words("tower_lamp", &self.tower_lamp(lamp), either(lit, "lit", "dark"))
            }
            FieldChange::Annunciator(direction) => words("annunciator", "", layout.direction_name(direction)),
            FieldChange::Refused(subject, refusal) => self.refusal(subject, refusal),
            FieldChange::Fault(fault, present) => {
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
}

pub(crate) fn points_in_words(points: Points) -> String {
    match points {
        Points::Locked(position) => position.word().into(),
        Points::Moving(position) => format!("moving to {}", position.word()),
        Points::Obstructed(position) => format!("obstructed short of {}", position.word()),
        Points::Trailed => "trailed".into(),
    }
}
