//! A part of the drawing, which a fold keeps whole if it can.

use crate::analysis::draw::Svg;

/// Something drawn, and how far across the plan it reaches.
pub(super) struct DrawnPiece {
    pub from: f64,
    pub to: f64,
    pub may_be_cut: bool,
    pub drawn: Svg,
}

impl DrawnPiece {
    pub fn new(from: f64, to: f64, draw: impl FnOnce(&mut Svg)) -> Self {
        Self { from: from.min(to), to: from.max(to), may_be_cut: false, drawn: Svg::of(draw) }
    }
}
