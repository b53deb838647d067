//! Which of the file's signals can stand in a layout, and as what.

use super::chains::{Chains, TrackPoint};
use super::room::GAP_M;
use super::scale::MainScale;

/// A signal farther than this from the next switch is a block signal.
const FARTHEST_HOME_M: f64 = 1500.0;

#[derive(Clone, Copy)]
pub(super) struct KeptSignal {
    /// Its number in the graph.
    pub signal: usize,
    pub track: usize,
    /// On the main's scale.
    pub at: f64,
    pub is_upward: bool,
    pub is_home: bool,
}

/// The signals of one track. The last before a switch or a diamond is its home signal; any other
/// is automatic, if it has room.
pub(super) fn keep(chains: &Chains, scale: &MainScale, track: usize) -> Vec<KeptSignal> {
    let mut footprints = chains.footprints(track);
    footprints.iter_mut().for_each(|each| each.at = scale.place(TrackPoint { track, at: each.at }));
    let mut all = Vec::new();
    for (signal, (_, heading)) in chains.oriented.graph.signals.iter().enumerate() {
        if let Some(on) = chains.locate(heading.point).filter(|on| on.track == track) {
            let is_upward = chains.is_upward(*heading);
            all.push(KeptSignal { signal, track, at: scale.place(on), is_upward, is_home: false });
        }
    }
    let is_home = |one: &KeptSignal| {
        let ahead = |at: f64| if one.is_upward { at - one.at } else { one.at - at };
        let guarded = footprints.iter().map(|each| ahead(each.at)).filter(|&metres| metres > 0.0).reduce(f64::min);
        let is_between = |other: &KeptSignal, guarded: f64| {
            let least = if other.is_upward == one.is_upward { 0.0 } else { GAP_M };
            least < ahead(other.at) && ahead(other.at) < guarded
        };
        guarded.is_some_and(|metres| metres <= FARTHEST_HOME_M && !all.iter().any(|other| is_between(other, metres)))
    };
    let mut by_rank: Vec<_> = all.iter().map(|each| KeptSignal { is_home: is_home(each), ..*each }).collect();
    by_rank.sort_by_key(|each| !each.is_home);
    let mut kept: Vec<KeptSignal> = Vec::new();
    for one in by_rank {
        let shares_a_post =
            |other: &KeptSignal| other.at == one.at && other.is_upward != one.is_upward && !other.is_home;
        // An interlocking ends at its home signal, however near the points that is.
        let is_screened = |at: f64| kept.iter().any(|home| home.is_home && (home.at - one.at) * (home.at - at) < 0.0);
        let mut exposed = footprints.iter().filter(|each| !is_screened(each.at));
        let fouls = exposed.any(|each| (-each.reach[0] - GAP_M..each.reach[1] + GAP_M).contains(&(one.at - each.at)));
        if (one.is_home || !fouls)
            && kept.iter().all(|other| (other.at - one.at).abs() >= GAP_M || shares_a_post(other))
        {
            kept.push(one);
        }
    }
    kept.sort_by(|a, b| a.at.total_cmp(&b.at));
    kept
}
