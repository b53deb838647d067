//! The automatic dispatcher.
//!
//! It always holds a complete plan: a way over the line for every train on its
//! sheet, and an order of trains for every track and control point. It gives a
//! train a route only in its turn, and adopts a new plan only when a forecast
//! has run every train to its end. `docs/dispatcher.md` shows why this cannot
//! deadlock.

mod conflict;
mod constraint;
mod context;
mod decision;
mod entry;
mod forecast;
mod itinerary;
mod leg;
mod order;
mod path_cache;
mod path_finder;
mod plans;
mod projection;
mod running_times;
mod search;
mod sheet;
mod timing;
mod trajectory;

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};

use crate::control::{DirectorCommand, Operator};
use crate::ids::TrainId;
use crate::track::Layout;
use crate::train::{Train, Working};
use crate::units::{Direction, Time};
pub(crate) use decision::Decision;
use entry::{Report, SheetEntry};
pub(crate) use path_cache::{PathCache, PathCaches};
use sheet::TrainSheet;

/// How long before it is ready a train comes on the sheet.
pub(crate) const NOTICE: Time = Time::minutes(45);

pub(crate) struct Dispatcher<'a> {
    /// One for each district. Trains of different districts never want the same track.
    sheets: Vec<TrainSheet<'a>>,
    /// The sheet that each train is on, and its place there.
    whereabouts: IndexVec<TrainId, Option<(usize, usize)>>,
    path_caches: PathCaches,
    superior: Option<Direction>,
    /// What it has decided and the caller has not yet taken.
    decisions: VecDeque<Decision>,
    /// When it next has to see to any sheet, unless there is news sooner.
    pub wakes: Time,
}

impl<'a> Dispatcher<'a> {
    pub fn new(layout: &'a Layout, path_caches: &PathCaches, superior: Option<Direction>) -> Self {
        let districts = path_caches.iter().map(|paths| paths.district + 1).max().unwrap_or(1);

        let sheets = (0..districts).map(|_| TrainSheet::new(layout)).collect();
        Self {
            sheets,
            whereabouts: index_vec![None; path_caches.len()],
            path_caches: path_caches.clone(),
            superior,
            decisions: VecDeque::new(),

            wakes: Time::UNLIMITED,
        }
    }

    /// The next thing to be carried out.
    pub fn take_decision(&mut self) -> Option<Decision> {
        self.decisions.pop_front()
    }

    /// Has it see to a sheet by this time.
    fn wake(&mut self, district: usize, by: Time) {
        let sheet = &mut self.sheets[district];
        (sheet.wakes, self.wakes) = (sheet.wakes.min(by), self.wakes.min(by));
    }

    /// Puts a train on the sheet, behind every other. Any districts beyond the last sheet share that.
    pub fn expect(&mut self, train: TrainId, working: &'a Working, now: Time) {
        let district = self.path_caches[train].district.min(self.sheets.len() - 1);
        let (sheet, tenths) =
            (&mut self.sheets[district], if self.superior == Some(working.direction) { 11 } else { 10 });
        if self.whereabouts[train].is_none() {
            let index = sheet.add(
                train,
                working,
                self.path_caches[train].clone(),
                i64::from(working.consist.priority) * tenths,
                now,
            );
            self.whereabouts[train] = index.map(|index| (district, index));
        }
        self.wake(district, now);
    }

    /// Takes a report of a train, and restores the levers behind it.
    pub fn hear(&mut self, train: &mut Train, now: Time) {
        let Some((district, index)) = self.whereabouts[train.id] else { return };
        let (sheet, body) = (&mut self.sheets[district], &train.body);
        let report = Report { head: body.head, speed: body.speed, time: now, call: train.call, leaves: train.leaves };
        let entry = &mut sheet.entries[index];
        let (cleared, passed) = (entry.cleared, entry.passed);
        entry.hear(report);
        for point in entry.way.steps[passed..entry.passed].iter().filter_map(|step| step.point) {
            self.decisions.push_back(Decision::Command(DirectorCommand::Restore(point)));
        }
        train.reports_at = entry.next_news;
        let wakes = entry.wakes;
        let unblocks = entry.cleared > cleared && sheet.unblock(index, now);
        self.wake(district, if unblocks { now } else { wakes });
    }

    pub fn strike_off(&mut self, train: TrainId, now: Time) {
        let Some((district, index)) = self.whereabouts[train].take() else { return };
        let sheet = &mut self.sheets[district];
        sheet.remove(index, now);
        for (index, entry) in sheet.entries.iter().enumerate().skip(index) {
            self.whereabouts[entry.train] = Some((district, index));
        }
        self.wake(district, now);
    }

    /// A route has ended without its train, and has to be lined again.
    pub fn check_routes(&mut self, now: Time) {
        for sheet in &mut self.sheets {
            sheet.entries.iter_mut().for_each(|entry| (entry.unlined, entry.wakes) = (true, now));
            sheet.wakes = now;
        }
        self.wakes = now;
    }

    fn entry(&self, train: TrainId) -> Option<&SheetEntry<'a>> {
        self.whereabouts[train].map(|(district, index)| &self.sheets[district].entries[index])
    }

    /// The train for which this one was last kept from its next route.
    pub fn holding_for(&self, train: TrainId) -> Option<TrainId> {
        let entry = self.entry(train)?;
        entry.held.iter().rfind(|&&(step, _)| step == entry.passed).map(|&(_, other)| other)
    }

    /// Gives out the routes that are due on each sheet that wakes by `horizon`.
    pub fn work(&mut self, horizon: Time, operator: &Operator, now: Time) {
        for sheet in self.sheets.iter_mut().filter(|sheet| sheet.wakes <= horizon) {
            while let Some(index) = sheet.entries.iter().position(|entry| entry.wakes <= now) {
                if sheet.tend(index, operator, now, &mut self.decisions) {
                    let entry = &sheet.entries[index];
                    // One train comes on in a second.
                    (sheet.wakes, self.wakes) = (now, now);
                    let (track, head) = (entry.way.origin, entry.way.places[0]);
                    return self.decisions.push_back(Decision::Admit { train: entry.train, track, head });
                }
            }
            sheet.wakes = sheet.entries.iter().fold(Time::UNLIMITED, |wakes, entry| wakes.min(entry.wakes));
        }
        self.wakes = self.sheets.iter().fold(Time::UNLIMITED, |first, sheet| first.min(sheet.wakes));
    }
}
