//! The tracks, on their scale, as the elements of a layout.

use super::chains::{ChainDiamond, Chains, HALF_SLIP_M, TrackPoint};
use super::markup::Provenance::{Assumed, Derived, Printed};
use super::markup::{Markup, Provenance};
use super::scale::MainScale;
use super::{signals, zones};
use crate::common::problem::Problem;
use crate::read::formats::model::tell_apart;
use crate::read::formats::notes::Notes;
use crate::read::formats::track_graph::{EdgePoint, FileElement};
use crate::tables::rounded;

/// Limits where the file gives none.
const MAIN_KMH: f64 = 80.0;
const SLOW_KMH: f64 = 40.0;
/// A link between two tracks that is no longer than this, with nothing on it, is a crossover.
const LONGEST_CROSSOVER_M: f64 = 300.0;
/// A track that leads away for this far is a line of its own.
const SHORTEST_BRANCH_M: f64 = 2000.0;
/// How far each way the limit of a switch holds on a track that takes its curved side.
const CURVE_M: f64 = 30.0;
/// A station at the very end of a track is put this far within it.
const SHORT_OF_BUFFER_M: f64 = 2.0;
const LENGTHENED: Provenance =
    Assumed("The track is lengthened, to make room beyond its last switch, signal or station.");

pub(super) struct LayoutWriter<'a> {
    chains: &'a Chains<'a>,
    scale: &'a MainScale,
    track_names: Vec<String>,
    /// Those of the switches, and then of the diamonds.
    part_names: Vec<String>,
    /// The basis of a place.
    placed: Provenance,
    /// Whether a slip is one element, and not its diamond and its curve.
    as_slips: bool,
}

impl<'a> LayoutWriter<'a> {
    pub fn new(chains: &'a Chains<'a>, scale: &'a MainScale, as_slips: bool) -> Result<Self, Problem> {
        let others = chains.tracks[1..].iter().map(|track| track.element.name_and_id());
        let is_in_a_slip = |switch: usize| {
            let mut curves = chains.diamonds.iter().flat_map(|diamond| &diamond.curves);
            as_slips && curves.any(|&curve| chains.tracks[curve].switches.contains(&Some(switch)))
        };
        // The switches of a slip are not written, and leave the name to it.
        let switches = chains.switches.iter().enumerate();
        let switches =
            switches.map(|(index, each)| if is_in_a_slip(index) { ("", "") } else { each.link.element.name_and_id() });
        let placed = match chains.has_assumed_length {
            true => Assumed("From the file's lengths and connections, but some of its track has no length."),
            false => Derived("From the file's lengths and connections, on the scale of the main."),
        };
        let writer = Self {
            as_slips,
            track_names: distinct([("main", "")].into_iter().chain(others)),
            part_names: distinct(switches.chain(chains.diamonds.iter().map(|diamond| diamond.element.name_and_id()))),
            chains,
            scale,
            placed,
        };
        let cramped = chains.diamonds.iter().find(|each| writer.is_a_slip(each) && !writer.has_room(each));
        cramped.map_or(Ok(writer), |slip| Err(slip.element.problem("has no room to be laid as a slip")))
    }

    pub fn layout(&self) -> Markup<'a> {
        let (chains, graph) = (self.chains, self.chains.oriented.graph);
        let signal_names = distinct(graph.signals.iter().map(|(element, _)| element.name_and_id()));
        let signal = |kept: signals::KeptSignal| {
            Markup::new(if kept.is_home { "home" } else { "intermediate" }, &graph.signals[kept.signal].0)
                .with("name", &signal_names[kept.signal])
                .with("track", &self.track_names[kept.track])
                .with("at", km(kept.at))
                .with("direction", if kept.is_upward { "increasing" } else { "decreasing" })
                .based(self.placed)
        };
        let is_a_curve =
            |track: &usize| self.as_slips && chains.diamonds.iter().any(|each| each.curves.contains(track));
        let kept = (0..chains.tracks.len()).flat_map(|track| signals::keep(chains, self.scale, track));
        Markup::new("layout", chains.tracks[0].element)
            .with("title", "The file's own track, under CTC")
            .holding([self.main()])
            .holding(self.limits_and_grades(0))
            .holding((1..chains.tracks.len()).filter(|track| !is_a_curve(track)).map(|track| self.track(track)))
            .holding((0..chains.diamonds.len()).map(|diamond| self.diamond(diamond)))
            .holding(kept.map(signal))
            .holding(graph.stations.iter().flat_map(|(element, points)| self.station(element, points)))
    }

    /// The kilometre of a point of a track.
    pub fn at(&self, track: usize, at: f64) -> f64 {
        km(self.scale.place(TrackPoint { track, at }))
    }

    /// A track's limit where it has no other, in km/h.
    pub fn speed(&self, track: usize) -> f64 {
        let usual = if track == 0 || self.chains.tracks[track].is_main { MAIN_KMH } else { SLOW_KMH };
        zones::limits(self.chains, track).iter().map(|zone| zone.value).fold(usual, f64::max)
    }

    fn with_speed(&self, element: Markup<'a>, track: usize) -> Markup<'a> {
        let basis = Assumed("Where the file gives no limit: the track's highest, or a usual one if that is more.");
        element.with("speed_kmh", self.speed(track)).except("speed_kmh", Some(basis))
    }

    fn main(&self) -> Markup<'a> {
        let main = &self.chains.tracks[0];
        let buffer = [[None, Some("to")], [Some("from"), Some("both")]];
        let element = Markup::new("main", main.element)
            .with("unit", "km")
            .with("from", self.at(0, main.extent[0]))
            .with("to", self.at(0, main.extent[1]))
            .with_any("buffer", buffer[usize::from(main.buffers[0])][usize::from(main.buffers[1])])
            .with("increasing", "increasing")
            .with("decreasing", "decreasing");
        (self.with_speed(element, 0).based(self.placed))
            .except("from", (main.extent[0] != 0.0).then_some(LENGTHENED))
            .except("to", (main.extent[1] != main.length).then_some(LENGTHENED))
    }

    fn track(&self, index: usize) -> Markup<'a> {
        let track = &self.chains.tracks[index];
        let kind = match self.is_crossover(index) {
            true => "crossover",
            false if track.is_main => "main",
            false => "siding",
        };
        let element = Markup::new("track", track.element)
            .with("name", &self.track_names[index])
            .with("kind", kind)
            .with_any("line", self.begins_a_line(index).then(|| &self.track_names[index]))
            .with("length_km", km(track.extent[1] - track.extent[0]));
        (self.with_speed(element, index).based(self.placed))
            .except("kind", Some(Assumed("Every track has circuits, and the switches of a short link work as a pair.")))
            .except("length_km", (track.extent != [0.0, track.length]).then_some(LENGTHENED))
            .holding([0, 1].map(|end| self.end(index, end)))
            .holding(self.limits_and_grades(index))
    }

    fn end(&self, index: usize, end: usize) -> Markup<'a> {
        let (track, tag) = (&self.chains.tracks[index], ["from", "to"][end]);
        let at = self.at(index, track.extent[end]);
        let Some(number) = track.switches[end] else {
            return Markup::new(tag, track.element)
                .with("at", at)
                .with("end", if track.buffers[end] { "buffer" } else { "open" })
                .based(if track.extent[end] == [0.0, track.length][end] { self.placed } else { LENGTHENED });
        };
        let switch = &self.chains.switches[number];
        Markup::new(tag, &switch.link.element)
            .with("name", &self.part_names[number])
            .with("track", &self.track_names[switch.on.track])
            .with("at", at)
            .with("switch", "power")
            .with("speed_kmh", switch.link.speed.unwrap_or(SLOW_KMH))
            .based(self.placed)
            .except("switch", Some(Assumed("Every switch is worked from the control machine.")))
            .except("speed_kmh", Some(turnout_basis(switch.link.speed)))
    }

    fn limits_and_grades(&self, track: usize) -> Vec<Markup<'a>> {
        let zone = |tag, element, [from, to]: [f64; 2]| {
            Markup::new(tag, element).with("from", self.at(track, from)).with("to", self.at(track, to))
        };
        let limit = |element, span, speed: f64, basis| {
            zone("speed-limit", element, span)
                .with("speed_kmh", speed)
                .based(self.placed)
                .except("speed_kmh", Some(basis))
        };
        let mut elements = Vec::new();
        for each in zones::limits(self.chains, track) {
            elements.push(limit(each.element, each.span, each.value, Printed));
        }
        for (link, on) in self.chains.curves.iter().filter(|(_, on)| on.track == track) {
            let span = [on.at - CURVE_M, on.at + CURVE_M];
            elements.push(limit(&link.element, span, link.speed.unwrap_or(SLOW_KMH), turnout_basis(link.speed)));
        }
        for each in zones::grades(self.chains, track) {
            let grade = zone("grade", each.element, each.span).with("percent", rounded(each.value, 4) + 0.0);
            elements
                .push(grade.based(self.placed).except("percent", Some(Derived("A tenth of the file's per mille."))));
        }
        elements
    }

    fn diamond(&self, index: usize) -> Markup<'a> {
        let diamond = &self.chains.diamonds[index];
        let [one, other] = diamond.on;
        let element = Markup::new(if self.is_a_slip(diamond) { "slip" } else { "diamond" }, diamond.element)
            .with("name", &self.part_names[self.chains.switches.len() + index])
            .with("track", &self.track_names[one.track])
            .with("at", self.at(one.track, one.at))
            .with("other", &self.track_names[other.track]);
        if !self.is_a_slip(diamond) {
            return element.with("other_at", self.at(other.track, other.at)).based(self.placed);
        }
        let switches = diamond.curves.iter().filter_map(|&curve| self.chains.tracks[curve].switches[0]);
        let speed = switches.filter_map(|switch| self.chains.switches[switch].link.speed).reduce(f64::min);
        let is_single = diamond.curves.len() == 1;
        element
            .with("kind", if is_single { "single" } else { "double" })
            .with_any("faces", is_single.then_some("increasing"))
            .with("length_m", 2.0 * HALF_SLIP_M)
            .with("speed_kmh", speed.unwrap_or(SLOW_KMH))
            .based(self.placed)
            .except("length_m", Some(Assumed("A usual length for a slip.")))
            .except("speed_kmh", Some(turnout_basis(speed)))
    }

    fn is_a_slip(&self, diamond: &ChainDiamond) -> bool {
        self.as_slips && !diamond.curves.is_empty()
    }

    /// Whether a slip is at one place on both its tracks, with nothing else among its switches.
    fn has_room(&self, slip: &ChainDiamond) -> bool {
        let middle = self.scale.place(slip.on[0]);
        let is_clear = |on: &TrackPoint| {
            let places = self
                .chains
                .footprints(on.track)
                .into_iter()
                .map(|each| self.scale.place(TrackPoint { at: each.at, ..*on }));
            places.filter(|place| (place - middle).abs() < 1.5 * HALF_SLIP_M).count() == 1 + slip.curves.len()
        };
        (self.scale.place(slip.on[1]) - middle).abs() < HALF_SLIP_M / 2.0 && slip.on.iter().all(is_clear)
    }

    /// A station has one place, which is that on the main if it is on it, and an element for each of its lines.
    fn station(&self, element: &'a FileElement, points: &[EdgePoint]) -> Vec<Markup<'a>> {
        let points: Vec<_> = points.iter().filter_map(|&point| self.chains.locate(point)).collect();
        let Some(first) = points.iter().min_by_key(|on| on.track) else { return Vec::new() };
        let [low, high] = self.chains.tracks[first.track].extent;
        let at = self.at(first.track, first.at.min(high - SHORT_OF_BUFFER_M).max(low + SHORT_OF_BUFFER_M));
        let reaches = |&track: &usize| {
            let [from, to] = self.chains.tracks[track].extent.map(|end| self.at(track, end));
            (from..=to).contains(&at)
        };
        let mut lines: Vec<_> = points.iter().map(|on| on.track).filter(reaches).map(|on| self.line(on)).collect();
        lines.sort_unstable();
        lines.dedup();
        let station = |line: usize| {
            let station = Markup::new("station", element).with("name", &element.name).with("at", at);
            station.with("line", &self.track_names[line]).based(self.placed)
        };
        lines.into_iter().map(station).collect()
    }

    /// The tracks on which a track's two ends lie.
    fn joins(&self, track: usize) -> [Option<usize>; 2] {
        self.chains.tracks[track].switches.map(|switch| Some(self.chains.switches[switch?].on.track))
    }

    fn is_crossover(&self, track: usize) -> bool {
        matches!(self.joins(track), [Some(low), Some(high)] if low != high)
            && self.chains.tracks[track].length <= LONGEST_CROSSOVER_M
            && self.chains.switches.iter().all(|switch| switch.on.track != track)
            && signals::keep(self.chains, self.scale, track).is_empty()
    }

    fn begins_a_line(&self, track: usize) -> bool {
        let leads_away = self.joins(track).iter().flatten().count() == 1;
        self.scale.is_foreign[track] || leads_away && self.chains.tracks[track].length >= SHORTEST_BRANCH_M
    }

    /// The track that begins a track's line.
    fn line(&self, track: usize) -> usize {
        let parents = std::iter::successors(Some(track), |&track| self.joins(track).into_iter().flatten().next());
        parents.take(self.track_names.len()).find(|&track| self.begins_a_line(track)).unwrap_or(0)
    }
}

fn km(metres: f64) -> f64 {
    rounded(metres / 1000.0, 4) + 0.0
}

fn turnout_basis(speed: Option<f64>) -> Provenance {
    speed.map_or(Assumed("A usual limit for a turnout."), |_| Printed)
}

/// The names of some elements, told apart as those of the listing are.
fn distinct<'a>(named: impl Iterator<Item = (&'a str, &'a str)>) -> Vec<String> {
    let (mut names, ids): (Vec<_>, Vec<_>) = named.map(|(name, id)| (name.to_owned(), id)).unzip();
    tell_apart(names.iter_mut().zip(ids), "", &mut Notes::default());
    names
}
