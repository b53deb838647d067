//! The control machine and the watchman's in words.

use super::{Word, Words, either, words};
use crate::control::{Lamp, Lever, Message, OfficeChange};
use crate::ids::{ControlPointId, RoadId};
use crate::signalling::{Control, Refusal, RoadAction, Subject, TowerLamp};
use crate::simulation::scenario::Scenario;

impl Scenario<'_> {
    pub(super) fn office_change(&self, change: OfficeChange) -> Words {
        match change {
            OfficeChange::Lever(lever) => self.lever(lever),
            OfficeChange::Lamp(lamp, glow) => words("lamp", &self.lamp(lamp), glow.word()),
            OfficeChange::Delivered(message) => self.message(message),
            OfficeChange::Lost(message) => Words { kind: "lost", ..self.message(message) },
            OfficeChange::NoExitLight(point) => self.refusal(Subject::Signals(point), Refusal::NoExitLight),
        }
    }

    fn lever(&self, lever: Lever) -> Words {
        let layout = self.layout;
        let (object, value) = match lever {
            Lever::Switch(switch, position) => (format!("switch {}", layout.switches[switch].name), position.word()),
            Lever::Signal(point, direction) => {
                (self.at("signals", point), direction.map_or("centre", |way| layout.direction_name(way)))
            }
            Lever::CallOn(point, on) => (self.at("call-on", point), either(on, "on", "off")),
            Lever::Auxiliary(point, which, on) => (self.at(which.word(), point), either(on, "on", "off")),
            Lever::Start(point) => (self.at("start", point), "pushed"),
            Lever::Lock(lock, unlock) => {
                (format!("lock {}", layout.locks[lock].name), either(unlock, "reverse", "normal"))
            }
        };
        words("lever", &object, value)
    }

    fn lamp(&self, lamp: Lamp) -> String {
        let layout = self.layout;
        match lamp {
            Lamp::SwitchLever(switch) => format!("switch lever {}", layout.switches[switch].name),
            Lamp::SignalLever(point) => self.at("signal lever", point),
            Lamp::Signal(signal) => format!("green {}", layout.signals[signal].name),
            Lamp::Exit(point, track) => format!("{} for {}", self.at("exit", point), layout.tracks[track].name),
            Lamp::Approach(signal) => format!("approach {}", layout.signals[signal].name),
            Lamp::Section(point) => self.at("section", point),
            Lamp::LowAir(point) => self.at("low air", point),
        }
    }

    fn message(&self, message: Message) -> Words {
        let layout = self.layout;
        let (object, value) = match message {
            Message::Indication(point) => return words("indication", &layout.control_points[point].name, ""),
            Message::Control(Control::Throw(switch, position)) => {
                (format!("switch {}", layout.switches[switch].name), position.word())
            }
            Message::Control(Control::Clear { route, call_on }) => {
                (format!("route {}", self.route(route)), either(call_on, "call-on", "clear"))
            }
            Message::Control(Control::Stop(point)) => (self.at("signals", point), "stop"),
            Message::Control(Control::Unlock(lock, unlock)) => {
                (format!("lock {}", layout.locks[lock].name), either(unlock, "release", "lock"))
            }
            Message::Control(Control::Auxiliary(point, which, on)) => {
                (self.at(which.word(), point), either(on, "on", "off"))
            }
        };
        words("control", &object, value)
    }

    pub(super) fn at_road(&self, road: RoadId, action: RoadAction) -> Words {
        let value = match action {
            RoadAction::Lever(None) => "lever auto",
            RoadAction::Lever(Some(down)) => either(down, "lever down", "lever up"),
            RoadAction::RaiseButton => "raise button",
            RoadAction::FlashersOnly(on) => either(on, "flashers button on", "flashers button off"),
            RoadAction::Toggle(None) => "toggle box closed",
            RoadAction::Toggle(Some(on)) => either(on, "toggle on", "toggle off"),
            RoadAction::Plug(up) => either(up, "plug to gates up", "plug to normal"),
            RoadAction::CloseEmergencyBox => "emergency box closed",
        };
        words("override", self.road(road), value)
    }

    pub(super) fn tower_lamp(&self, lamp: TowerLamp) -> String {
        let lever = |road: RoadId| self.layout.roads[road].plan.lever.as_ref().map_or("", |lever| &lever.name);
        match lamp {
            TowerLamp::Lever(road) => format!("lever {}", lever(road)),
            TowerLamp::Gates(road) => format!("gates {}", lever(road)),
            TowerLamp::Track(circuit) => format!("track {}", self.layout.circuits[circuit].name),
            TowerLamp::PowerOn => "power on".into(),
            TowerLamp::PowerOff => "power off".into(),
            TowerLamp::Emergency(road) => format!("emergency {}", self.road(road)),
        }
    }

    pub(super) fn road(&self, road: RoadId) -> &str {
        &self.layout.roads[road].plan.name
    }

    fn at(&self, what: &str, point: ControlPointId) -> String {
        format!("{what} {}", self.layout.control_points[point].name)
    }
}
