//! Strings the edges into unbroken tracks, each of which ends in a switch on another or at a dead end.

use super::junctions::{self, EdgeMeeting};
use super::orient::Oriented;
use crate::common::problem::Problem;
use crate::read::formats::notes::Notes;
use crate::read::formats::track_graph::{EdgeLink, EdgePoint, FileElement, Heading};

/// The length of an edge that the file gives none.
const USUAL_EDGE_M: f64 = 100.0;
/// From the middle of a slip to the points of its curves.
pub(super) const HALF_SLIP_M: f64 = 12.0;

/// The main is the first track. Distances are metres along a track, from the low end that the file gives it.
pub(super) struct Chains<'a> {
    pub oriented: &'a Oriented<'a>,
    pub tracks: Vec<ChainedTrack<'a>>,
    pub switches: Vec<ChainSwitch<'a>>,
    pub diamonds: Vec<ChainDiamond<'a>>,
    /// Where a track goes on through the curved side of a switch.
    pub curves: Vec<(&'a EdgeLink, TrackPoint)>,
    /// Whether any length was supplied, on which every place may depend.
    pub has_assumed_length: bool,
    lengths: Vec<f64>,
    /// The low end of each edge that is laid.
    starts: Vec<Option<TrackPoint>>,
}

#[derive(Clone, Copy)]
pub(super) struct TrackPoint {
    pub track: usize,
    pub at: f64,
}

pub(super) struct ChainedTrack<'a> {
    /// That of its longest edge.
    pub element: &'a FileElement,
    pub is_main: bool,
    pub length: f64,
    /// Its ends, once it has been lengthened to make room.
    pub extent: [f64; 2],
    /// The file's mileage at its low end.
    pub measure: f64,
    pub switches: [Option<usize>; 2],
    pub buffers: [bool; 2],
}

pub(super) struct ChainSwitch<'a> {
    pub link: &'a EdgeLink,
    pub on: TrackPoint,
    /// Whether it is at the low end of the track that it leads to.
    pub faces_up: bool,
}

pub(super) struct ChainDiamond<'a> {
    pub element: &'a FileElement,
    pub on: [TrackPoint; 2],
    /// If it is a slip, the tracks that are its curves.
    pub curves: Vec<usize>,
}

impl<'a> Chains<'a> {
    pub fn new(oriented: &'a Oriented<'a>, double_slips: bool, notes: &mut Notes) -> Result<Self, Problem> {
        let graph = oriented.graph;
        let has_assumed_length = note_missing_lengths(oriented, notes);
        let lengths: Vec<_> = graph.edges.iter().map(|edge| edge.length.unwrap_or(USUAL_EDGE_M)).collect();
        let (meetings, main) = junctions::find(oriented, &lengths, double_slips)?;
        let (mut next, mut is_first) = (vec![None; lengths.len()], vec![true; lengths.len()]);
        for meeting in &meetings {
            let through = match meeting {
                EdgeMeeting::Fan { through, .. } => std::slice::from_ref(through),
                EdgeMeeting::Slip { through, .. } => through,
            };
            for [below, above] in through.iter().map(|&link| oriented.sides(link)) {
                (next[below], is_first[above]) = (Some(above), false);
            }
        }
        let (tracks, switches, diamonds, curves) = Default::default();
        let starts = vec![None; lengths.len()];
        let mut this = Self { oriented, tracks, switches, diamonds, curves, has_assumed_length, lengths, starts };
        let others = oriented.order.iter().copied().filter(|&edge| is_first[edge] && edge != main);
        for first in [main].into_iter().chain(others) {
            this.add_track(&std::iter::successors(Some(first), |&edge| next[edge]).collect::<Vec<_>>());
        }
        // The meetings are in order along each track, and so are the switches.
        meetings.iter().for_each(|meeting| this.add_switches(meeting));
        for (element, [one, other]) in &graph.diamonds {
            let on = this.locate(*one).zip(this.locate(*other));
            this.diamonds.extend(on.map(|on| ChainDiamond { element, on: on.into(), curves: Vec::new() }));
        }
        Ok(this)
    }

    /// Nothing for a point of track that is not laid.
    pub fn locate(&self, EdgePoint { edge, share }: EdgePoint) -> Option<TrackPoint> {
        let [from_low_end, _] = self.oriented.low_first(edge, [share, 1.0 - share]);
        self.starts[edge].map(|start| start.moved(from_low_end.clamp(0.0, 1.0) * self.lengths[edge]))
    }

    pub fn is_upward(&self, heading: Heading) -> bool {
        heading.is_forward != self.oriented.is_reversed[heading.point.edge]
    }

    fn start(&self, edge: usize) -> TrackPoint {
        self.starts[edge].expect("an edge at a meeting is laid")
    }

    fn add_track(&mut self, edges: &[usize]) {
        let (oriented, mut length) = (self.oriented, 0.0);
        for &edge in edges {
            self.starts[edge] = Some(TrackPoint { track: self.tracks.len(), at: length });
            length += self.lengths[edge];
        }
        let (all, first, last) = (&oriented.graph.edges, edges[0], edges[edges.len() - 1]);
        let longest = edges.iter().copied().max_by(|&a, &b| self.lengths[a].total_cmp(&self.lengths[b]));
        let longest = &all[longest.unwrap_or(first)];
        self.tracks.push(ChainedTrack {
            element: &longest.element,
            is_main: longest.is_main,
            length,
            extent: [0.0, length],
            measure: oriented.low_first(first, all[first].measures)[0],
            switches: [None; 2],
            buffers: [oriented.low_first(first, all[first].buffers)[0], oriented.low_first(last, all[last].buffers)[1]],
        });
    }

    fn add_switches(&mut self, meeting: &EdgeMeeting) {
        let (oriented, all) = (self.oriented, &self.oriented.graph.links);
        match meeting {
            EdgeMeeting::Fan { through, links } => {
                let [below, above] = oriented.sides(*through);
                let on = self.start(above);
                self.curves.extend(all[*through].is_turnout.then_some((&all[*through], on)));
                let others = || links.iter().filter(|&link| link != through).map(|&link| (link, oriented.sides(link)));
                for (link, [from, _]) in others().filter(|(_, [_, to])| *to == above) {
                    self.end_in_switch(self.start(from).track, ChainSwitch { link: &all[link], on, faces_up: false });
                }
                for (link, [_, to]) in others().filter(|(_, [from, _])| *from == below) {
                    self.end_in_switch(self.start(to).track, ChainSwitch { link: &all[link], on, faces_up: true });
                }
            }
            EdgeMeeting::Slip { through, curves } => {
                let on = through.map(|link| self.start(oriented.sides(link)[1]));
                let ends = curves.iter().zip([on, [on[1], on[0]]]);
                let tracks = ends.map(|(&curve, ends)| self.add_curve(&all[curve], ends)).collect();
                self.diamonds.push(ChainDiamond { element: &all[curves[0]].element, on, curves: tracks });
            }
        }
    }

    /// Adds the curve of a slip, which leads from one track to another.
    fn add_curve(&mut self, link: &'a EdgeLink, [from, to]: [TrackPoint; 2]) -> usize {
        let (track, length) = (self.tracks.len(), 2.0 * HALF_SLIP_M);
        self.tracks.push(ChainedTrack {
            element: &link.element,
            is_main: true,
            length,
            extent: [0.0, length],
            measure: 0.0,
            switches: [None; 2],
            buffers: [false; 2],
        });
        self.end_in_switch(track, ChainSwitch { link, on: from.moved(-HALF_SLIP_M), faces_up: true });
        self.end_in_switch(track, ChainSwitch { link, on: to.moved(HALF_SLIP_M), faces_up: false });
        track
    }

    fn end_in_switch(&mut self, track: usize, switch: ChainSwitch<'a>) {
        self.tracks[track].switches[usize::from(!switch.faces_up)] = Some(self.switches.len());
        self.switches.push(switch);
    }
}

impl TrackPoint {
    pub fn moved(self, metres: f64) -> Self {
        Self { at: self.at + metres, ..self }
    }
}

/// Lists the edges that have no length, and says whether there are any.
fn note_missing_lengths(oriented: &Oriented, notes: &mut Notes) -> bool {
    let edges = oriented.order.iter().map(|&edge| &oriented.graph.edges[edge]);
    let unknown: Vec<_> = edges.filter(|edge| edge.length.is_none()).map(|edge| &edge.element).collect();
    for element in &unknown {
        notes.guess("pieces of track with no length, given one in the layout", element.locator(), || {
            element.problem(format_args!("has no length, and is taken to be {USUAL_EDGE_M} m long"))
        });
    }
    !unknown.is_empty()
}
