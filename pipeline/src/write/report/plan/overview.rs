//! The whole line to scale, on which the playback shows every train and the part that is in view.

use super::geometry::Geometry;
use crate::analysis::draw::{Scale, Svg, shortened, text_width};
use crate::tables::Station;

/// Its width at the narrowest that has names on it.
const WIDTH: f64 = 800.0;
const LANE: f64 = 5.0;

pub(super) fn draw(stations: &[Station], geometry: &Geometry) -> Svg {
    let [miles, (lowest, highest)] = geometry.bounds();
    let foot = 24.0 + (highest - lowest) * LANE;
    let height = foot + 8.0;
    let x = Scale { values: miles, pixels: (0.0, WIDTH) };
    let y = |lane: f64| foot - (lane - lowest) * LANE;
    let lines = |svg: &mut Svg| {
        svg.rect("window", (0.0, 17.0), (0.0, height));
        for stroke in &geometry.strokes {
            svg.line("frame", &Vec::from_iter(stroke.places.iter().map(|&(mile, lane)| (x.at(mile), y(lane)))));
        }
        svg.tag("g", "trains");
    };
    let mut names: Vec<_> =
        stations.iter().map(|at| (x.at(geometry.place((at.milepost, 0.0)).0), &at.station)).collect();
    names.sort_by(|a, b| a.0.total_cmp(&b.0));
    Svg::of(|svg| {
        let tag = svg.tag("svg", "drawing overview").length("height", height).set("aria-hidden", true);
        tag.set("data-scales", format_args!("{WIDTH} {} {LANE}", y(0.0))).holds(|svg| {
            let view = format!("0 0 {WIDTH} {height}");
            svg.tag("svg", "stretched").set("viewBox", view).set("preserveAspectRatio", "none").holds(lines);
            let mut taken = 0.0;
            for (at, name) in names.into_iter().filter(|(at, _)| (0.0..=WIDTH).contains(at)) {
                let name = shortened(name, 20);
                let half = text_width(&name, 11.5) / 2.0;
                let centre = at.max(half).min(WIDTH - half);
                if centre - half >= taken {
                    let tag = svg.tag("text", "small faint middle").length("y", 12.0);
                    tag.set("x", format_args!("{:.2}%", 100.0 * centre / WIDTH)).says(&name);
                    taken = centre + half;
                }
            }
        });
    })
}
