//! True distances, limits and grades. Tracks that lie side by side share them.

use super::{Limits, Profile};
use crate::units::{Direction, Distance, Span};

/// The course that one or more tracks take over the ground. Its limits and grades are by chainage,
/// and run on past its ends into those of the tracks that it joins.
#[derive(Clone, Debug)]
pub(crate) struct Alignment {
    pub chainage: Chainage,
    pub limits: Limits,
    pub profile: Profile,
}

/// Turns a milepost into a true distance along an alignment, and back. On the main the two are the same.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Chainage {
    /// The mileposts between which it is stretched, and its true length there.
    span: Span,
    length: Distance,
}

impl Chainage {
    pub const TRUE: Self = Self { span: Span { from: Distance::ZERO, to: Distance::ZERO }, length: Distance::ZERO };

    pub fn stretched(span: Span, length: Distance) -> Self {
        if length == span.length() { Self::TRUE } else { Self { span, length } }
    }

    /// Mileposts passed for each mile run.
    pub fn scale(self) -> f64 {
        if self == Self::TRUE { 1.0 } else { self.span.length().0 as f64 / self.length.0 as f64 }
    }

    pub fn of(self, milepost: Distance) -> Distance {
        self.span.from + stretch(milepost - self.span.from, self.span.length(), self.length)
    }

    pub fn of_span(self, span: Span) -> Span {
        Span { from: self.of(span.from), to: self.of(span.to) }
    }

    /// The chainage of a milepost, as a distance along.
    pub fn along(self, direction: Direction, milepost: Distance) -> Distance {
        direction.along(self.of(milepost))
    }

    pub fn milepost(self, chainage: Distance) -> Distance {
        self.span.from + stretch(chainage - self.span.from, self.length, self.span.length())
    }
}

/// A distance from the start of a stretch, when that has another length. Outside it, distances are kept.
fn stretch(distance: Distance, old: Distance, new: Distance) -> Distance {
    match distance {
        _ if distance <= Distance::ZERO => distance,
        _ if distance >= old => distance - old + new,
        _ => Distance((i128::from(distance.0) * i128::from(new.0) / i128::from(old.0)) as i64),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::miles;

    #[test]
    fn a_roundabout_route_is_stretched_between_its_junctions_and_nowhere_else() {
        let chainage = Chainage::stretched(miles(10.0, 12.0), Distance::miles(6.0));
        for (milepost, run) in [(9.0, 9.0), (10.0, 10.0), (11.0, 13.0), (12.0, 16.0), (13.0, 17.0)] {
            let [milepost, run] = [milepost, run].map(Distance::miles);
            assert_eq!((chainage.of(milepost), chainage.milepost(run)), (run, milepost));
        }
    }
}
