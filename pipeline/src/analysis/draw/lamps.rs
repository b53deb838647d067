//! A signal's heads, lit.

use super::{Point, Svg};

/// Stacks the heads of `lamps`, such as "red over flashing yellow", downward
/// from the centre of the first. Rays mark a flashing lamp, and a large lamp
/// carries its initial, so that neither needs colour or motion to be read.
pub(crate) fn signal_heads(svg: &mut Svg, lamps: &str, (x, top): Point, radius: f64) {
    for (index, lamp) in lamps.split(" over ").enumerate() {
        let y = top + index as f64 * radius * 2.8;
        let colour = lamp.trim_start_matches("flashing ");
        if colour != lamp {
            svg.circle("rays", (x, y), radius * 1.4).set("pathLength", 24);
        }
        svg.circle("head", (x, y), radius).set("data-state", colour);
        if radius >= 7.0 {
            let initial: String = colour.chars().take(1).flat_map(char::to_uppercase).collect();
            svg.text("initial middle", (x, y + 3.5), &initial);
        }
    }
}
