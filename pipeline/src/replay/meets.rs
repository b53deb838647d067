//! Where replayed trains met or passed: the first moment that their heads were level on one line.

use std::collections::BTreeMap;

use trainsheet_engine::Direction;

use super::Whereabouts;
use super::staging::BuiltScenario;
use crate::tables::{Event, Meet, Pass, Position, Scenario, Stretch, Tables, Track, Wait, rounded};

/// The tracks of every layout.
pub(super) struct MeetingPlaces {
    stretches: Vec<Stretch>,
    tracks: BTreeMap<String, Vec<Track>>,
}

/// One train's run.
pub(super) struct Journey<'a> {
    train: &'a String,
    direction: Direction,
    path: &'a [Position],
    whereabouts: Whereabouts<'a>,
}

impl MeetingPlaces {
    pub fn new(tables: &Tables) -> Self {
        let mut tracks = BTreeMap::<_, Vec<_>>::new();
        tables
            .rows::<Track>()
            .into_iter()
            .for_each(|track| tracks.entry(track.layout.clone()).or_default().push(track));
        Self { stretches: tables.rows(), tracks }
    }

    /// `positions` is in order of train, then of time.
    pub fn journeys<'a>(
        &'a self,
        row: &Scenario,
        staged: &BuiltScenario,
        events: &[Event],
        positions: &'a [Position],
    ) -> Vec<Journey<'a>> {
        let tracks = self.tracks.get(&row.layout).map_or(&[][..], Vec::as_slice);
        let takings: Vec<_> =
            events.iter().filter(|event| matches!(event.kind.as_str(), "take_track" | "enter")).collect();
        let journey = |path: &'a [Position]| {
            let train = &path[0].train;
            let own = takings.iter().copied().filter(|event| event.train.as_ref() == Some(train));
            let (direction, whereabouts) = (staged.cast[train].working.direction, Whereabouts::new(own, tracks));
            Journey { train, direction, path, whereabouts }
        };
        positions.chunk_by(|a, b| a.train == b.train).map(journey).collect()
    }

    /// The stretch of a line at a milepost. At the end of single track it is the one with two,
    /// and where two overlap, the one that holds the siding that a train took.
    fn stretch(&self, row: &Scenario, line: Option<&str>, milepost: f64, siding: Option<&Track>) -> Option<&Stretch> {
        let here = self.stretches.iter().filter(|each| {
            each.layout == row.layout
                && each.line.as_deref() == line
                && (each.from_milepost..=each.to_milepost).contains(&milepost)
        });
        let holds = |each: &Stretch, track: &Track| {
            each.from_milepost <= track.from_milepost && track.to_milepost <= each.to_milepost
        };
        here.min_by_key(|each| (each.kind == "single", !siding.is_some_and(|track| holds(each, track))))
    }
}

impl<'a> Journey<'a> {
    fn line(&self, time_s: i64) -> Option<&'a str> {
        self.whereabouts.line(time_s, milepost_at(self.path, time_s))
    }

    fn track(&self, time_s: i64) -> Option<&'a Track> {
        self.whereabouts.track(time_s, milepost_at(self.path, time_s))
    }

    fn siding(&self, time_s: i64) -> Option<&'a Track> {
        self.track(time_s).filter(|track| track.kind == "siding")
    }
}

pub(super) fn find(row: &Scenario, journeys: &[Journey], waits: &[Wait], ground: &MeetingPlaces) -> Vec<Meet> {
    let running = |direction| journeys.iter().filter(move |journey| journey.direction == direction);
    let mut meets = Vec::new();
    for (down, up) in running(Direction::Down).flat_map(|down| running(Direction::Up).map(move |up| (down, up))) {
        // A train may start from the very place and second in which another is taken off.
        let is_beside = |time_s| down.line(time_s) == up.line(time_s) && down.track(time_s) != up.track(time_s);
        let level = crossing(down.path, up.path).filter(|&(time_s, _)| is_beside(time_s));
        let Some((time_s, milepost)) = level else { continue };
        let trains = [down.train, up.train];
        let in_siding = [down, up].into_iter().find_map(|journey| Some((journey.train, journey.siding(time_s)?)));
        let stretch = ground.stretch(row, down.line(time_s), milepost, in_siding.map(|(_, track)| track));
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
            siding_train: in_siding.map(|(train, _)| train.clone()),
            held_train: longest.map(|(_, train)| train.clone()),
            held_s: longest.map_or(0, |(seconds, _)| seconds),
        });
    }
    meets.sort_by_key(|meet| meet.time_s);
    meets
}

/// Where a train came from behind another of its direction, and went ahead.
pub(super) fn passes(row: &Scenario, journeys: &[Journey], ground: &MeetingPlaces) -> Vec<Pass> {
    let mut passes = Vec::new();
    for (one, other) in journeys.iter().flat_map(|one| journeys.iter().map(move |other| (one, other))) {
        let Some((level_s, &Position { time_s, milepost, .. })) = overtaking(one, other) else { continue };
        let siding = other.siding(level_s).or(one.siding(level_s));
        let stretch = ground.stretch(row, one.line(level_s), milepost, siding);
        passes.push(Pass {
            dataset: row.dataset.clone(),
            scenario: row.scenario.clone(),
            train: one.train.clone(),
            passed: other.train.clone(),
            place: stretch.map(|each| each.name.clone()).unwrap_or_default(),
            milepost: rounded(milepost, 2),
            time_s,
            both_moving: milepost_at(other.path, time_s) != milepost_at(other.path, time_s - 1),
        });
    }
    passes.sort_by_key(|pass| pass.time_s);
    passes
}

/// The first time that a train goes by another on its line: the second in which it does, and its next position.
fn overtaking<'a>(one: &Journey<'a>, other: &Journey) -> Option<(i64, &'a Position)> {
    if one.direction != other.direction {
        return None;
    }
    let sign = if one.direction == Direction::Up { 1.0 } else { -1.0 };
    let lead = |time: i64| sign * (milepost_at(one.path, time) - milepost_at(other.path, time));
    let both_running = other.path[0].time_s..=other.path[other.path.len() - 1].time_s;
    let mut behind_s = None;
    for position in one.path.iter().filter(|position| both_running.contains(&position.time_s)) {
        if lead(position.time_s) < 0.0 {
            behind_s = Some(position.time_s);
        } else if lead(position.time_s) > 0.0
            && let Some(level_s) =
                behind_s.take().and_then(|from| (from..=position.time_s).find(|&time| lead(time) > 0.0))
            && one.line(level_s) == other.line(level_s)
        {
            return Some((level_s, position));
        }
    }
    None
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
