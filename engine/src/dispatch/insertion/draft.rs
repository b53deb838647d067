//! A plan that is being improved: a path for each diagram, and the moves that change them.

use std::ops::Range;
use std::rc::Rc;

use super::bookings::{Bookings, Presence};
use super::free_path::PathSearch;
use super::outset::Outset;
use super::path::Path;
use crate::dispatch::context::{PerTrain, PlanningContext};
use crate::dispatch::entry::SheetEntry;
use crate::dispatch::forecast::{Forecast, WORTH_A_CHANGE};
use crate::dispatch::order::Place;
use crate::dispatch::turn::Turn;
use crate::units::Time;

/// A train that has to make way is not expected to save more than one part in so many of its cost.
const HOPE: i64 = 4;

pub(super) struct Draft<'d> {
    context: &'d PlanningContext<'d>,
    present: &'d Forecast,
    pub diagrams: Vec<Diagram>,
    pub bookings: Bookings,
    /// How many passages its searches have run.
    pub work: usize,
}

/// The trips that one engine and its cars make in turn. They are planned as one.
pub(super) struct Diagram {
    /// Their places in the planning context.
    pub trips: Range<usize>,
    pub outset: Option<Outset>,
    pub path: Rc<Path>,
}

impl<'d> Draft<'d> {
    pub fn new(context: &'d PlanningContext<'d>, present: &'d Forecast) -> Self {
        let (mut diagrams, mut first) = (Vec::new(), 0);
        for entries in context.entries.chunk_by(|_, next| next.follows) {
            let (trips, owner) = (first..first + entries.len(), diagrams.len());
            first = trips.end;
            let path = Rc::new(Path::forecast(context, present, trips.clone(), owner));
            diagrams.push(Diagram { outset: Outset::new(context, present, trips.clone(), owner), path, trips });
        }
        let bookings =
            Bookings::new(context.layout, &Vec::from_iter(diagrams.iter().map(|each| &each.path.bookings[..])));
        Self { context, present, diagrams, bookings, work: 0 }
    }

    /// Gives each of these diagrams, none of which has begun, its cheapest path past those before it and all others.
    pub fn insert(&mut self, diagrams: &[usize]) -> bool {
        self.lift(diagrams, Presence::Lifted);
        let old: Vec<_> = diagrams.iter().map(|&each| (each, self.diagrams[each].path.clone())).collect();
        let all_in = diagrams.iter().all(|&each| self.replan(each, i64::MAX).is_some());
        if !all_in {
            self.restore(old);
        }
        all_in
    }

    /// Gives a diagram its cheapest path as if some others were to make way, and then new paths to those that
    /// have to. It is all undone unless the plan is the better for it.
    pub fn prefer(&mut self, first: usize, others: &[usize]) -> bool {
        let mut old = vec![(first, self.diagrams[first].path.clone())];
        self.lift(others, Presence::Lifted);
        let Some(gain) = self.replan(first, old[0].1.cost - WORTH_A_CHANGE).map(|cost| old[0].1.cost - cost) else {
            self.lift(others, Presence::Whole);
            return false;
        };
        let path = self.diagrams[first].path.clone();
        let mut displaced: Vec<_> =
            path.bookings.iter().flat_map(|booking| self.bookings.displaced_by(booking)).collect();
        displaced.sort_unstable();
        displaced.dedup();
        displaced.retain(|each| others.contains(each) && self.diagrams[*each].outset.is_some());
        self.lift(others, Presence::Whole);
        displaced.sort_by_key(|&each| self.rank(each));
        old.extend(displaced.iter().map(|&each| (each, self.diagrams[each].path.clone())));
        self.lift(&displaced, Presence::Lifted);
        // What one loses another may gain, since the first has left its old path free.
        let hope = |path: &Path| path.cost / HOPE;
        let mut allowance = gain - WORTH_A_CHANGE + old[1..].iter().map(|(_, path)| hope(path)).sum::<i64>();
        let is_better = old[1..].iter().all(|(each, path)| {
            allowance += path.cost - hope(path);
            self.replan(*each, allowance).map(|cost| allowance -= cost).is_some()
        });
        if !is_better {
            self.restore(old);
        }
        is_better
    }

    /// The order in which diagrams choose their paths: by priority, and then by readiness.
    pub fn rank(&self, diagram: usize) -> impl Ord + use<> {
        let entry = self.first_trip(diagram);
        (std::cmp::Reverse(entry.working.consist.priority), entry.granted == 0, entry.working.ready, entry.train)
    }

    pub fn now(&self) -> Time {
        self.context.now
    }

    pub fn first_trip(&self, diagram: usize) -> &'d SheetEntry<'d> {
        self.context.entries[self.diagrams[diagram].trips.start]
    }

    fn lift(&mut self, diagrams: &[usize], presence: Presence) {
        for &each in diagrams.iter().filter(|&&each| self.diagrams[each].outset.is_some()) {
            self.bookings.presence[each] = presence;
        }
    }

    /// Gives a diagram its cheapest path, if that costs less than `bound`, and says the cost.
    fn replan(&mut self, diagram: usize, bound: i64) -> Option<i64> {
        let Diagram { outset, trips, .. } = &self.diagrams[diagram];
        let outset = outset.as_ref()?;
        self.bookings.presence[diagram] = Presence::Absent;
        let mut search = PathSearch::new(self.context, &self.bookings, (diagram, trips.end), bound);
        let path = search.find(outset);
        self.work += search.work + 1;
        self.bookings.presence[diagram] = Presence::Whole;
        self.set_path(diagram, Rc::new(path?));
        Some(self.diagrams[diagram].path.cost)
    }

    fn restore(&mut self, paths: Vec<(usize, Rc<Path>)>) {
        for (diagram, path) in paths {
            self.bookings.presence[diagram] = Presence::Whole;
            self.set_path(diagram, path);
        }
    }

    fn set_path(&mut self, diagram: usize, path: Rc<Path>) {
        let old = std::mem::replace(&mut self.diagrams[diagram].path, path.clone());
        if !Rc::ptr_eq(&old, &path) {
            self.bookings.remove(&old.bookings);
            self.bookings.add(&path.bookings);
        }
    }

    /// The forecast of its ways, with the trains in the order of their paths. None if that is
    /// the plan in hand, or if the estimates have misled it into an order that would deadlock.
    pub fn forecast(&self) -> Option<Forecast> {
        let (context, trajectories) = (self.context, &self.present.trajectories);
        let steps: Vec<_> = self.diagrams.iter().flat_map(|diagram| &diagram.path.steps).collect();
        if steps.is_empty() {
            return None;
        }
        let (mut ways, mut turns, mut rest) = (PerTrain::new(), Vec::new(), &steps[..]);
        for (trip, (entry, trajectory)) in context.entries.iter().zip(trajectories).enumerate() {
            let new;
            (new, rest) = rest.split_at(rest.partition_point(|step| step.trip == trip));
            let kept = &entry.way.steps[..if new.is_empty() { entry.way.steps.len() } else { entry.granted }];
            let routes = kept.iter().map(|step| step.route).chain(new.iter().map(|step| step.route));
            ways.push(match routes.clone().eq(entry.way.steps.iter().map(|step| step.route)) {
                true => entry.way.clone(),
                false => entry.paths.way_by(context.layout, &entry.working, routes.collect())?,
            });
            let times = kept[entry.passed..].iter().map(|step| trajectory.leg_times[step.legs.start].entered);
            let times = times.chain(new.iter().map(|step| step.entered));
            let ahead = times.map(|time| Turn { round: u32::MAX, time, rank: trip as u32 });
            turns.push(Vec::from_iter(entry.turns[..entry.passed].iter().copied().chain(ahead)));
        }
        let constraints = context.constraints_of(ways.iter().zip(&turns).map(|(way, turns)| Place { way, turns }));
        context.forecast(&PerTrain::from_iter(&ways), &constraints, trajectories, &vec![0; ways.len()])
    }
}
