//! The automatic dispatcher.
//!
//! It always holds a complete plan: a way over the line for every train on its
//! sheet, and an order of trains for every track and control point. It gives a
//! train a route only in its turn, and adopts a new plan only when a forecast
//! has run every train to its end. `docs/dispatcher.md` shows why this cannot
//! deadlock.

mod compact;
mod conflict;
mod entry;
mod forecast;
mod handbook;
mod itinerary;
mod leg;
mod line;
mod order;
mod running;
mod search;
mod sheet;
mod timing;
mod trial;
mod wait;

use crate::event::Log;
use crate::ids::{TrackId, TrainId};
use crate::layout::Layout;
use crate::office::{Office, Operator};
use crate::train::{Train, Working};
use crate::units::{Direction, Distance, Time};
use entry::Report;
pub(crate) use handbook::{Handbook, Handbooks};
use sheet::Sheet;
pub use trial::Trial;

/// How long before it is ready a train comes on the sheet.
pub(crate) const NOTICE: Time = Time::minutes(45);

pub(crate) struct Dispatcher<'a> {
    /// One for each district. Trains of different districts never want the same track.
    sheets: Vec<Sheet<'a>>,
    handbooks: &'a Handbooks,
    superior: Option<Direction>,
    /// Grows whenever a train is held for another.
    pub holds: u32,
    /// When it next has something to do, unless it hears of something sooner.
    pub wakes: Time,
}

impl<'a> Dispatcher<'a> {
    pub fn new(layout: &'a Layout, handbooks: &'a Handbooks, superior: Option<Direction>) -> Self {
        let districts = handbooks.iter().map(|handbook| handbook.district + 1).max().unwrap_or(1);
        let sheets = (0..districts).map(|_| Sheet::new(layout)).collect();
        Self { sheets, handbooks, superior, holds: 0, wakes: Time::UNLIMITED }
    }

    /// Any districts beyond the last sheet share that.
    fn district(&self, train: TrainId) -> usize {
        self.handbooks[train].district.min(self.sheets.len() - 1)
    }

    /// Puts a train on the sheet, behind every other.
    pub fn expect(&mut self, train: TrainId, working: &'a Working, now: Time) {
        let (district, tenths) = (self.district(train), if self.superior == Some(working.direction) { 11 } else { 10 });
        let sheet = &mut self.sheets[district];
        if sheet.position(train).is_none() {
            sheet.add(train, working, &self.handbooks[train], i64::from(working.consist.priority) * tenths, now);
        }
        (sheet.wakes, self.wakes) = (now, now);
    }

    /// Takes a report of a train, and restores the levers behind it.
    pub fn hear(&mut self, train: &mut Train, operator: &mut Operator, office: &mut Office, log: &mut Log) {
        let district = self.district(train.id);
        let (sheet, body, now) = (&mut self.sheets[district], &train.body, log.now);
        let report = Report { head: body.head, speed: body.speed, time: now, call: train.call, leaves: train.leaves };
        let Some(index) = sheet.position(train.id) else { return };
        let entry = &mut sheet.entries[index];
        let (cleared, passed) = (entry.cleared, entry.passed);
        entry.hear(report);
        for point in entry.way.steps[passed..entry.passed].iter().filter_map(|step| step.point) {
            operator.finish(point, office, log);
        }
        train.reports_at = entry.next_news;
        sheet.wakes = sheet.wakes.min(entry.wakes);
        if entry.cleared > cleared && sheet.unblock(index, now) {
            sheet.wakes = now;
        }
        self.wakes = self.wakes.min(sheet.wakes);
    }

    pub fn strike_off(&mut self, train: TrainId, now: Time) {
        let district = self.district(train);
        let sheet = &mut self.sheets[district];
        if let Some(index) = sheet.position(train) {
            sheet.remove(index, now);
        }
        (sheet.wakes, self.wakes) = (now, now);
    }

    /// A route has ended without its train, and has to be lined again.
    pub fn check_routes(&mut self, now: Time) {
        for sheet in &mut self.sheets {
            sheet.entries.iter_mut().for_each(|entry| (entry.unlined, entry.wakes) = (true, now));
            (sheet.wakes, self.wakes) = (now, now);
        }
    }

    /// The train for which this one was last kept from its next route.
    pub fn holding_for(&self, train: TrainId) -> Option<TrainId> {
        let sheet = &self.sheets[self.district(train)];
        let entry = &sheet.entries[sheet.position(train)?];
        entry.held.iter().rfind(|&&(step, _)| step == entry.passed).map(|&(_, other)| other)
    }

    /// Gives out the routes that are due on each sheet that wakes by `horizon`, and
    /// returns a train that may now be put on the track at its first station.
    pub fn work(
        &mut self,
        horizon: Time,
        operator: &mut Operator,
        log: &mut Log,
    ) -> Option<(TrainId, TrackId, Distance)> {
        let (now, mut wakes) = (log.now, Time::UNLIMITED);
        for sheet in &mut self.sheets {
            if sheet.wakes <= horizon {
                while let Some(index) = sheet.entries.iter().position(|entry| entry.wakes <= now) {
                    let held = sheet.entries[index].held.len();
                    let comes_on = sheet.tend(index, operator, log);
                    self.holds += u32::from(sheet.entries[index].held.len() > held);
                    if comes_on {
                        // One train comes on in a second.
                        (sheet.wakes, self.wakes) = (now, now);
                        let entry = &sheet.entries[index];
                        return Some((entry.train, entry.way.origin, entry.way.places[0]));
                    }
                }
                sheet.wakes = sheet.entries.iter().fold(Time::UNLIMITED, |wakes, entry| wakes.min(entry.wakes));
            }
            wakes = wakes.min(sheet.wakes);
        }
        self.wakes = wakes;
        None
    }
}
