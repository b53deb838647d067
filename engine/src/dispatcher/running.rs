//! Running times as a dispatcher reckons them: from tables of how the train
//! gathers speed, not by driving it.

use std::cell::Cell;

use crate::train::Consist;
use crate::units::{Distance, Speed, Time};

/// An acceleration too small to count on.
const FEEBLE: i64 = 2_000;
const MPH: f64 = Speed::mph(1.0).0 as f64;

pub(super) struct Running {
    /// For the level and each grade, by its drag: seconds and distance from a
    /// stand to each whole mph that the train can reach.
    tables: Vec<(i64, Vec<(f64, f64)>)>,
    braking: f64,
}

/// A length of line with one grade and one limit.
#[derive(Debug)]
pub(super) struct Stretch {
    length: f64,
    table: usize,
    /// The limit in whole mph, or what the train can reach if that is less.
    top: usize,
    /// The most that it may make at the far end.
    exit: Speed,
    /// Recent answers for the whole stretch: the mph at its start, the highest mph, and the seconds.
    recent: [Cell<(u16, u16, u32)>; 4],
}

impl Running {
    pub fn new(consist: &Consist, level: &[i64], drags: impl Iterator<Item = i64>) -> Self {
        let table = |drag: i64| {
            let mut from_rest = vec![(0.0, 0.0)];
            let (mut time, mut distance) = (0.0, 0.0);
            let gains = level.iter().map(|gain| gain - drag).enumerate().take(consist.max_speed.whole_mph().max(1));
            for (speed, gain) in gains.take_while(|&(speed, gain)| speed == 0 || gain >= FEEBLE) {
                let seconds = MPH / gain.max(FEEBLE) as f64;
                time += seconds;
                distance += seconds * (speed as f64 + 0.5) * MPH;
                from_rest.push((time, distance));
            }
            (drag, from_rest)
        };
        let mut drags: Vec<_> = drags.filter(|&drag| drag != 0).collect();
        drags.sort();
        drags.dedup();
        Self { tables: [0].into_iter().chain(drags).map(table).collect(), braking: consist.braking.0 as f64 }
    }

    pub fn stretch(&self, length: Distance, drag: i64, limit: Speed, exit: Speed) -> Stretch {
        let table = self.tables.iter().position(|(each, _)| *each == drag).unwrap_or(0);
        let top = limit.whole_mph().clamp(1, self.tables[table].1.len() - 1);
        Stretch { length: length.0 as f64, table, top, exit, recent: [const { Cell::new((u16::MAX, 0, 0)) }; 4] }
    }

    /// Seconds to cover a whole stretch, and the speed at the end.
    #[inline]
    pub fn over(&self, stretch: &Stretch, entry: Speed) -> (Time, Speed) {
        let mph = entry.whole_mph().min(stretch.top);
        let recent = &stretch.recent[mph % 4];
        if usize::from(recent.get().0) != mph {
            let (seconds, peak) = self.reckon(stretch, 1.0, mph);
            recent.set((mph as u16, peak as u16, seconds));
        }
        let (_, peak, seconds) = recent.get();
        (Time(seconds.into()), stretch.exit.min(Speed::mph(1.0) * peak.into()))
    }

    /// The same for the last share of it.
    pub fn over_part(&self, stretch: &Stretch, share: f64, entry: Speed) -> (Time, Speed) {
        let (seconds, peak) = self.reckon(stretch, share, entry.whole_mph().min(stretch.top));
        (Time(seconds.into()), stretch.exit.min(Speed::mph(1.0) * peak as i64))
    }

    fn reckon(&self, &Stretch { length, table, top, exit, .. }: &Stretch, share: f64, mph: usize) -> (u32, usize) {
        let from_rest = &self.tables[table].1[..=top];
        let (began, behind) = from_rest[mph];
        let room = behind + length * share;
        let peak = match from_rest[top].1 <= room {
            true => top,
            false => from_rest.partition_point(|&(_, needed)| needed <= room).max(2) - 1,
        };
        let (reached, covered) = from_rest[peak];
        let shed = (MPH * peak as f64 - exit.0 as f64).max(0.0);
        let at_peak = (room - covered).max(0.0) + shed * shed / (2.0 * self.braking);
        ((reached - began + at_peak / (MPH * peak as f64) + 0.5) as u32, peak)
    }
}
