//! What every figure is drawn with: SVG, scales, axes and labels.

mod labels;
mod lamps;
mod plot;
mod scale;
mod svg;
mod thin;

pub(crate) use labels::{shortened, spread, text_width};
pub(crate) use lamps::signal_heads;
pub(crate) use plot::Plot;
pub(crate) use scale::{Axis, Scale, interpolate};
pub(crate) use svg::{Point, Svg, Tag};
pub(crate) use thin::{off_line, thin, thin_line};
