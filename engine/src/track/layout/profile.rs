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

    /// The deceleration from the grade at a distance along, and how far it lasts.
    pub fn drag(&self, direction: Direction, at: Distance) -> (i64, Distance) {
        let next = match direction {
            Direction::Up => self.slopes.get(self.slopes.partition_point(|slope| slope.span.to <= at)),
            Direction::Down => self.slopes[..self.slopes.partition_point(|slope| slope.span.from < -at)].last(),
        };
        match next {
            Some(slope) if at < slope.span.start(direction) => (0, slope.span.start(direction)),
            Some(slope) => (signed(direction, slope.pull), slope.span.end(direction)),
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
    pub fn drags(&self, direction: Direction) -> impl Iterator<Item = i64> {
        self.slopes.iter().map(move |slope| signed(direction, slope.pull))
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
        let (at, up, down) = (Distance::miles, 49_033, -196_133);
        let found = [0.0, 1.0, 3.0, 5.5, 6.0].map(|mile| profile.drag(Direction::Up, at(mile)));
        assert_eq!(found, [(0, at(1.0)), (up, at(3.0)), (0, at(5.0)), (down, at(6.0)), (0, Distance::UNLIMITED)]);
        let found = [7.0, 6.0, 5.0, 2.0, 1.0].map(|mile| profile.drag(Direction::Down, -at(mile)));
        assert_eq!(found, [(0, -at(6.0)), (-down, -at(5.0)), (0, -at(3.0)), (-up, -at(1.0)), (0, Distance::UNLIMITED)]);
        let climb = i128::from(2 * (up * at(1.0).0 + down * at(0.5).0));
        assert_eq!(profile.climb(Direction::Up, at(2.0), at(5.5)), climb);
        assert_eq!(profile.climb(Direction::Down, -at(5.5), -at(2.0)), -climb);
    }
}
