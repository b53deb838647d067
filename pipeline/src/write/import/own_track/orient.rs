//! Chooses the connected track that is to be laid, and gives each edge of it a low and a high end.

use std::collections::VecDeque;

use crate::common::problem::Problem;
use crate::read::formats::notes::Notes;
use crate::read::formats::track_graph::{EdgeEnd, TrackGraph};

const MEND_REVERSAL: &str =
    "a layout has no wye, balloon loop or turntable; take one of its connections out of the file";

/// The graph with every link leading from the high end of one edge to the low end of another.
pub(super) struct Oriented<'a> {
    pub graph: &'a TrackGraph,
    /// The edges that are laid, each after all that lead to it.
    pub order: Vec<usize>,
    /// Whether each edge begins at its high end.
    pub is_reversed: Vec<bool>,
    /// The links at the low and at the high end of each edge.
    pub links_at: Vec<[Vec<usize>; 2]>,
}

impl<'a> Oriented<'a> {
    pub fn new(graph: &'a TrackGraph, notes: &mut Notes) -> Result<Self, Problem> {
        let mut links_at = vec![[Vec::new(), Vec::new()]; graph.edges.len()];
        for (index, link) in graph.links.iter().enumerate() {
            link.ends.iter().for_each(|at| links_at[at.edge][at.end].push(index));
        }
        let mut this = Self { graph, order: Vec::new(), is_reversed: vec![false; graph.edges.len()], links_at };
        let edges = largest_part(graph, notes);
        check_lengths(graph, &edges)?;
        let mut is_turned = vec![false; graph.edges.len()];
        for &edge in &edges {
            if !is_turned[edge] {
                this.turn_from(edge, &mut is_turned)?;
            }
        }
        edges.iter().filter(|&&edge| this.is_reversed[edge]).for_each(|&edge| this.links_at[edge].reverse());
        this.sort(&edges)?;
        Ok(this)
    }

    /// The edge below a link and the edge above it.
    pub fn sides(&self, link: usize) -> [usize; 2] {
        let [one, other] = self.graph.links[link].ends;
        if self.is_high(one) { [one.edge, other.edge] } else { [other.edge, one.edge] }
    }

    /// Something that an edge has at its beginning and its end, for its low and its high end.
    pub fn low_first<T>(&self, edge: usize, [first, last]: [T; 2]) -> [T; 2] {
        if self.is_reversed[edge] { [last, first] } else { [first, last] }
    }

    fn is_high(&self, at: EdgeEnd) -> bool {
        (at.end == 1) != self.is_reversed[at.edge]
    }

    /// Turns all that can be reached from an edge to agree with it, and then so that the mileage mostly rises.
    fn turn_from(&mut self, first: usize, is_turned: &mut [bool]) -> Result<(), Problem> {
        let (mut waiting, mut reached) = (VecDeque::from([first]), Vec::new());
        is_turned[first] = true;
        while let Some(edge) = waiting.pop_front() {
            reached.push(edge);
            for link in self.links_at[edge].concat().into_iter().map(|link| &self.graph.links[link]) {
                let [one, other] = link.ends;
                let next = if one.edge == edge { other.edge } else { one.edge };
                if !std::mem::replace(&mut is_turned[next], true) {
                    self.is_reversed[next] = self.is_high(one) == self.is_high(other);
                    waiting.push_back(next);
                } else if self.is_high(one) == self.is_high(other) {
                    return Err(link
                        .element
                        .problem("is on a way by which a train can turn round")
                        .help(MEND_REVERSAL));
                }
            }
        }
        let measures = reached.iter().map(|&edge| self.low_first(edge, self.graph.edges[edge].measures));
        if measures.map(|[low, high]| high - low).sum::<f64>() < 0.0 {
            reached.into_iter().for_each(|edge| self.is_reversed[edge] ^= true);
        }
        Ok(())
    }

    fn sort(&mut self, edges: &[usize]) -> Result<(), Problem> {
        let mut awaited: Vec<_> = self.links_at.iter().map(|[low, _]| low.len()).collect();
        let mut ready: VecDeque<_> = edges.iter().copied().filter(|&edge| awaited[edge] == 0).collect();
        while let Some(edge) = ready.pop_front() {
            self.order.push(edge);
            for &link in &self.links_at[edge][1] {
                let [_, next] = self.sides(link);
                awaited[next] -= 1;
                ready.extend((awaited[next] == 0).then_some(next));
            }
        }
        // What is left is on a circle or beyond one, so going back for long enough ends on it.
        let is_left = |edge: &usize| awaited[*edge] > 0;
        let back = |&edge: &usize| self.links_at[edge][0].iter().map(|&link| self.sides(link)[0]).find(is_left);
        match std::iter::successors(edges.iter().copied().find(is_left), back).nth(edges.len()) {
            Some(edge) => Err(self.graph.edges[edge]
                .element
                .problem("is on a circle of track")
                .help("a layout has two ends; take one connection of the circle out of the file")),
            None => Ok(()),
        }
    }
}

/// A file in which most edges have no length is only a diagram.
fn check_lengths(graph: &TrackGraph, edges: &[usize]) -> Result<(), Problem> {
    let unknown: Vec<_> = edges.iter().map(|&edge| &graph.edges[edge]).filter(|edge| edge.length.is_none()).collect();
    let (count, all) = (unknown.len(), edges.len());
    if count * 2 <= all {
        return Ok(());
    }
    Err(unknown[0]
        .element
        .problem(format_args!("has no length; {count} of the {all} connected pieces of track have none"))
        .help("give each a length, or mileage at both its ends"))
}

/// The edges of the part with the most switches, and then the most track. The other parts are listed.
fn largest_part(graph: &TrackGraph, notes: &mut Notes) -> Vec<usize> {
    let mut neighbours = vec![Vec::new(); graph.edges.len()];
    let linked = graph.links.iter().map(|link| link.ends.map(|at| at.edge));
    for [one, other] in linked.chain(graph.diamonds.iter().map(|(_, points)| points.map(|at| at.edge))) {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    let (mut is_seen, mut parts) = (vec![false; graph.edges.len()], Vec::new());
    for first in 0..graph.edges.len() {
        let (mut waiting, mut part) = (vec![first], Vec::new());
        while let Some(edge) = waiting.pop() {
            if !std::mem::replace(&mut is_seen[edge], true) {
                part.push(edge);
                waiting.extend(&neighbours[edge]);
            }
        }
        part.sort_unstable();
        parts.extend((!part.is_empty()).then_some(part));
    }
    let mut turnouts = vec![0; graph.edges.len()];
    graph.links.iter().filter(|link| link.is_turnout).for_each(|link| turnouts[link.ends[0].edge] += 1);
    parts.sort_by_cached_key(|part| {
        let metres: f64 = part.iter().filter_map(|&edge| graph.edges[edge].length).sum();
        std::cmp::Reverse((part.iter().map(|&edge| turnouts[edge]).sum::<usize>(), metres as u64, part.len()))
    });
    for element in parts.iter().skip(1).map(|part| &graph.edges[part[0]].element) {
        notes.warn("parts not in the layout: not connected to the rest", element.locator(), || {
            element.problem("is not connected to the rest, so it and the track joined to it are not in the layout")
        });
    }
    parts.into_iter().next().unwrap_or_default()
}
