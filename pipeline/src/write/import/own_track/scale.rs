//! Puts every track on the scale of the main.
//!
//! A track is fixed by those of its switches that are already placed. Between two of them its
//! distances shrink or stretch to fit, and beyond the last they are true.

use super::chains::{Chains, TrackPoint};
use crate::common::problem::Problem;

/// A track this short is placed before the long ones that it joins, which can better bear the stretching.
const SHORT_M: f64 = 300.0;
/// A mileage beyond this is outside a layout's range of mileposts.
const MEASURES_M: std::ops::Range<f64> = -1.0e6..6.0e6;

pub(super) struct MainScale {
    /// For each track, some distances along it and their places on the scale, in rising order.
    anchors: Vec<Vec<[f64; 2]>>,
    /// Whether each track was reached only across a diamond.
    pub is_foreign: Vec<bool>,
}

impl MainScale {
    pub fn new(chains: &Chains) -> Result<Self, Problem> {
        let count = chains.tracks.len();
        let mut scale = Self { anchors: vec![Vec::new(); count], is_foreign: vec![false; count] };
        // The switches of each track, each at its distance along it.
        let mut switches = vec![Vec::new(); count];
        chains.switches.iter().enumerate().for_each(|(index, each)| switches[each.on.track].push((each.on.at, index)));
        for (own, track) in switches.iter_mut().zip(&chains.tracks) {
            own.extend((0..2).filter_map(|end| Some((track.extent[end], track.switches[end]?))));
            own.sort_by(|a: &(f64, usize), b| a.0.total_cmp(&b.0));
        }
        let mut places: Vec<Option<f64>> = vec![None; chains.switches.len()];
        let origin = Some(chains.tracks[0].measure).filter(|measure| MEASURES_M.contains(measure)).unwrap_or(0.0);
        let mut next = Some((0, vec![[0.0, origin]]));
        while let Some((track, anchors)) = next {
            if anchors.array_windows().any(|[low, high]| high[1] <= low[1]) {
                return Err(chains.tracks[track]
                    .element
                    .problem("does not fit: by the lengths of the tracks that it joins, its switches are out of order")
                    .help("check those lengths; a track that doubles back cannot be laid"));
            }
            scale.anchors[track] = anchors;
            for &(at, switch) in &switches[track] {
                places[switch].get_or_insert(scale.place(TrackPoint { track, at }));
            }
            let known = |track: usize| switches[track].iter().filter_map(|&(at, switch)| Some([at, places[switch]?]));
            let turn = |&track: &usize| {
                let own = &chains.tracks[track];
                let unplaced_ends = own.switches.iter().flatten().filter(|&&switch| places[switch].is_none()).count();
                (own.length > SHORT_M, unplaced_ends, own.length as u64)
            };
            let waiting = (0..count).filter(|&track| scale.anchors[track].is_empty() && known(track).next().is_some());
            next = waiting.min_by_key(turn).map(|track| (track, known(track).collect()));
            next = next.or_else(|| scale.cross_a_diamond(chains));
        }
        Ok(scale)
    }

    /// Metres on the scale.
    pub fn place(&self, TrackPoint { track, at }: TrackPoint) -> f64 {
        let anchors = &self.anchors[track];
        let after = anchors.partition_point(|anchor| anchor[0] <= at);
        let [from, low] = anchors[after.saturating_sub(1)];
        match anchors.get(after).filter(|_| after > 0) {
            Some([to, high]) => low + (at - from) * (high - low) / (to - from),
            None => low + (at - from),
        }
    }

    fn cross_a_diamond(&mut self, chains: &Chains) -> Option<(usize, Vec<[f64; 2]>)> {
        let is_placed = |on: &TrackPoint| !self.anchors[on.track].is_empty();
        let mut ways = chains.diamonds.iter().flat_map(|diamond| [diamond.on, [diamond.on[1], diamond.on[0]]]);
        let [from, to] = ways.find(|[from, to]| is_placed(from) && !is_placed(to))?;
        self.is_foreign[to.track] = true;
        Some((to.track, vec![[to.at, self.place(from)]]))
    }
}
