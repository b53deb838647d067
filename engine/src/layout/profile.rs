//! The height of the line.

use crate::plan::{Element, PlanError};
use crate::units::{Direction, Distance, GRAVITY, Span};

/// The grades in order of milepost.
#[derive(Clone, Debug)]
pub(crate) struct Profile(Vec<Slope>);

#[derive(Clone, Copy, Debug)]
struct Slope {
    span: Span,
    /// The deceleration that it gives an up train, and that times distance for all the grades below it.
    pull: i64,
    height: i64,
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
            (slope.height, height) = (height, height + slope.pull * slope.span.length().0);
        }
        if errors.is_empty() { Ok(Self(slopes)) } else { Err(errors) }
    }

    /// The deceleration from the grade at a distance along, and how far it lasts.
    pub fn drag(&self, direction: Direction, at: Distance) -> (i64, Distance) {
        let next = match direction {
            Direction::Up => self.0.get(self.0.partition_point(|slope| slope.span.to <= at)),
            Direction::Down => self.0[..self.0.partition_point(|slope| slope.span.from < -at)].last(),
        };
        match next {
            Some(slope) if at < slope.span.start(direction) => (0, slope.span.start(direction)),
            Some(slope) => (signed(direction, slope.pull), slope.span.end(direction)),
            None => (0, Distance::UNLIMITED),
        }
    }

    /// The square of speed that a coasting train loses between two distances along.
    pub fn climb(&self, direction: Direction, from: Distance, to: Distance) -> i64 {
        2 * (self.height(direction.along(to.max(from))) - self.height(direction.along(from)))
    }

    fn height(&self, milepost: Distance) -> i64 {
        let below = self.0[..self.0.partition_point(|slope| slope.span.from < milepost)].last();
        below.map_or(0, |slope| slope.height + slope.pull * (milepost.min(slope.span.to) - slope.span.from).0)
    }

    /// The deceleration from each grade.
    pub fn drags(&self, direction: Direction) -> impl Iterator<Item = i64> {
        self.0.iter().map(move |slope| signed(direction, slope.pull))
    }

    /// The pull of the steepest grade.
    pub fn steepest(&self) -> i64 {
        self.0.iter().map(|slope| slope.pull.abs()).max().unwrap_or(0)
    }
}

fn signed(direction: Direction, pull: i64) -> i64 {
    if direction == Direction::Up { pull } else { -pull }
}
