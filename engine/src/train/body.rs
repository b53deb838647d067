//! Where a train is.
//!
//! A train is at an offset along its path, which grows as it runs, whatever the mileposts do. The
//! offset starts as the chainage of the track that the train starts on.

use smallvec::SmallVec;

use crate::ids::{AlignmentId, SegmentId, SwitchId, TrackId};
use crate::track::{Alignment, Chainage, Layout, Position, Segment, SlowOrder};
use crate::units::{Direction, Distance, Span, Speed};

#[derive(Clone, Debug)]
pub(crate) struct Body {
    pub direction: Direction,
    /// An offset along its path.
    pub head: Distance,
    pub length: Distance,
    pub speed: Speed,
    /// The segments under it, from rear to head.
    pub segments: Vec<SegmentId>,
    /// The offsets at which the first and the last of those end.
    back: Distance,
    pub front: Distance,
    /// The chainage of the segment under the head, and what turns a distance along in it into an offset.
    chainage: Chainage,
    pub shift: Distance,
    parts: SmallVec<[AlignedPart; 2]>,
}

/// An alignment under a train, what turns a distance along it into an offset, and the offset at which it ends.
#[derive(Clone, Copy, Debug)]
struct AlignedPart {
    id: AlignmentId,
    shift: Distance,
    to: Distance,
}

/// Where the head will be when it has run onto another segment, and when the rear has left one.
#[derive(Clone, Copy)]
pub(crate) struct NextJoints {
    pub head: Distance,
    pub rear: Distance,
}

/// The part of a train's path that is on one alignment: from its rear or where that begins, to where it ends.
#[derive(Clone, Copy)]
pub(crate) struct Footing<'a> {
    id: AlignmentId,
    pub alignment: &'a Alignment,
    /// What turns a distance along the alignment into an offset.
    pub shift: Distance,
    pub from: Distance,
    pub to: Distance,
}

impl NextJoints {
    pub fn next(self) -> Distance {
        self.head.min(self.rear)
    }
}

impl Footing<'_> {
    /// The start and end of a slow order, if it has any part of one that the rear has not left.
    pub fn under(self, order: &SlowOrder, direction: Direction) -> Option<(Distance, Distance)> {
        let (start, end) = order.zone(self.id, direction)?;
        Some((start + self.shift, self.to.min(end + self.shift))).filter(|&(start, end)| start < end && end > self.from)
    }

    /// The start, end and speed of each of its limits that does not end short of an offset, in order of start.
    pub fn limits(self, direction: Direction, from: Distance) -> impl Iterator<Item = (Distance, Distance, Speed)> {
        let zones = self.alignment.limits.onward(direction, from - self.shift);
        let zones = zones.map(move |zone| (zone.start + self.shift, self.to.min(zone.end + self.shift), zone.speed));
        zones.take_while(move |&(start, ..)| start < self.to)
    }
}

impl Body {
    /// A train standing wholly on one track.
    pub fn standing(layout: &Layout, track: TrackId, direction: Direction, head: Distance, length: Distance) -> Self {
        let (track, under) =
            (&layout.tracks[track], Span::between(direction.along(head), direction.along(head - length)));
        let mut segments: Vec<_> =
            track.segments.iter().copied().filter(|&segment| layout.segments[segment].extent.overlaps(under)).collect();
        if direction == Direction::Down {
            segments.reverse();
        }
        let end = |segment: Option<&SegmentId>| segment.map_or(head, |&id| layout.segments[id].extent.end(direction));
        let (back, front, chainage) = (end(segments.first()), end(segments.last()), track.chainage);
        let (speed, shift, parts) = (Speed::ZERO, Distance::ZERO, SmallVec::new());
        let mut body = Self { direction, head, length, speed, segments, back, front, chainage, shift, parts };
        body.find_parts(layout);
        body
    }

    pub fn rear(&self) -> Distance {
        self.head - self.length
    }

    /// The milepost of its head.
    pub fn milepost(&self) -> Distance {
        self.chainage.milepost(self.direction.along(self.head - self.shift))
    }

    /// Where its head is, as the railway calls it.
    pub fn place_name(&self, layout: &Layout) -> String {
        self.segments.last().map_or(String::new(), |&head| layout.place_name(head, self.milepost()))
    }

    /// The offset of a milepost, if the path from here to there goes no long way round that it has yet to begin.
    pub fn offset_of(&self, milepost: Distance) -> Distance {
        self.chainage.along(self.direction, milepost) + self.shift
    }

    /// Each segment under it from the rear, with the offset at which it ends.
    pub fn ends<'a>(&self, layout: &'a Layout) -> impl Iterator<Item = (&'a Segment, Distance)> {
        let mut end = None;
        self.segments
            .iter()
            .map(|&id| &layout.segments[id])
            .map(move |segment| (segment, *end.insert(end.map_or(self.back, |end| end + segment.extent.length()))))
    }

    /// Each alignment under it, from the rear. The last goes on without end.
    pub fn footings<'a>(&self, layout: &'a Layout) -> impl Iterator<Item = Footing<'a>> {
        let mut from = self.rear();
        self.parts.iter().map(move |&AlignedPart { id, shift, to }| Footing {
            id,
            alignment: &layout.alignments[id],
            shift,
            from: std::mem::replace(&mut from, to),
            to,
        })
    }

    /// Works out `parts` afresh. They change only when an end of the train goes onto another alignment.
    fn find_parts(&mut self, layout: &Layout) {
        let mut parts = SmallVec::<[AlignedPart; 2]>::new();
        for (segment, to) in self.ends(layout) {
            match parts.last_mut().filter(|part| part.id == segment.alignment) {
                Some(part) => part.to = to,
                None => parts.push(AlignedPart {
                    id: segment.alignment,
                    shift: to - segment.extent.end(self.direction),
                    to,
                }),
            }
        }
        parts.last_mut().into_iter().for_each(|last| last.to = Distance::UNLIMITED);
        self.parts = parts;
    }

    /// Where it lies in the chainage of a segment that it is on. That may reach past the segment's ends.
    pub fn extent_on(&self, segment: SegmentId, layout: &Layout) -> Option<Span> {
        let place = self.segments.iter().position(|&each| each == segment)?;
        let (segment, end) = self.ends(layout).nth(place)?;
        let head = self.head - end + segment.extent.end(self.direction);
        Some(Span::between(self.direction.along(head), self.direction.along(head - self.length)))
    }

    /// Whether the two take up any of the same track.
    pub fn touches(&self, other: &Self, layout: &Layout) -> bool {
        let both = |&segment: &SegmentId| self.extent_on(segment, layout).zip(other.extent_on(segment, layout));
        self.segments.iter().filter_map(both).any(|(own, other)| own.overlaps(other))
    }

    /// The mileposts from which the segments that it is on can be seen.
    pub fn seen_from(&self, layout: &Layout) -> Span {
        let ends = self.segments.first().into_iter().chain(self.segments.last());
        let head = Span::around(self.milepost(), Distance::ZERO);
        let Span { from, to } = ends.fold(head, |span, &segment| span.with(layout.segments[segment].span));
        Span { from: from - layout.sighting_in_mileposts, to: to + layout.sighting_in_mileposts }
    }

    pub fn joints(&self) -> NextJoints {
        NextJoints { head: self.front.just_beyond(), rear: self.back + self.length }
    }

    /// Takes on the next segment if the head has run onto it.
    pub fn enter_next(&mut self, layout: &Layout, lie: impl Fn(SwitchId) -> Position) -> Option<SegmentId> {
        let &last = self.segments.last().filter(|_| self.head > self.front)?;
        let next = layout.beyond(last, self.direction, lie)?;
        self.segments.push(next);
        self.set_front(self.front + layout.segments[next].extent.length(), layout);
        if layout.segments[next].alignment != layout.segments[last].alignment {
            self.find_parts(layout);
        }
        Some(next)
    }

    /// Gives up the last segment if the rear has left it.
    pub fn leave_last(&mut self, layout: &Layout) -> Option<SegmentId> {
        let &next = self.segments.get(1).filter(|_| self.rear() >= self.back)?;
        self.back += layout.segments[next].extent.length();
        let last = self.segments.remove(0);
        if layout.segments[next].alignment != layout.segments[last].alignment {
            self.find_parts(layout);
        }
        Some(last)
    }

    /// The rear becomes the head.
    pub fn reverse(&mut self, layout: &Layout) {
        let length =
            |segment: Option<&SegmentId>| segment.map_or(Distance::ZERO, |&id| layout.segments[id].extent.length());
        let (front, back) = (length(self.segments.first()) - self.back, length(self.segments.last()) - self.front);
        (self.head, self.direction, self.back) = (-self.rear(), !self.direction, back);
        self.segments.reverse();
        self.set_front(front, layout);
        self.find_parts(layout);
    }

    fn set_front(&mut self, front: Distance, layout: &Layout) {
        let Some(segment) = self.segments.last().map(|&id| &layout.segments[id]) else { return };
        (self.front, self.shift) = (front, front - segment.extent.end(self.direction));
        self.chainage = layout.alignments[segment.alignment].chainage;
    }
}
