//! One case's days, taken apart by train, by place and by the classes that meet.

use super::rows::{ByClass, ByPlace, ByTrain, ByTrainAndPlace};
use crate::analysis::study::statistics::Ratio;
use crate::analysis::study::trials::{DayResult, StudyCase};

/// A ratio for each of several things, which a day adds to piece by piece.
struct Ratios {
    today: Vec<[i64; 2]>,
    all: Vec<Ratio>,
}

impl Ratios {
    fn new(count: usize) -> Self {
        Self { today: vec![[0; 2]; count], all: vec![Ratio::default(); count] }
    }

    fn count(&mut self, which: usize, [above, below]: [i64; 2]) {
        self.today[which][0] += above;
        self.today[which][1] += below;
    }

    /// `below` is added to every denominator: 1 makes a mean for each day.
    fn close_day(&mut self, below: i64) {
        for (today, all) in self.today.iter_mut().zip(&mut self.all) {
            let [above, counted] = std::mem::take(today);
            all.add([above, counted + below]);
        }
    }
}

pub(super) struct Breakdown<'a> {
    case: &'a StudyCase,
    classes: Vec<&'a str>,
    /// Each train's place in `classes`.
    class_of: Vec<usize>,
    delay: Ratios,
    running: Ratios,
    held: Ratios,
    held_at: Ratios,
    held_by_train_at: Ratios,
    meets_at: Ratios,
    meets_of_classes: Ratios,
}

impl<'a> Breakdown<'a> {
    pub fn new(case: &'a StudyCase) -> Self {
        let (trains, places) = (case.bookings.len(), case.places().len());
        let mut classes: Vec<_> = (0..trains).map(|train| case.class(train)).collect();
        classes.sort_unstable();
        classes.dedup();
        Self {
            case,
            class_of: (0..trains).map(|train| classes.partition_point(|&class| class < case.class(train))).collect(),
            delay: Ratios::new(trains),
            running: Ratios::new(trains),
            held: Ratios::new(trains),
            held_at: Ratios::new(places),
            held_by_train_at: Ratios::new(trains * places),
            meets_at: Ratios::new(places),
            meets_of_classes: Ratios::new(classes.len().pow(2)),
            classes,
        }
    }

    pub fn add(&mut self, day: &DayResult) {
        let places = self.case.places();
        for (train, trip) in day.trips.iter().enumerate().filter_map(|(train, trip)| Some((train, (*trip)?))) {
            self.delay.count(train, [trip.delay_s, 1]);
            self.running.count(train, [trip.running_s, 1]);
            self.held.count(train, [0, 1]);
        }
        for stand in &day.stands {
            self.held.count(stand.train, [stand.seconds, 0]);
            self.held_at.count(stand.place, [stand.seconds, 0]);
            self.held_by_train_at.count(stand.train * places.len() + stand.place, [stand.seconds, 0]);
        }
        for meet in &day.meets {
            let ([one, other], counted) = (meet.trains.map(|train| self.class_of[train]), [meet.non_stop.into(), 1]);
            self.meets_at.count(meet.place, counted);
            if places[meet.place].kind == "siding" {
                self.meets_of_classes.count(one.min(other) * self.classes.len() + one.max(other), counted);
            }
        }
        for ratios in
            [&mut self.delay, &mut self.running, &mut self.held, &mut self.meets_at, &mut self.meets_of_classes]
        {
            ratios.close_day(0);
        }
        self.held_at.close_day(1);
        self.held_by_train_at.close_day(1);
    }

    pub fn by_class(&self) -> impl Iterator<Item = ByClass> {
        let count = self.classes.len();
        self.meets_of_classes.all.iter().enumerate().filter(|(_, meets)| meets.totals()[1] > 0).map(
            move |(pair, meets)| {
                let share = meets.estimate(4);
                ByClass {
                    layout: self.case.name.clone(),
                    classes: format!("{} and {}", self.classes[pair / count], self.classes[pair % count]),
                    siding_meets: meets.totals()[1],
                    non_stop_share: share.value,
                    non_stop_share_ci95: share.margin,
                }
            },
        )
    }

    pub fn by_place(&self) -> impl Iterator<Item = ByPlace> {
        self.case.places().iter().zip(&self.meets_at.all).zip(&self.held_at.all).map(|((place, meets), held)| {
            let (share, held) = (meets.estimate(4), held.estimate(1));
            ByPlace {
                layout: self.case.name.clone(),
                place: place.name.clone(),
                kind: place.kind.clone(),
                meets: meets.totals()[1],
                non_stop_share: share.value,
                non_stop_share_ci95: share.margin,
                held_s_a_day: held.value,
                held_s_a_day_ci95: held.margin,
            }
        })
    }

    pub fn by_train(&self) -> impl Iterator<Item = ByTrain> {
        self.case.bookings.iter().enumerate().map(|(train, booking)| {
            let [delay, held, running] =
                [&self.delay, &self.held, &self.running].map(|each| each.all[train].estimate(1));
            ByTrain {
                layout: self.case.name.clone(),
                train: self.case.working(train).name.clone(),
                class: self.case.class(train).into(),
                arrived: self.delay.all[train].totals()[1],
                mean_delay_s: delay.value,
                mean_delay_s_ci95: delay.margin,
                mean_held_s: held.value,
                mean_held_s_ci95: held.margin,
                mean_running_s: running.value,
                least_running_s: booking.least_s,
            }
        })
    }

    pub fn by_train_and_place(&self) -> impl Iterator<Item = ByTrainAndPlace> {
        let places = self.case.places();
        self.held_by_train_at.all.iter().enumerate().filter(|(_, held)| held.totals()[0] > 0).map(|(cell, held)| {
            let held = held.estimate(1);
            ByTrainAndPlace {
                layout: self.case.name.clone(),
                train: self.case.working(cell / places.len()).name.clone(),
                place: places[cell % places.len()].name.clone(),
                held_s_a_day: held.value,
                held_s_a_day_ci95: held.margin,
            }
        })
    }
}
