//! One interlocking's panel on the control machine: its tracks in small with their lamps, and its levers.

use std::collections::BTreeSet;

use super::geometry::{Geometry, LanePoint};
use super::sheet::{Need, fit};
use crate::analysis::draw::{Point, Svg, interpolate, shortened};
use crate::tables::{InterlockingRow, RailRow, Signal, Switch};
use crate::write::report::records::LayoutRecords;

// Lengths are in pixels, from the top centre of a panel.
pub(super) const LANE: f64 = 17.0;
const LEAST_WIDTH: f64 = 160.0;
const MARGIN: f64 = 7.0;
/// The track outside a home signal, and the places along it of the green, the exit and the approach lamp.
const STUB: f64 = 53.0;
const STUB_LAMPS: [f64; 3] = [10.0, 26.0, 42.0];
/// The width of a slant that crosses one lane.
const SLANT: f64 = 22.0;
const LEVER_PITCH: f64 = 76.0;
/// From the lowest track to the levers' pivots.
const LEVER_DROP: f64 = 51.0;

pub(super) struct Panel<'a> {
    ground: &'a LayoutRecords,
    name: &'a str,
    rails: Vec<[LanePoint; 2]>,
    entrances: Vec<Entrance<'a>>,
    /// One end of a crossover stands for both.
    switches: Vec<&'a Switch>,
    signal_levers: Vec<&'a str>,
    /// Miles against pixels from the centre.
    ruler: Vec<Point>,
}

/// A home signal at the edge of the interlocking.
struct Entrance<'a> {
    signal: &'a Signal,
    lever: &'a str,
    /// The ends of the rail that it leads onto, its own first.
    ends: [LanePoint; 2],
    /// -1 if the track outside lies to the left, or 1.
    outward: f64,
    track: Option<&'a str>,
}

impl<'a> Panel<'a> {
    pub fn new(ground: &'a LayoutRecords, geometry: &Geometry, interlocking: &'a InterlockingRow) -> Self {
        let name = Some(&interlocking.name);
        let own = || ground.rails.iter().filter(move |rail| rail.interlocking.as_ref() == name);
        let entrances: Vec<_> = own()
            .flat_map(|rail| [true, false].map(|is_up| Entrance::new(ground, geometry, rail, is_up)))
            .flatten()
            .collect();
        let has_a_lever = |switch: &&Switch| switch.interlocking.as_ref() == name && lever_name(switch) == switch.name;
        let mut panel = Self {
            rails: own().map(|rail| geometry.ends(rail)).collect(),
            switches: ground.switches.iter().filter(has_a_lever).collect(),
            signal_levers: BTreeSet::from_iter(entrances.iter().map(|entrance| entrance.lever)).into_iter().collect(),
            name: &interlocking.name,
            ruler: Vec::new(),
            entrances,
            ground,
        };
        panel.ruler = panel.fit();
        panel
    }

    pub fn mile(&self) -> f64 {
        self.ruler[0].0.midpoint(self.ruler[self.ruler.len() - 1].0)
    }

    /// Its lowest and its highest lane.
    pub fn lanes(&self) -> (f64, f64) {
        let lanes = self.rails.iter().flatten().map(|&(_, lane)| lane);
        lanes.fold((f64::MAX, f64::MIN), |(low, high), lane| (low.min(lane), high.max(lane)))
    }

    pub fn width(&self) -> f64 {
        let diagram = 2.0 * (STUB + MARGIN - self.ruler[0].1);
        LEAST_WIDTH.max(diagram).max(self.lever_count() as f64 * LEVER_PITCH)
    }

    /// The height that it needs below the lowest track. Only several levers of a kind need their names.
    pub fn room_for_levers(&self) -> f64 {
        LEVER_DROP + if self.names_its_levers() { 25.0 } else { 11.0 }
    }

    /// `foot` is the height of its lowest track.
    pub fn draw(&self, svg: &mut Svg, foot: f64, height: f64) {
        let (half, lowest) = (self.width() / 2.0, self.lanes().0);
        let at = |(mile, lane): LanePoint| (interpolate(&self.ruler, mile), foot - (lane - lowest) * LANE);
        svg.rect("", (-half, 0.0), (half, height));
        svg.text("small middle", (0.0, 16.0), &shortened(self.name, (half / 3.0) as usize));
        self.rails.iter().for_each(|ends| drop(svg.line("", &ends.map(at))));
        for entrance in &self.entrances {
            let ((x, y), (mile, lane)) = (at(entrance.ends[0]), entrance.ends[0]);
            let is_beyond = |spot: &LanePoint| spot.1 == lane && (spot.0 - mile) * entrance.outward > 0.0;
            let is_outermost = !self.rails.iter().flatten().any(is_beyond);
            let end = if is_outermost { entrance.outward * (half - MARGIN) } else { x + entrance.outward * STUB };
            svg.line("", &[(x, y), (end, y)]);
        }
        let mut lamps = Lamps::default();
        self.track_lamps(svg, &mut lamps, at);
        self.levers(svg, &mut lamps, foot + LEVER_DROP);
    }

    fn lever_count(&self) -> usize {
        self.switches.len() + self.signal_levers.len()
    }

    fn names_its_levers(&self) -> bool {
        self.switches.len().max(self.signal_levers.len()) > 1
    }

    /// Gives each rail and each entrance's lamps the least room that they need.
    fn fit(&self) -> Vec<Point> {
        let mut needs = Vec::new();
        for (row, &[from, to]) in (1000..).zip(&self.rails) {
            let right = if from.1 == to.1 { SLANT * 0.8 } else { SLANT * (to.1 - from.1).abs() };
            needs.extend([(from.0, right), (to.0, 0.0)].map(|(mile, right)| Need { mile, row, left: 0.0, right }));
        }
        for &Entrance { ends: [(mile, lane), _], outward, .. } in &self.entrances {
            let (left, right) = if outward < 0.0 { (STUB, 0.0) } else { (0.0, STUB) };
            needs.push(Need { mile, row: lane.round() as i64, left, right });
        }
        let ruler = fit(needs, 0.0);
        let centre = ruler[0].1.midpoint(ruler[ruler.len() - 1].1);
        ruler.into_iter().map(|(mile, x)| (mile, x - centre)).collect()
    }

    fn track_lamps(&self, svg: &mut Svg, lamps: &mut Lamps, at: impl Fn(LanePoint) -> Point) {
        for &lever in &self.signal_levers {
            let worked = || self.entrances.iter().filter(move |entrance| entrance.lever == lever);
            if let Some(first) = worked().next() {
                let [edge, inner] = first.ends.map(&at);
                let is_at_points = self.rails.iter().flatten().filter(|&&end| end == first.ends[1]).count() > 2;
                let centre = if is_at_points { inner } else { (edge.0.midpoint(inner.0), edge.1.midpoint(inner.1)) };
                lamps.draw(svg, "red", centre, &format!("section {lever}"));
            }
            for exit in &self.entrances {
                let leads_there = |entrance: &Entrance| {
                    let mut routes = self.ground.routes.iter().filter(|route| route.signal == entrance.signal.name);
                    entrance.outward != exit.outward && routes.any(|route| Some(&*route.track) == exit.track)
                };
                if let Some(track) = exit.track.filter(|_| worked().any(leads_there)) {
                    lamps.draw(svg, "lunar", exit.lamp(1, &at), &format!("exit {lever} for {track}"));
                }
            }
        }
        for entrance in &self.entrances {
            lamps.draw(svg, "green", entrance.lamp(0, &at), &format!("green {}", entrance.signal.name));
            lamps.draw(svg, "yellow", entrance.lamp(2, &at), &format!("approach {}", entrance.signal.name));
        }
    }

    /// The switch levers and then the signal levers, each under the lamp that says the field does not agree with it.
    fn levers(&self, svg: &mut Svg, lamps: &mut Lamps, y: f64) {
        let mut places = (0..).map(|place| (f64::from(place) - (self.lever_count() - 1) as f64 / 2.0) * LEVER_PITCH);
        let label = |svg: &mut Svg, x: f64, name: &str| {
            if self.names_its_levers() {
                svg.text("number middle", (x, y + 18.0), &shortened(name, 11));
            }
        };
        for (switch, x) in self.switches.iter().zip(&mut places) {
            for end in [&switch.name].into_iter().chain(&switch.mate) {
                lamps.draw(svg, "red", (x, y - 29.0), &format!("switch lever {end}"));
            }
            lever(svg, (x, y), ["N", "R"], &format!("switch {}", switch.name));
            // The panel's heading already gives the name of the place.
            let rest = switch.name.strip_prefix(self.name).and_then(|rest| rest.strip_prefix(' '));
            label(svg, x, rest.filter(|rest| rest.starts_with(char::is_alphabetic)).unwrap_or(&switch.name));
        }
        for (&name, x) in self.signal_levers.iter().zip(places) {
            lamps.draw(svg, "red", (x, y - 29.0), &format!("signal lever {name}"));
            lever(svg, (x, y), ["L", "R"], &format!("signals {name}"));
            let worked = self.entrances.iter().filter(|entrance| entrance.lever == name);
            label(svg, x, &Vec::from_iter(worked.map(|entrance| entrance.signal.name.as_str())).join(" "));
        }
    }
}

impl<'a> Entrance<'a> {
    /// The signal, if any, by which a train that runs up or down comes onto a rail.
    fn new(ground: &'a LayoutRecords, geometry: &Geometry, rail: &RailRow, is_up: bool) -> Option<Self> {
        let name = if is_up { &rail.from_signal } else { &rail.to_signal }.as_ref()?;
        let signal = ground.signals.iter().find(|signal| signal.name == *name)?;
        let is_outside = |other: &&RailRow| {
            if is_up { other.to_joint == rail.from_joint } else { other.from_joint == rail.to_joint }
        };
        let [from, to] = geometry.ends(rail);
        Some(Self {
            lever: signal.control_point.as_deref()?,
            ends: if is_up { [from, to] } else { [to, from] },
            outward: if is_up { -1.0 } else { 1.0 },
            track: ground.rails.iter().find(is_outside).and_then(|outside| outside.track.as_deref()),
            signal,
        })
    }

    fn lamp(&self, place: usize, at: impl Fn(LanePoint) -> Point) -> Point {
        let (x, y) = at(self.ends[0]);
        (x + self.outward * STUB_LAMPS[place], y)
    }
}

/// The places that have a lamp. Where several levers light one, the later lie over the first and show only when lit.
#[derive(Default)]
struct Lamps(Vec<Point>);

impl Lamps {
    fn draw(&mut self, svg: &mut Svg, colour: &str, centre: Point, name: &str) {
        let class = if self.0.contains(&centre) { format!("{colour} shared") } else { colour.into() };
        svg.circle(&class, centre, 4.5).set("data-key", format_args!("lamp/{name}")).title(name);
        self.0.push(centre);
    }
}

/// The name of the lever that works a switch. That of a crossover is the earlier of its two ends' names.
pub(in crate::write::report) fn lever_name(switch: &Switch) -> &str {
    switch.mate.as_deref().map_or(&switch.name, |mate| mate.min(&switch.name))
}

/// A lever with the letters of its two positions.
fn lever(svg: &mut Svg, (x, y): Point, [left, right]: [&str; 2], name: &str) {
    svg.text("number middle", (x - 20.0, y - 15.0), left);
    svg.text("number middle", (x + 20.0, y - 15.0), right);
    svg.tag("g", "").set("transform", format_args!("translate({x} {y})")).holds(|svg| {
        let tag = svg.tag("path", if left == "N" { "lever two-way" } else { "lever" });
        tag.set("d", "M-5,0a5,5 0 0 0 10,0L0,-20Z").set("data-key", format_args!("lever/{name}")).title(name);
    });
}
