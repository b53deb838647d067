//! The limits and grades of one track, as stretches that do not overlap and hold in both directions.

use super::chains::Chains;
use crate::read::formats::track_graph::{EdgePoint, EdgeValue, FileElement};

/// A stretch shorter than this is a rounding of the producer's.
const SHORTEST_M: f64 = 1.0;

#[derive(Clone, Copy)]
pub(super) struct ValueZone<'a> {
    pub element: &'a FileElement,
    pub span: [f64; 2],
    pub value: f64,
}

/// Where two limits are given, as for two directions or kinds of train, the lower holds.
pub(super) fn limits<'a>(chains: &Chains<'a>, track: usize) -> Vec<ValueZone<'a>> {
    flatten(&zones(chains, track, &chains.oriented.graph.limits, 1.0), |zone| zone.value)
}

/// Where two grades are given, that of the shorter stretch holds.
pub(super) fn grades<'a>(chains: &Chains<'a>, track: usize) -> Vec<ValueZone<'a>> {
    flatten(&zones(chains, track, &chains.oriented.graph.grades, -1.0), |zone| zone.span[1] - zone.span[0])
}

/// `if_reversed` multiplies the values of an edge that begins at its high end.
fn zones<'a>(chains: &Chains, track: usize, values: &'a [EdgeValue], if_reversed: f64) -> Vec<ValueZone<'a>> {
    let (mut zones, mut changes) = (Vec::new(), [Vec::new(), Vec::new()]);
    for EdgeValue { element, from, until, value } in values {
        let Some(on) = chains.locate(from.point).filter(|on| on.track == track) else { continue };
        let edge = from.point.edge;
        let value = value.map(|value| if chains.oriented.is_reversed[edge] { value * if_reversed } else { value });
        match until.and_then(|share| chains.locate(EdgePoint { edge, share })) {
            Some(to) => zones.extend(value.map(|value| ValueZone { element, span: ordered(on.at, to.at), value })),
            None => changes[usize::from(chains.is_upward(*from))].push((on.at, value.map(|value| (element, value)))),
        }
    }
    for ((mut changes, way), end) in changes.into_iter().zip([-1.0, 1.0]).zip(chains.tracks[track].extent) {
        changes.sort_by(|a, b| (a.0 * way).total_cmp(&(b.0 * way)));
        let places: Vec<_> = changes.chunk_by(|a, b| a.0 == b.0).collect();
        let mut in_force = Vec::new();
        for (index, here) in places.iter().enumerate() {
            match here.iter().filter_map(|change| change.1).min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some(lowest) => in_force.push(lowest),
                None => _ = in_force.pop(),
            }
            let span = ordered(here[0].0, places.get(index + 1).map_or(end, |next| next[0].0));
            zones.extend(in_force.last().map(|&(element, value)| ValueZone { element, span, value }));
        }
    }
    zones
}

fn ordered(one: f64, other: f64) -> [f64; 2] {
    [one.min(other), one.max(other)]
}

/// Keeps at each place the zone of the least rank.
fn flatten<'a>(zones: &[ValueZone<'a>], rank: fn(&ValueZone) -> f64) -> Vec<ValueZone<'a>> {
    let mut cuts: Vec<_> = zones.iter().flat_map(|zone| zone.span).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|next, last| *next - *last < SHORTEST_M);
    let mut flat: Vec<ValueZone> = Vec::new();
    for &[from, to] in cuts.array_windows() {
        let covering = zones.iter().filter(|zone| (zone.span[0]..zone.span[1]).contains(&from.midpoint(to)));
        let Some(zone) = covering.min_by(|a, b| rank(a).total_cmp(&rank(b))) else { continue };
        match flat.last_mut().filter(|last| last.span[1] == from && last.value == zone.value) {
            Some(last) => last.span[1] = to,
            None => flat.push(ValueZone { span: [from, to], ..*zone }),
        }
    }
    flat
}
