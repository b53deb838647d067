//! The plan's rails and switches, and the order in which everything is drawn.

use super::geometry::Geometry;
use super::piece::DrawnPiece;
use super::sheet::PlanCanvas;
use super::{lineside, names, scales};
use crate::analysis::draw::{Point, Svg};
use crate::tables::{Diamond, RailRow, Switch};
use crate::write::report::records::LayoutRecords;

/// Everything on the plan, in three bands that a fold may draw closer together.
pub(super) struct Bands {
    pub stations: Vec<DrawnPiece>,
    pub tracks: Vec<DrawnPiece>,
    pub mileposts: Vec<DrawnPiece>,
}

impl Bands {
    pub fn new(ground: &LayoutRecords, geometry: &Geometry, sheet: &PlanCanvas) -> Self {
        Self {
            stations: names::stations(&ground.stations, geometry, sheet),
            tracks: tracks(ground, geometry, sheet),
            mileposts: scales::draw(ground, geometry, sheet),
        }
    }

    pub fn pieces(&self) -> impl Iterator<Item = &DrawnPiece> {
        self.mileposts.iter().chain(&self.stations).chain(&self.tracks)
    }
}

/// From the back to the front.
fn tracks(ground: &LayoutRecords, geometry: &Geometry, sheet: &PlanCanvas) -> Vec<DrawnPiece> {
    let mut pieces = names::places(ground, geometry, sheet);
    pieces.extend(ground.roads.iter().map(|road| lineside::road(road, geometry, sheet)));
    for stroke in &geometry.strokes {
        let points: Vec<_> = stroke.places.iter().map(|&place| sheet.at(place)).collect();
        let draw = |svg: &mut Svg| {
            let line = svg.line(&format!("rail {}", stroke.style), &points);
            let key = format_args!("section/{}", stroke.name);
            if stroke.is_os_section { line.set("data-key", key) } else { line }.title(&stroke.name);
        };
        pieces.push(DrawnPiece { may_be_cut: true, ..DrawnPiece::new(points[0].0, points[points.len() - 1].0, draw) });
    }
    pieces.extend(ground.rails.iter().flat_map(|rail| buffer_stops(rail, geometry, sheet)));
    pieces.extend(ground.diamonds.iter().filter_map(|each| diamond(each, geometry, sheet)));
    pieces.extend(ground.switches.iter().filter_map(|each| switch(ground, each, geometry, sheet)));
    pieces.extend(names::tracks(ground, geometry, sheet));
    pieces.extend(ground.signals.iter().map(|signal| lineside::signal(ground, signal, geometry, sheet)));
    pieces
}

fn buffer_stops(rail: &RailRow, geometry: &Geometry, sheet: &PlanCanvas) -> impl Iterator<Item = DrawnPiece> {
    let ends = geometry.ends(rail).into_iter().zip([rail.from_buffer, rail.to_buffer]);
    ends.filter(|&(_, is_buffer)| is_buffer).map(|(end, _)| {
        let (x, y) = sheet.at(end);
        DrawnPiece::new(x - 2.0, x + 2.0, |svg| svg.line("buffer", &[(x, y - 5.0), (x, y + 5.0)]).title("buffer stop"))
    })
}

/// Two tracks that cross, but are drawn side by side, each get a lozenge, and the two are tied together.
fn diamond(diamond: &Diamond, geometry: &Geometry, sheet: &PlanCanvas) -> Option<DrawnPiece> {
    let spots = [(diamond.milepost, diamond.lane), (diamond.own_milepost, diamond.own_lane)];
    // The curves of a slip show it.
    let is_drawn_across = diamond.slip.is_some()
        || geometry.other_at(diamond.own_milepost).is_some()
        || diamond.milepost == diamond.own_milepost && (diamond.lane - diamond.own_lane).abs() < 0.5;
    let points = spots.map(|spot| sheet.at(geometry.place(spot)));
    let draw = |svg: &mut Svg| {
        svg.line("leader", &points);
        for (x, y) in points {
            let corners = [(x - 7.0, y), (x, y - 5.0), (x + 7.0, y), (x, y + 5.0), (x - 7.0, y)];
            svg.line("diamond", &corners).title(&diamond.name);
        }
    };
    (!is_drawn_across).then(|| DrawnPiece::new(points[0].0, points[1].0, draw))
}

/// The points, with a break in whichever leg they do not lie for.
fn switch(ground: &LayoutRecords, switch: &Switch, geometry: &Geometry, sheet: &PlanCanvas) -> Option<DrawnPiece> {
    let leg = |lie: &str| {
        let is_it = |rail: &&RailRow| rail.switch.as_ref() == Some(&switch.name) && rail.leg.as_deref() == Some(lie);
        let [low, high] = geometry.ends(ground.rails.iter().find(is_it)?).map(|end| sheet.at(end));
        Some(if switch.faces == ground.about.increasing { [low, high] } else { [high, low] })
    };
    let gap = |[(x, y), (far_x, far_y)]: [Point; 2]| {
        let length = (far_x - x).hypot(far_y - y).max(f64::EPSILON);
        [8.0, 16.0].map(|along| (x + (far_x - x) * along / length, y + (far_y - y) * along / length))
    };
    let legs = [leg("normal")?, leg("reverse")?];
    let ((x, y), [normal, reverse]) = (legs[0][0], legs.map(gap));
    Some(DrawnPiece::new(x, legs[1][1].0, |svg| {
        svg.tag("g", "points").set("data-key", format_args!("switch/{}", switch.name)).holds(|svg| {
            svg.tag("title", "").says(&format!("{}: {} switch, {} mph", switch.name, switch.kind, switch.speed_mph));
            svg.line("break normal", &normal);
            svg.line("break reverse", &reverse);
            svg.circle(&switch.kind, (x, y), 3.4);
        });
    }))
}
