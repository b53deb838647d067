//! Slips: diamonds at which a train can also turn from one track onto the other.

use super::{DiamondPlan, End, Machine, On, Plan, Purpose, TrackPlan, Turnout};
use crate::units::{Direction, Distance, Span, Speed};

/// A single or a double slip.
#[derive(Clone, Debug)]
pub struct SlipPlan {
    /// Its name.
    pub name: String,
    /// The two tracks that cross.
    pub on: [On; 2],
    /// From points to points.
    pub span: Span,
    /// The direction of the trains that can turn from the first track onto the second; none if both can.
    pub faces: Option<Direction>,
    /// How the points are moved.
    pub machine: Machine,
    /// The limit through a curve.
    pub speed: Speed,
}

impl Plan {
    /// Adds a slip as a diamond and, for each curve, a track that is worked as a crossover.
    /// The curves of a double slip are numbered: 1 leaves the first track toward higher mileposts.
    pub fn add_slip(&mut self, slip: &SlipPlan) {
        let [first, second] = slip.on;
        for (number, faces, on) in [(1, Direction::Up, [first, second]), (2, Direction::Down, [second, first])] {
            let name = match slip.faces {
                Some(only) if only != faces => continue,
                Some(_) => slip.name.clone(),
                None => format!("{} {number}", slip.name),
            };
            let mut curve = TrackPlan::new(&name, slip.span, Purpose::Crossover, slip.speed);
            curve.ends = on.map(|on| {
                let name = if on == first { name.clone() } else { format!("{name} far end") };
                End::Switch(on, Turnout { name, lever: None, machine: slip.machine, speed: slip.speed })
            });
            curve.slip = Some(self.diamonds.len());
            self.tracks.push(curve);
        }
        let middle: Distance = slip.span.from + slip.span.length() / 2;
        self.diamonds.push(DiamondPlan { name: slip.name.clone(), on: slip.on, at: [middle; 2] });
    }
}
