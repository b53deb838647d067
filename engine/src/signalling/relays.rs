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
}

impl Field<'_> {
    pub fn is_up(&self, relay: RelayId) -> bool {
        self.state.relays[relay] == Armature::Up
    }

    /// Moves relays one at a time until all are still, the signals following
    /// each. Every relay that can drop does so before any picks up.
    pub(super) fn work_relays(&mut self) {
        // Relays that feed each other in a ring would never come to rest.
        for _ in 0..8 * self.layout.relays.len() {
            if let Some(relay) = self.next_to_move(false) {
                self.set_relay(relay, Armature::Down);
            } else if self.settle_signals() {
                continue;
            } else if let Some(relay) = self.next_to_move(true) {
                self.feed(relay);
            } else {
                return;
            }
        }
    }

    pub(super) fn relay_time_has_run(&mut self, relay: RelayId) {
        if self.state.relays[relay] == Armature::Timing {
            self.set_relay(relay, Armature::Up);
        }
    }

    pub(super) fn set_relay(&mut self, relay: RelayId, armature: Armature) {
        let was_up = std::mem::replace(&mut self.state.relays[relay], armature) == Armature::Up;
        if was_up != self.is_up(relay) {
            self.changes.push(FieldChange::Relay(relay, !was_up));
            for (id, signal) in self.layout.signals.iter_enumerated() {
                if [signal.clears, signal.caution, signal.restricting].contains(&Some(relay)) {
                    self.dirty.insert(id.index());
                }
            }
        }
    }

    fn feed(&mut self, relay: RelayId) {
        match self.layout.relays[relay].feed {
            RelayFeed::Circuit(_, delay) if delay > Time::ZERO => {
                self.set_relay(relay, Armature::Timing);
                self.timers.push((Timer::Relay(relay), delay));
            }
            _ => self.set_relay(relay, Armature::Up),
        }
    }

    fn next_to_move(&self, fed: bool) -> Option<RelayId> {
        let moves = |relay: RelayId| match &self.layout.relays[relay].feed {
            RelayFeed::Circuit(condition, _) => {
                (self.state.relays[relay] == Armature::Down) == fed && self.is_made(condition) == fed
            }
            RelayFeed::Setting(_) | RelayFeed::Lever => false,
        };
        self.layout.relays.indices().find(|&relay| moves(relay))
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
