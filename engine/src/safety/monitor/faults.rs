//! The check that a fault only ever makes a signal more restrictive.

use super::Monitor;
use crate::ids::SignalId;
use crate::track::{Indication, Section};

impl Monitor<'_> {
    pub(super) fn note_improvement(&mut self, signal: SignalId, before: Indication, after: Indication) {
        let Some(improved) = &mut self.after_a_fault else { return };
        let better = match (before, after) {
            (Indication::Proceed(old), Indication::Proceed(new)) => new.here > old.here || new.next > old.next,
            (_, Indication::Proceed(_)) => true,
            _ => after.permits_passing() && !before.permits_passing(),
        };
        improved.extend(better.then_some(signal));
    }

    /// Where codes run only on demand, a failed circuit wakes the signals of an idle track as a train would.
    pub(super) fn check_fault(&mut self, improved: &[SignalId]) {
        for &id in improved {
            let signal = &self.layout.signals[id];
            let idle = matches!(self.layout.segments[signal.segment].section, Section::Track(track) if self.traffic[track].is_none());
            if !(idle && self.layout.practice.codes_on_demand) {
                self.violation(format!("a fault made signal {} less restrictive", signal.name));
            }
        }
    }
}
