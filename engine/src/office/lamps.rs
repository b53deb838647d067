//! The panel. It is dark except where a lamp has something to say.

use super::Office;
use crate::event::{Change, Log};
use crate::field::RouteLocking;
use crate::ids::{ControlPointId, SignalId, SwitchId, TrackId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lamp {
    /// Red: the switch is not locked where its lever stands.
    SwitchLever(SwitchId),
    /// Red: lever and signals disagree. Flashing: approach locking is running.
    SignalLever(ControlPointId),
    /// Green, in the signal's symbol.
    Signal(SignalId),
    /// White, where the route that is set up leaves the control point.
    Exit(ControlPointId, TrackId),
    /// Yellow: a train is in approach to this signal.
    Approach(SignalId),
    /// Red: the OS section is occupied.
    Section(ControlPointId),
    LowAir(ControlPointId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Glow {
    Dark,
    Lit,
    Flashing,
}

impl Office<'_> {
    /// Brings one control point's lamps up to date.
    pub(super) fn relight(&mut self, point: ControlPointId, log: &mut Log) {
        let mut burning = std::mem::take(&mut self.scratch);
        burning.clear();
        self.lamps(point, &mut burning);
        let before = &self.columns[point].burning;
        for &(lamp, _) in before.iter().filter(|(lamp, _)| burning.iter().all(|(other, _)| other != lamp)) {
            log.record(Change::Lamp(lamp, Glow::Dark));
        }
        for &(lamp, glow) in burning.iter().filter(|now| !before.contains(now)) {
            log.record(Change::Lamp(lamp, glow));
        }
        self.scratch = std::mem::replace(&mut self.columns[point].burning, burning);
    }

    fn lamps(&self, id: ControlPointId, burning: &mut Vec<(Lamp, Glow)>) {
        let (layout, column) = (self.layout, &self.columns[id]);
        let (point, shown) = (&layout.control_points[id], column.indications);
        let mut light = |lamp, lit: bool| burning.extend(lit.then_some((lamp, Glow::Lit)));
        for &switch in &point.switches {
            light(Lamp::SwitchLever(switch), !self.in_agreement(id, switch));
        }
        light(Lamp::Section(id), shown.os_occupied);
        light(Lamp::LowAir(id), shown.low_air);
        let clear = shown.locking.route().filter(|_| shown.signal_clear).map(|route| layout.routes[route].signal);
        for (place, &signal) in point.signals.iter().enumerate() {
            light(Lamp::Approach(signal), shown.approach_occupied(place));
            light(Lamp::Signal(signal), clear == Some(signal));
        }
        let held = shown.locking.route().filter(|_| !shown.os_occupied);
        if let Some(route) = held.or_else(|| self.checked_route(id)) {
            light(Lamp::Exit(id, layout.routes[route].track), true);
        }
        if matches!(shown.locking, RouteLocking::TimeRunning(_)) {
            burning.push((Lamp::SignalLever(id), Glow::Flashing));
        } else if column.signal_lever != clear.map(|signal| layout.signals[signal].direction) {
            burning.push((Lamp::SignalLever(id), Glow::Lit));
        }
    }
}
