//! One scale of distance over pieces of track that each count from their own beginning.

use std::collections::VecDeque;

/// A place on a piece, and the way along the piece (1 or -1) in which a train leaves it there.
#[derive(Clone, Copy)]
pub(super) struct End {
    pub piece: usize,
    pub position: f64,
    pub outward: f64,
}

#[derive(Default)]
pub(super) struct Piece {
    /// The positions of its beginning and its end.
    pub ends: [f64; 2],
    /// Positions whose measure along the line the file gives.
    pub anchors: Vec<(f64, f64)>,
    joints: Vec<[End; 2]>,
    /// The measure of position zero, and the change in measure for each metre of position.
    scale: Option<(f64, f64)>,
}

/// All figures are metres.
#[derive(Default)]
pub(super) struct Ruler {
    pub pieces: Vec<Piece>,
}

impl Piece {
    pub fn new(ends: [f64; 2], anchors: Vec<(f64, f64)>) -> Self {
        Self { ends, anchors, ..Self::default() }
    }

    fn own_scale(&self) -> Option<(f64, f64)> {
        let by_position = |a: &&(f64, f64), b: &&(f64, f64)| a.0.total_cmp(&b.0);
        let (first, last) = (self.anchors.iter().min_by(by_position)?, self.anchors.iter().max_by(by_position)?);
        let (run, rise) = (last.0 - first.0, last.1 - first.1);
        // Only anchors at both ends can show a piece to be longer than its mileage.
        let spans_it = run >= 1.0 && rise != 0.0 && run >= self.ends[1] - self.ends[0];
        let slope = if spans_it { rise / run } else { rise.signum() };
        Some((first.1 - slope * first.0, slope))
    }
}

impl Ruler {
    pub fn join(&mut self, one: End, other: End) {
        self.pieces[one.piece].joints.push([one, other]);
        self.pieces[other.piece].joints.push([other, one]);
    }

    /// Pieces with anchors are placed by them, and the others from their
    /// neighbours. A group with no anchor at all counts from its own lower end.
    pub fn lay_out(&mut self) {
        self.pieces.iter_mut().for_each(|piece| piece.scale = piece.own_scale());
        self.spread((0..self.pieces.len()).filter(|&index| self.pieces[index].scale.is_some()).collect());
        for index in 0..self.pieces.len() {
            if self.pieces[index].scale.is_none() {
                self.pieces[index].scale = Some((0.0, 1.0));
                let group = self.spread([index].into());
                let ends = group.iter().flat_map(|&piece| self.pieces[piece].ends.map(|end| self.measure(piece, end)));
                let lowest = ends.fold(0.0, f64::min);
                for piece in group {
                    self.pieces[piece].scale.iter_mut().for_each(|(origin, _)| *origin -= lowest);
                }
            }
        }
    }

    /// Places whatever can be reached from some placed pieces, and returns them all.
    fn spread(&mut self, mut waiting: VecDeque<usize>) -> Vec<usize> {
        let mut reached = Vec::new();
        while let Some(piece) = waiting.pop_front() {
            reached.push(piece);
            for [here, there] in std::mem::take(&mut self.pieces[piece].joints) {
                if self.pieces[there.piece].scale.is_none() {
                    let slope = -here.outward * there.outward * self.way(piece);
                    let origin = self.measure(piece, here.position) - slope * there.position;
                    self.pieces[there.piece].scale = Some((origin, slope));
                    waiting.push_back(there.piece);
                }
            }
        }
        reached
    }

    pub fn measure(&self, piece: usize, position: f64) -> f64 {
        self.pieces[piece].scale.map_or(position, |(origin, slope)| origin + slope * position)
    }

    /// 1 if the piece runs with the mileage, -1 if against it.
    pub fn way(&self, piece: usize) -> f64 {
        self.pieces[piece].scale.map_or(1.0, |(_, slope)| slope.signum())
    }
}
