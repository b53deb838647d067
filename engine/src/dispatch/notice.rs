//! When trains come on the sheet.

use super::plan::entry::SheetEntry;
use super::ways::trip::{Layover, Trip, TripLink};
use super::{Dispatcher, SheetPlace};
use crate::ids::TrainId;
use crate::units::Time;

/// How long before it is ready a train comes on the sheet, at the least.
pub(crate) const NOTICE: Time = Time::minutes(45);

/// How far beyond the end of the trains in hand it looks for superior ones, on a crowded line.
/// The next train of the lower priority will have to be planned round those too.
const FORESIGHT: Time = Time::minutes(180);

impl Dispatcher<'_> {
    /// Puts a train on the sheet behind every other, with the trains that form it and that it forms.
    pub fn expect(&mut self, train: TrainId, now: Time) {
        let is_expected = |train: &TrainId| self.places[*train] == SheetPlace::Expected;
        let earlier = std::iter::successors(Some(train).filter(is_expected), |&train| {
            self.path_caches.of(train).formed_by.filter(is_expected)
        });
        let diagram =
            std::iter::successors(earlier.last(), |&train| self.line_up.duties[train].forms.filter(is_expected));
        let mut formed_by = None;
        for train in diagram.collect::<Vec<_>>() {
            formed_by = self.add_trips(train, formed_by, now).map(|()| train);
        }
    }

    /// Any districts beyond the last sheet share that.
    fn district_of(&self, train: TrainId) -> usize {
        self.path_caches.of(train).district.min(self.sheets.len() - 1)
    }

    /// None if it has no way over the line.
    fn add_trips(&mut self, train: TrainId, formed_by: Option<TrainId>, now: Time) -> Option<()> {
        let (district, line_up) = (self.district_of(train), self.line_up);
        let (working, duties, known) = (&line_up.workings[train], &line_up.duties[train], self.path_caches.of(train));
        let sheet = &mut self.sheets[district];
        let (layout, first) = (sheet.layout, sheet.entries.len());
        for (trip, paths) in Trip::all(layout, working, duties).into_iter().zip(&known.trips) {
            let link = match (duties.work_at(trip.first_call), formed_by) {
                (Some(work), _) => Some(TripLink::after_work(work.lasts)),
                (None, Some(arriving)) => {
                    Some(TripLink::after_turning(&line_up.workings[arriving], working, paths.terms.before))
                }
                (None, None) => None,
            };
            let way =
                match sheet.entries.last().filter(|_| link.is_some() && paths.terms.before == Some(Layover::OnTrack)) {
                    Some(before) => paths.way_from(layout, &trip.working, before.way.last_track(layout)),
                    None => paths.way(layout, &trip.working, None, [].into_iter()),
                };
            let mut entry = SheetEntry::new(train, trip, paths.clone(), way?, now);
            let tenths = if line_up.superior == Some(working.direction) { 11 } else { 10 };
            (entry.weight, entry.range) = (i64::from(working.consist.priority) * tenths, known.range);
            entry.slow_orders = line_up.slow_orders;
            link.into_iter().for_each(|link| entry.follow(link));
            sheet.add(entry, now);
        }
        self.places[train] = SheetPlace::OnSheet(district, first);
        self.wake(district, now);
        Some(())
    }

    /// On a crowded line there is no room to make way at short notice. So a train comes on
    /// the sheet as soon as one of lower priority is planned to run until about when it is ready.
    pub(super) fn expect_superior_trains(&mut self, district: usize, now: Time) {
        let planned = self.sheets[district].entries.iter().filter(|entry| entry.lost.is_some());
        let planned: Vec<_> = planned.map(|entry| (entry.working.consist.priority, entry.trajectory.ends)).collect();
        let horizon = planned.iter().map(|&(_, ends)| ends + FORESIGHT).max().unwrap_or(now);
        let (workings, roster) = (self.line_up.workings, self.line_up.roster);
        let first = roster.partition_point(|&train| workings[train].ready < now);
        for &train in roster[first..].iter().take_while(|&&train| workings[train].ready < horizon) {
            let working = &workings[train];
            let would_meet = |&(priority, ends): &(u32, Time)| {
                priority < working.consist.priority && working.ready < ends + FORESIGHT
            };
            if self.places[train] == SheetPlace::Expected
                && self.district_of(train) == district
                && planned.iter().any(would_meet)
            {
                self.expect(train, now);
            }
        }
    }
}
