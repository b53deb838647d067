//! A chart's key, and the chart as a file that stands by itself on paper.

use std::collections::BTreeSet;

use super::layout::MILES_WIDTH;
use super::paint::{Painter, meet};
use super::{Drawing, MeetKind};
use crate::analysis::draw::{Svg, text_width};

const STYLE: &str = include_str!("../../../../templates/style/drawing.css");
const MARGIN: f64 = 28.0;
const LINE: f64 = 20.0;

/// A sample of a line or a mark, with its meaning.
pub(super) struct Key {
    drawn: Svg,
    width: f64,
}

impl Key {
    fn new(words: &str, sample: impl FnOnce(&mut Svg)) -> Self {
        let mut drawn = Svg::of(sample);
        drawn.text("", (27.0, 13.0), words);
        Self { drawn, width: 32.0 + text_width(words, 13.0) }
    }

    pub fn picture(self) -> Svg {
        let draw = |svg: &mut Svg| svg.append(&self.drawn);
        Svg::of(|svg| svg.tag("svg", "drawing").length("width", self.width).length("height", 18.0).holds(draw))
    }
}

/// A key for each thing that the chart shows.
pub(super) fn keys(drawing: &Drawing) -> Vec<Key> {
    let mut keys = Vec::new();
    for style in ["train", "train freight", "shadow"] {
        let drawn = drawing.traces.iter().filter(|trace| trace.style() == style);
        let words: BTreeSet<_> =
            drawn.map(|trace| if trace.is_shadow { "as scheduled" } else { trace.class }).collect();
        if !words.is_empty() {
            let words = if words.len() > 4 { "other trains".into() } else { Vec::from_iter(words).join(", ") };
            keys.push(Key::new(&words, |svg| drop(svg.line(style, &[(0.0, 9.0), (22.0, 9.0)]))));
        }
    }
    let branches = Vec::from_iter(BTreeSet::from_iter(drawing.traces.iter().filter_map(|trace| trace.branch)));
    if !branches.is_empty() {
        let words = if branches.len() > 2 { "on a branch".into() } else { format!("on {}", branches.join(" or ")) };
        keys.push(Key::new(&words, |svg| drop(svg.line("train branch", &[(0.0, 9.0), (22.0, 9.0)]))));
    }
    if drawing.stretches.iter().any(|stretch| stretch.kind != "single") {
        keys.push(Key::new("two tracks", |svg| drop(svg.rect("band", (0.0, 3.0), (22.0, 15.0)))));
    }
    for kind in drawing.marks.iter().map(|mark| mark.kind).collect::<BTreeSet<_>>() {
        let words = match kind {
            MeetKind::Printed => "meet as printed",
            MeetKind::ByTimetable => "meet",
            MeetKind::NonStop => "non-stop meet",
            MeetKind::Held => "a train held",
        };
        keys.push(Key::new(words, |svg| drop(meet(svg, kind, (16.0, 9.0)))));
    }
    keys
}

/// The chart with its title, key, cautions and imprint, on white.
pub(super) fn plate(painter: &Painter, span: &str, imprint: &str) -> Svg {
    let Painter { drawing, layout, .. } = painter;
    let (left, top) = (MARGIN + layout.names_width, MARGIN + 52.0);
    let keys = keys(drawing);
    let keys_width: f64 = keys.iter().map(|key| key.width).sum();
    let notes: Vec<_> = drawing.cautions.iter().map(String::as_str).chain([imprint]).collect();
    let width = (left + layout.width() + MILES_WIDTH + MARGIN).max(keys_width + 2.0 * MARGIN);
    let foot = top + layout.height + LINE / 2.0;
    let height = foot + (notes.len() + 1) as f64 * LINE + MARGIN;
    let moved = |svg: &mut Svg, (x, y): (f64, f64), draw: &dyn Fn(&mut Svg)| {
        svg.tag("g", "").set("transform", format_args!("translate({x} {y})")).holds(draw);
    };
    Svg::of(|svg| {
        let root = svg.tag("svg", "drawing").set("xmlns", "http://www.w3.org/2000/svg");
        let root = root.set("viewBox", format_args!("0 0 {width} {height}"));
        root.length("width", width).length("height", height).holds(|svg| {
            svg.tag("title", "").says(&drawing.title);
            svg.tag("style", "").says(STYLE);
            svg.rect("", (0.0, 0.0), (width, height)).set("fill", "#fff");
            svg.text("heading middle", (width / 2.0, MARGIN + 14.0), &drawing.title);
            svg.text("note middle", (width / 2.0, MARGIN + 36.0), &format!("{span}; mileposts at right"));
            moved(svg, (MARGIN, top), &|svg| painter.names(svg));
            moved(svg, (left, top), &|svg| painter.field(svg));
            moved(svg, (left + layout.width(), top), &|svg| painter.miles(svg));
            let mut x = (width - keys_width) / 2.0;
            for key in &keys {
                moved(svg, (x, foot), &|svg| svg.append(&key.drawn));
                x += key.width;
            }
            for (index, note) in notes.iter().enumerate() {
                svg.text("note middle", (width / 2.0, foot + (index + 2) as f64 * LINE), note);
            }
        });
    })
}

/// A `data:` address, which a browser will save even from a page on disk with no script.
/// Nothing in it needs escaping in an attribute between single quotes.
pub(super) fn address(svg: &Svg) -> String {
    let escapes = [('%', "%25"), ('#', "%23"), ('&', "%26"), ('\'', "%27"), ('<', "%3C"), ('>', "%3E")];
    let text = escapes.iter().fold(svg.as_str().to_owned(), |text, (letter, escape)| text.replace(*letter, escape));
    format!("data:image/svg+xml;charset=utf-8,{text}")
}
