//! Saving and restoring the field, for a proof that tries every move from every state.

use std::hash::{Hash, Hasher};

use super::air::Reservoir;
use super::{Field, FieldState};
use crate::ids::{ControlPointId, LockId, SwitchId, TrackId};

/// The apparatus that the moves of one proof can change.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    pub points: Vec<ControlPointId>,
    pub os_sections: Vec<crate::ids::CircuitId>,
    pub switches: Vec<SwitchId>,
    pub locks: Vec<LockId>,
    pub tracks: Vec<TrackId>,
}

impl Field<'_> {
    pub fn save(&self) -> FieldState {
        self.state.clone()
    }

    /// Goes back to a saved state. Want of air can only leave a switch where it is, so the reservoirs are filled.
    pub fn restore(&mut self, saved: &FieldState) {
        let state = &mut self.state;
        state.shunted.raw.clone_from(&saved.shunted.raw);
        state.occupied.raw.clone_from(&saved.occupied.raw);
        state.switches.raw.clone_from(&saved.switches.raw);
        state.signal_levers.raw.clone_from(&saved.signal_levers.raw);
        state.section_locks.raw.clone_from(&saved.section_locks.raw);
        state.traffic.raw.clone_from(&saved.traffic.raw);
        state.locks.raw.clone_from(&saved.locks.raw);
        state.signals.raw.clone_from(&saved.signals.raw);
        state.relays.raw.clone_from(&saved.relays.raw);
        state.on_duty = saved.on_duty;
        if state.crossings != saved.crossings {
            state.crossings.clone_from(&saved.crossings);
        }
        self.reservoirs.raw.fill(Reservoir::full(self.layout.practice.air));
    }

    /// Writes out all that the field remembers within a scope. The track relays
    /// follow from where the trains are, and the signals from the rest.
    pub fn describe(&self, scope: &Scope, to: &mut impl Hasher) {
        let state = &self.state;
        scope.points.iter().for_each(|&point| state.signal_levers[point].hash(to));
        scope.os_sections.iter().for_each(|&circuit| state.section_locks[circuit].hash(to));
        scope.switches.iter().for_each(|&switch| state.switches[switch].hash(to));
        scope.locks.iter().for_each(|&lock| state.locks[lock].hash(to));
        scope.tracks.iter().for_each(|&track| state.traffic[track].hash(to));
        (&state.crossings, &state.relays, state.on_duty).hash(to);
    }
}
