//! Running times as a dispatcher reckons them: from tables of how the train
//! gathers speed, not by driving it.

use std::cell::Cell;
use std::rc::Rc;

use crate::track::Layout;
use crate::train::Working;
use crate::units::{Distance, Speed, Time};

/// An acceleration too small to count on.
const FEEBLE: i64 = 2_000;
const MPH: f32 = Speed::mph(1.0).0 as f32;
/// No train is reckoned to run faster.
pub(crate) const FASTEST: Mph = 254;

/// Whole miles per hour.
pub(crate) type Mph = usize;
/// Seconds to cover a stretch, and the speed at its end.
type Reckoning = (Time, Mph);

pub(crate) struct RunningTimes {
    pub level: Rc<[i64]>,
    /// For the level and each grade.
    tables: Vec<AccelerationTable>,
    /// How he comes up to a signal that may be at Stop: the limit, and the speed at which he sights it.
    approach_speed: Speed,
    sighting_speed: Speed,
}

struct AccelerationTable {
    drag: i64,
    braking: f32,
    /// For each whole mph that the train can reach.
    from_rest: Vec<AccelerationRow>,
}

#[derive(Clone, Copy, Default)]
struct AccelerationRow {
    seconds: f32,
    distance: f32,
    /// That distance, and enough to stop again.
    and_stop: f32,
}

/// A length of line with one grade and one limit.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    length: f32,
    table: usize,
    /// The limit in whole mph, or what the train can reach if that is less.
    top: Mph,
    /// The most that it may make at the far end.
    exit: f32,
    recent: RunningTimeMemo,
}

/// The last few answers for one stretch. A search asks the same again and again.
#[derive(Clone, Debug, Default)]
struct RunningTimeMemo([Cell<Option<(Mph, Reckoning)>>; 4]);

impl RunningTimeMemo {
    fn get_or(&self, entry: Mph, reckon: impl FnOnce() -> Reckoning) -> Reckoning {
        let slot = &self.0[entry % self.0.len()];
        match slot.get() {
            Some((asked, answer)) if asked == entry => answer,
            _ => {
                let answer = reckon();
                slot.set(Some((entry, answer)));
                answer
            }
        }
    }
}

impl Stretch {
    /// A share of it.
    pub fn part(&self, share: f32) -> Self {
        Self { length: self.length * share, recent: RunningTimeMemo::default(), ..*self }
    }
}

impl RunningTimes {
    pub fn new(layout: &Layout, working: &Working) -> Self {
        let (consist, level) = (&working.consist, working.consist.acceleration_table());
        let table = |drag: i64| {
            let (mut row, braking) = (AccelerationRow::default(), (consist.braking.0 + drag) as f32);
            let mut from_rest = vec![row];
            let gains =
                level.iter().map(|gain| gain - drag).enumerate().take(consist.max_speed.whole_mph().clamp(1, FASTEST));
            for (mph, gain) in gains.take_while(|&(mph, gain)| mph == 0 || gain >= FEEBLE) {
                let (seconds, speed) = (MPH / gain.max(FEEBLE) as f32, (mph + 1) as f32 * MPH);
                row.seconds += seconds;
                row.distance += seconds * (speed - MPH / 2.0);
                row.and_stop = row.distance + speed * speed / (2.0 * braking);
                from_rest.push(row);
            }
            AccelerationTable { drag, braking, from_rest }
        };
        let mut drags: Vec<_> = layout
            .alignments
            .iter()
            .flat_map(|each| each.profile.drags(working.direction, consist.load()))
            .filter(|&drag| drag != 0)
            .collect();
        drags.sort();
        drags.dedup();
        Self {
            tables: [0].into_iter().chain(drags).map(table).collect(),
            level: level.into(),
            approach_speed: layout.rulebook.medium_speed,
            sighting_speed: consist.speed_to_stop_in(layout.practice.sighting),
        }
    }

    pub fn stretch(&self, length: Distance, drag: i64, limit: Speed, exit: Speed) -> Stretch {
        let table = self.tables.iter().position(|table| table.drag == drag).unwrap_or(0);
        let top = limit.whole_mph().clamp(1, self.tables[table].from_rest.len() - 1);
        let exit = (exit.0 as f32).min(top as f32 * MPH);
        Stretch { length: length.0 as f32, table, top, exit, recent: RunningTimeMemo::default() }
    }

    /// A length of line, as run on an approach signal.
    pub fn approach(&self, length: Distance) -> Stretch {
        self.stretch(length, 0, self.approach_speed, self.sighting_speed)
    }

    /// The most that a train can make on coming to a stretch, and still brake for its end.
    pub fn braking_speed(&self, stretch: &Stretch) -> Speed {
        let braking = self.tables[stretch.table].braking;
        Speed((stretch.exit * stretch.exit + 2.0 * braking * stretch.length).sqrt() as i64)
    }

    pub fn over(&self, stretch: &Stretch, mph: Mph) -> Reckoning {
        stretch.recent.get_or(mph, || self.reckon(stretch, mph))
    }

    /// The train gathers speed up to a peak or brakes down to the limit, holds that, and brakes at the last moment.
    fn reckon(&self, stretch: &Stretch, entry: Mph) -> Reckoning {
        let mph = entry.min(stretch.top);
        let (AccelerationTable { braking, from_rest, .. }, exit) = (&self.tables[stretch.table], stretch.exit);
        let (rows, per_square) = (&from_rest[mph..=stretch.top], 0.5 / braking);
        let too_fast = MPH * (entry - mph) as f32;
        let room = rows[0].distance + stretch.length - (too_fast * too_fast * per_square).min(stretch.length / 2.0);
        let room_to_stop = room + exit * exit * per_square;
        let fits = |row: &AccelerationRow| row.distance <= room && row.and_stop <= room_to_stop;
        let gained = if fits(&rows[rows.len() - 1]) { rows.len() - 1 } else { rows.partition_point(fits).max(1) - 1 };
        let peak = (mph + gained).max(1);
        let (row, shed) = (from_rest[peak], (MPH * peak as f32 - exit).max(0.0));
        let at_peak = (room - row.distance).max(0.0) + shed * shed * per_square;
        let seconds = (row.seconds - rows[0].seconds + at_peak / (MPH * peak as f32) + 0.5) as i64;
        let nearer_the_next = rows.get(gained + 1).is_some_and(|next| next.distance - room < room - row.distance);
        // With a little to spare for the rounding of `exit`.
        let exit = (peak + usize::from(nearer_the_next)).min((exit * (1.0 / MPH) + 0.001) as usize);

        (Time(seconds), exit)
    }
}
