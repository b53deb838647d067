//! The cheapest path for one diagram through the gaps that the others leave. It is an A* search
//! whose steps are passages, each tried in one gap after another.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::outset::{Awaited, Outset, PathProgress};
use super::path::Path;
use super::reservations::{Reservations, TOLERANCE};
use super::running::{OpenReservation, Overstay, PassageRun, RunLog};
use crate::dispatch::plan::context::PlanningContext;
use crate::dispatch::ways::passages::Passages;
use crate::units::Time;

/// About as many as a search over a division makes.
const USUAL_NODES: usize = 256;

pub(super) struct PathSearch<'s> {
    context: &'s PlanningContext<'s>,
    reservations: &'s Reservations,
    owner: usize,
    /// The place in the context beyond the diagram's last trip.
    end: usize,
    /// A path must cost less than this.
    bound: i64,
    nodes: Vec<PathNode>,
    open: Vec<OpenReservation>,
    log: RunLog,
    queue: BinaryHeap<Reverse<Attempt>>,
    /// For each trip and passage, the best ways yet in which its end has been reached.
    reached: FxHashMap<(usize, usize), SmallVec<[Merit; 4]>>,
    /// How many passages it has run.
    pub work: usize,
}

/// The diagram at the end of a passage.
#[derive(Clone)]
struct PathNode {
    parent: Option<usize>,
    progress: PathProgress,
    /// When the first of its open reservations has to end.
    deadline: Time,
    open: Range<usize>,
    /// Its reservations, steps and waits in the log.
    logged: [Range<usize>; 3],
}

/// A passage to be tried from a node, no sooner than `free`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Attempt {
    estimate: i64,
    /// Of equal estimates, the one that has come furthest is tried first.
    trips_left: usize,
    time_left: Time,
    node: usize,
    /// None once the diagram has ended.
    passage: Option<usize>,
    free: Time,
}

#[derive(Clone, Copy)]
struct Merit {
    time: Time,
    cost: i64,
    deadline: Time,
}

impl<'s> PathSearch<'s> {
    pub fn new(
        context: &'s PlanningContext<'s>,
        reservations: &'s Reservations,
        (owner, end): (usize, usize),
        bound: i64,
    ) -> Self {
        let (nodes, open, log) =
            (Vec::with_capacity(USUAL_NODES), Vec::with_capacity(4 * USUAL_NODES), RunLog::for_runs(USUAL_NODES));
        let (queue, reached) = Default::default();
        Self { context, reservations, owner, end, bound, nodes, open, log, queue, reached, work: 0 }
    }

    pub fn find(&mut self, outset: &Outset) -> Option<Path> {
        self.open.extend(outset.open.iter().map(|&(reservation, ends_at)| {
            let leaves = reservation.given_until.unwrap_or(reservation.until);
            let next = self.reservations.next(reservation.excludes, leaves, reservation.takes != reservation.excludes);
            let deadline =
                next.map_or(
                    Time::UNLIMITED,
                    |next| if next.is_given { next.from.max(reservation.until) } else { next.from },
                );
            OpenReservation { reservation, ends_at, deadline, behind_it: None }
        }));
        let (progress, entry) = (outset.progress, self.context.entries[outset.progress.trip]);
        let (open, logged) = (0..self.open.len(), Default::default());
        let deadline = first_deadline(&self.open);
        self.nodes.push(PathNode { parent: None, progress, deadline, open, logged });
        match progress.awaited {
            Awaited::Start { .. } => self.begin_trip(0),
            Awaited::Signal { .. } => {
                let passages =
                    self.passages(progress.trip).beside(self.context.layout, &entry.way.steps[entry.granted]);
                passages.for_each(|passage| self.propose(0, passage, self.context.now + self.context.setting_time));
            }
        }
        while let Some(Reverse(attempt)) = self.queue.pop() {
            match attempt.passage {
                Some(passage) => self.attempt(attempt.node, passage, attempt.free),
                None => return Some(self.path(attempt.node, outset)),
            }
        }
        None
    }

    fn passages(&self, trip: usize) -> &'s Passages {
        let entry = self.context.entries[trip];
        entry.paths.passages(self.context.layout, &entry.working)
    }

    fn begin_trip(&mut self, node: usize) {
        let PathNode { progress: PathProgress { trip, awaited, spent, .. }, .. } = self.nodes[node];
        if trip == self.end {
            let (estimate, free) = (spent, Time::ZERO);
            let done = Attempt { estimate, trips_left: 0, time_left: Time::ZERO, node, passage: None, free };
            return self.queue.extend((spent < self.bound).then_some(Reverse(done)));
        }
        let Awaited::Start { on, .. } = awaited else { return };
        let passages = self.passages(trip);
        for passage in passages.first().filter(|&first| on.is_none_or(|track| track == passages.get(first).track)) {
            self.propose(node, passage, self.context.now);
        }
    }

    /// Queues a passage by the least that a path could cost which entered it at `free`.
    fn propose(&mut self, node: usize, passage: usize, free: Time) {
        let PathNode { progress: PathProgress { trip, awaited, mut loss, spent }, deadline, .. } = self.nodes[node];
        let (entry, time_left) = (self.context.entries[trip], self.passages(trip).get(passage).least_time);
        let leaves = match awaited {
            Awaited::Start { ready, .. } => entry.leaving_time(ready.max(free)),
            Awaited::Signal { arrival, .. } if free <= arrival.warning.time => arrival.clear.time,
            Awaited::Signal { arrival, slowed } => {
                let (pass, delay) = arrival.kept_until(free, slowed, 0);
                loss.add_delay(&delay);
                pass.time
            }
        };
        loss.add_stop(entry.aim(), entry.working.calls.len() - 1, leaves + time_left);
        let least = spent + entry.weight * loss.seconds_in_a_crowd();
        if least < self.bound && free <= deadline + TOLERANCE {
            let (estimate, passage) = (least, Some(passage));
            self.queue.push(Reverse(Attempt { estimate, trips_left: self.end - trip, time_left, node, passage, free }));
        }
    }

    fn attempt(&mut self, from: usize, place: usize, free: Time) {
        let parent = self.nodes[from].clone();
        let (trip, marks) = (parent.progress.trip, self.log.marks());
        let (context, passage) = (self.context, self.passages(trip).get(place));
        let mut run = PassageRun {
            context,
            reservations: self.reservations,
            passage,
            owner: self.owner,
            progress: parent.progress,
            open: SmallVec::from_slice(&self.open[parent.open]),
            log: &mut self.log,
            entered: free,
        };
        let outcome = run.run(free);
        let PassageRun { progress, open, .. } = run;
        self.work += 1;
        let later = match outcome {
            Ok(_) => open.iter().filter_map(|open| open.behind_it).min(),
            Err(Overstay(later)) => later,
        };
        later.into_iter().for_each(|free| self.propose(from, place, free));
        let Ok(time) = outcome else { return self.log.truncate(marks) };

        let weight = context.entries[trip].weight;
        let deadline = first_deadline(&open);
        let merit = Merit { time, cost: progress.spent + weight * progress.loss.seconds_in_a_crowd(), deadline };
        let rivals = self.reached.entry((trip, place)).or_default();
        if rivals.iter().any(|rival| rival.time <= time && rival.cost <= merit.cost && rival.deadline >= deadline) {
            return self.log.truncate(marks);
        }
        rivals.push(merit);

        let (node, first, ends) = (self.nodes.len(), self.open.len(), passage.steps.end == passage.way.steps.len());
        self.open.extend(open.into_iter().map(|open| OpenReservation { behind_it: None, ..open }));
        self.nodes.push(PathNode {
            parent: Some(from),
            progress: if ends { progress.next_trip(context, time, passage.track) } else { progress },
            deadline,
            open: first..self.open.len(),
            logged: self.log.since(marks),
        });
        match ends {
            true => self.begin_trip(node),
            false => {
                passage.onward.clone().for_each(|next| self.propose(node, next, context.now + context.setting_time))
            }
        }
    }

    fn path(&self, last: usize, outset: &Outset) -> Path {
        let nodes: Vec<_> =
            std::iter::successors(Some(&self.nodes[last]), |node| Some(&self.nodes[node.parent?])).collect();
        let mut path = Path { reservations: outset.settled.clone(), cost: nodes[0].progress.spent, ..Path::default() };
        for PathNode { logged: [reservations, steps, waits], .. } in nodes.into_iter().rev() {
            path.reservations.extend(&self.log.reservations[reservations.clone()]);
            path.steps.extend(&self.log.steps[steps.clone()]);
            path.waits.extend(&self.log.waits[waits.clone()]);
        }
        path
    }
}

fn first_deadline(open: &[OpenReservation]) -> Time {
    open.iter().fold(Time::UNLIMITED, |first, open| first.min(open.deadline))
}
