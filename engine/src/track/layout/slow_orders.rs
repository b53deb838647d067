//! Speed limits that hold between two times.

use index_vec::IndexVec;

use super::Layout;
use crate::ids::AlignmentId;
use crate::units::{Direction, Distance, Span, Speed, Time};

#[derive(Clone, Debug)]
pub(crate) struct SlowOrder {
    pub speed: Speed,
    pub from: Time,
    pub until: Time,
    /// Where it begins and ends for a train on each alignment, by direction, as distances along.
    zones: IndexVec<AlignmentId, [Option<(Distance, Distance)>; 2]>,
}

impl SlowOrder {
    /// A train on another alignment has to mind only the part that lies beyond the end of its own.
    pub fn new(layout: &Layout, (on, span): (AlignmentId, Span), speed: Speed, [from, until]: [Time; 2]) -> Self {
        let zone = |alignment: AlignmentId, direction: Direction| {
            let others = layout.segments.iter().filter(|segment| segment.alignment == alignment && alignment != on);
            let start = others.map(|segment| segment.span.end(direction)).fold(span.start(direction), Distance::max);
            let along = |at: Distance| layout.alignments[alignment].chainage.along(direction, direction.along(at));
            (start < span.end(direction)).then(|| (along(start), along(span.end(direction))))
        };
        let zones = layout.alignments.indices().map(|each| Direction::BOTH.map(|direction| zone(each, direction)));
        Self { speed, from, until, zones: zones.collect() }
    }

    pub fn zone(&self, alignment: AlignmentId, direction: Direction) -> Option<(Distance, Distance)> {
        self.zones[alignment][direction as usize]
    }

    /// Whether it is in force, or will be within this time.
    pub fn holds(&self, now: Time, within: Time) -> bool {
        (self.from - within..self.until).contains(&now)
    }
}
