//! The plan's size and its scale of miles, which stretches wherever the apparatus is crowded.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::geometry::{Geometry, LanePoint};
use crate::analysis::draw::{Point, interpolate};
use crate::tables::rounded;
use crate::write::report::records::LayoutRecords;

// Lengths are in pixels.
pub(super) const LANE: f64 = 42.0;
const MARGIN: f64 = 24.0;
pub(super) const HEAD: f64 = 22.0;
/// Room for a row of names, and the mileposts.
const FOOT: f64 = 48.0;
pub(super) const TURNOUT: f64 = 34.0;
/// A long line is drawn smaller, toward this width.
const WIDTH_AIMED_AT: f64 = 7000.0;

#[derive(Default)]
pub(super) struct PlanCanvas {
    /// Miles against pixels.
    pub ruler: Vec<Point>,
    pub width: f64,
    pub height: f64,
    /// The height of lane 0.
    through: f64,
    /// The room that signals or gates take beyond the outermost track.
    pub clearance: f64,
}

/// Room that something needs on each side of its mile, in one row of the plan.
pub(super) struct Need {
    pub mile: f64,
    pub row: i64,
    pub left: f64,
    pub right: f64,
}

/// The row just above a lane, or just below it.
pub(super) fn row(lane: f64, above: bool) -> i64 {
    2 * lane.round() as i64 + i64::from(above)
}

/// The rows that a slant between two lanes runs through.
pub(super) fn rows_between(one: f64, other: f64) -> RangeInclusive<i64> {
    row(one.min(other).floor(), true)..=row(one.max(other).ceil(), false)
}

impl PlanCanvas {
    /// `needs` is the room that the things beside the track take.
    pub fn new(ground: &LayoutRecords, geometry: &Geometry, mut needs: Vec<Need>) -> Self {
        let [(first, last), (lowest, highest)] = geometry.bounds();
        // Each length of rail and each slant has a row of its own, far from those of the lanes.
        let pieces =
            geometry.strokes.iter().flat_map(|stroke| stroke.places.windows(2).map(move |pair| (stroke, pair)));
        for (own, (stroke, pair)) in (1000..).zip(pieces) {
            let (low, high) = (pair[0].0, pair[1].0);
            let lanes = (pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1));
            let right = TURNOUT
                * match (lanes.1 - lanes.0, stroke.is_os_section) {
                    (0.0, true) => 0.0,
                    (0.0, false) => 1.0,
                    // Half a crossover must have room to show how its switch lies.
                    (rise, true) if rise.fract() != 0.0 => 1.7 * rise,
                    (rise, _) => rise,
                };
            needs.push(Need { mile: low, row: own, left: 0.0, right });
            needs.push(Need { mile: high, row: own, left: 0.0, right: 0.0 });
            for row in rows_between(lanes.0, lanes.1) {
                needs.extend([low, high].map(|mile| Need { mile, row, left: 3.0, right: 3.0 }));
            }
        }
        let overhang = needs.iter().filter(|need| need.mile == last).map(|need| need.right).fold(MARGIN, f64::max);
        let ruler = fit(needs, (WIDTH_AIMED_AT / (last - first)).clamp(60.0, 240.0));
        let clearance = if ground.roads.is_empty() { 24.0 } else { 48.0 };
        let through = HEAD + clearance + highest * LANE;
        let width = (ruler.last().map_or(0.0, |end| end.1) + overhang).ceil();
        Self { ruler, width, height: through - lowest * LANE + clearance + FOOT, through, clearance }
    }

    /// The lowest and highest lane that has track between two places across the plan.
    pub fn lanes_within(&self, geometry: &Geometry, from: f64, to: f64) -> (f64, f64) {
        let is_within =
            |pair: &&[LanePoint]| self.x(pair[0].0.min(pair[1].0)) <= to && from <= self.x(pair[0].0.max(pair[1].0));
        let places = geometry.strokes.iter().flat_map(|stroke| stroke.places.windows(2)).filter(is_within).flatten();
        places.fold((0.0, 0.0), |(low, high), &(_, lane)| (lane.min(low), lane.max(high)))
    }

    pub fn x(&self, mile: f64) -> f64 {
        interpolate(&self.ruler, mile)
    }

    pub fn at(&self, (mile, lane): LanePoint) -> Point {
        (self.x(mile), self.through - lane * LANE)
    }
}

/// Nothing overlaps another thing of its row at a different mile, and no mile is shorter than `pixels_a_mile`.
pub(super) fn fit(mut needs: Vec<Need>, pixels_a_mile: f64) -> Vec<Point> {
    needs.sort_by(|a, b| a.mile.total_cmp(&b.mile));
    let mut ruler: Vec<Point> = Vec::new();
    let mut taken: BTreeMap<i64, f64> = BTreeMap::new();
    for here in needs.chunk_by(|a, b| a.mile == b.mile) {
        let mile = here[0].mile;
        let even = ruler.last().map_or(MARGIN, |&(last, x)| x + (mile - last) * pixels_a_mile);
        let clear = here.iter().map(|need| taken.get(&need.row).unwrap_or(&0.0) + need.left);
        let x = rounded(clear.fold(even, f64::max), 1);
        for need in here {
            let edge = taken.entry(need.row).or_default();
            *edge = edge.max(x + need.right);
        }
        ruler.push((mile, x));
    }
    ruler
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_is_even_except_between_crowded_things_of_one_row() {
        let need = |mile, row| Need { mile, row, left: 20.0, right: 20.0 };
        let ruler = fit(vec![need(1.0, 0), need(1.1, 1), need(1.2, 0), need(3.2, 0)], 100.0);
        assert_eq!(ruler, [(1.0, 24.0), (1.1, 34.0), (1.2, 64.0), (3.2, 264.0)]);
    }
}
