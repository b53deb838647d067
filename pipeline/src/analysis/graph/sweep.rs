//! The pairs of trains that are worth comparing, found without trying every pair.

use super::network::Network;
use crate::common::time::DAY_S;
use crate::tables::TrainPath;

/// A path by its index, with the lowest and highest milepost that it reaches.
struct PathExtent {
    index: usize,
    low: f64,
    high: f64,
}

/// The pairs that are on joined lines at one time of day and share some mileposts,
/// each once and in the order of `paths`.
pub(super) fn near_pairs<'a>(
    paths: &'a [TrainPath],
    network: &Network<'a>,
) -> impl Iterator<Item = (&'a TrainPath, &'a TrainPath)> + use<'a> {
    let extent = |(index, path): (usize, &TrainPath)| {
        let mileposts = || path.points.iter().map(|point| point.1);
        PathExtent { index, low: mileposts().fold(f64::MAX, f64::min), high: mileposts().fold(f64::MIN, f64::max) }
    };
    let families: Vec<_> = paths.iter().map(|path| network.family(path)).collect();
    let line = |extent: &PathExtent| families[extent.index];
    let mut extents: Vec<PathExtent> = paths.iter().enumerate().map(extent).collect();
    extents.sort_by(|a, b| line(a).cmp(&line(b)).then(a.low.total_cmp(&b.low)));
    let (mut pairs, mut first, mut reach) = (Vec::new(), 0, f64::MIN);
    for (at, extent) in extents.iter().enumerate() {
        // No train runs between this stretch of line and the last.
        if extent.low > reach || line(extent) != line(&extents[first]) {
            running_together(paths, &extents[first..at], &mut pairs);
            (first, reach) = (at, f64::MIN);
        }
        reach = reach.max(extent.high);
    }
    running_together(paths, &extents[first..], &mut pairs);
    pairs.sort_unstable();
    pairs.dedup();
    pairs.into_iter().map(|(one, other)| (&paths[one], &paths[other]))
}

/// Sweeps through one day, keeping the trains that are under way.
fn running_together(paths: &[TrainPath], extents: &[PathExtent], pairs: &mut Vec<(usize, usize)>) {
    let mut spells = Vec::new();
    for extent in extents {
        let path = &paths[extent.index];
        let start = path.start_s().rem_euclid(DAY_S);
        let end = start + path.end_s() - path.start_s();
        spells.push((start, end, extent));
        // Yesterday's train is still running after midnight.
        spells.extend((end >= DAY_S).then_some((-1, end - DAY_S, extent)));
    }
    spells.sort_by_key(|&(start, ..)| start);
    let mut under_way: Vec<(i64, &PathExtent)> = Vec::new();
    for (start, end, extent) in spells {
        under_way.retain(|&(end, _)| end >= start);
        let near = under_way
            .iter()
            .map(|&(_, other)| other)
            .filter(|other| other.index != extent.index && other.low <= extent.high && extent.low <= other.high);
        pairs.extend(near.map(|other| (other.index.min(extent.index), other.index.max(extent.index))));
        under_way.push((end, extent));
    }
}
