//! The track on which a proof moves its trains.

use index_vec::{IndexVec, index_vec};

use crate::ids::{CircuitId, SegmentId};
use crate::track::{Layout, Link, Position, Section};
use crate::units::Direction;

/// Segments, in zones. A train crosses a zone in one step, shunting or clearing its circuits in running order.
#[derive(Clone, Debug)]
pub(super) struct Region {
    zones: IndexVec<SegmentId, Option<u32>>,
}

impl Region {
    /// The `core` segments, and all that a train can reach from them before it comes to a signal for either direction.
    /// `mark` tells apart the circuits that matter to the part: no zone holds two with different marks.
    pub fn around(layout: &Layout, core: Vec<SegmentId>, mark: impl Fn(CircuitId) -> usize) -> Self {
        let mut inside = index_vec![false; layout.segments.len()];
        let mut open = Vec::new();
        for segment in core {
            inside[segment] = true;
            open.push((segment, true));
        }
        while let Some((from, in_core)) = open.pop() {
            for (direction, next) in neighbours(layout, from) {
                let on_a_track = matches!(layout.segments[next].section, Section::Track(_));
                let by_hand = layout.segments[next].leg_of.is_some_and(|(_, leg)| leg == Position::Reverse);
                if !inside[next]
                    && on_a_track
                    && !by_hand
                    && (in_core || !signal_between(layout, from, next, direction))
                {
                    inside[next] = true;
                    open.push((next, false));
                }
            }
        }
        let kind = |id: SegmentId| {
            (layout.segments[id].section, layout.segments[id].circuit.map(&mark), layout.segments[id].diamond)
        };
        let mut zones = index_vec![None; layout.segments.len()];
        for first in layout.segments.indices().filter(|&segment| inside[segment]) {
            let mut open = vec![first];
            while let Some(from) = open.pop() {
                if zones[from].is_none() {
                    zones[from] = Some(first.raw());
                    let alike = |&(direction, next): &(Direction, SegmentId)| {
                        inside[next] && kind(next) == kind(from) && !signal_between(layout, from, next, direction)
                    };
                    open.extend(neighbours(layout, from).filter(alike).map(|(_, next)| next));
                }
            }
        }
        Self { zones }
    }

    pub fn zone(&self, segment: SegmentId) -> Option<u32> {
        self.zones[segment]
    }

    pub fn segments(&self) -> impl Iterator<Item = SegmentId> {
        self.zones.indices().filter(|&segment| self.zones[segment].is_some())
    }

    /// Where trains come in: each segment with nothing of the region behind it, in a direction that its track is signalled for.
    pub fn entrances(&self, layout: &Layout) -> Vec<(SegmentId, Direction)> {
        let is_entrance = |&(segment, direction): &(SegmentId, Direction)| {
            let behind = layout.beyond(segment, !direction, |_| Position::Normal);
            matches!(layout.segments[segment].section, Section::Track(track) if layout.tracks[track].current != Some(!direction))
                && behind.is_none_or(|behind| self.zones[behind].is_none())
        };
        self.segments()
            .flat_map(|segment| Direction::BOTH.map(|direction| (segment, direction)))
            .filter(is_entrance)
            .collect()
    }
}

fn neighbours(layout: &Layout, from: SegmentId) -> impl Iterator<Item = (Direction, SegmentId)> {
    let both_legs = move |direction: Direction| {
        let facing = matches!(layout.segments[from].links[direction as usize], Link::Facing(_));
        let legs = [Some(Position::Normal), facing.then_some(Position::Reverse)].into_iter().flatten();
        legs.filter_map(move |leg| Some((direction, layout.beyond(from, direction, |_| leg)?)))
    };
    Direction::BOTH.into_iter().flat_map(both_legs)
}

fn signal_between(layout: &Layout, from: SegmentId, next: SegmentId, direction: Direction) -> bool {
    layout.segments[next].signals[direction as usize].or(layout.segments[from].signals[!direction as usize]).is_some()
}
