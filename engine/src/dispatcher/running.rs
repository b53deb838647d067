//! Running times as a dispatcher reckons them: from tables of how the train
//! gathers speed, not by driving it.

use std::cell::Cell;

use super::compact::Nth;
use crate::layout::Layout;
use crate::train::Working;
use crate::units::{Distance, Speed, Time};

/// An acceleration too small to count on.
const FEEBLE: i64 = 2_000;
const MPH: f64 = Speed::mph(1.0).0 as f64;
const UNASKED: [(u8, u8, u16); 4] = [(u8::MAX, 0, 0); 4];
/// No train is reckoned to run faster.
const FASTEST: Mph = u8::MAX as Mph - 1;

/// Whole miles per hour.
pub(super) type Mph = usize;

#[derive(PartialEq)]
pub(super) struct Running {
    pub level: Vec<i64>,
    /// For the level and each grade, by its drag: seconds and distance from a
    /// stand to each whole mph that the train can reach.
    tables: Vec<(i64, Vec<(f64, f64)>)>,
    braking: f64,
    /// How he comes up to a signal that may be at Stop: the limit, and the speed at which he sights it.
    approach: (Speed, Speed),
}

/// A length of line with one grade and one limit.
#[derive(Clone, Debug)]
pub(super) struct Stretch {
    length: f32,
    table: Nth,
    /// The limit in whole mph, or what the train can reach if that is less.
    top: u8,
    /// The most that it may make at the far end.
    exit: f32,
    /// Recent answers: the mph at its start and at its end, and the seconds.
    recent: [Cell<(u8, u8, u16)>; 4],
}

impl Stretch {
    /// A share of it.
    pub fn part(&self, share: f32) -> Self {
        Self { length: self.length * share, recent: UNASKED.map(Cell::new), ..*self }
    }
}

impl Running {
    pub fn new(layout: &Layout, working: &Working) -> Self {
        let (consist, level) = (&working.consist, working.consist.acceleration_table());
        let table = |drag: i64| {
            let mut from_rest = vec![(0.0, 0.0)];
            let (mut time, mut distance) = (0.0, 0.0);
            let gains =
                level.iter().map(|gain| gain - drag).enumerate().take(consist.max_speed.whole_mph().clamp(1, FASTEST));
            for (speed, gain) in gains.take_while(|&(speed, gain)| speed == 0 || gain >= FEEBLE) {
                let seconds = MPH / gain.max(FEEBLE) as f64;
                time += seconds;
                distance += seconds * (speed as f64 + 0.5) * MPH;
                from_rest.push((time, distance));
            }
            (drag, from_rest)
        };
        let mut drags: Vec<_> = layout.profile.drags(working.direction).filter(|&drag| drag != 0).collect();
        drags.sort();
        drags.dedup();
        Self {
            tables: [0].into_iter().chain(drags).map(table).collect(),
            level,
            braking: consist.braking.0 as f64,
            approach: (layout.rulebook.medium_speed, consist.speed_to_stop_in(layout.practice.sighting)),
        }
    }

    pub fn stretch(&self, length: Distance, drag: i64, limit: Speed, exit: Speed) -> Stretch {
        let table = self.tables.iter().position(|(each, _)| *each == drag).unwrap_or(0);
        let top = limit.whole_mph().clamp(1, self.tables[table].1.len() - 1);
        Stretch {
            length: length.0 as f32,
            table: Nth::of(table),
            top: top as u8,
            exit: exit.0 as f32,
            recent: UNASKED.map(Cell::new),
        }
    }

    /// Seconds to cover a stretch, and the speed at the end.
    #[inline]
    pub fn over(&self, stretch: &Stretch, entry: Mph) -> (Time, Mph) {
        let mph = entry.min(stretch.top.into());
        let (asked, exit, seconds) = stretch.recent[mph % 4].get();
        if usize::from(asked) == mph { (Time(seconds.into()), exit.into()) } else { self.reckon(stretch, mph) }
    }

    /// A length of line, as run on an approach signal.
    pub fn approach(&self, length: Distance) -> Stretch {
        self.stretch(length, 0, self.approach.0, self.approach.1)
    }

    #[inline(never)]
    fn reckon(&self, stretch: &Stretch, mph: Mph) -> (Time, Mph) {
        let (length, exit, top) = (f64::from(stretch.length), f64::from(stretch.exit), usize::from(stretch.top));
        let from_rest = &self.tables[stretch.table.get()].1[..=top];
        let (began, behind) = from_rest[mph];
        let room = behind + length;
        let peak = match from_rest[top].1 <= room {
            true => top,
            false => from_rest.partition_point(|&(_, needed)| needed <= room).max(2) - 1,
        };
        let (reached, covered) = from_rest[peak];
        let shed = (MPH * peak as f64 - exit).max(0.0);
        let at_peak = (room - covered).max(0.0) + shed * shed / (2.0 * self.braking);
        let seconds = (reached - began + at_peak / (MPH * peak as f64) + 0.5) as i64;
        // With a little to spare for the rounding of `exit`.
        let exit = peak.min((exit * (1.0 / MPH) + 0.001) as usize);
        if let Ok(seconds) = seconds.try_into() {
            stretch.recent[mph % 4].set((mph as u8, exit as u8, seconds));
        }
        (Time(seconds), exit)
    }
}
