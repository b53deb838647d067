//! One scale of distance over pieces of track that each count from their own beginning.
//!
//! The file's mileage gives each place a *label*. Where the mileage jumps, labels are
//! no longer distances; a place's *measure* is its label with the jumps taken out.

mod jumps;

use std::collections::VecDeque;
use std::ops::Range;

/// A place on a piece, and the way along the piece (1 or -1) in which a train leaves it there.
#[derive(Clone, Copy)]
pub(super) struct PieceEnd {
    pub piece: usize,
    pub position: f64,
    pub outward: f64,
}

/// A change of mileage along a piece.
#[derive(Clone, Copy)]
pub(super) struct Jump {
    pub position: f64,
    pub before: f64,
    pub after: f64,
}

#[derive(Default)]
pub(super) struct RulerPiece {
    /// The positions of its beginning and its end.
    pub ends: [f64; 2],
    /// Positions whose labels the file gives.
    pub anchors: Vec<(f64, f64)>,
    pub jumps: Vec<Jump>,
    /// The name of the line or the system in which its labels count.
    pub mileage: String,
}

/// A part of a piece, between its jumps.
#[derive(Default)]
struct PieceSpan {
    piece: usize,
    ends: [f64; 2],
    joints: Vec<PieceJoint>,
    /// From a position to its label.
    scale: Option<Linear>,
    /// From a label to its measure, if the section is connected to a jump.
    correction: Option<Linear>,
}

#[derive(Clone, Copy)]
struct PieceJoint {
    here: PieceEnd,
    there: PieceEnd,
    /// The section at `there`.
    next: usize,
    is_jump: bool,
}

#[derive(Clone, Copy)]
struct Linear {
    origin: f64,
    slope: f64,
}

/// All figures are metres.
#[derive(Default)]
pub(super) struct Ruler {
    pieces: Vec<(RulerPiece, Range<usize>)>,
    sections: Vec<PieceSpan>,
    /// The sections whose mileage has a jump.
    corrected: Vec<usize>,
}

impl Linear {
    const SAME: Self = Self { origin: 0.0, slope: 1.0 };

    fn through(from: f64, to: f64, slope: f64) -> Self {
        Self { origin: to - slope * from, slope }
    }

    fn at(self, value: f64) -> f64 {
        self.origin + self.slope * value
    }
}

impl PieceSpan {
    fn label(&self, position: f64) -> f64 {
        self.scale.unwrap_or(Linear::SAME).at(position)
    }

    /// 1 if the labels rise along it, -1 if they fall.
    fn way(&self) -> f64 {
        self.scale.map_or(1.0, |scale| scale.slope.signum())
    }
}

impl Ruler {
    /// Adds a piece, whose number is that of the pieces before it.
    pub fn add(&mut self, mut piece: RulerPiece) {
        piece.jumps.sort_by(|a, b| a.position.total_cmp(&b.position));
        let (first, jumps) = (self.sections.len(), &piece.jumps);
        let mut parts = Vec::new();
        for index in 0..=jumps.len() {
            let (behind, ahead) = (index.checked_sub(1).map(|index| jumps[index]), jumps.get(index));
            let is_within = |&(position, _): &(f64, f64)| {
                behind.is_none_or(|jump| jump.position < position) && ahead.is_none_or(|jump| position < jump.position)
            };
            let mut anchors: Vec<_> = piece.anchors.iter().copied().filter(is_within).collect();
            anchors.extend(behind.map(|jump| (jump.position, jump.after)));
            anchors.extend(ahead.map(|jump| (jump.position, jump.before)));
            let ends = [behind.map_or(piece.ends[0], |at| at.position), ahead.map_or(piece.ends[1], |at| at.position)];
            parts.push((ends, span(&anchors)));
        }
        let rises = parts.iter().filter_map(|(_, span)| span.map(|[first, last]| last.1 - first.1));
        let way = rises.into_iter().find(|&rise| rise != 0.0).map_or(1.0, f64::signum);
        for (ends, span) in parts {
            let scale = span.map(|span| scale(ends, span, way));
            self.sections.push(PieceSpan { piece: self.pieces.len(), ends, scale, ..PieceSpan::default() });
        }
        for (index, jump) in (first..).zip(jumps) {
            let end = |outward| PieceEnd { piece: self.pieces.len(), position: jump.position, outward };
            self.link([(index, end(1.0)), (index + 1, end(-1.0))], true);
        }
        self.pieces.push((piece, first..self.sections.len()));
    }

    pub fn piece(&self, piece: usize) -> &RulerPiece {
        &self.pieces[piece].0
    }

    /// Joins two pieces, at which the mileage may be known to jump.
    pub fn join(&mut self, ends: [PieceEnd; 2], is_jump: bool) {
        self.link(ends.map(|end| (self.section_at(end.piece, end.position), end)), is_jump);
    }

    fn link(&mut self, [(one, here), (other, there)]: [(usize, PieceEnd); 2], is_jump: bool) {
        self.sections[one].joints.push(PieceJoint { here, there, next: other, is_jump });
        self.sections[other].joints.push(PieceJoint { here: there, there: here, next: one, is_jump });
    }

    /// A jump at the very beginning or end of a piece has a section of no length beyond it.
    fn section_at(&self, piece: usize, position: f64) -> usize {
        let (piece, sections) = &self.pieces[piece];
        let within = sections.clone().find(|&index| position <= self.sections[index].ends[1]);
        within.filter(|_| position < piece.ends[1]).unwrap_or(sections.end - 1)
    }

    /// Pieces with anchors are placed by them, and the others from their
    /// neighbours. A group with no anchor at all counts from its own lower end.
    pub fn lay_out(&mut self) {
        self.spread((0..self.sections.len()).filter(|&index| self.sections[index].scale.is_some()).collect());
        for index in 0..self.sections.len() {
            if self.sections[index].scale.is_none() {
                self.sections[index].scale = Some(Linear::SAME);
                let group = self.spread([index].into());
                let sections = group.iter().map(|&index| &self.sections[index]);
                let lowest =
                    sections.flat_map(|section| section.ends.map(|end| section.label(end))).fold(0.0, f64::min);
                for index in group {
                    self.sections[index].scale.iter_mut().for_each(|scale| scale.origin -= lowest);
                }
            }
        }
        self.take_out_jumps();
    }

    /// Places whatever can be reached from some placed sections, and returns them all.
    fn spread(&mut self, mut waiting: VecDeque<usize>) -> Vec<usize> {
        let mut reached = Vec::new();
        while let Some(index) = waiting.pop_front() {
            reached.push(index);
            for PieceJoint { here, there, next, .. } in self.sections[index].joints.clone() {
                if self.sections[next].scale.is_none() {
                    let slope = -here.outward * there.outward * self.sections[index].way();
                    let label = self.sections[index].label(here.position);
                    self.sections[next].scale = Some(Linear::through(there.position, label, slope));
                    waiting.push_back(next);
                }
            }
        }
        reached
    }

    pub fn label(&self, piece: usize, position: f64) -> f64 {
        self.sections[self.section_at(piece, position)].label(position)
    }

    pub fn measure(&self, piece: usize, position: f64) -> f64 {
        self.measure_of_label(piece, Some(position), self.label(piece, position))
    }

    /// 1 if the measures rise along the piece, -1 if they fall.
    pub fn way(&self, piece: usize) -> f64 {
        let section = &self.sections[self.pieces[piece].1.start];
        section.way() * section.correction.map_or(1.0, |correction| correction.slope)
    }
}

/// The first and the last of some anchors.
fn span(anchors: &[(f64, f64)]) -> Option<[(f64, f64); 2]> {
    let by_position = |a: &&(f64, f64), b: &&(f64, f64)| a.0.total_cmp(&b.0);
    Some([*anchors.iter().min_by(by_position)?, *anchors.iter().max_by(by_position)?])
}

/// The labels of a section by its first and last anchors. With only one, they run the `way` of its piece.
fn scale(ends: [f64; 2], [first, last]: [(f64, f64); 2], way: f64) -> Linear {
    let (run, rise) = (last.0 - first.0, last.1 - first.1);
    // Only anchors at both ends can show a section to be longer than its mileage.
    let spans_it = run >= 1.0 && run >= ends[1] - ends[0];
    let slope = match () {
        () if rise == 0.0 => way,
        () if spans_it => rise / run,
        () => rise.signum(),
    };
    Linear::through(first.0, first.1, slope)
}
