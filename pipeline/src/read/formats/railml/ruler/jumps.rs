//! Taking the jumps out of a line's mileage. The line keeps the labels at its lower end,
//! and each correction is carried along the track from there.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::{Linear, PieceJoint, PieceSpan, Ruler};

/// Labels that differ by more than this at a joint, where no jump is declared, are of different lines.
const ANOTHER_LINE_M: f64 = 500.0;

impl Ruler {
    pub(super) fn take_out_jumps(&mut self) {
        for start in 0..self.sections.len() {
            let section = &self.sections[start];
            if section.correction.is_none() && section.joints.iter().any(|joint| joint.is_jump) {
                for (index, correction) in self.corrections(self.lower_end(start).unwrap_or(start)) {
                    self.sections[index].correction = Some(correction);
                    self.corrected.push(index);
                }
            }
        }
        // Other lines that join these keep their own labels.
        let mut waiting = self.corrected.clone();
        while let Some(index) = waiting.pop() {
            for PieceJoint { next, .. } in self.sections[index].joints.clone() {
                if self.sections[next].correction.is_none() {
                    self.sections[next].correction = Some(Linear::SAME);
                    waiting.push(next);
                }
            }
        }
    }

    /// The section at the lower end of the line that `start` is on. Which end that is
    /// goes by the line's first section in the file, if the mileage turns round.
    fn lower_end(&self, start: usize) -> Option<usize> {
        let with_length =
            |from| self.corrections(from).into_iter().filter(|&(index, _)| self.sections[index].has_length());
        let least = |(index, correction): &(usize, Linear)| {
            let section = &self.sections[*index];
            section.ends.map(|end| correction.at(section.label(end))).into_iter().fold(f64::MAX, f64::min)
        };
        let (first, _) = with_length(start).next()?;
        with_length(first).min_by(|a, b| least(a).total_cmp(&least(b))).map(|(index, _)| index)
    }

    /// The correction of every section of a line, if `start` has none. Each is reached
    /// by the joints whose labels fit best, so that a side track which leaves a jump
    /// undeclared does not carry the wrong correction round it.
    fn corrections(&self, start: usize) -> BTreeMap<usize, Linear> {
        let (mut found, mut offers) = (BTreeMap::new(), vec![(start, Linear::SAME)]);
        let mut waiting = BinaryHeap::from([Reverse((0_u64, 0))]);
        while let Some(Reverse((_, offer))) = waiting.pop() {
            let (index, correction) = offers[offer];
            let section = &self.sections[index];
            if section.correction.is_some() || found.contains_key(&index) {
                continue;
            }
            found.insert(index, correction);
            for &PieceJoint { here, there, next, is_jump } in &section.joints {
                let (label, beyond) = (section.label(here.position), &self.sections[next]);
                let misfit = if is_jump { 0.0 } else { (beyond.label(there.position) - label).abs() };
                let turn = -here.outward * there.outward * section.way() * beyond.way();
                let across =
                    Linear::through(beyond.label(there.position), correction.at(label), correction.slope * turn);
                if misfit <= ANOTHER_LINE_M {
                    waiting.push(Reverse(((misfit + section.stretching()) as u64, offers.len())));
                    // A section of no length has no way of its own, so the way is carried through it.
                    let goes_on = !is_jump && section.has_length() && beyond.has_length();
                    offers.push((next, if goes_on { correction } else { across }));
                }
            }
        }
        found
    }

    /// The measure of a label on a piece. Where the mileage overlaps, only the position says which place is meant.
    pub fn measure_of_label(&self, piece: usize, position: Option<f64>, label: f64) -> f64 {
        let (piece, sections) = &self.pieces[piece];
        let beside = |section: &PieceSpan| position.map_or(0.0, |position| distance(position, section.ends));
        let rank = |section: &&PieceSpan| (beside(section) as u64, section.distance_to(label) as u64);
        match self.sections[sections.clone()].iter().min_by_key(rank).and_then(|section| section.correction) {
            Some(correction) => correction.at(label),
            None => self.measure_in(&piece.mileage, label),
        }
    }

    /// The measure of a label that is on no connected track, by the nearest section with the same mileage.
    pub fn measure_in(&self, mileage: &str, label: f64) -> f64 {
        let sections = self.corrected.iter().map(|&index| &self.sections[index]);
        let alike = sections.filter(|section| self.piece(section.piece).mileage == mileage);
        let nearest = alike.min_by_key(|section| section.distance_to(label) as u64);
        nearest.and_then(|section| section.correction).unwrap_or(Linear::SAME).at(label)
    }
}

impl PieceSpan {
    fn has_length(&self) -> bool {
        self.ends[0] != self.ends[1]
    }

    fn distance_to(&self, label: f64) -> f64 {
        distance(label, self.ends.map(|end| self.label(end)))
    }

    /// How much its length differs from its mileage.
    fn stretching(&self) -> f64 {
        let [begin, end] = self.ends;
        ((self.label(end) - self.label(begin)).abs() - (end - begin)).abs()
    }
}

/// How far a value lies outside two others.
fn distance(value: f64, [one, other]: [f64; 2]) -> f64 {
    (one.min(other) - value).max(value - one.max(other)).max(0.0)
}
