//! A train's line on the graph, drawn straight between the places at which it is logged.

use crate::units::{Direction, Distance, Span, Time};

/// Moments, each with the head's distance along. Neither ever falls.
#[derive(Clone, Debug, Default)]
pub(super) struct Trace(Vec<(Time, Distance)>);

/// The times and the mileposts that a trace lies between.
#[derive(Clone, Copy, Debug)]
pub(super) struct BoundingBox([Time; 2], Span);

impl BoundingBox {
    pub fn touches(self, other: Self) -> bool {
        let (Self([from, to], span), Self([other_from, other_to], other_span)) = (self, other);
        other_from <= to && from <= other_to && other_span.from <= span.to && span.from <= other_span.to
    }
}

impl Trace {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn extend(&mut self, now: Time, head: Distance) {
        self.0.push((now, self.head().map_or(head, |before| before.max(head))));
    }

    /// Where it was last seen.
    pub fn head(&self) -> Option<Distance> {
        self.0.last().map(|&(_, head)| head)
    }

    /// When and where it was first and last seen.
    pub fn ends(&self) -> Option<[(Time, Distance); 2]> {
        Some([*self.0.first()?, *self.0.last()?])
    }

    pub fn bounds(&self, direction: Direction) -> Option<BoundingBox> {
        let [(from, first), (to, last)] = self.ends()?;
        Some(BoundingBox([from, to], Span::between(direction.along(first), direction.along(last))))
    }

    /// Its moments, each with the head's milepost.
    pub fn corners(&self, direction: Direction) -> impl Iterator<Item = (i64, f64)> {
        self.0.iter().map(move |&(time, head)| (time.in_seconds(), direction.along(head).in_miles()))
    }

    /// When the head first reached a place; none if it never did.
    pub fn reached(&self, place: Distance) -> Option<Time> {
        let after = self.0.partition_point(|&(_, head)| head < place);
        let (to, to_head) = *self.0.get(after)?;
        let Some(&(from, from_head)) = self.0.get(after.wrapping_sub(1)) else { return Some(to) };
        Some(from + (to - from) * (place - from_head).0 / (to_head - from_head).0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn trace(points: &[(i64, f64)]) -> Trace {
        Trace(points.iter().map(|&(minute, miles)| (Time::minutes(minute), Distance::miles(miles))).collect())
    }

    #[test]
    fn a_place_is_reached_when_the_head_first_comes_to_it() {
        let up = trace(&[(0, 0.0), (4, 4.0), (20, 4.0), (26, 10.0)]);
        assert_eq!([2.0, 4.0, 5.0].map(|at| up.reached(Distance::miles(at))), [2, 4, 21].map(Time::minutes).map(Some));
    }
}
