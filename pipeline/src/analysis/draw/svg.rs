//! SVG that is well formed, whatever text goes into it.

use std::fmt::{Display, Write};

use serde::Serialize;

use crate::tables::rounded;

/// Across and down, in pixels.
pub(crate) type Point = (f64, f64);

/// Markup in which all text has been escaped, so a template may take it as `|safe`.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Svg(String);

/// An element whose attributes are being written. It is closed when it is dropped.
pub(crate) struct Tag<'a> {
    svg: &'a mut Svg,
    name: &'static str,
    has_content: bool,
}

impl Svg {
    /// What `draw` draws.
    pub fn of(draw: impl FnOnce(&mut Self)) -> Self {
        let mut svg = Self::default();
        draw(&mut svg);
        svg
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn append(&mut self, other: &Self) {
        self.0.push_str(&other.0);
    }

    pub fn tag(&mut self, name: &'static str, class: &str) -> Tag<'_> {
        self.write(format_args!("<{name}"));
        let tag = Tag { svg: self, name, has_content: false };
        if class.is_empty() { tag } else { tag.set("class", class) }
    }

    /// A whole picture that shrinks with the page, but no further than its text can be read.
    pub fn picture(&mut self, class: &str, (width, height): Point, label: &str) -> Tag<'_> {
        let tag = self.tag("svg", class).set("viewBox", format_args!("0 0 {width} {height}"));
        tag.set("style", format_args!("--width:{width}px")).set("role", "img").set("aria-label", label)
    }

    pub fn line(&mut self, class: &str, points: &[Point]) -> Tag<'_> {
        self.tag("path", class).set("d", format_args!("M{}", listed(points)))
    }

    pub fn polyline(&mut self, class: &str, points: &[Point]) -> Tag<'_> {
        self.tag("polyline", class).set("points", listed(points))
    }

    pub fn circle(&mut self, class: &str, (x, y): Point, radius: f64) -> Tag<'_> {
        self.tag("circle", class).length("cx", x).length("cy", y).length("r", radius)
    }

    /// The rectangle between two opposite corners.
    pub fn rect(&mut self, class: &str, (x, y): Point, (to_x, to_y): Point) -> Tag<'_> {
        let tag = self.tag("rect", class).length("x", x.min(to_x)).length("y", y.min(to_y));
        tag.length("width", (to_x - x).abs()).length("height", (to_y - y).abs())
    }

    /// Text on a baseline; the classes `middle` and `end` align it.
    pub fn text(&mut self, class: &str, (x, y): Point, text: &str) {
        self.tag("text", class).length("x", x).length("y", y).says(text);
    }

    /// Text that reads upward.
    pub fn upright_text(&mut self, class: &str, (x, y): Point, text: &str) {
        self.tag("text", class).set("transform", format_args!("translate({x:.1} {y:.1}) rotate(-90)")).says(text);
    }

    fn write(&mut self, markup: impl Display) {
        write!(self.0, "{markup}").expect("memory can be written to");
    }

    fn escape(&mut self, text: &str) {
        let is_special = |letter: char| matches!(letter, '&' | '<' | '>' | '"' | '\0'..' ' | '\u{fffe}' | '\u{ffff}');
        let mut rest = text;
        while let Some((at, special)) = rest.match_indices(is_special).next() {
            let entity = match special {
                "&" => "&amp;",
                "<" => "&lt;",
                ">" => "&gt;",
                "\"" => "&quot;",
                // XML has no way to write these.
                _ => " ",
            };
            self.0.extend([&rest[..at], entity]);
            rest = &rest[at + special.len()..];
        }
        self.0.push_str(rest);
    }
}

impl Tag<'_> {
    pub fn set(self, name: &'static str, value: impl Display) -> Self {
        self.svg.write(format_args!(" {name}=\""));
        self.svg.escape(&value.to_string());
        self.svg.0.push('"');
        self
    }

    pub fn length(self, name: &'static str, value: f64) -> Self {
        self.svg.write(format_args!(" {name}=\"{}\"", rounded(value, 2)));
        self
    }

    pub fn holds(mut self, draw: impl FnOnce(&mut Svg)) {
        self.has_content = true;
        self.svg.0.push('>');
        draw(self.svg);
    }

    pub fn says(self, text: &str) {
        self.holds(|svg| svg.escape(text));
    }

    /// Gives the element a tooltip.
    pub fn title(self, text: &str) {
        self.holds(|svg| svg.tag("title", "").says(text));
    }
}

impl Drop for Tag<'_> {
    fn drop(&mut self) {
        match self.has_content {
            true => self.svg.write(format_args!("</{}>", self.name)),
            false => self.svg.0.push_str("/>"),
        }
    }
}

fn listed(points: &[Point]) -> String {
    points.iter().map(|&(x, y)| format!("{},{}", rounded(x, 2), rounded(y, 1))).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_and_attributes_are_escaped() {
        let svg = Svg::of(|svg| svg.tag("g", "\"><").title("<script>&\u{1}"));
        assert_eq!(svg.as_str(), "<g class=\"&quot;&gt;&lt;\"><title>&lt;script&gt;&amp; </title></g>");
    }
}
