//! When a signal's lamps burn. This is not vital: a dark signal has its aspect all the same. Nothing
//! in the field depends on it, so the field keeps no record of it.

use super::{Fault, Field, FieldChange};
use crate::ids::{SignalId, TrackId};
use crate::track::Section;

impl Field<'_> {
    /// Approach lighting waits for a train in rear; block lighting, for the track to be in use.
    pub fn is_lit(&self, id: SignalId) -> bool {
        let signal = &self.layout.signals[id];
        let is_wanted = match signal.routes.first().filter(|_| self.layout.practice.block_lighting) {
            Some(&route) => signal.control_point.is_some() || !self.is_quiet(self.layout.routes[route].track),
            None => self.any_occupied(&signal.approach),
        };
        is_wanted && !self.has_fault(Fault::Lamp(id))
    }

    /// The signals that a change may light or put out.
    pub fn lamps_touched_by(&self, change: FieldChange) -> Vec<SignalId> {
        let layout = self.layout;
        let in_block = |track: TrackId| {
            let routes = layout.tracks[track].routes.iter().filter(|_| layout.practice.block_lighting);
            routes.map(|&route| layout.routes[route].signal)
        };
        match change {
            FieldChange::Occupied(circuit, _) => {
                let circuit = &layout.circuits[circuit];
                let track = if let Section::Track(track) = circuit.section { Some(track) } else { None };
                circuit.lights.iter().copied().chain(track.into_iter().flat_map(in_block)).collect()
            }
            FieldChange::Traffic(track, _) => in_block(track).collect(),
            FieldChange::Fault(Fault::Lamp(signal), _) => vec![signal],
            _ => Vec::new(),
        }
    }
}
