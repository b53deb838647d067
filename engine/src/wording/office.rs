//! The control machine in words.

use super::{Word, Words, either, words};
use crate::field::Control;
use crate::ids::ControlPointId;
use crate::office::{Lamp, Lever, Message};
use crate::scenario::Scenario;

impl Scenario<'_> {
    pub(super) fn lever(&self, lever: Lever) -> Words {
        let layout = self.layout;
        let (object, value) = match lever {
            Lever::Switch(switch, position) => (format!("switch {}", layout.switches[switch].name), position.word()),
            Lever::Signal(point, direction) => {
                (self.at("signals", point), direction.map_or("centre", |way| layout.direction_name(way)))
            }
            Lever::CallOn(point, on) => (self.at("call-on", point), either(on, "on", "off")),
            Lever::MaintainerCall(point, on) => (self.at("maintainer's call", point), either(on, "on", "off")),
            Lever::Start(point) => (self.at("start", point), "pushed"),
            Lever::Lock(lock, unlock) => {
                (format!("lock {}", layout.locks[lock].name), either(unlock, "reverse", "normal"))
            }
        };
        words("lever", &object, value)
    }

    pub(super) fn lamp(&self, lamp: Lamp) -> String {
        let layout = self.layout;
        match lamp {
            Lamp::SwitchLever(switch) => format!("switch lever {}", layout.switches[switch].name),
            Lamp::SignalLever(point) => self.at("signal lever", point),
            Lamp::Signal(signal) => format!("green {}", layout.signals[signal].name),
            Lamp::Exit(point, track) => format!("{} for {}", self.at("exit", point), layout.tracks[track].name),
            Lamp::Approach(signal) => format!("approach {}", layout.signals[signal].name),
            Lamp::Section(point) => self.at("section", point),
        }
    }

    pub(super) fn message(&self, message: Message) -> Words {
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
            Message::Control(Control::MaintainerCall(point, on)) => {
                (self.at("maintainer's call", point), either(on, "on", "off"))
            }
        };
        words("control", &object, value)
    }

    fn at(&self, what: &str, point: ControlPointId) -> String {
        format!("{what} {}", self.layout.control_points[point].name)
    }
}
