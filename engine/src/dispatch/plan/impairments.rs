//! The track that is closed or out of order, as the dispatcher knows of it.

use rustc_hash::FxHashMap;

use crate::dispatch::ways::itinerary::PathStep;
use crate::ids::{RouteId, TrackId};
use crate::units::Time;

/// What it costs to plan a route that a train would have to be talked along, and one that no train can take.
/// Nobody knows when a repair will be made, so a train goes round unless that takes longer than this.
const COST_OF_A_FAILURE: Time = Time::minutes(120);
const COST_OF_A_CLOSURE: Time = Time::minutes(24 * 60);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Impairments {
    penalties: FxHashMap<RouteId, i64>,
    closed: Vec<TrackId>,
}

impl Impairments {
    /// The route's signal will not clear.
    pub fn add_failed(&mut self, route: RouteId) {
        self.penalties.entry(route).or_insert(COST_OF_A_FAILURE.0);
    }

    /// No train can take the route.
    pub fn add_impassable(&mut self, route: RouteId) {
        self.penalties.insert(route, COST_OF_A_CLOSURE.0);
    }

    /// No train may be given the track, which these routes lead into or along.
    pub fn add_closed(&mut self, track: TrackId, routes: &[RouteId]) {
        self.closed.push(track);
        routes.iter().for_each(|&route| self.add_impassable(route));
    }

    pub fn is_empty(&self) -> bool {
        self.penalties.is_empty()
    }

    pub fn is_closed(&self, track: TrackId) -> bool {
        self.closed.contains(&track)
    }

    /// In seconds of lateness.
    pub fn penalty_for(&self, steps: &[PathStep]) -> i64 {
        if self.is_empty() { 0 } else { steps.iter().filter_map(|step| self.penalties.get(&step.route)).sum() }
    }
}
