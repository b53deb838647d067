//! The train sheet: the trains in hand, and the plan for them.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::Report;
use super::forecast::{Forecast, Line, Precedence, may_follow};
use super::itinerary::Itinerary;
use super::running::Running;
use crate::event::{Change, Log, Movement};
use crate::ids::TrainId;
use crate::layout::{Layout, Section};
use crate::train::Working;
use crate::units::{Distance, Time};

/// How much sooner than strictly needed a route is lined.
const MARGIN: Time = Time::seconds(60);
/// A new plan must save this much weighted time to replace the present one.
const WORTH_A_CHANGE: i64 = 100;

/// One train on the sheet.
pub(super) struct Entry<'a> {
    pub train: TrainId,
    pub working: &'a Working,
    pub running: Running,
    pub weight: i64,
    pub way: Rc<Itinerary>,
    /// How many steps it has been given, and how many of their signals it has passed.
    pub granted: usize,
    pub passed: usize,
    /// When each step should be given.
    due: Vec<Time>,
    pub report: Option<Report>,
    /// The steps that it has been kept from, and for which train.
    pub held: Vec<(usize, TrainId)>,
}

pub(super) struct Sheet<'a> {
    pub layout: &'a Layout,
    pub entries: Vec<Entry<'a>>,
    /// For each section, the trains that have yet to leave it, in their turn.
    pub orders: BTreeMap<Section, Vec<TrainId>>,
}

impl Entry<'_> {
    pub fn has_reached(&self, place: Distance) -> bool {
        self.report.is_some_and(|report| report.head >= place)
    }

    /// Whether it has been given a section.
    pub fn holds(&self, section: Section) -> bool {
        self.way.occupation(section).is_some_and(|occupation| occupation.steps.start < self.granted)
    }

    fn hold_for(&mut self, other: TrainId, layout: &Layout, log: &mut Log) {
        if self.held.last() == Some(&(self.granted, other)) {
            return;
        }
        self.held.push((self.granted, other));
        if self.granted > 0 {
            let signal = layout.routes[self.way.steps[self.granted].route].signal;
            log.record(Change::Train(self.train, Movement::Hold(signal, other)));
        }
    }

    pub fn next_due(&self) -> Option<Time> {
        self.due.get(self.granted).copied()
    }
}

impl<'a> Sheet<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        Self { layout, entries: Vec::new(), orders: BTreeMap::new() }
    }

    /// From a section coming free to the signal clearing: the indication, the
    /// switch control, the throw, its indication and the signal control.
    pub fn setting_time(&self) -> Time {
        self.layout.practice.switch_time + self.layout.practice.code_time * 5
    }

    /// A new train comes last everywhere, so no other waits for it.
    pub fn add(&mut self, train: TrainId, working: &'a Working, weight: i64) {
        let Some(way) = Itinerary::find(self.layout, working, &[], &[]) else { return };
        for occupation in &way.occupations {
            self.orders.entry(occupation.section).or_default().push(train);
        }
        let (running, due) = (
            Running::new(&working.consist, self.layout.profile.drags(working.direction)),
            vec![working.ready; way.steps.len()],
        );
        self.entries.push(Entry {
            train,
            working,
            running,
            weight,
            way: Rc::new(way),
            granted: 0,
            passed: 0,
            due,
            report: None,
            held: Vec::new(),
        });
    }

    pub fn note(&mut self, train: TrainId, report: Report) {
        let Some(entry) = self.entries.iter_mut().find(|entry| entry.train == train) else { return };
        let cleared = entry
            .way
            .occupations
            .iter()
            .filter(|each| each.cleared_at <= report.head && !entry.has_reached(each.cleared_at));
        for occupation in cleared {
            self.orders.entry(occupation.section).or_default().retain(|&other| other != train);
        }
        entry.report = Some(report);
    }

    pub fn remove(&mut self, train: TrainId) {
        self.entries.retain(|entry| entry.train != train);
        for order in self.orders.values_mut() {
            order.retain(|&other| other != train);
        }
    }

    /// Gives a train its next track, if that is due and its turn has come.
    pub fn grant(&mut self, index: usize, log: &mut Log) -> bool {
        let entry = &self.entries[index];
        if entry.next_due().is_none_or(|due| log.now < due) {
            return false;
        }
        let mut through = entry.granted;
        for wanted in entry.way.occupations.iter().filter(|occupation| occupation.steps.start == entry.granted) {
            let order = self.orders.get(&wanted.section).map_or(&[][..], Vec::as_slice);
            let mut before = order
                .iter()
                .take_while(|&&other| other != entry.train)
                .filter_map(|&other| self.entries.iter().find(|each| each.train == other));
            let shares = |leader: &Entry| {
                leader.holds(wanted.section)
                    && leader
                        .way
                        .occupation(wanted.section)
                        .is_some_and(|ahead| may_follow(leader, ahead, entry, wanted))
            };
            let blocker = before.find(|leader| !shares(leader)).map(|leader| leader.train);
            if let Some(blocker) = blocker {
                self.entries[index].hold_for(blocker, self.layout, log);
                return false;
            }
            through = wanted.steps.end;
        }
        self.entries[index].granted = through;
        true
    }

    /// The plan's order, pair by pair, among the trains that `counts` picks.
    pub fn precedences(&self, counts: impl Fn(&Entry, Section) -> bool) -> Vec<Precedence> {
        let mut precedences = Vec::new();
        for (&section, order) in self.orders.iter().filter(|(_, order)| order.len() > 1) {
            let place =
                |&train: &TrainId| self.entries.iter().position(|entry| entry.train == train && counts(entry, section));
            let trains: Vec<_> = order.iter().filter_map(place).collect();
            for (rank, &first) in trains.iter().enumerate() {
                precedences.extend(trains[rank + 1..].iter().map(|&then| Precedence { first, then, section }));
            }
        }
        precedences
    }

    /// Times the present plan afresh, and replaces it if a better is found.
    pub fn review(&mut self, now: Time) {
        let ways: Vec<_> = self.entries.iter().map(|entry| entry.way.clone()).collect();
        let present = self.forecast(&ways, self.precedences(|_, _| true).into_iter(), now);
        debug_assert!(present.is_some(), "the plan in hand must always be free of deadlock");
        let Some(mut forecast) = present else { return };
        if let Some(better) = self.search(forecast.cost - WORTH_A_CHANGE, now) {
            forecast = better.forecast;
            self.adopt(better.ways, &forecast);
        }
        let lead = self.setting_time() + MARGIN;
        for (entry, line) in self.entries.iter_mut().zip(&forecast.lines) {
            let due =
                |step| if step == 0 { entry.working.ready } else { needed_by(self.layout, entry, line, step) - lead };
            entry.due = (0..entry.way.steps.len()).map(due).collect();
        }
    }

    /// Trains keep their turn where they have been given a section. Elsewhere
    /// they go in the order in which the forecast brings them there.
    fn adopt(&mut self, ways: Vec<Rc<Itinerary>>, forecast: &Forecast) {
        let mut orders = std::mem::take(&mut self.orders);
        for (&section, order) in &mut orders {
            order.retain(|&train| self.entries.iter().any(|entry| entry.train == train && entry.holds(section)));
        }
        let mut turns = Vec::new();
        for ((entry, way), line) in self.entries.iter_mut().zip(ways).zip(&forecast.lines) {
            let open = way.occupations.iter().filter(|occupation| occupation.steps.start >= entry.granted);
            turns.extend(
                open.map(|occupation| (line.timings[occupation.steps.start].entered, entry.train, occupation.section)),
            );
            entry.way = way;
        }
        turns.sort();
        for (_, train, section) in turns {
            orders.entry(section).or_default().push(train);
        }
        self.orders = orders;
    }
}

/// When a train first sights a signal whose aspect depends on this step's, or
/// leaves a station between the two.
fn needed_by(layout: &Layout, entry: &Entry, line: &Line, step: usize) -> Time {
    let (way, gate) = (&entry.way, entry.way.steps[step].gate);
    let warning = way.steps[..step].iter().rfind(|earlier| gate - earlier.gate >= layout.practice.braking_distance);
    let sighted = warning.unwrap_or(&way.steps[0]).gate - layout.practice.sighting;
    let mut stops =
        way.places.iter().enumerate().filter(|&(call, _)| entry.working.stops_at(call)).map(|(_, &place)| place);
    let station = stops.rfind(|&place| sighted <= place && place <= gate);
    station.and_then(|place| line.time_from(place)).or_else(|| line.time_at(sighted)).unwrap_or_default()
}
