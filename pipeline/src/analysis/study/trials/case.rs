//! One thing that a study tries: a layout, perhaps altered, with its trains.

use trainsheet_engine::{Block, Days, Direction, Distance, Tally, Time, Working};

use super::draws::TrainDraws;
use super::{Sampling, traffic};
use crate::analysis::study::SidingMove;
use crate::common::problem::Problem;
use crate::common::time::DAY_S;
use crate::replay::Setting;
use crate::tables::Stretch;

pub(in crate::analysis::study) struct StudyCase {
    /// What the tables call it.
    pub name: String,
    /// The layout that it is made from, and the changes to that.
    pub layout: String,
    pub moves: Vec<SidingMove>,
    pub extras: u32,
    /// Its trains are in the engine's order, and `bookings` goes with them.
    pub setting: Setting,
    pub bookings: Vec<Booking>,
}

/// What a train's day is measured against.
pub(in crate::analysis::study) struct Booking {
    pub is_extra: bool,
    pub leaves_s: i64,
    /// Its time on an empty line, with its stops cut to the least.
    pub least_s: Option<i64>,
    /// When the timetable has it at its last station.
    booked_s: Option<i64>,
}

/// How late each train of a case is, on any day.
pub(in crate::analysis::study) struct Chances {
    draws: Vec<(TrainDraws, bool)>,
    mean_s: f64,
    extra_chance: f64,
}

impl StudyCase {
    pub fn new(mut setting: Setting, extras: u32, sampling: &Sampling) -> Result<Self, Problem> {
        let added = traffic::extras(&setting, extras, sampling.extra_class.as_deref())?;
        let added_names: Vec<_> = added.iter().map(|(_, working)| working.name.clone()).collect();
        setting.trains.extend(added);
        let scenario = setting.scenario()?;
        let (workings, mut days, mut tally) = (scenario.workings(), Days::new(&scenario), Tally::default());
        let booking = |(train, working): (usize, &Working)| {
            // A train that is a day late is never early enough to ease off or to wait.
            let alone: Vec<_> =
                (0..workings.len()).map(|each| (each == train).then_some(Time::seconds(DAY_S))).collect();
            tally.read(&scenario, days.run(&alone));
            let leaves_s = working.calls[0].depart.unwrap_or(working.ready).in_seconds();
            Booking {
                is_extra: added_names.contains(&working.name),
                leaves_s,
                least_s: tally.arrivals[train].map(|arrived| arrived.in_seconds() - leaves_s - DAY_S),
                booked_s: working.calls.last().and_then(|last| last.arrive).map(Time::in_seconds),
            }
        };
        let bookings = workings.iter().enumerate().map(booking).collect();
        let order: Vec<_> = workings.iter().map(|working| working.name.clone()).collect();
        drop(days);
        setting.trains.sort_by_cached_key(|(_, working)| order.iter().position(|name| *name == working.name));
        let layout = setting.row.layout.clone();
        Ok(Self { name: layout.clone(), layout, moves: Vec::new(), extras, setting, bookings })
    }

    pub fn working(&self, train: usize) -> &Working {
        &self.setting.trains[train].1
    }

    pub fn class(&self, train: usize) -> &str {
        &self.setting.trains[train].0
    }

    pub fn places(&self) -> &[Stretch] {
        &self.setting.stretches
    }

    pub fn chances(&self, sampling: &Sampling, seed: u64) -> Chances {
        let trains = self.setting.trains.iter().zip(&self.bookings);
        Chances {
            draws: trains
                .map(|((_, working), booking)| (TrainDraws::new(seed, &working.name), booking.is_extra))
                .collect(),
            mean_s: sampling.delay_mean_min * 60.0,
            extra_chance: sampling.extra_chance,
        }
    }

    /// The trains that run on one day, each as late as it is then.
    pub fn on_day(&self, sampling: &Sampling, day: u32) -> Setting {
        let trains = self.setting.trains.iter().cloned().zip(self.chances(sampling, sampling.seed).lateness(day));
        let trains = trains.filter_map(|((class, mut working), late)| {
            working.run_late(late?);
            Some((class, working))
        });
        let mut setting = self.setting.clone();
        setting.trains = trains.collect();
        setting
    }

    /// The stretch at a milepost; at the end of single track, the one with two.
    pub fn place(&self, at: Distance) -> usize {
        let (at, places) = (at.in_miles(), self.places());
        let outside = |place: usize| (places[place].from_milepost - at).max(at - places[place].to_milepost);
        let doubled = (0..places.len()).find(|&place| outside(place) <= 0.0 && places[place].kind != "single");
        doubled.or_else(|| (0..places.len()).min_by(|&a, &b| outside(a).total_cmp(&outside(b)))).unwrap_or_default()
    }

    /// The stretch that holds the middle of a block.
    pub fn place_of(&self, block: &Block) -> usize {
        self.place((block.span.from + block.span.to) / 2)
    }

    /// The blocking times of one day.
    pub fn blocks(&self, sampling: &Sampling, day: u32) -> Result<Vec<Block>, Problem> {
        let (scenario, mut tally) = (self.setting.scenario()?, Tally::default());
        let mut days = Days::new(&scenario);
        let run = days.run(&self.chances(sampling, sampling.seed).lateness(day));
        tally.read(&scenario, run);
        Ok(tally.blocks(&scenario, run))
    }

    /// The single track that a train comes to as it leaves a place.
    pub fn single_track_beyond(&self, place: usize, direction: Direction) -> Option<usize> {
        let next = if direction == Direction::Up { place + 1 } else { place.checked_sub(1)? };
        let (low, high) = (self.places().get(place.min(next))?, self.places().get(place.max(next))?);
        (low.to_milepost == high.from_milepost && self.places()[next].kind == "single").then_some(next)
    }
}

impl Booking {
    /// A train with no schedule is due when it would arrive on an empty line.
    pub fn due_s(&self, late_s: i64) -> i64 {
        let called = self.leaves_s + if self.is_extra { late_s } else { 0 };
        self.booked_s.unwrap_or(called + self.least_s.unwrap_or_default())
    }
}

impl Chances {
    /// What [`Days::run`] takes.
    pub fn lateness(&self, day: u32) -> Vec<Option<Time>> {
        let late_s = |(draws, is_extra): &(TrainDraws, bool)| match is_extra {
            true => draws.call(day, self.extra_chance),
            false => Some(draws.lateness(day, self.mean_s)),
        };
        self.draws.iter().map(|train| late_s(train).map(Time::seconds)).collect()
    }
}
