//! Drops the points of a line that add nothing to it (Douglas and Peucker).

use super::Point;

/// The points that are needed. `error(from, to, point)` says how far `point`
/// is off the straight line between the other two; up to 1 is allowed.
pub(crate) fn thin<T>(points: &[T], error: impl Fn(&T, &T, &T) -> f64) -> Vec<&T> {
    let mut kept: Vec<&T> = points.first().into_iter().collect();
    let mut spans = if points.len() > 1 { vec![(0, points.len() - 1)] } else { Vec::new() };
    while let Some((from, to)) = spans.pop() {
        let errors = (from + 1..to).map(|index| (index, error(&points[from], &points[to], &points[index])));
        match errors.max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((worst, error)) if error > 1.0 => spans.extend([(worst, to), (from, worst)]),
            _ => kept.push(&points[to]),
        }
    }
    kept
}

/// How far a point is above or below the line between two others.
pub(crate) fn off_line(from: Point, to: Point, (x, y): Point) -> f64 {
    if (x - from.0) * (x - to.0) > 0.0 {
        return f64::INFINITY;
    }
    if from.0 == to.0 {
        return (y - y.clamp(from.1.min(to.1), from.1.max(to.1))).abs();
    }
    (from.1 + (to.1 - from.1) * (x - from.0) / (to.0 - from.0) - y).abs()
}

/// A drawn line to within a fifth of a pixel of its height, so that it may be stretched sideways.
pub(crate) fn thin_line(points: &[Point]) -> Vec<Point> {
    thin(points, |&from, &to, &point| off_line(from, to, point) / 0.2).into_iter().copied().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corners_stay_and_the_points_between_them_go() {
        let line = [(0.0, 0.0), (1.0, 1.0), (2.0, 2.0), (3.0, 2.0), (4.0, 2.0), (1.0, 2.0)];
        assert_eq!(thin_line(&line), [(0.0, 0.0), (2.0, 2.0), (4.0, 2.0), (1.0, 2.0)]);
    }
}
