//! The shape of a layout, in miles along the line and lanes across it.

use crate::report::draw::interpolate;
use crate::report::records::Ground;
use crate::tables::{Switch, Track};

/// Tracks of one lane that are nearer than this have only a control point between them.
const PLANT_MILES: f64 = 0.25;
/// The length of a slant whose ends the tables do not give.
pub(super) const SLANT_MILES: f64 = 0.04;

/// A milepost and a lane.
pub(super) type Spot = (f64, f64);

#[derive(Default)]
pub(super) struct Geometry {
    /// One for each of the layout's switches: from its points to where its branch is clear.
    pub turnouts: Vec<[Spot; 2]>,
    pub rails: Vec<Rail>,
    others: Vec<OtherLine>,
}

/// A line of rail on the plan, through places that [`Geometry::place`] has given.
pub(super) struct Rail {
    pub places: Vec<Spot>,
    pub style: &'static str,
    pub name: String,
}

/// Another railway. It has mileposts of its own, and is drawn across the main where it crosses.
pub(super) struct OtherLine {
    span: (f64, f64),
    /// What turns one of its mileposts into the main's.
    pub shift: f64,
    /// Its own milepost against the lane that it is drawn in.
    pub slant: [Spot; 2],
}

impl Geometry {
    pub fn new(ground: &Ground) -> Self {
        let lanes = || ground.tracks.iter().map(|track| track.lane as f64);
        let (lowest, highest) = (lanes().fold(0.0, f64::min), lanes().fold(0.0, f64::max));
        let others = ground.diamonds.iter().filter_map(|diamond| {
            let (stretch, at) = (ground.stretches.iter().find(|each| each.name == diamond.name)?, diamond.own_milepost);
            Some(OtherLine {
                span: (stretch.from_milepost, stretch.to_milepost),
                shift: diamond.milepost - at,
                slant: [(at - SLANT_MILES, lowest - 1.0), (at + SLANT_MILES, highest + 1.0)],
            })
        });
        let turnouts = ground.switches.iter().map(|switch| turnout(ground, switch)).collect();
        let mut geometry = Self { turnouts, rails: Vec::new(), others: others.collect() };
        let mut tracks: Vec<_> = ground.tracks.iter().collect();
        tracks.sort_by(|a, b| a.lane.cmp(&b.lane).then(a.from_milepost.total_cmp(&b.from_milepost)));
        let straight =
            tracks.iter().enumerate().map(|(index, track)| geometry.rail(track, tracks.get(index + 1).copied()));
        geometry.rails = straight.chain(geometry.slants(ground)).collect();
        geometry
    }

    /// Where a spot on any line is drawn, as miles of the main and a lane.
    pub fn place(&self, (milepost, lane): Spot) -> Spot {
        match self.other_at(milepost) {
            Some(other) => (milepost + other.shift, interpolate(&other.slant, milepost)),
            None => (milepost, lane),
        }
    }

    pub fn other_at(&self, milepost: f64) -> Option<&OtherLine> {
        self.others.iter().find(|other| (other.span.0..=other.span.1).contains(&milepost))
    }

    /// The first and last mile, and the lowest and highest lane.
    pub fn bounds(&self) -> [(f64, f64); 2] {
        let range = |of: fn(&Spot) -> f64| {
            let values = self.rails.iter().flat_map(|rail| &rail.places).map(of);
            values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
        };
        [range(|place| place.0), range(|place| place.1)]
    }

    /// A track, carried on through the control point to the `next` of its lane unless a turnout ends it.
    fn rail(&self, track: &Track, next: Option<&Track>) -> Rail {
        let lane = track.lane as f64;
        let is_branch_end = |milepost: f64| self.turnouts.iter().any(|[_, end]| *end == (milepost, lane));
        let runs_into = |next: &&Track| {
            next.lane == track.lane
                && (0.0..PLANT_MILES).contains(&(next.from_milepost - track.to_milepost))
                && [track, next].iter().all(|each| each.kind != "spur")
                && self.other_at(track.to_milepost).is_some() == self.other_at(next.from_milepost).is_some()
                && !is_branch_end(track.to_milepost)
                && !is_branch_end(next.from_milepost)
        };
        let (from, to) =
            (track.from_milepost, next.filter(runs_into).map_or(track.to_milepost, |next| next.from_milepost));
        let bends = self.other_at(to).into_iter().flat_map(|other| other.slant.map(|(milepost, _)| milepost));
        // A branch line's track begins at the points, but its lane does not.
        let clear = |at: f64| {
            self.turnouts.iter().find(|[points, end]| points.0 == at && end.1 == lane).map_or(at, |[_, end]| end.0)
        };
        let mileposts =
            [clear(from)].into_iter().chain(bends.filter(|bend| (from..to).contains(bend))).chain([clear(to)]);
        Rail {
            places: mileposts.map(|at| self.place((at, lane))).collect(),
            style: style(track),
            name: track.name.clone(),
        }
    }

    /// The branch of each switch, in the style of the track that it leads to.
    fn slants(&self, ground: &Ground) -> impl Iterator<Item = Rail> {
        let switches =
            ground.switches.iter().zip(&self.turnouts).filter(|(switch, _)| switch.lane != switch.other_lane);
        switches.map(|(switch, ends)| {
            let mut tracks = ground.tracks.iter().filter(|track| track.lane == switch.other_lane);
            let track =
                tracks.find(|track| ends.iter().any(|end| [track.from_milepost, track.to_milepost].contains(&end.0)));
            Rail {
                places: ends.map(|end| self.place(end)).into(),
                style: track.map_or("light", style),
                name: switch.name.clone(),
            }
        })
    }
}

fn style(track: &Track) -> &'static str {
    match (track.signalled, track.kind.as_str()) {
        (false, _) => "light",
        (true, "siding") => "siding",
        (true, _) => "main",
    }
}

/// A switch's branch ends at the next track in its other lane, or at the far switch of a crossover.
fn turnout(ground: &Ground, switch: &Switch) -> [Spot; 2] {
    let way = if switch.faces == ground.about.increasing { 1.0 } else { -1.0 };
    // The far switch of a crossover has both legs in one lane.
    let is_far_end = |each: &Switch| each.lane == each.other_lane;
    let is_partner = |other: &&Switch| {
        other.faces != switch.faces && other.other_lane == switch.other_lane && is_far_end(other) != is_far_end(switch)
    };
    let partners = ground.switches.iter().filter(is_partner).map(|other| (other.milepost, other.lane as f64));
    let tracks = ground.tracks.iter().filter(|track| track.lane == switch.other_lane && !is_far_end(switch));
    let tracks =
        tracks.map(|track| (if way > 0.0 { track.from_milepost } else { track.to_milepost }, track.lane as f64));
    let ahead = |end: &Spot| (end.0 - switch.milepost) * way;
    let ends = partners.chain(tracks).filter(|end| (0.0..PLANT_MILES).contains(&ahead(end)));
    let end = ends.min_by(|a, b| ahead(a).total_cmp(&ahead(b))).filter(|end| ahead(end) > 0.0);
    [
        (switch.milepost, switch.lane as f64),
        end.unwrap_or((switch.milepost + way * SLANT_MILES, switch.other_lane as f64)),
    ]
}
