//! The control machine: a panel for each control point, with its lamps and levers.

use std::collections::BTreeSet;

use super::geometry::Geometry;
use super::sheet::Sheet;
use crate::report::draw::{Point, Svg, shortened, spread};
use crate::report::records::{Ground, Groups};
use crate::tables::Signal;

// Lengths are in pixels, from the top centre of a panel.
const WIDTH: f64 = 160.0;
const HEIGHT: f64 = 112.0;
const DIAGRAM: f64 = 50.0;
const LANE: f64 = 17.0;
const LEVERS: f64 = 101.0;

/// The machine, to go under the plan, and its height. None if no switch is controlled.
pub(super) fn draw(ground: &Ground, geometry: &Geometry, sheet: &Sheet) -> Option<(Svg, f64)> {
    let homes = ground.signals.iter().filter(|signal| signal.control_point.is_some());
    let points = Groups::new(homes, |signal| signal.control_point.as_deref().unwrap_or_default());
    let x = |signals: &[&Signal]| sheet.x(geometry.place((signals[0].milepost, 0.0)).0);
    let mut points: Vec<_> = points.iter().map(|(name, signals)| (x(signals), name, signals)).collect();
    points.sort_by(|a, b| a.0.total_cmp(&b.0));
    let wanted: Vec<_> = points.iter().map(|point| (point.0, WIDTH + 4.0)).collect();
    let drawn = Svg::of(|svg| {
        svg.rect("cabinet", (0.0, sheet.height), (sheet.width, sheet.height + HEIGHT + 8.0));
        svg.line("diagram", &[0.0, sheet.width].map(|x| (x, sheet.height + 4.0 + DIAGRAM)));
        for (&(_, name, signals), x) in points.iter().zip(spread(&wanted, 0.0, sheet.width)) {
            let place = format!("translate({x:.1} {})", sheet.height + 4.0);
            svg.tag("g", "panel").set("transform", place).holds(|svg| panel(svg, ground, name, signals));
        }
    });
    ground.workings.iter().any(|switch| switch.control_point.is_some()).then_some((drawn, HEIGHT + 8.0))
}

fn panel(svg: &mut Svg, ground: &Ground, name: &str, signals: &[&Signal]) {
    svg.rect("", (-WIDTH / 2.0, 0.0), (WIDTH / 2.0, HEIGHT));
    svg.text("small middle", (0.0, 16.0), &shortened(name, 26));
    // A track on the left of the diagram is -1, and one on the right 1.
    let entry_side = |signal: &Signal| if signal.direction == ground.about.increasing { -1 } else { 1 };
    let mut exits = BTreeSet::new();
    for signal in signals {
        let routes = ground.routes.iter().filter(|route| route.signal == signal.name);
        let tracks = routes.filter_map(|route| ground.tracks.iter().find(|track| track.name == route.track));
        exits.extend(tracks.map(|track| (-entry_side(signal), track.lane, &track.name)));
    }
    let entries = signals.iter().map(|signal| (entry_side(signal), signal.lane));
    let stubs: BTreeSet<(i32, i64)> = entries.chain(exits.iter().map(|&(side, lane, _)| (side, lane))).collect();
    let lanes: BTreeSet<_> = stubs.iter().map(|&(_, lane)| lane).collect();
    let y = |lane: i64| DIAGRAM - lanes.range(..lane).count() as f64 * LANE;
    let at = |side: i32, lane: i64, out: f64| (f64::from(side) * out, y(lane));
    let worked = ground.workings.iter().find(|working| working.control_point.as_deref() == Some(name));
    let switch = worked.and_then(|worked| ground.switches.iter().find(|switch| switch.name == worked.switch));
    let centre = (0.0, y(switch.map_or(signals[0].lane, |switch| switch.lane)));

    for &(side, lane) in &stubs {
        svg.line("", &[centre, at(side, lane, 20.0), at(side, lane, 73.0)]);
    }
    lamp(svg, "red", centre, &format!("section {name}"));
    for signal in signals {
        lamp(svg, "green", at(entry_side(signal), signal.lane, 30.0), &format!("green {}", signal.name));
        lamp(svg, "yellow", at(entry_side(signal), signal.lane, 62.0), &format!("approach {}", signal.name));
    }
    for (side, lane, track) in exits {
        lamp(svg, "lunar", at(side, lane, 46.0), &format!("exit {name} for {track}"));
    }
    if let Some(switch) = switch {
        lever(svg, -38.0, ["N", "R"], &format!("switch {}", switch.name), &format!("switch lever {}", switch.name));
    }
    let x = if switch.is_some() { 38.0 } else { 0.0 };
    lever(svg, x, ["L", "R"], &format!("signals {name}"), &format!("signal lever {name}"));
}

fn lamp(svg: &mut Svg, colour: &str, centre: Point, name: &str) {
    svg.circle(colour, centre, 4.5).set("data-key", format_args!("lamp/{name}")).title(name);
}

/// A lever with the letters of its two positions, under the lamp that says the field does not agree with it.
fn lever(svg: &mut Svg, x: f64, [left, right]: [&str; 2], name: &str, lamp_name: &str) {
    lamp(svg, "red", (x, LEVERS - 29.0), lamp_name);
    svg.text("number middle", (x - 20.0, LEVERS - 15.0), left);
    svg.text("number middle", (x + 20.0, LEVERS - 15.0), right);
    svg.tag("g", "").set("transform", format_args!("translate({x} {LEVERS})")).holds(|svg| {
        let tag = svg.tag("path", if left == "N" { "lever two-way" } else { "lever" });
        tag.set("d", "M-5,0a5,5 0 0 0 10,0L0,-20Z").set("data-key", format_args!("lever/{name}")).title(name);
    });
}
