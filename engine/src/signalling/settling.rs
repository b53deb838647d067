//! Lets the relays and signals follow the inputs until all are still.

use index_vec::{IndexVec, index_vec};

use super::relays::Armature;
use super::{Field, FieldChange};
use crate::ids::{RelayId, SignalId};

/// A relay that picks up so often before the field is still never will be.
const MOST_PICK_UPS: u32 = 64;

impl Field<'_> {
    pub fn settle(&mut self) {
        if self.layout.relays.is_empty() {
            self.settle_signals();
        } else {
            self.settle_relays();
        }
    }

    /// Moves relays one at a time, the signals following each. Every relay that can drop does so before any picks up.
    fn settle_relays(&mut self) {
        let mut pick_ups: IndexVec<RelayId, u32> = index_vec![0; self.layout.relays.len()];
        loop {
            if let Some(relay) = self.next_to_drop() {
                self.set_relay(relay, Armature::Down);
            } else if self.settle_signals() {
                continue;
            } else if let Some(relay) = self.next_to_pick_up() {
                pick_ups[relay] += 1;
                if pick_ups[relay] < MOST_PICK_UPS {
                    self.feed(relay);
                } else {
                    self.set_relay(relay, Armature::Oscillating);
                    self.report(FieldChange::Oscillating(relay));
                }
            } else {
                return;
            }
        }
    }

    /// One pass from the front carries each code to the rear. Says whether any aspect changed.
    fn settle_signals(&mut self) -> bool {
        if self.evaluates_every_signal {
            self.dirty.mark_all();
        }
        let mut changed = false;
        while let Some(signal) = self.dirty.take_next() {
            changed |= self.settle_signal(signal);
        }
        changed
    }

    fn settle_signal(&mut self, id: SignalId) -> bool {
        let new = self.evaluate(id);
        let old = std::mem::replace(&mut self.state.signals[id], new);
        self.note_cleared(id);
        if new.received != old.received {
            self.changes.push(FieldChange::Code(id, new.received));
        }
        if new.aspect != old.aspect {
            self.changes.push(FieldChange::Aspect(id, new.aspect));
        }
        if new.reason != old.reason {
            self.changes.push(FieldChange::Reason(id, new.reason));
        }
        if new.sends != old.sends {
            self.dirty.mark_in_rear(id, &self.state);
        }
        new.aspect != old.aspect
    }
}
