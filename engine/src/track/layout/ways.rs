//! The unbroken lengths of track, and where each bends in a drawing.

use std::collections::BTreeMap;

use super::{Diamond, Layout, Link, Section, Segment};
use crate::ids::{SwitchId, TrackId};
use crate::units::{Direction, Distance};

/// How far across a drawing the points of a slip lie from the track that is crossed, in lanes.
const SLIP_SPREAD: f64 = 0.4;

/// A milepost and a lane.
type Corner = (Distance, f64);

/// The layout's segments, gathered into unbroken lengths in order of milepost.
pub(super) struct Ways<'a> {
    pub layout: &'a Layout,
    pub segments: BTreeMap<usize, Vec<&'a Segment>>,
}

impl Ways<'_> {
    pub fn toe(&self, switch: SwitchId) -> &Segment {
        &self.layout.segments[self.layout.switches[switch].toe]
    }

    /// The switches on other ways in which a way ends, at its low and at its high end.
    pub fn end_switches(&self, way: usize) -> [Option<SwitchId>; 2] {
        let segments = &self.segments[&way];
        [(segments[0], Direction::Down), (segments[segments.len() - 1], Direction::Up)].map(|(segment, toward)| {
            match segment.links[toward as usize] {
                Link::Trailing(switch, _) => Some(switch),
                _ => None,
            }
        })
    }

    pub fn first_track(&self, way: usize) -> Option<TrackId> {
        self.layout.tracks.position(|track| track.way == way)
    }

    /// The places at which a way bends. The curve of a slip runs straight between the tracks as they are drawn.
    pub(super) fn corners(&self, way: usize) -> Vec<Corner> {
        let slip = self.segments[&way][0].diamond.filter(|&(diamond, _)| self.layout.diamonds[diamond].curves > 0);
        let points = |switch: SwitchId| {
            let at = self.layout.switches[switch].at;
            (at, lane_at(&self.through_diamonds(self.toe(switch).way), at))
        };
        match (slip, self.end_switches(way)) {
            (Some(_), [Some(low), Some(high)]) => vec![points(low), points(high)],
            _ => self.through_diamonds(way),
        }
    }

    /// Bends a way that crosses another track, so that it does so at their diamond and leaves room for any slip.
    fn through_diamonds(&self, way: usize) -> Vec<Corner> {
        let (segments, mut corners) = (&self.segments[&way], self.between_ends(way));
        let (own, is_link) = (f64::from(segments[0].lane), self.first_track(way).is_none());
        for (diamond, side) in segments.iter().filter_map(|segment| segment.diamond) {
            let diamond = &self.layout.diamonds[diamond];
            let (at, half) = (diamond.at[side], diamond.points.length() / 2);
            let Some(lane) = self.crossed_lane(diamond, side).filter(|_| is_link || diamond.curves > 0) else {
                continue;
            };
            let (mut below, mut above) = (corners.clone(), corners.clone());
            below.retain(|corner| corner.0 < at - half);
            above.retain(|corner| corner.0 > at + half);
            let [low, high] = [below.last(), above.first()].map(|corner| corner.map_or(own, |corner| corner.1));
            if (lane - low) * (high - lane) <= 0.0 {
                continue;
            }
            let spread = SLIP_SPREAD * (high - low).signum();
            let slip = [(at - half, lane - spread), (at + half, lane + spread)];
            // It is back in its own lane where the toe of the slip's switch ends.
            let toes = [(at - half * 2, low, below.last()), (at + half * 2, high, above.first())];
            let is_short_of = |toe: Distance, next: &Corner| (next.0 - toe).0.signum() == (toe - at).0.signum();
            let back = toes
                .into_iter()
                .filter(|&(toe, lane, next)| !is_link && lane == own && next.is_none_or(|next| is_short_of(toe, next)));
            let added: Vec<_> =
                back.map(|(at, lane, _)| (at, lane)).chain(slip).filter(|_| diamond.curves > 0).collect();
            corners = [below, above, added, vec![(at, lane)]].concat();
            corners.sort_by_key(|&(at, _)| at);
        }
        corners
    }

    fn crossed_lane(&self, diamond: &Diamond, side: usize) -> Option<f64> {
        diamond.segments[1 - side].first().map(|&other| f64::from(self.layout.segments[other].lane))
    }

    /// A way leaves each of its switches for its own lane. A crossover runs straight from one track to the other.
    fn between_ends(&self, way: usize) -> Vec<Corner> {
        let segments = &self.segments[&way];
        let ends = self.end_switches(way);
        let points = |switch: SwitchId| (self.layout.switches[switch].at, f64::from(self.toe(switch).lane));
        let mut corners = match ends.map(|end| end.map(points)) {
            [Some(low), Some(high)] if low.1 != high.1 && self.first_track(way).is_none() => vec![low, high],
            [None, None] => vec![(segments[0].span.from, f64::from(segments[0].lane))],
            [low, high] => {
                let low = low.map(|points| self.slant(points, segments.iter().copied(), Direction::Up));
                let high = high.map(|points| self.slant(points, segments.iter().rev().copied(), Direction::Down));
                low.into_iter().chain(high).flatten().collect()
            }
        };
        corners.sort_by_key(|&(at, _)| at);
        corners
    }

    /// From a switch's points out to a way's own lane, through the diamond on each track that lies between.
    fn slant<'s>(
        &self,
        points: Corner,
        segments: impl Iterator<Item = &'s Segment>,
        running: Direction,
    ) -> Vec<Corner> {
        let (mut corners, mut clear) = (vec![points], None);
        for segment in segments {
            let far = (running.along(segment.span.end(running)), f64::from(segment.lane));
            clear.get_or_insert(far);
            if !matches!(segment.section, Section::Plant(_)) {
                break;
            }
            let Some((diamond, side)) = segment.diamond else { continue };
            let diamond = &self.layout.diamonds[diamond];
            let crossed = self.crossed_lane(diamond, side);
            if let Some(lane) = crossed.filter(|lane| (lane - points.1) * (far.1 - lane) > 0.0) {
                // It comes up midway between two tracks, clear of the signals of both.
                let near = running.along(segment.span.start(running));
                corners.extend([(near, lane - 0.5 * (lane - points.1).signum()), (diamond.at[side], lane)]);
                clear = Some(far);
            }
        }
        corners.extend(clear);
        corners
    }
}

pub(super) fn lane_at(corners: &[Corner], at: Distance) -> f64 {
    let after = corners.partition_point(|&(corner, _)| corner <= at);
    let (from, lane) = corners[after.max(1) - 1];
    let next = corners.get(after).filter(|_| after > 0);
    next.map_or(lane, |&(to, next)| lane + (next - lane) * (at - from).in_feet() / (to - from).in_feet())
}
