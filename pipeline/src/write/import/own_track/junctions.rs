//! The places where edges meet, and the links by which a track goes on through each.

use super::orient::Oriented;
use crate::common::problem::Problem;

/// In choosing the main, a turnout counts against a way as so many metres of running line count for it.
const TURNOUT_COST_M: f64 = 500.0;
const SIDING_WEIGHT: f64 = 0.5;

pub(super) enum EdgeMeeting {
    /// Plain track, or switches at one place: every edge below leads to every edge above.
    Fan { through: usize, links: Vec<usize> },
    /// Two tracks that cross, with a curve from the first to the second, and perhaps one from the second to the first.
    Slip { through: [usize; 2], curves: Vec<usize> },
}

/// Every meeting of edges, and the first edge of the main. Without `double_slips`, each is two switches back to back.
pub(super) fn find(
    oriented: &Oriented,
    lengths: &[f64],
    double_slips: bool,
) -> Result<(Vec<EdgeMeeting>, usize), Problem> {
    let mut is_seen = vec![false; oriented.graph.links.len()];
    let mut meetings = Vec::new();
    for &first in oriented.order.iter().flat_map(|&edge| &oriented.links_at[edge][1]) {
        let (mut waiting, mut links) = (vec![first], Vec::new());
        while let Some(link) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[link], true) {
                let [below, above] = oriented.sides(link);
                waiting.extend(oriented.links_at[below][1].iter().chain(&oriented.links_at[above][0]));
                links.push(link);
            }
        }
        if !links.is_empty() {
            meetings.push(classify(oriented, links, double_slips)?);
        }
    }
    let (first, is_on_main) = choose_main(oriented, lengths, &meetings);
    for meeting in &mut meetings {
        if let EdgeMeeting::Fan { through, links } = meeting {
            *through = links.iter().copied().find(|&link| is_on_main[link]).unwrap_or(*through);
        }
    }
    Ok((meetings, first))
}

fn classify(oriented: &Oriented, links: Vec<usize>, double_slips: bool) -> Result<EdgeMeeting, Problem> {
    let graph = oriented.graph;
    let choices = |link: usize| {
        let [below, above] = oriented.sides(link);
        [oriented.links_at[below][1].len(), oriented.links_at[above][0].len()]
    };
    if links.iter().all(|&link| choices(link).iter().product::<usize>() == links.len()) {
        let rank = |&link: &usize| {
            let sidings = oriented.sides(link).into_iter().filter(|&edge| !graph.edges[edge].is_main).count();
            (graph.links[link].is_turnout, sidings, link)
        };
        let through = links.iter().copied().min_by_key(rank).unwrap_or(links[0]);
        if double_slips && choices(through) == [2, 2] {
            let [below, above] = oriented.sides(through);
            let sharing = |ends: [bool; 2]| {
                links
                    .iter()
                    .copied()
                    .find(|&link| [oriented.sides(link)[0] == below, oriented.sides(link)[1] == above] == ends)
            };
            if let [Some(across), Some(off), Some(on)] = [[false, false], [true, false], [false, true]].map(sharing) {
                return Ok(EdgeMeeting::Slip { through: [through, across], curves: vec![off, on] });
            }
        }
        return Ok(EdgeMeeting::Fan { through, links });
    }
    let with = |wanted: [usize; 2]| links.iter().copied().find(|&link| choices(link) == wanted);
    match (with([2, 1]), with([1, 2]), with([2, 2])) {
        (Some(from), Some(to), Some(curve)) if links.len() == 3 => {
            Ok(EdgeMeeting::Slip { through: [from, to], curves: vec![curve] })
        }
        _ => Err(graph.links[links[0]]
            .element
            .problem("joins tracks in a way that is no switch, slip or diamond")
            .help("give it as switches with track between them")),
    }
}

/// The best way from one end of the track to another: its first edge, and whether each link is on it.
fn choose_main(oriented: &Oriented, lengths: &[f64], meetings: &[EdgeMeeting]) -> (usize, Vec<bool>) {
    let graph = oriented.graph;
    let mut is_curve = vec![false; graph.links.len()];
    for meeting in meetings {
        if let EdgeMeeting::Slip { curves, .. } = meeting {
            curves.iter().for_each(|&curve| is_curve[curve] = true);
        }
    }
    // For each edge, the worth of the best way on from its low end, and the link that it takes.
    let mut best: Vec<(f64, Option<usize>)> = vec![(0.0, None); graph.edges.len()];
    for &edge in oriented.order.iter().rev() {
        let worth = |link: usize| {
            best[oriented.sides(link)[1]].0 - if graph.links[link].is_turnout { TURNOUT_COST_M } else { 0.0 }
        };
        let onward = oriented.links_at[edge][1].iter().rev().copied().filter(|&link| !is_curve[link]);
        let link = onward.max_by(|&a, &b| worth(a).total_cmp(&worth(b)));
        let own = lengths[edge] * if graph.edges[edge].is_main { 1.0 } else { SIDING_WEIGHT };
        best[edge] = (own + link.map_or(0.0, worth), link);
    }
    let starts = oriented.order.iter().rev().copied().filter(|&edge| oriented.links_at[edge][0].is_empty());
    let first = starts.max_by(|&a, &b| best[a].0.total_cmp(&best[b].0)).unwrap_or_default();
    let mut is_on_main = vec![false; graph.links.len()];
    for link in std::iter::successors(best[first].1, |&link| best[oriented.sides(link)[1]].1) {
        is_on_main[link] = true;
    }
    (first, is_on_main)
}
