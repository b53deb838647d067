//! Where replayed trains met or passed: the first moment that their heads were level.

use trainsheet_engine::Direction;

use super::staging::Staged;
use crate::tables::{Event, Meet, Pass, Position, Scenario, Stretch, Tables, Track, Wait, rounded};

/// The tracks of every layout.
pub(super) struct Ground {
    stretches: Vec<Stretch>,
    sidings: Vec<Track>,
}

impl Ground {
    pub fn new(tables: &Tables) -> Self {
        Self {
            stretches: tables.rows(),
            sidings: tables.rows::<Track>().into_iter().filter(|track| track.kind == "siding").collect(),
        }
    }

    /// The stretch at a milepost; at the end of single track, the one with two.
    fn stretch(&self, row: &Scenario, milepost: f64) -> Option<&Stretch> {
        let here = self
            .stretches
            .iter()
            .filter(|each| each.layout == row.layout && (each.from_milepost..=each.to_milepost).contains(&milepost));
        here.min_by_key(|each| each.kind == "single")
    }
}

/// `positions` is in order of train, then of time.
pub(super) fn find(
    row: &Scenario,
    staged: &Staged,
    events: &[Event],
    positions: &[Position],
    waits: &[Wait],
    ground: &Ground,
) -> Vec<Meet> {
    let running = |direction| {
        positions
            .chunk_by(|a, b| a.train == b.train)
            .filter(move |path| staged.cast[&path[0].train].working.direction == direction)
    };
    let takings: Vec<_> = events.iter().filter(|event| matches!(event.kind.as_str(), "take_track" | "enter")).collect();
    let mut meets = Vec::new();
    for (down, up) in running(Direction::Down).flat_map(|down| running(Direction::Up).map(move |up| (down, up))) {
        let Some((time_s, milepost)) = crossing(down, up) else { continue };
        let trains = [&down[0].train, &up[0].train];
        let stretch = ground.stretch(row, milepost);
        let within = |track: &&Track| {
            stretch
                .is_some_and(|each| each.from_milepost <= track.from_milepost && track.to_milepost <= each.to_milepost)
        };
        let sidings: Vec<_> = ground.sidings.iter().filter(|track| track.layout == row.layout).filter(within).collect();
        let took_siding = |train: &&String| {
            takings.iter().any(|event| {
                event.train.as_ref() == Some(*train) && sidings.iter().any(|track| track.name == event.object)
            })
        };
        let held_for = |train: &String, other: &String| -> Option<i64> {
            let spells = waits.iter().filter(|wait| wait.train == *train && wait.for_train.as_ref() == Some(other));
            spells.map(|wait| wait.waited_s).reduce(|total, more| total + more)
        };
        let held = [(held_for(trains[0], trains[1]), trains[0]), (held_for(trains[1], trains[0]), trains[1])];
        let longest = held.into_iter().filter_map(|(seconds, train)| Some((seconds?, train))).max();
        meets.push(Meet {
            dataset: row.dataset.clone(),
            scenario: row.scenario.clone(),
            train_a: trains[0].clone(),
            train_b: trains[1].clone(),
            place: stretch.map(|each| each.name.clone()).unwrap_or_default(),
            milepost: rounded(milepost, 2),
            time_s,
            non_stop: longest.is_none(),
            at_siding: stretch.is_some_and(|each| each.kind == "siding"),
            siding_train: trains.into_iter().find(took_siding).cloned(),
            held_train: longest.map(|(_, train)| train.clone()),
            held_s: longest.map_or(0, |(seconds, _)| seconds),
        });
    }
    meets.sort_by_key(|meet| meet.time_s);
    meets
}

/// Where a train came from behind another of its direction, and went ahead.
pub(super) fn passes(row: &Scenario, staged: &Staged, positions: &[Position], ground: &Ground) -> Vec<Pass> {
    let paths = || positions.chunk_by(|a, b| a.train == b.train);
    let direction = |path: &[Position]| staged.cast[&path[0].train].working.direction;
    let mut passes = Vec::new();
    for (one, other) in paths().flat_map(|one| paths().map(move |other| (one, other))) {
        let sign = if direction(one) == Direction::Up { 1.0 } else { -1.0 };
        let lead = |time: i64| sign * (milepost_at(one, time) - milepost_at(other, time));
        let both_running = |position: &&Position| {
            direction(one) == direction(other)
                && (other[0].time_s..=other[other.len() - 1].time_s).contains(&position.time_s)
        };
        let mut ahead = one.iter().filter(both_running).skip_while(|position| lead(position.time_s) >= 0.0);
        if let Some(&Position { time_s, milepost, .. }) = ahead.find(|position| lead(position.time_s) > 0.0) {
            passes.push(Pass {
                dataset: row.dataset.clone(),
                scenario: row.scenario.clone(),
                train: one[0].train.clone(),
                passed: other[0].train.clone(),
                place: ground.stretch(row, milepost).map(|each| each.name.clone()).unwrap_or_default(),
                milepost: rounded(milepost, 2),
                time_s,
                both_moving: milepost_at(other, time_s) != milepost_at(other, time_s - 1),
            });
        }
    }
    passes.sort_by_key(|pass| pass.time_s);
    passes
}

/// When and where the train running down first comes level with the other.
fn crossing(down: &[Position], up: &[Position]) -> Option<(i64, f64)> {
    let (from, to) = (down[0].time_s.max(up[0].time_s), down.last()?.time_s.min(up.last()?.time_s));
    let gap = |time: i64| milepost_at(down, time) - milepost_at(up, time);
    if from > to || gap(from) < 0.0 {
        return None;
    }
    let time = (from..=to).find(|&time| gap(time) <= 0.0)?;
    Some((time, (milepost_at(down, time) + milepost_at(up, time)) / 2.0))
}

fn milepost_at(path: &[Position], time: i64) -> f64 {
    let after = path.partition_point(|position| position.time_s <= time).max(1);
    let from = &path[after - 1];
    let share = |to: &Position| (time - from.time_s) as f64 / (to.time_s - from.time_s) as f64;
    path.get(after).map_or(from.milepost, |to| from.milepost + (to.milepost - from.milepost) * share(to))
}
