//! What a train needs to itself as it runs, piece by piece.

use super::leg::PathPoint;
use crate::dispatch::turn::Turn;
use crate::ids::{CircuitId, RouteId, TrackId};
use crate::track::Layout;
use crate::units::Direction;

index_vec::define_index_type! {
    /// Something that trains take in turn: an OS section, a block, or one direction of traffic on a track.
    pub(crate) struct Resource = u32;
}

/// A train's need of one resource.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    pub takes: Resource,
    /// What no other train may have meanwhile: the same resource, or for traffic the other direction.
    pub excludes: Resource,
    /// The step with which it is taken.
    pub step: usize,
    pub taken: Taken,
    /// Where the head is when it is given up.
    pub cleared: PathPoint,
}

/// How a train comes by a resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Taken {
    /// The dispatcher gives it.
    WhenGiven,
    /// An automatic signal lets the train in.
    WhenPassed,
    /// It has it from its last trip.
    Already,
}

impl Resource {
    pub fn count(layout: &Layout) -> usize {
        layout.circuits.len() + layout.signals.len() + 4 * layout.tracks.len()
    }

    pub fn os_section(circuit: CircuitId) -> Self {
        Self::new(circuit.index())
    }

    /// The block that a route leads into. It is known by where it ends.
    pub fn block(layout: &Layout, route: RouteId) -> Self {
        let route = &layout.routes[route];
        let direction = layout.signals[route.signal].direction;
        let last_of_its_track = layout.signals.len() + 2 * route.track.index() + direction as usize;
        Self::new(layout.circuits.len() + route.exit.map_or(last_of_its_track, |exit| exit.index()))
    }

    pub fn is_a_block(self, layout: &Layout) -> bool {
        (layout.circuits.len()..Self::traffic(layout, TrackId::new(0), Direction::Up).index()).contains(&self.index())
    }

    pub fn traffic(layout: &Layout, track: TrackId, direction: Direction) -> Self {
        let before = layout.circuits.len() + layout.signals.len() + 2 * layout.tracks.len();
        Self::new(before + 2 * track.index() + direction as usize)
    }
}

impl Claim {
    /// A claim that no other train can share.
    pub fn sole(resource: Resource, step: usize, taken: Taken, cleared: PathPoint) -> Self {
        Self { takes: resource, excludes: resource, step, taken, cleared }
    }

    /// Its turn, among those of a way's steps. What a trip has from the last, it has in that one's turn.
    pub fn turn(&self, turns: &[Turn], inherited: Turn) -> Turn {
        if self.taken == Taken::Already { inherited } else { turns[self.step] }
    }

    pub fn is_for_traffic(&self) -> bool {
        self.takes != self.excludes
    }
}

/// The claims of two trains on each block that both use, out of their claims on one track.
pub(crate) fn common_blocks<'c>(own: &'c [Claim], other: &'c [Claim]) -> impl Iterator<Item = (&'c Claim, &'c Claim)> {
    let start_of = |blocks: &[Claim], within: &[Claim]| {
        blocks.first().and_then(|first| within.iter().position(|block| block.takes == first.takes))
    };
    let (own, other) = match (start_of(other, own), start_of(own, other)) {
        (Some(skipped), _) => (&own[skipped..], other),
        (None, Some(skipped)) => (own, &other[skipped..]),
        (None, None) => (&own[..0], other),
    };
    own.iter().zip(other)
}
