//! Where a train is.

use crate::ids::{SegmentId, SwitchId, TrackId};
use crate::track::{Layout, Position};
use crate::units::{Direction, Distance, Span, Speed};

#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub direction: Direction,
    /// A distance along.
    pub head: Distance,
    pub length: Distance,
    pub speed: Speed,
    /// The segments under it, from rear to head.
    pub segments: Vec<SegmentId>,
}

/// Where the head will be when it has run onto another segment, and when the rear has left one.
#[derive(Clone, Copy)]
pub(crate) struct NextJoints {
    pub head: Distance,
    pub rear: Distance,
}

impl NextJoints {
    pub fn next(self) -> Distance {
        self.head.min(self.rear)
    }
}

impl Body {
    /// A train standing wholly on one track.
    pub fn standing(layout: &Layout, track: TrackId, direction: Direction, head: Distance, length: Distance) -> Self {
        let mut body = Self { direction, head, length, speed: Speed::ZERO, segments: Vec::new() };
        let span = body.span();
        for &segment in
            layout.tracks[track].segments.iter().filter(|&&segment| layout.segments[segment].span.overlaps(span))
        {
            match direction {
                Direction::Up => body.segments.push(segment),
                Direction::Down => body.segments.insert(0, segment),
            }
        }
        body
    }

    pub fn rear(&self) -> Distance {
        self.head - self.length
    }

    pub fn milepost(&self) -> Distance {
        self.direction.along(self.head)
    }

    pub fn span(&self) -> Span {
        Span::between(self.milepost(), self.direction.along(self.rear()))
    }

    /// The mileposts from which the segments that it is on can be seen.
    pub fn seen_from(&self, layout: &Layout) -> Span {
        let ends = self.segments.first().into_iter().chain(self.segments.last());
        let Span { from, to } = ends.fold(self.span(), |span, &segment| span.with(layout.segments[segment].span));
        Span { from: from - layout.practice.sighting, to: to + layout.practice.sighting }
    }

    pub fn joints(&self, layout: &Layout) -> NextJoints {
        let end = |segment: Option<&SegmentId>| {
            segment.map_or(Distance::UNLIMITED, |&segment| layout.segments[segment].span.end(self.direction))
        };
        NextJoints { head: end(self.segments.last()).just_beyond(), rear: end(self.segments.first()) + self.length }
    }

    /// Takes on the next segment if the head has run onto it.
    pub fn enter_next(&mut self, layout: &Layout, lie: impl Fn(SwitchId) -> Position) -> Option<SegmentId> {
        let &last = self.segments.last().filter(|&&last| self.head > layout.segments[last].span.end(self.direction))?;
        let next = layout.beyond(last, self.direction, lie)?;
        self.segments.push(next);
        Some(next)
    }

    /// Gives up the last segment if the rear has left it.
    pub fn leave_last(&mut self, layout: &Layout) -> Option<SegmentId> {
        let &last = self.segments.first()?;
        let left = self.segments.len() > 1 && self.rear() >= layout.segments[last].span.end(self.direction);
        left.then(|| self.segments.remove(0))
    }

    /// The rear becomes the head.
    pub fn reverse(&mut self) {
        self.head = -self.rear();
        self.direction = !self.direction;
        self.segments.reverse();
    }
}
