//! The plan's rails, switches and mileposts, and the order in which everything is drawn.

use super::geometry::{Geometry, Spot};
use super::sheet::Sheet;
use super::{lineside, names};
use crate::report::draw::Svg;
use crate::report::records::Ground;
use crate::tables::{Station, Switch};

/// Something drawn, and how far across the plan it reaches.
pub(super) struct Piece {
    pub from: f64,
    pub to: f64,
    pub may_be_cut: bool,
    pub drawn: Svg,
}

impl Piece {
    pub fn new(from: f64, to: f64, draw: impl FnOnce(&mut Svg)) -> Self {
        Self { from: from.min(to), to: from.max(to), may_be_cut: false, drawn: Svg::of(draw) }
    }
}

/// Everything on the plan, in three bands that a fold may draw closer together.
pub(super) struct Bands {
    pub stations: Vec<Piece>,
    pub tracks: Vec<Piece>,
    pub mileposts: Vec<Piece>,
}

impl Bands {
    pub fn new(ground: &Ground, stations: &[Station], geometry: &Geometry, sheet: &Sheet) -> Self {
        Self {
            stations: names::stations(stations, geometry, sheet),
            tracks: tracks(ground, geometry, sheet),
            mileposts: mileposts(geometry, sheet),
        }
    }

    pub fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.mileposts.iter().chain(&self.stations).chain(&self.tracks)
    }
}

/// From the back to the front.
fn tracks(ground: &Ground, geometry: &Geometry, sheet: &Sheet) -> Vec<Piece> {
    let mut pieces = names::places(ground, geometry, sheet);
    pieces.extend(ground.roads.iter().map(|road| lineside::road(road, geometry, sheet)));
    for rail in &geometry.rails {
        let points: Vec<_> = rail.places.iter().map(|&place| sheet.at(place)).collect();
        let draw = |svg: &mut Svg| svg.line(&format!("rail {}", rail.style), &points).title(&rail.name);
        pieces.push(Piece { may_be_cut: true, ..Piece::new(points[0].0, points[points.len() - 1].0, draw) });
    }
    pieces.extend(
        ground.switches.iter().zip(&geometry.turnouts).map(|(each, ends)| switch(ground, each, ends, geometry, sheet)),
    );
    pieces.extend(names::tracks(ground, geometry, sheet));
    pieces.extend(ground.signals.iter().map(|signal| lineside::signal(ground, signal, geometry, sheet)));
    pieces
}

/// The points, with a break in whichever leg they do not lie for.
fn switch(ground: &Ground, switch: &Switch, ends: &[Spot; 2], geometry: &Geometry, sheet: &Sheet) -> Piece {
    let [(x, y), (far_x, far_y)] = ends.map(|end| sheet.at(geometry.place(end)));
    let length = (far_x - x).hypot(far_y - y);
    let branch = [8.0, 16.0].map(|along| (x + (far_x - x) * along / length, y + (far_y - y) * along / length));
    let straight = [8.0, 16.0].map(|along| (x + (far_x - x).signum() * along, y));
    let stands_for_branch =
        ground.workings.iter().any(|each| each.switch == switch.name && each.normal_lane != switch.lane);
    let (normal, reverse) = if stands_for_branch { (branch, straight) } else { (straight, branch) };
    Piece::new(x, far_x, |svg| {
        svg.tag("g", "points").set("data-key", format_args!("switch/{}", switch.name)).holds(|svg| {
            svg.tag("title", "").says(&format!("{}: {} switch, {} mph", switch.name, switch.kind, switch.speed_mph));
            svg.line("break normal", &normal);
            svg.line("break reverse", &reverse);
            svg.circle(&switch.kind, (x, y), 3.4);
        });
    })
}

fn mileposts(geometry: &Geometry, sheet: &Sheet) -> Vec<Piece> {
    let ((first, last), y) = (geometry.bounds()[0], sheet.height - 20.0);
    let edge = Piece::new(0.0, sheet.width, |svg| drop(svg.line("rule", &[(0.0, y), (sheet.width, y)])));
    let posts = (first.ceil() as i64..=last.floor() as i64).map(|mile| {
        let x = sheet.x(mile as f64);
        Piece::new(x - 12.0, x + 12.0, |svg| {
            svg.line("frame", &[(x, y - 3.0), (x, y + 3.0)]);
            svg.text("small faint middle", (x, y + 15.0), &mile.to_string());
        })
    });
    [Piece { may_be_cut: true, ..edge }].into_iter().chain(posts).collect()
}
