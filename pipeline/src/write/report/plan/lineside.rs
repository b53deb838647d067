//! Signals and road crossings on the plan. `data-key` names what a part follows in the playback.

use super::geometry::Geometry;
use super::piece::DrawnPiece;
use super::sheet::{Need, PlanCanvas, row};
use crate::analysis::draw::{Svg, shortened, text_width};
use crate::tables::{Road, Signal};
use crate::write::report::records::LayoutRecords;

// Lengths are in pixels.
const LAMP: f64 = 4.6;
const PITCH: f64 = 10.0;
const MAST: f64 = 7.0;
const OFF_TRACK: f64 = 12.0;
const ROAD: f64 = 5.0;
const GATE: f64 = 21.0;

/// The room that each signal and road takes.
pub(super) fn needs(ground: &LayoutRecords, geometry: &Geometry) -> Vec<Need> {
    let mut needs = Vec::new();
    for signal in &ground.signals {
        let (mile, lane) = geometry.place((signal.milepost, signal.lane as f64));
        let is_up = signal.direction == ground.about.increasing;
        let (left, right) = if is_up { (length(signal), 2.0) } else { (2.0, length(signal)) };
        needs.push(Need { mile, row: row(lane, !is_up), left, right });
    }
    let (lowest, highest) = geometry.bounds()[1];
    for road in &ground.roads {
        let mile = geometry.place((road.milepost, 0.0)).0;
        needs.extend((row(lowest, false)..=row(highest, true)).map(|row| Need { mile, row, left: GATE, right: GATE }));
    }
    needs
}

fn length(signal: &Signal) -> f64 {
    signal.heads.max(1) as f64 * PITCH + MAST + text_width(&shortened(&signal.name, 16), 10.5) + 6.0
}

/// A signal lies beside its track, on the engineman's right, with its top head at its place.
pub(super) fn signal(ground: &LayoutRecords, signal: &Signal, geometry: &Geometry, sheet: &PlanCanvas) -> DrawnPiece {
    let (x, track) = sheet.at(geometry.place((signal.milepost, signal.lane as f64)));
    let way = if signal.direction == ground.about.increasing { 1.0 } else { -1.0 };
    let (heads, y) = (signal.heads.max(1), track + way * OFF_TRACK);
    let back = |by: f64| x - way * by;
    let foot = back(heads as f64 * PITCH + MAST);
    let key = |kind: &str| format!("{kind}/{}", signal.name);
    DrawnPiece::new(x, back(length(signal)), |svg| {
        svg.tag("g", "signal").set("data-key", key("lighting")).holds(|svg| {
            svg.tag("title", "").set("data-key", key("aspect")).says(&signal.name);
            svg.line("mast", &[(x, track - 4.0), (x, track + 4.0)]);
            svg.line("mast", &[(back(LAMP), y), (foot, y), (foot, y - 4.5), (foot, y + 4.5)]);
            for head in 0..heads {
                let aside = if signal.staggered && head > 0 { way * 3.5 } else { 0.0 };
                let centre = (back(LAMP + head as f64 * PITCH), y + aside);
                svg.circle("head", centre, LAMP).set("data-key", key("lamps")).set("data-head", head);
            }
            let class = if way > 0.0 { "number end" } else { "number" };
            svg.text(class, (foot - way * 3.0, y + 3.5), &shortened(&signal.name, 16));
        });
    })
}

/// A road across the tracks, with a gate and flashers on each side.
pub(super) fn road(road: &Road, geometry: &Geometry, sheet: &PlanCanvas) -> DrawnPiece {
    let mile = geometry.place((road.milepost, 0.0)).0;
    let (lowest, highest) = sheet.lanes_within(geometry, sheet.x(mile), sheet.x(mile));
    let ((x, top), (_, foot)) = (sheet.at((mile, highest)), sheet.at((mile, lowest)));
    let key = |kind: &str| format!("{kind}/{}", road.name);
    // Drawn for the near side; the far side is the same, turned about.
    let gate = |svg: &mut Svg| {
        svg.tag("g", "gate").set("data-key", key("gates")).holds(|svg| {
            svg.line("arm", &[(0.0, 0.0), (-GATE, 0.0)]);
            svg.line("stripes", &[(0.0, 0.0), (-GATE, 0.0)]);
        });
        svg.circle("power", (0.0, 0.0), 2.4);
        svg.tag("g", "flashers").set("data-key", key("flashers")).holds(|svg| {
            svg.circle("head", (6.5, 4.0), 2.8);
            svg.circle("head", (6.5, 10.5), 2.8);
        });
    };
    DrawnPiece::new(x - GATE, x + GATE, |svg| {
        svg.rect("road", (x - ROAD, top - 42.0), (x + ROAD, foot + 42.0)).title(&road.name);
        for (x, y, turn) in [(x + ROAD + 5.0, foot + 18.0, 0), (x - ROAD - 5.0, top - 18.0, 180)] {
            svg.tag("g", "").set("transform", format_args!("translate({x:.1} {y:.1}) rotate({turn})")).holds(gate);
        }
    })
}
