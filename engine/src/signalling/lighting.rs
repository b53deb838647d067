//! When a signal's lamps burn. This is not vital: a dark signal has its aspect all the same.

use super::{Fault, Field, FieldChange};
use crate::ids::SignalId;

impl Field<'_> {
    pub(super) fn relight(&mut self, signal: SignalId) {
        let lit = self.is_wanted(signal) && !self.has_fault(Fault::Lamp(signal));
        if std::mem::replace(&mut self.state.lit[signal], lit) != lit {
            self.changes.push(FieldChange::Lit(signal, lit));
        }
    }

    /// Approach lighting waits for a train in rear; block lighting, for the track to be in use.
    fn is_wanted(&self, signal: SignalId) -> bool {
        let signal = &self.layout.signals[signal];
        match signal.routes.first().filter(|_| self.layout.practice.block_lighting) {
            Some(&route) => signal.control_point.is_some() || !self.is_quiet(self.layout.routes[route].track),
            None => self.any_occupied(&signal.approach),
        }
    }
}
