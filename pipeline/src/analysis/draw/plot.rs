//! A plot with two axes, in the house style.

use super::{Axis, Point, Scale, Svg, Tag, shortened, text_width, thin_line};

const WIDTH: f64 = 900.0;
const RIGHT: f64 = 18.0;
const FOOT: f64 = 42.0;
const LONGEST_TICK: usize = 32;

/// Marks are placed by their values. `style.css` has the classes `ink`, `blue`, `red` and `wash` for them.
pub(crate) struct Plot {
    pub x: Scale,
    pub y: Scale,
    /// For anything that is placed in pixels.
    pub svg: Svg,
}

impl Plot {
    /// A ruled field `height` pixels high, with `headroom` left above it.
    pub fn new(across: &Axis, up: &Axis, height: f64, headroom: f64) -> Self {
        let names: Vec<_> = up.ticks.iter().map(|(_, label)| shortened(label, LONGEST_TICK)).collect();
        let title_room = if up.title.is_empty() { 0.0 } else { 22.0 };
        let left = names.iter().map(|name| text_width(name, 13.0)).fold(0.0, f64::max) + 10.0 + title_room;
        let (right, top, foot) = (WIDTH - RIGHT, headroom, headroom + height);
        let (x, y) = (across.scale((left, right)), up.scale((foot, top)));
        let mut svg = Svg::default();
        for (value, label) in &across.ticks {
            svg.line("fine", &[(x.at(*value), top), (x.at(*value), foot)]);
            svg.text("middle", (x.at(*value), foot + 17.0), label);
        }
        for ((value, _), name) in up.ticks.iter().zip(&names) {
            svg.line("fine", &[(left, y.at(*value)), (right, y.at(*value))]);
            svg.text("end", (left - 7.0, y.at(*value) + 4.0), name);
        }
        svg.line("frame", &[(left, top), (left, foot), (right, foot)]);
        svg.text("note middle", (left.midpoint(right), foot + FOOT - 6.0), &across.title);
        svg.upright_text("note middle", (13.0, top.midpoint(foot)), &up.title);
        Self { x, y, svg }
    }

    pub fn at(&self, (x, y): Point) -> Point {
        (self.x.at(x), self.y.at(y))
    }

    /// Straight lines from point to point: a curve, or an interval.
    pub fn line(&mut self, class: &str, points: impl IntoIterator<Item = Point>) -> Tag<'_> {
        let points: Vec<_> = points.into_iter().map(|point| self.at(point)).collect();
        self.svg.line(class, &thin_line(&points))
    }

    pub fn dot(&mut self, class: &str, point: Point) -> Tag<'_> {
        let centre = self.at(point);
        self.svg.circle(class, centre, 3.5)
    }

    /// The box between two opposite corners: a bar, or a block of time.
    pub fn bar(&mut self, class: &str, from: Point, to: Point) -> Tag<'_> {
        let (from, to) = (self.at(from), self.at(to));
        self.svg.rect(class, from, to)
    }

    /// The finished picture; `label` describes it to a screen reader.
    pub fn finish(self, label: &str) -> Svg {
        let size = (WIDTH, self.y.pixels.0 + FOOT);
        Svg::of(|svg| svg.picture("drawing plot", size, label).holds(|svg| svg.append(&self.svg)))
    }
}
