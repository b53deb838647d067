//! From values to pixels, and where an axis has its ticks.

use super::Point;
use crate::common::time::{DAY_S, HOUR_S, MINUTE_S, clock};
use crate::tables::rounded;

/// An even scale. Either pair may run backward.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    pub values: (f64, f64),
    pub pixels: (f64, f64),
}

impl Scale {
    pub fn at(&self, value: f64) -> f64 {
        let span = self.values.1 - self.values.0;
        let share = if span == 0.0 { 0.5 } else { (value - self.values.0) / span };
        self.pixels.0 + share * (self.pixels.1 - self.pixels.0)
    }
}

/// The height at `x` of a line through `points`, which are in rising order. It is level beyond them.
pub(crate) fn interpolate(points: &[Point], x: f64) -> f64 {
    let after = points.partition_point(|point| point.0 <= x);
    match (points.get(after.wrapping_sub(1)), points.get(after)) {
        (Some(from), Some(to)) => Scale { values: (from.0, to.0), pixels: (from.1, to.1) }.at(x),
        (one, other) => one.or(other).map_or(0.0, |point| point.1),
    }
}

/// The values along one side of a plot.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub title: String,
    /// The values at the left and right, or at the foot and head.
    pub ends: (f64, f64),
    /// Each rule with its label; a finer rule has an empty one.
    pub ticks: Vec<(f64, String)>,
}

impl Axis {
    /// From `from` to `to`, either way, widened to round numbers in about `steps` steps.
    pub fn numbers(title: &str, (from, to): (f64, f64), steps: usize) -> Self {
        let (low, high) = (from.min(to), from.max(to));
        let least = if high > low { (high - low) / steps as f64 } else { 1.0 };
        let decade = 10_f64.powf(least.log10().floor());
        let step = [1.0, 2.0, 5.0].map(|times| times * decade).into_iter().find(|&step| step >= least);
        let step = step.unwrap_or(10.0 * decade);
        let first = (low / step).floor() as i64;
        let last = ((high / step).ceil() as i64).max(first + 1);
        let value = |count: i64| rounded(count as f64 * step, 9);
        let ticks = (first..=last).map(|count| (value(count), value(count).to_string())).collect();
        let ends = if from <= to { (value(first), value(last)) } else { (value(last), value(first)) };
        Self { title: title.into(), ends, ticks }
    }

    /// Times in seconds, widened to a rule each way, with at most `labels` labelled.
    pub fn clock((first_s, last_s): (i64, i64), labels: i64) -> Self {
        const MINUTES: [(i64, i64); 10] =
            [(1, 1), (2, 1), (5, 1), (10, 5), (15, 5), (30, 10), (60, 15), (120, 30), (180, 60), (360, 120)];
        let mut steps = MINUTES.iter().map(|(label, rule)| (label * MINUTE_S, rule * MINUTE_S));
        let (label_s, rule_s) = steps.find(|step| last_s - first_s <= step.0 * labels).unwrap_or((DAY_S, 6 * HOUR_S));
        let (from_s, to_s) = ((first_s - 1).div_euclid(rule_s) * rule_s, (last_s.div_euclid(rule_s) + 1) * rule_s);
        let label = |time_s: i64| match time_s.rem_euclid(DAY_S) {
            _ if time_s % label_s != 0 => String::new(),
            0 if label_s == DAY_S && time_s != 0 => format!("Day {:+}", time_s / DAY_S),
            0 => "Midnight".into(),
            noon if noon == DAY_S / 2 => "Noon".into(),
            _ => clock::format(time_s).replace(":00 ", " "),
        };
        let ticks = (from_s..=to_s).step_by(rule_s as usize).map(|time_s| (time_s as f64, label(time_s))).collect();
        Self { title: String::new(), ends: (from_s as f64, to_s as f64), ticks }
    }

    /// One place for each name: 0 for the first, 1 for the next.
    pub fn names(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let ticks: Vec<_> = names.into_iter().enumerate().map(|(place, name)| (place as f64, name.into())).collect();
        Self { title: String::new(), ends: (-0.6, ticks.len() as f64 - 0.4), ticks }
    }

    /// The same axis, running the other way.
    pub fn reversed(self) -> Self {
        Self { ends: (self.ends.1, self.ends.0), ..self }
    }

    pub fn scale(&self, pixels: (f64, f64)) -> Scale {
        Scale { values: self.ends, pixels }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis) -> Vec<&str> {
        axis.ticks.iter().map(|(_, label)| label.as_str()).filter(|label| !label.is_empty()).collect()
    }

    #[test]
    fn numbers_are_widened_to_round_ones_and_may_run_backward() {
        let axis = Axis::numbers("", (0.72, 0.11), 4);
        assert_eq!((axis.ends, labels(&axis)), ((0.8, 0.0), vec!["0", "0.2", "0.4", "0.6", "0.8"]));
        assert_eq!(axis.scale((0.0, 80.0)).at(0.8), 0.0);
        assert_eq!(Axis::numbers("", (3.0, 3.0), 4).ends, (3.0, 4.0));
    }

    #[test]
    fn the_clock_runs_on_through_midnight() {
        let axis = Axis::clock((23 * HOUR_S, 25 * HOUR_S), 3);
        assert_eq!(labels(&axis), ["11 PM", "Midnight", "1 AM"]);
    }

    #[test]
    fn a_line_is_level_beyond_its_ends() {
        assert_eq!([-1.0, 1.0, 9.0].map(|x| interpolate(&[(0.0, 10.0), (2.0, 20.0)], x)), [10.0, 15.0, 20.0]);
    }
}
