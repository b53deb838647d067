//! The height of the line.

use crate::plan::{Element, PlanError};
use crate::units::{Direction, Distance, GRAVITY, Span};

/// Grades, each as the deceleration that it gives an up train.
#[derive(Clone, Debug)]
pub(crate) struct Profile(Vec<(Span, i64)>);

impl Profile {
    pub fn new(grades: &[(Span, f64)]) -> Result<Self, Vec<PlanError>> {
        let doubled = |&index: &usize| grades[..index].iter().any(|other| other.0.overlaps(grades[index].0));
        let errors: Vec<_> = (0..grades.len())
            .filter(doubled)
            .map(|index| PlanError::new(Element::Grade(index), "this grade overlaps another"))
            .collect();
        let pull = |&(span, percent): &(Span, f64)| (span, (percent / 100.0 * GRAVITY as f64).round() as i64);
        if errors.is_empty() { Ok(Self(grades.iter().map(pull).collect())) } else { Err(errors) }
    }

    /// The deceleration from the grade at a distance along, and how far it lasts.
    pub fn drag(&self, direction: Direction, at: Distance) -> (i64, Distance) {
        let mut until = Distance::UNLIMITED;
        for &(span, pull) in &self.0 {
            if at < span.start(direction) {
                until = until.min(span.start(direction));
            } else if at < span.end(direction) {
                return (signed(direction, pull), span.end(direction));
            }
        }
        (0, until)
    }

    /// The square of speed that a coasting train loses between two distances along.
    pub fn climb(&self, direction: Direction, from: Distance, to: Distance) -> i64 {
        let loss = |&(span, pull): &(Span, i64)| {
            let shared = to.min(span.end(direction)) - from.max(span.start(direction));
            2 * signed(direction, pull) * shared.0.max(0)
        };
        self.0.iter().map(loss).sum()
    }

    /// The deceleration from each grade.
    pub fn drags(&self, direction: Direction) -> impl Iterator<Item = i64> {
        self.0.iter().map(move |&(_, pull)| signed(direction, pull))
    }

    /// The pull of the steepest grade.
    pub fn steepest(&self) -> i64 {
        self.0.iter().map(|(_, pull)| pull.abs()).max().unwrap_or(0)
    }
}

fn signed(direction: Direction, pull: i64) -> i64 {
    if direction == Direction::Up { pull } else { -pull }
}
