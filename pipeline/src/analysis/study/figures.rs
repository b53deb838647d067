//! The kinds of figure that several studies draw.

use serde::Serialize;

use super::statistics::Interval;
use crate::analysis::draw::{Axis, Plot, Point, Svg, shortened, spread, text_width};
use crate::tables::{Stretch, rounded};

pub(super) const ROW: f64 = 22.0;
pub(super) const HEADROOM: f64 = 22.0;
const LABEL: f64 = 11.5;
const LONGEST_NAME: usize = 24;

#[derive(Serialize)]
pub(super) struct Figure {
    plot: Svg,
    caption: String,
}

impl Figure {
    /// The caption's first sentence describes it to a screen reader.
    pub fn new(plot: Plot, caption: impl Into<String>) -> Self {
        let caption = caption.into();
        Self { plot: plot.finish(caption.split(". ").next().unwrap_or_default()), caption }
    }
}

/// One row of a bar chart.
pub(super) struct Bar {
    pub name: String,
    pub length: Interval,
    /// Whether it is the kind that the caption singles out.
    pub marked: bool,
}

impl Bar {
    pub fn new(name: impl Into<String>, value: Option<f64>, margin: Option<f64>) -> Self {
        Self { name: name.into(), length: Interval { value, margin }, marked: false }
    }
}

/// Level bars, each with its interval, in a unit of which there are `scale` in their own.
/// `mark` is a value to rule, with its name.
pub(super) fn bars(unit: &str, scale: f64, bars: Vec<Bar>, mark: Option<(f64, &str)>, caption: &str) -> Option<Figure> {
    let bars: Vec<_> = bars.iter().filter_map(|bar| Some((bar, bar.length.value? * scale))).collect();
    let (low, high) = extent(bars.iter().map(|&(_, value)| value).chain(mark.map(|mark| mark.0)).chain([0.0]));
    let across = Axis::numbers(unit, (low, high * 1.2), 10);
    let up = Axis::names(bars.iter().map(|(bar, _)| bar.name.as_str())).reversed();
    let mut plot = Plot::new(&across, &up, ROW * (bars.len() as f64 + 0.2), HEADROOM);
    mark.into_iter().for_each(|(value, name)| rule_across(&mut plot, value, name));
    for (row, &(bar, value)) in bars.iter().enumerate() {
        let (row, margin) = (row as f64, bar.length.margin.unwrap_or_default() * scale);
        plot.bar(if bar.marked { "blue" } else { "ink" }, (0.0, row - 0.3), (value, row + 0.3));
        let ends = [value - margin, value + margin].map(|end| (end.clamp(across.ends.0, across.ends.1), row));
        plot.line("ink", ends);
        let words =
            bar.length.in_words(scale).filter(|_| margin > 0.0).unwrap_or_else(|| rounded(value, 2).to_string());
        let (x, y) = plot.at((ends[1].0.max(0.0), row));
        let x = (x + 6.0).min(plot.x.pixels.1 - text_width(&words, LABEL));
        plot.svg.text("small haloed", (x, y + 4.0), &words);
    }
    (!bars.is_empty()).then(|| Figure::new(plot, caption))
}

/// An upright rule at a value of the level axis, named above the field.
pub(super) fn rule_across(plot: &mut Plot, value: f64, name: &str) {
    let (x, (foot, top)) = (plot.x.at(value), plot.y.pixels);
    plot.svg.line("red", &[(x, top - 3.0), (x, foot)]);
    plot.svg.text("note middle", (x.min(plot.x.pixels.1 - text_width(name, 12.0) / 2.0), top - 8.0), name);
}

/// A level rule at a value of the upright axis.
pub(super) fn rule_up(plot: &mut Plot, value: f64, name: &str) {
    let (y, (left, right)) = (plot.y.at(value), plot.x.pixels);
    plot.svg.line("red", &[(left, y), (right, y)]);
    plot.svg.text("note haloed", (left + 6.0, y + 14.0), name);
}

/// Names places along the level axis, in a row above the field.
pub(super) fn name_above(plot: &mut Plot, places: &[(f64, &str)]) {
    let mut places: Vec<_> = places.iter().map(|&(at, name)| (plot.x.at(at), shortened(name, LONGEST_NAME))).collect();
    places.sort_by(|a, b| a.0.total_cmp(&b.0));
    let wanted: Vec<_> = places.iter().map(|(x, name)| (*x, text_width(name, LABEL) + 6.0)).collect();
    let top = plot.y.pixels.1;
    for ((at, name), x) in places.iter().zip(spread(&wanted, plot.x.pixels.0, plot.x.pixels.1)) {
        plot.svg.line("leader", &[(x, top - 16.0), (*at, top)]);
        plot.svg.text("small middle", (x, top - 20.0), name);
    }
}

/// Names points, each on a leader, at the nearest spot that covers no other of them and no other name.
pub(super) fn name_points(plot: &mut Plot, points: &[(Point, &str)]) {
    let points: Vec<_> = points.iter().map(|&(point, name)| (plot.at(point), shortened(name, LONGEST_NAME))).collect();
    // Each box is its middle and half its width; all are a line high.
    let mut taken: Vec<_> = points.iter().map(|&(point, _)| (point, 6.0)).collect();
    let ((left, right), (foot, _)) = (plot.x.pixels, plot.y.pixels);
    for ((x, y), name) in &points {
        let half = text_width(name, LABEL) / 2.0;
        let rises = (1..20).flat_map(|lines| [-16.0, 16.0].map(|line| line * f64::from(lines)));
        let mut spots = rises.flat_map(|rise| [1.0, -1.0].map(|side| (side, (x + side * (half + 12.0), y + rise))));
        let is_free = |&(_, (x, y)): &(f64, Point)| {
            let is_clear =
                |&(other, width): &(Point, f64)| (x - other.0).abs() > half + width || (y - other.1).abs() > 13.0;
            (left + half..right - half).contains(&x) && (8.0..foot - 8.0).contains(&y) && taken.iter().all(is_clear)
        };
        let Some((side, spot)) = spots.find(is_free) else { continue };
        let near = spot.0 - side * half;
        plot.svg.line("frame", &[(*x, *y), (near - side * 2.0, spot.1)]);
        plot.svg.text(if side > 0.0 { "small haloed" } else { "small haloed end" }, (near, spot.1 + 4.0), name);
        taken.push((spot, half));
    }
}

/// The main's stretches with two tracks, by their ends.
pub(super) fn doubled(places: &[Stretch]) -> impl Iterator<Item = (&Stretch, f64, f64)> {
    let doubled = places.iter().filter(|place| place.kind != "single" && place.line.is_none());
    doubled.map(|place| (place, place.from_milepost, place.to_milepost))
}

/// The first and the last milepost.
pub(super) fn mileposts(places: &[Stretch]) -> (f64, f64) {
    extent(places.iter().flat_map(|place| [place.from_milepost, place.to_milepost]))
}

/// The least and the greatest; both 0 if there are none.
pub(super) fn extent(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values.into_iter().map(|value| (value, value)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or_default()
}
