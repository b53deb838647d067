//! The height of the line.

use crate::track::plan::{Element, PlanError};
use crate::units::{Direction, Distance, GRAVITY, Span};

#[derive(Clone, Debug)]
pub(crate) struct Profile {
    /// In order of milepost.
    slopes: Vec<Slope>,
    /// The pull of the steepest.
    pub steepest: i64,
}

/// What decides how a grade bears on a train: its length, and what its brakes take off each second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    pub length: Distance,
    pub braking: i64,
}

#[derive(Clone, Copy, Debug)]
struct Slope {
    span: Span,
    /// The deceleration that it gives an up train, and that times distance for all the grades below it.
    pull: i64,
    height: i128,
}

impl Slope {
    /// What it adds to the height up to a milepost. On a long line that takes more than 64 bits.
    fn rise(&self, milepost: Distance) -> i128 {
        i128::from(self.pull) * i128::from((milepost.min(self.span.to) - self.span.from).0)
    }
}

impl Profile {
    pub fn new(grades: &[(Span, f64)]) -> Result<Self, Vec<PlanError>> {
        let doubled = |&index: &usize| grades[..index].iter().any(|other| other.0.overlaps(grades[index].0));
        let errors: Vec<_> = (0..grades.len())
            .filter(doubled)
            .map(|index| PlanError::new(Element::Grade(index), "this grade overlaps another"))
            .collect();
        let slope = |&(span, percent): &(Span, f64)| Slope {
            span,
            pull: (percent / 100.0 * GRAVITY as f64).round() as i64,
            height: 0,
        };
        let (mut slopes, mut height): (Vec<_>, _) = (grades.iter().map(slope).collect(), 0);
        slopes.sort_by_key(|slope| slope.span.from);
        for slope in &mut slopes {
            (slope.height, height) = (height, height + slope.rise(slope.span.to));
        }
        let steepest = slopes.iter().map(|slope| slope.pull.abs()).max().unwrap_or(0);
        if errors.is_empty() { Ok(Self { slopes, steepest }) } else { Err(errors) }
    }

    /// The deceleration that a train has from the grade at a distance along, and how far it lasts.
    pub fn drag(&self, direction: Direction, at: Distance, load: Load) -> (i64, Distance) {
        let next = match direction {
            Direction::Up => self.slopes.get(self.slopes.partition_point(|slope| slope.span.to <= at)),
            Direction::Down => self.slopes[..self.slopes.partition_point(|slope| slope.span.from < -at)].last(),
        };
        match next {
            Some(slope) if at < slope.span.start(direction) => (0, slope.span.start(direction)),
            Some(slope) => (slope.drag(direction, load), slope.span.end(direction)),
            None => (0, Distance::UNLIMITED),
        }
    }

    /// The square of speed that a coasting train loses between two distances along.
    pub fn climb(&self, direction: Direction, from: Distance, to: Distance) -> i128 {
        2 * (self.height(direction.along(to.max(from))) - self.height(direction.along(from)))
    }

    fn height(&self, milepost: Distance) -> i128 {
        let below = self.slopes[..self.slopes.partition_point(|slope| slope.span.from < milepost)].last();
        below.map_or(0, |slope| slope.height + slope.rise(milepost))
    }

    /// The deceleration from each grade.
    pub fn drags(&self, direction: Direction, load: Load) -> impl Iterator<Item = i64> {
        self.slopes.iter().map(move |slope| slope.drag(direction, load))
    }

    /// Of the grades within a span, one down which a train's brakes cannot hold it, given the mean
    /// fall under its whole length. Says where that is, and the grade in per cent.
    pub fn runaway(&self, direction: Direction, within: Span, load: Load) -> Option<(Span, f64)> {
        let overpowers = |head: Distance| {
            let head = head.clamp(within.start(direction), within.end(direction));
            -self.climb(direction, head - load.length, head) >= i128::from(2 * load.braking * load.length.0)
        };
        // The mean is greatest with one end of the train at one end of a grade.
        let is_too_steep = |slope: &&Slope| {
            let ends = [slope.span.start(direction), slope.span.end(direction)];
            -signed(direction, slope.pull) >= load.braking
                && slope.span.overlaps(within)
                && ends.into_iter().any(|end| overpowers(end) || overpowers(end + load.length))
        };
        self.slopes
            .iter()
            .find(is_too_steep)
            .map(|slope| (slope.span, slope.pull.abs() as f64 * 100.0 / GRAVITY as f64))
    }
}

impl Slope {
    /// A train is taken to be all on the grade under its middle. But where that alone would overpower
    /// its brakes, the grade is spread over the train's length.
    fn drag(&self, direction: Direction, load: Load) -> i64 {
        match signed(direction, self.pull) {
            drag if drag > -load.braking => drag,
            drag => (drag * self.span.length().0 / load.length.max(self.span.length()).0).max(-load.braking * 9 / 10),
        }
    }
}

fn signed(direction: Direction, pull: i64) -> i64 {
    if direction == Direction::Up { pull } else { -pull }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::support::miles;

    #[test]
    fn grades_are_found_in_both_directions_whatever_their_order_in_the_plan() {
        let profile = Profile::new(&[(miles(5.0, 6.0), -2.0), (miles(1.0, 3.0), 0.5)]).unwrap();
        let load = Load { length: Distance::feet(100.0), braking: GRAVITY };
        let (at, up, down) = (Distance::miles, 49_033, -196_133);
        let found = [0.0, 1.0, 3.0, 5.5, 6.0].map(|mile| profile.drag(Direction::Up, at(mile), load));
        assert_eq!(found, [(0, at(1.0)), (up, at(3.0)), (0, at(5.0)), (down, at(6.0)), (0, Distance::UNLIMITED)]);
        let found = [7.0, 6.0, 5.0, 2.0, 1.0].map(|mile| profile.drag(Direction::Down, -at(mile), load));
        assert_eq!(found, [(0, -at(6.0)), (-down, -at(5.0)), (0, -at(3.0)), (-up, -at(1.0)), (0, Distance::UNLIMITED)]);
        let climb = i128::from(2 * (up * at(1.0).0 + down * at(0.5).0));
        assert_eq!(profile.climb(Direction::Up, at(2.0), at(5.5)), climb);
        assert_eq!(profile.climb(Direction::Down, -at(5.5), -at(2.0)), -climb);
    }
}
