//! Running times as a dispatcher reckons them: from tables of how the train
//! gathers speed, not by driving it.

use crate::train::Consist;
use crate::units::{Distance, Speed};

/// An acceleration too small to count on.
const FEEBLE: i64 = 2_000;

pub(super) struct Running {
    /// For the level and each grade, by its drag: seconds and distance from a
    /// stand to each whole mph that the train can reach.
    tables: Vec<(i64, Vec<(f64, f64)>)>,
    braking: f64,
}

impl Running {
    pub fn new(consist: &Consist, drags: impl Iterator<Item = i64>) -> Self {
        let (mph, level) = (Speed::mph(1.0).0 as f64, consist.acceleration_table());
        let table = |drag: i64| {
            let mut from_rest = vec![(0.0, 0.0)];
            let (mut time, mut distance) = (0.0, 0.0);
            let gains = level.iter().map(|gain| gain - drag).enumerate().take(consist.max_speed.whole_mph().max(1));
            for (speed, gain) in gains.take_while(|&(speed, gain)| speed == 0 || gain >= FEEBLE) {
                let seconds = mph / gain.max(FEEBLE) as f64;
                time += seconds;
                distance += seconds * (speed as f64 + 0.5) * mph;
                from_rest.push((time, distance));
            }
            (drag, from_rest)
        };
        let mut drags: Vec<_> = drags.chain([0]).collect();
        drags.sort();
        drags.dedup();
        Self { tables: drags.into_iter().map(table).collect(), braking: consist.braking.0 as f64 }
    }

    /// Seconds to cover a distance under a limit, ending at no more than
    /// `exit`, and the speed at the end.
    pub fn over(&self, distance: Distance, drag: i64, entry: Speed, limit: Speed, exit: Speed) -> (f64, Speed) {
        let (_, from_rest) = self.tables.iter().find(|(each, _)| *each == drag).unwrap_or(&self.tables[0]);
        let top = limit.whole_mph().clamp(1, from_rest.len() - 1);
        let (began, behind) = from_rest[entry.whole_mph().min(top)];
        let length = distance.0 as f64;
        let peak = from_rest[..=top].partition_point(|&(_, needed)| needed <= behind + length).clamp(2, top + 1) - 1;
        let (reached, covered) = from_rest[peak];
        let peak = Speed::mph(peak as f64);
        let cruising = (length - (covered - behind)).max(0.0) / peak.0 as f64;
        let shed = (peak - exit).0.max(0) as f64;
        let braking = shed * shed / (2.0 * self.braking * peak.0 as f64);
        (reached - began + cruising + braking, peak.min(exit))
    }
}
