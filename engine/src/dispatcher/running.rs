//! Running times as a dispatcher reckons them: from a table of how the train
//! gathers speed on the level, not by driving it.

use crate::train::Consist;
use crate::units::{Distance, Speed};

/// An acceleration too small to count on.
const FEEBLE: i64 = 2_000;

pub(super) struct Running {
    /// Seconds and distance from a stand to each whole mph that it can reach.
    from_rest: Vec<(f64, f64)>,
    braking: f64,
}

impl Running {
    pub fn new(consist: &Consist) -> Self {
        let mph = Speed::mph(1.0).0 as f64;
        let mut from_rest = vec![(0.0, 0.0)];
        let (mut time, mut distance) = (0.0, 0.0);
        for (speed, &gain) in consist.acceleration_table().iter().enumerate().take(consist.max_speed.whole_mph().max(1))
        {
            if speed > 0 && gain < FEEBLE {
                break;
            }
            let seconds = mph / gain.max(FEEBLE) as f64;
            time += seconds;
            distance += seconds * (speed as f64 + 0.5) * mph;
            from_rest.push((time, distance));
        }
        Self { from_rest, braking: consist.braking.0 as f64 }
    }

    /// Seconds to cover a distance under a limit, ending at no more than
    /// `exit`, and the speed at the end.
    pub fn over(&self, distance: Distance, entry: Speed, limit: Speed, exit: Speed) -> (f64, Speed) {
        let top = limit.whole_mph().clamp(1, self.from_rest.len() - 1);
        let (began, behind) = self.from_rest[entry.whole_mph().min(top)];
        let length = distance.0 as f64;
        let peak =
            self.from_rest[..=top].partition_point(|&(_, needed)| needed <= behind + length).clamp(2, top + 1) - 1;
        let (reached, covered) = self.from_rest[peak];
        let peak = Speed::mph(peak as f64);
        let cruising = (length - (covered - behind)).max(0.0) / peak.0 as f64;
        let shed = (peak - exit).0.max(0) as f64;
        let braking = shed * shed / (2.0 * self.braking * peak.0 as f64);
        (reached - began + cruising + braking, peak.min(exit))
    }
}
