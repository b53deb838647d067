//! Gathers the trains whose stations fit one order.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::distances::Distances;
use crate::read::formats::model::TimetableTrain;

/// Of two ways between the same stations, one that is longer by more than this is another line.
const LONGEST_DETOUR: f64 = 1.6;
/// Two sets of stations are on one line if a path through both is longer by no more than this share, and these miles.
const LONGEST_ZIGZAG: (f64, f64) = (0.1, 3.0);

/// Stations in order, and the trains that run along them.
pub(super) struct StationGroup {
    pub path: Vec<usize>,
    pub members: Vec<usize>,
}

pub(super) fn has_repeats(path: &[usize]) -> bool {
    path.iter().collect::<HashSet<_>>().len() < path.len()
}

/// The trains that have no line yet, in groups, from the longest. If the stations are
/// `in_order`, their numbers settle the order of those that no one train calls at.
pub(super) fn group(trains: &[TimetableTrain], distances: &Distances, in_order: bool) -> Vec<StationGroup> {
    let mut patterns: BTreeMap<Vec<usize>, Vec<usize>> = BTreeMap::new();
    for (index, train) in trains.iter().enumerate().filter(|(_, train)| train.line.is_none()) {
        patterns.entry(train.calls.iter().map(|call| call.station).collect()).or_default().push(index);
    }
    let mut groups: Vec<_> = patterns.into_iter().map(|(path, members)| StationGroup { path, members }).collect();
    // A group that has grown may now overlap another, so this goes on until none does.
    loop {
        let before = groups.len();
        groups.sort_by_key(|group| (std::cmp::Reverse(group.path.len()), group.members[0]));
        groups = gather(groups, distances, in_order);
        if groups.len() == before {
            return groups;
        }
    }
}

/// Adds each group to the first earlier one that it fits. One that loops stays by itself.
fn gather(groups: Vec<StationGroup>, distances: &Distances, in_order: bool) -> Vec<StationGroup> {
    let mut gathered: Vec<StationGroup> = Vec::new();
    let mut through: HashMap<usize, BTreeSet<usize>> = HashMap::new();
    for group in groups {
        if has_repeats(&group.path) {
            gathered.push(group);
            continue;
        }
        let candidates: BTreeSet<_> = group.path.iter().filter_map(|at| through.get(at)).flatten().copied().collect();
        let fit = candidates
            .into_iter()
            .find_map(|at| Some((at, merge(&gathered[at].path, &group.path, distances, in_order)?)));
        let index = fit.as_ref().map_or(gathered.len(), |(index, _)| *index);
        group.path.iter().for_each(|&station| _ = through.entry(station).or_default().insert(index));
        match fit {
            Some((_, path)) => {
                gathered[index].path = path;
                gathered[index].members.extend(group.members);
            }
            None => gathered.push(group),
        }
    }
    gathered
}

/// One order for the stations of both paths, if they share two or more and do not part.
fn merge(line: &[usize], other: &[usize], distances: &Distances, in_order: bool) -> Option<Vec<usize>> {
    let places: HashMap<_, _> = line.iter().enumerate().map(|(index, &station)| (station, index)).collect();
    let shared = |other: &[usize]| -> Vec<_> {
        other.iter().enumerate().filter_map(|(index, station)| Some((*places.get(station)?, index))).collect()
    };
    let mut other = other.to_vec();
    if !shared(&other).is_sorted() {
        other.reverse();
    }
    let shared = shared(&other);
    let (&[first, .., last], true) = (&shared[..], shared.is_sorted()) else { return None };
    let backward = |path: &[usize]| -> Vec<_> { path.iter().rev().copied().collect() };
    let mut merged = backward(&weave(&backward(&line[..=first.0]), &backward(&other[..=first.1]), distances)?);
    for &[from, to] in shared.array_windows() {
        let ways = [&line[from.0..=to.0], &other[from.1..=to.1]];
        let [one, another] = ways.map(|way| length(way, |from, to| distances.known(from, to).map(|known| known.0)));
        if one.zip(another).is_some_and(|(one, another)| one.max(another) > LONGEST_DETOUR * one.min(another) + 0.5) {
            return None;
        }
        let woven = weave(&line[from.0..to.0], &other[from.1..to.1], distances);
        merged.extend(&woven.or_else(|| by_number(ways).filter(|_| in_order))?[1..]);
        merged.push(line[to.0]);
    }
    merged.extend(&weave(&line[last.0..], &other[last.1..], distances)?[1..]);
    Some(merged)
}

/// Two paths that have only their first station in common as one, if they lie along each other.
fn weave(one: &[usize], other: &[usize], distances: &Distances) -> Option<Vec<usize>> {
    if one.len() == 1 || other.len() == 1 {
        return Some(if one.len() == 1 { other } else { one }.to_vec());
    }
    let outward = |path: &[usize]| {
        let far: Vec<_> = path.iter().map(|&at| Some((distances.straight(one[0], at)?, at))).collect::<Option<_>>()?;
        far.is_sorted_by(|a, b| a.0 <= b.0).then_some(far)
    };
    let mut both = [outward(one)?, outward(&other[1..])?].concat();
    both.sort_by(|a, b| a.0.total_cmp(&b.0));
    let woven: Vec<_> = both.into_iter().map(|(_, station)| station).collect();
    let [woven_miles, one, other] =
        [&woven, one, other].map(|path| length(path, |from, to| distances.straight(from, to)));
    let longer = one?.max(other?);
    (woven_miles? - longer <= LONGEST_ZIGZAG.1.min(LONGEST_ZIGZAG.0 * longer)).then_some(woven)
}

/// Two ways between the same stations as one, without its last, if the numbers run one way along both.
fn by_number(ways: [&[usize]; 2]) -> Option<Vec<usize>> {
    let mut both = Vec::from_iter(BTreeSet::from_iter(ways.concat()));
    if ways.iter().all(|way| way.iter().rev().is_sorted()) {
        both.reverse();
    }
    both.pop();
    ways.iter().all(|way| way.is_sorted() || way.iter().rev().is_sorted()).then_some(both)
}

fn length(path: &[usize], step: impl Fn(usize, usize) -> Option<f64>) -> Option<f64> {
    path.array_windows().map(|&[from, to]| step(from, to)).sum()
}
