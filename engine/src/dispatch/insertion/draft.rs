//! A plan that is being improved: a path for each diagram, and the moves that change them.

use std::ops::Range;
use std::rc::Rc;

use super::free_path::PathSearch;
use super::outset::Outset;
use super::path::Path;
use super::reservations::{Presence, Reservations};
use crate::dispatch::plan::context::{PerTrain, PlanningContext};
use crate::dispatch::plan::entry::SheetEntry;
use crate::dispatch::plan::forecast::{Forecast, WORTH_A_CHANGE};
use crate::dispatch::plan::order::PlanPart;
use crate::dispatch::turn::Turn;
use crate::units::Time;

pub(super) struct DraftPlan<'d> {
    context: &'d PlanningContext<'d>,
    present: &'d Forecast,
    pub diagrams: Vec<Diagram>,
    pub reservations: Reservations,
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

impl<'d> DraftPlan<'d> {
    pub fn new(context: &'d PlanningContext<'d>, present: &'d Forecast) -> Self {
        let (mut diagrams, mut first) = (Vec::new(), 0);
        for entries in context.entries.chunk_by(|_, next| next.follows) {
            let (trips, owner) = (first..first + entries.len(), diagrams.len());
            first = trips.end;
            let path = Rc::new(Path::forecast(context, present, trips.clone(), owner));
            diagrams.push(Diagram { outset: Outset::new(context, present, trips.clone(), owner), path, trips });
        }
        let reservations =
            Reservations::new(context.layout, &Vec::from_iter(diagrams.iter().map(|each| &each.path.reservations[..])));
        Self { context, present, diagrams, reservations, work: 0 }
    }

    /// Gives each of these diagrams, none of which has begun, its cheapest path past those before it and all others.
    pub fn insert(&mut self, diagrams: &[usize]) -> bool {
        let old = self.paths(diagrams);
        let all_in = self.replan_all(&old, i64::MAX / 2).is_some();
        if !all_in {
            self.restore(old);
        }
        all_in
    }

    /// Gives some diagrams their cheapest paths as if some others were to make way, and then new paths
    /// to those that have to. It is all undone unless the plan is the better for it.
    pub fn prefer(&mut self, firsts: &[usize], others: &[usize]) -> bool {
        let old = self.paths(firsts);
        self.lift(others, Presence::Lifted);
        let gain = self.replan_all(&old, -WORTH_A_CHANGE);
        self.lift(others, Presence::Whole);
        let Some(gain) = gain else {
            self.restore(old);
            return false;
        };
        let reservations = firsts.iter().flat_map(|&each| &self.diagrams[each].path.reservations);
        let mut displaced: Vec<_> =
            reservations.flat_map(|reservation| self.reservations.displaced_by(reservation)).collect();
        displaced.sort_unstable();
        displaced.dedup();
        displaced.retain(|each| others.contains(each) && self.diagrams[*each].outset.is_some());
        displaced.sort_by_key(|&each| self.rank(each));
        let displaced = self.paths(&displaced);
        let is_better = self.replan_all(&displaced, gain).is_some();
        if !is_better {
            self.restore([old, displaced].concat());
        }
        is_better
    }

    fn paths(&self, diagrams: &[usize]) -> Vec<(usize, Rc<Path>)> {
        diagrams.iter().map(|&each| (each, self.diagrams[each].path.clone())).collect()
    }

    /// Replaces these paths in turn, so long as they cost less than `allowance` more than they did. Says how much of that is left.
    fn replan_all(&mut self, old: &[(usize, Rc<Path>)], allowance: i64) -> Option<i64> {
        old.iter().for_each(|&(each, _)| self.lift(&[each], Presence::Lifted));
        old.iter().try_fold(allowance, |allowance, (each, path)| {
            let bound = allowance + path.cost;
            Some(bound - self.replan(*each, bound)?)
        })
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
            self.reservations.presence[each] = presence;
        }
    }

    /// Gives a diagram its cheapest path, if that costs less than `bound`, and says the cost.
    fn replan(&mut self, diagram: usize, bound: i64) -> Option<i64> {
        let Diagram { outset, trips, .. } = &self.diagrams[diagram];
        let outset = outset.as_ref()?;
        self.reservations.presence[diagram] = Presence::Absent;
        let mut search = PathSearch::new(self.context, &self.reservations, (diagram, trips.end), bound);
        let path = search.find(outset);
        self.work += search.work + 1;
        self.reservations.presence[diagram] = Presence::Whole;
        self.set_path(diagram, Rc::new(path?));
        Some(self.diagrams[diagram].path.cost)
    }

    fn restore(&mut self, paths: Vec<(usize, Rc<Path>)>) {
        for (diagram, path) in paths {
            self.reservations.presence[diagram] = Presence::Whole;
            self.set_path(diagram, path);
        }
    }

    fn set_path(&mut self, diagram: usize, path: Rc<Path>) {
        let old = std::mem::replace(&mut self.diagrams[diagram].path, path.clone());
        if !Rc::ptr_eq(&old, &path) {
            self.reservations.remove(&old.reservations);
            self.reservations.add(&path.reservations);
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
        let constraints = context.constraints_of(ways.iter().zip(&turns).map(|(way, turns)| PlanPart { way, turns }));
        context.forecast(&PerTrain::from_iter(&ways), &constraints, trajectories, &vec![0; ways.len()])
    }
}
