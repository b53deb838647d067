//! A laid-out chart as SVG.

use super::layout::{ChartLayout, LEADER};
use super::{Drawing, MeetKind};
use crate::analysis::draw::{Point, Svg, Tag};
use crate::write::report::posts;

#[derive(Clone, Copy)]
pub(super) enum ChartFit {
    /// For a page: the field takes any width, while text and marks keep their size. That is how it zooms.
    Fluid,
    /// For a file: plain coordinates, which any drawing program can read.
    Fixed,
}

pub(super) struct Painter<'a> {
    pub drawing: &'a Drawing<'a>,
    pub layout: &'a ChartLayout<'a>,
    pub fit: ChartFit,
}

impl Painter<'_> {
    /// A margin of the page's chart.
    pub fn column<'s>(&self, svg: &'s mut Svg, class: &str, width: f64) -> Tag<'s> {
        let tag = svg.tag("svg", &format!("drawing {class}")).set("aria-hidden", true);
        tag.length("width", width).length("height", self.layout.height)
    }

    /// The field for a page, with the scales that its script needs.
    pub fn page_field(&self, span: &str) -> Svg {
        let ChartLayout { x, y, height, .. } = self.layout;
        let scales = [x.values.0, x.values.1, x.pixels.1, y.values.0, y.values.1, y.pixels.0, y.pixels.1];
        Svg::of(|svg| {
            svg.tag("svg", "drawing field")
                .length("height", *height)
                .set("style", format_args!("--width:{}px", self.layout.width()))
                .set("data-scales", scales.map(|number| number.to_string()).join(" "))
                .set("data-posts", serde_json::json!(posts::for_scripts(self.drawing.mileposts.on(None))))
                .set("role", "img")
                .set("aria-label", format_args!("String-line chart: {}, {span}", self.drawing.title))
                .holds(|svg| self.field(svg));
        })
    }

    pub fn names(&self, svg: &mut Svg) {
        let edge = self.layout.names_width;
        for rule in &self.layout.rules {
            svg.line("rule", &[(edge - LEADER + 3.0, rule.label_y), (edge - 2.0, rule.y), (edge, rule.y)]);
            let class = if rule.place.is_station { "end" } else { "note faint end" };
            svg.text(class, (edge - LEADER, rule.label_y + 4.0), &rule.place.name);
        }
    }

    pub fn miles(&self, svg: &mut Svg) {
        for rule in &self.layout.rules {
            svg.line("rule", &[(0.0, rule.y), (2.0, rule.y), (LEADER - 3.0, rule.label_y)]);
            svg.text("small faint", (LEADER, rule.label_y + 4.0), &rule.place.post);
        }
    }

    pub fn field(&self, svg: &mut Svg) {
        self.stretched(svg, |svg| self.bands(svg));
        svg.tag("g", "hours").holds(|svg| self.hours(svg));
        self.stretched(svg, |svg| self.lines(svg));
        self.labels(svg);
        for mark in &self.drawing.marks {
            let (x, y) = self.layout.at(mark.at);
            self.pinned(svg, x).holds(|svg| meet(svg, mark.kind, (0.0, y)).title(&mark.title(self.drawing.mileposts)));
        }
    }

    fn bands(&self, svg: &mut Svg) {
        let (low, high) = self.layout.y.values;
        let y = |milepost: f64| self.layout.y.at(milepost.clamp(low, high));
        for stretch in self.drawing.stretches.iter().filter(|stretch| stretch.kind != "single") {
            let (from, to) = (y(stretch.from_milepost), y(stretch.to_milepost));
            if from != to {
                svg.rect("band", (0.0, from), (self.layout.width(), to)).title(&stretch.name);
            }
        }
    }

    fn hours(&self, svg: &mut Svg) {
        let ChartLayout { clock, x, y, height, .. } = self.layout;
        for (time_s, label) in &clock.ticks {
            let across = x.at(*time_s);
            self.pinned(svg, across).holds(|svg| {
                svg.line(if label.is_empty() { "fine" } else { "rule" }, &[(0.0, y.pixels.0), (0.0, y.pixels.1)]);
                if !label.is_empty() && (26.0..self.layout.width() - 26.0).contains(&across) {
                    svg.text("small faint middle", (0.0, 12.0), label);
                    svg.text("small faint middle", (0.0, height - 4.0), label);
                }
            });
        }
    }

    fn lines(&self, svg: &mut Svg) {
        let (width, (foot, top)) = (self.layout.width(), self.layout.y.pixels);
        for rule in &self.layout.rules {
            svg.line(if rule.place.is_station { "rule" } else { "fine" }, &[(0.0, rule.y), (width, rule.y)]);
        }
        svg.rect("frame", (0.0, top), (width, foot));
        for (trace, points) in self.drawing.traces.iter().zip(&self.layout.lines) {
            let dotted = if trace.branch.is_some() { " branch" } else { "" };
            svg.polyline(&format!("{}{dotted}", trace.style()), points).set("data-train", trace.train);
        }
        for (from, to) in self.drawing.marks.iter().filter_map(|mark| Some((mark.at, mark.moved_to?))) {
            svg.line("moved", &[self.layout.at(from), self.layout.at(to)]);
        }
    }

    fn labels(&self, svg: &mut Svg) {
        let (foot, top) = self.layout.y.pixels;
        for label in &self.layout.labels {
            let (edge, out, align) = if label.above { (top, -1.0, "") } else { (foot, 1.0, " end") };
            let blue = if label.trace.class == "passenger" { "" } else { " blue" };
            self.pinned(svg, label.end.0).set("data-train", label.trace.train).holds(|svg| {
                svg.line("leader", &[(0.0, label.end.1), (0.0, edge), (label.offset, edge + out * (LEADER - 3.0))]);
                svg.upright_text(&format!("name{blue}{align}"), (label.offset + 4.0, edge + out * LEADER), &label.name);
            });
        }
    }

    /// Draws what widens with the chart.
    fn stretched(&self, svg: &mut Svg, draw: impl FnOnce(&mut Svg)) {
        let view = format!("0 0 {} {}", self.layout.width(), self.layout.height);
        match self.fit {
            ChartFit::Fluid => {
                svg.tag("svg", "stretched").set("viewBox", view).set("preserveAspectRatio", "none").holds(draw)
            }
            ChartFit::Fixed => draw(svg),
        }
    }

    /// A group that keeps its size, with its origin at `x`.
    fn pinned<'s>(&self, svg: &'s mut Svg, x: f64) -> Tag<'s> {
        match self.fit {
            ChartFit::Fluid => svg.tag("svg", "").set("x", format_args!("{:.3}%", 100.0 * x / self.layout.width())),
            ChartFit::Fixed => svg.tag("g", "").set("transform", format_args!("translate({x:.2})")),
        }
    }
}

pub(super) fn meet(svg: &mut Svg, kind: MeetKind, (x, y): Point) -> Tag<'_> {
    match kind {
        MeetKind::Printed => svg.rect("printed", (x - 4.5, y - 4.5), (x + 4.5, y + 4.5)),
        MeetKind::ByTimetable | MeetKind::NonStop => svg.circle("meet", (x, y), 3.2),
        MeetKind::Held => svg.circle("meet held", (x, y), 3.2),
    }
}
