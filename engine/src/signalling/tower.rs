//! The watchman's machine, and the trainmen's boxes at each road.

use super::{Field, FieldChange, Gates, Plug, Refusal, RoadAction, Timer, TowerLamp, require};
use crate::ids::{CircuitId, RoadId};

impl Field<'_> {
    pub(super) fn at_road(&mut self, road: RoadId, action: RoadAction) -> Result<(), Refusal> {
        let before = self.state.crossings[road].overrides;
        match action {
            RoadAction::RaiseButton => {
                require(self.state.on_duty, Refusal::OffDuty)?;
                require(before.lever == Some(false), Refusal::LeverNotUp)?;
            }
            RoadAction::CloseEmergencyBox => require(before.plug == Plug::Normal, Refusal::PlugIn)?,
            RoadAction::Lever(lever) if lever.is_some() != before.lever.is_some() => {
                self.report(FieldChange::TowerLamp(TowerLamp::Lever(road), lever.is_some()));
            }
            _ => {}
        }
        let watchman = matches!(action, RoadAction::Lever(_) | RoadAction::RaiseButton | RoadAction::FlashersOnly(_));
        let layout = self.layout;
        for each in layout.roads.indices().filter(|&each| each == road || watchman && layout.share_a_lever(road, each))
        {
            self.report(FieldChange::AtRoad(each, action));
            let overrides = &mut self.state.crossings[each].overrides;
            match action {
                RoadAction::Lever(lever) => {
                    (overrides.lever, overrides.cut_out) = (lever, overrides.cut_out && lever == Some(false))
                }
                RoadAction::RaiseButton => overrides.cut_out = true,
                RoadAction::FlashersOnly(pulled) => overrides.flashers_only = pulled,
                RoadAction::Toggle(toggle) => overrides.toggle = toggle,
                RoadAction::Plug(true) if overrides.plug == Plug::Normal => {
                    self.timers.push((Timer::Plug(each), layout.roads[each].plan.emergency_time));
                    self.set_plug(each, Plug::Running);
                }
                RoadAction::Plug(false) if overrides.plug != Plug::Normal => self.set_plug(each, Plug::Normal),
                RoadAction::Plug(_) | RoadAction::CloseEmergencyBox => {}
            }
            self.work_road(each);
        }
        Ok(())
    }

    pub(super) fn plug_time_has_run(&mut self, road: RoadId) {
        if self.state.crossings[road].overrides.plug == Plug::Running {
            self.set_plug(road, Plug::GatesUp);
            self.work_road(road);
        }
    }

    pub(super) fn change_duty(&mut self, on_duty: bool) {
        self.state.on_duty = on_duty;
        self.report(FieldChange::Duty(on_duty));
        for road in self.layout.roads.indices() {
            self.state.crossings[road].overrides.cut_out = false;
            self.work_road(road);
        }
    }

    /// The gates work as well on the battery, so only the lamps tell.
    pub(super) fn show_power(&mut self, failed: bool) {
        if !self.layout.roads.is_empty() {
            self.report(FieldChange::TowerLamp(TowerLamp::PowerOn, !failed));
            self.report(FieldChange::TowerLamp(TowerLamp::PowerOff, failed));
        }
    }

    /// Lights a circuit's lamp, and rings the bell for a train coming in at either end.
    pub(super) fn show_circuit(&mut self, circuit: CircuitId) {
        let watched = || {
            self.layout.circuits[circuit]
                .roads
                .iter()
                .copied()
                .filter(|&road| self.layout.roads[road].plan.lever.is_some())
        };
        let Some(road) = watched().next() else { return };
        let approaches = || watched().flat_map(|road| &self.layout.roads[road].approaches);
        let outermost = approaches().all(|approach| approach.inner.iter().all(|&(inner, _)| inner != circuit));
        let toward = approaches().find(|approach| approach.circuit == circuit).map(|approach| approach.toward);
        let coming = toward.filter(|_| outermost && self.state.occupied[circuit] && !self.is_receding(road, circuit));
        self.report(FieldChange::TowerLamp(TowerLamp::Track(circuit), self.state.occupied[circuit]));
        if let Some(direction) = coming {
            self.report(FieldChange::Annunciator(direction));
        }
    }

    /// Whether a lamp shows this road's gates down, with all that share its lever.
    pub(super) fn gates_lamp(&self, road: RoadId) -> bool {
        let mut together = self.layout.roads.indices().filter(|&each| self.layout.share_a_lever(road, each));
        self.layout.roads[road].plan.lever.as_ref().is_some_and(|lever| lever.gates_lamp)
            && together.all(|each| self.state.crossings[each].gates == Gates::Down)
    }

    pub(super) fn show_gates(&mut self, road: RoadId, was_lit: bool) {
        let first = self.layout.roads.indices().find(|&each| self.layout.share_a_lever(road, each));
        if let Some(first) = first.filter(|_| self.gates_lamp(road) != was_lit) {
            self.report(FieldChange::TowerLamp(TowerLamp::Gates(first), !was_lit));
        }
    }

    fn set_plug(&mut self, road: RoadId, plug: Plug) {
        let was_in = std::mem::replace(&mut self.state.crossings[road].overrides.plug, plug) != Plug::Normal;
        self.report(FieldChange::Plug(road, plug));
        if was_in != (plug != Plug::Normal) {
            self.report(FieldChange::TowerLamp(TowerLamp::Emergency(road), !was_in));
        }
    }
}
