//! The relays that a plan wires for itself.

use super::{Field, FieldChange, LockState, Points, Timer};
use crate::ids::RelayId;
use crate::track::{Contacts, Position, RelayFeed};
use crate::units::Time;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Armature {
    Down,
    /// Fed, but its time has not yet run.
    Timing,
    Up,
    /// It would not come to rest, which is an error in the plan. It counts as down from then on.
    Oscillating,
}

impl Field<'_> {
    pub fn is_up(&self, relay: RelayId) -> bool {
        self.state.relays[relay] == Armature::Up
    }

    pub fn oscillating_relay(&self) -> Option<RelayId> {
        self.state.relays.position(|&armature| armature == Armature::Oscillating)
    }

    pub(super) fn relay_time_has_run(&mut self, relay: RelayId) {
        if self.state.relays[relay] == Armature::Timing {
            self.set_relay(relay, Armature::Up);
        }
    }

    pub(super) fn set_relay(&mut self, relay: RelayId, armature: Armature) {
        let was_up = std::mem::replace(&mut self.state.relays[relay], armature) == Armature::Up;
        if was_up != self.is_up(relay) {
            self.report(FieldChange::Relay(relay, !was_up));
        }
    }

    pub(super) fn feed(&mut self, relay: RelayId) {
        match self.layout.relays[relay].feed {
            RelayFeed::Circuit(_, delay) if delay > Time::ZERO => {
                self.set_relay(relay, Armature::Timing);
                self.timers.push((Timer::Relay(relay), delay));
            }
            _ => self.set_relay(relay, Armature::Up),
        }
    }

    pub(super) fn next_to_drop(&self) -> Option<RelayId> {
        self.first_relay(|armature, contacts| {
            matches!(armature, Armature::Timing | Armature::Up) && !self.is_made(contacts)
        })
    }

    pub(super) fn next_to_pick_up(&self) -> Option<RelayId> {
        self.first_relay(|armature, contacts| armature == Armature::Down && self.is_made(contacts))
    }

    /// Settings and levers move only by hand.
    fn first_relay(&self, moves: impl Fn(Armature, &Contacts) -> bool) -> Option<RelayId> {
        self.layout.relays.indices().find(|&relay| match &self.layout.relays[relay].feed {
            RelayFeed::Circuit(contacts, _) => moves(self.state.relays[relay], contacts),
            RelayFeed::Setting(_) | RelayFeed::Lever => false,
        })
    }

    fn is_made(&self, condition: &Contacts) -> bool {
        match condition {
            Contacts::All(series) => series.iter().all(|each| self.is_made(each)),
            Contacts::Any(branches) => branches.iter().any(|each| self.is_made(each)),
            Contacts::Not(inner) => !self.is_made(inner),
            Contacts::Occupied(circuits) => self.any_occupied(circuits),
            Contacts::Up(relay) => self.is_up(*relay),
            Contacts::Proceed(signal) => self.shows_proceed(*signal),
            Contacts::Reversed(switch) => self.points(*switch) == Points::Locked(Position::Reverse),
            Contacts::Unlocked(lock) => self.state.locks[*lock].state != LockState::Locked,
            Contacts::OnDuty => self.state.on_duty,
        }
    }
}
