//! Makes the room that a layout needs between switches, and beyond the last of them.

use super::chains::{Chains, TrackPoint};
use crate::read::formats::notes::Notes;

/// The least plain track between a signal and anything else, and before a dead end.
pub(super) const GAP_M: f64 = 46.0;
/// From the points of a switch to where its home signals stand: facing, and beyond the clearance point.
const SWITCH_REACH_M: [f64; 2] = [16.0, 61.0];
const DIAMOND_REACH_M: f64 = 31.0;
/// Between switches that the file has at one place, as those of a slip.
const APART_M: f64 = 4.0;
/// Where track runs off the layout, a short train can stand outside the last signal or station.
const OPEN_END_M: f64 = 150.0;

/// What a switch or a diamond takes up of one track.
#[derive(Clone, Copy)]
pub(super) struct Footprint {
    pub at: f64,
    /// How far it reaches below and above.
    pub reach: [f64; 2],
}

impl Chains<'_> {
    pub fn make_room(&mut self, notes: &mut Notes) {
        for track in 0..self.tracks.len() {
            self.spread(track);
            self.lengthen(track);
            let track = &self.tracks[track];
            if track.extent != [0.0, track.length] {
                notes.list("tracks lengthened in the layout, to make room at an end", track.element.locator());
            }
        }
    }

    /// Those on a track, and those of the switches at its ends.
    pub fn footprints(&self, track: usize) -> Vec<Footprint> {
        let [toe, legs] = SWITCH_REACH_M;
        let reach = |faces_up| if faces_up { [toe, legs] } else { [legs, toe] };
        let switches = self.switches.iter().filter(|switch| switch.on.track == track);
        let diamonds = self.diamonds.iter().flat_map(|diamond| diamond.on).filter(|on| on.track == track);
        let own = &self.tracks[track];
        let ends = (0..2).filter(|&end| own.switches[end].is_some());
        (switches.map(|switch| Footprint { at: switch.on.at, reach: reach(switch.faces_up) }))
            .chain(diamonds.map(|on| Footprint { at: on.at, reach: [DIAMOND_REACH_M; 2] }))
            .chain(ends.map(|end| Footprint { at: own.extent[end], reach: reach(end == 0) }))
            .collect()
    }

    /// Moves apart the switches and diamonds that are at one place, keeping their order.
    fn spread(&mut self, track: usize) {
        let switches = self.switches.iter_mut().map(|switch| &mut switch.on);
        let all = switches.chain(self.diamonds.iter_mut().flat_map(|diamond| &mut diamond.on));
        let mut points: Vec<&mut TrackPoint> = all.filter(|on| on.track == track).collect();
        points.sort_by(|a, b| a.at.total_cmp(&b.at));
        let own = &mut self.tracks[track];
        if !own.switches.contains(&None) {
            own.extent[1] = own.length.max(APART_M * (points.len() + 1) as f64);
        }
        let mut last = if own.switches[0].is_some() { own.extent[0] } else { f64::NEG_INFINITY };
        for point in &mut points {
            point.at = point.at.max(last + APART_M);
            last = point.at;
        }
        let mut last = if own.switches[1].is_some() { own.extent[1] } else { f64::INFINITY };
        for point in points.iter_mut().rev() {
            point.at = point.at.min(last - APART_M);
            last = point.at;
        }
    }

    fn lengthen(&mut self, track: usize) {
        let footprints = self.footprints(track);
        let graph = self.oriented.graph;
        let stations = graph.stations.iter().flat_map(|(_, points)| points).copied();
        let marks = graph.signals.iter().map(|(_, heading)| heading.point).chain(stations);
        let marks = marks.filter_map(|point| self.locate(point)).filter(|on| on.track == track);
        let marks: Vec<_> = marks.map(|on| on.at).collect();
        let own = &mut self.tracks[track];
        for (end, outward) in [-1.0, 1.0].into_iter().enumerate().filter(|&(end, _)| own.switches[end].is_none()) {
            // The clearance point of a short stub's own switch gives way.
            let is_bare = own.buffers[end] && footprints.len() == 1 && own.switches[1 - end].is_some();
            let taken = footprints.iter().map(|each| each.at * outward + if is_bare { 0.0 } else { each.reach[end] });
            let needed = match own.buffers[end] {
                true => taken.fold(f64::NEG_INFINITY, f64::max) + GAP_M,
                false => {
                    taken.chain(marks.iter().map(|at| at * outward)).fold(f64::NEG_INFINITY, f64::max) + OPEN_END_M
                }
            };
            own.extent[end] = needed.max(own.extent[end] * outward) * outward;
        }
    }
}
