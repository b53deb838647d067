//! What holds for a train on every day: how it runs, and its ways over the
//! line. Each way is worked out when it is first wanted, and then kept.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::itinerary::Itinerary;
use super::path_finder::PathFinder;
use super::running_times::RunningTimes;
use crate::ids::{RouteId, TrackId, TrainId};
use crate::track::{Layout, Route, STANDOFF};
use crate::train::Working;
use crate::units::Span;

/// How many answers and ways are kept for each train, so that a long study does not grow.
const MOST_ANSWERS: usize = 2048;
const MOST_WAYS: usize = 64;

pub(crate) type PathCaches = IndexVec<TrainId, Rc<PathCache>>;

pub(crate) struct PathCache {
    pub(super) running: RunningTimes,
    /// The mileposts of every track that the train could use.
    pub(super) range: Span,
    /// Trains whose ranges touch, or are joined by those of others, have the same number.
    pub(super) district: usize,

    ways: Rc<SharedPaths>,
}

/// These do not depend on a train's times.
struct SharedPaths {
    /// The routes in its direction within its range.
    routes: Vec<RouteId>,
    /// Whether it has any way that keeps off each track.
    avoidable: IndexVec<TrackId, OnceCell<bool>>,
    memo: RefCell<Memo>,
}

#[derive(Default)]
struct Memo {
    /// How many trains it has room for.
    trains: usize,
    /// By a way's number, how many of its steps are fixed, and the tracks avoided.
    answers: FxHashMap<SmallVec<[u32; 6]>, Option<Rc<Itinerary>>>,
    ways: FxHashMap<Vec<RouteId>, Option<Rc<Itinerary>>>,
    made: u32,
}

impl PathCache {
    /// Trains that run alike share their ways.
    pub fn for_all(layout: &Layout, workings: &[Working]) -> PathCaches {
        let mut path_caches: Vec<Self> = Vec::new();
        for working in workings {
            let mut paths = Self::new(layout, working);

            if let Some((same, _)) = path_caches.iter().zip(workings).find(|(_, other)| other.runs_like(working)) {
                paths.ways = same.ways.clone();
                same.ways.memo.borrow_mut().trains += 1;
            }
            path_caches.push(paths);
        }
        let mut by_milepost: Vec<_> = path_caches.iter_mut().collect();
        by_milepost.sort_by_key(|paths| paths.range.from);
        let (mut district, mut reach) = (0, None);
        for paths in by_milepost {
            district += usize::from(reach.is_some_and(|reach| reach <= paths.range.from));
            (paths.district, reach) = (district, reach.max(Some(paths.range.to)));
        }
        path_caches.into_iter().map(Rc::new).collect()
    }

    pub fn new(layout: &Layout, working: &Working) -> Self {
        let running = RunningTimes::new(layout, working);
        let run = working.span();
        let run = Span { from: run.from - STANDOFF * 2, to: run.to + STANDOFF * 2 };
        let reaches = layout.tracks.iter().map(|track| track.reach).filter(|reach| reach.overlaps(run));
        let range = reaches.fold(run, Span::with);
        let in_range = |route: &Route| {
            route.span.overlaps(range)
                && layout.signals[route.signal].direction == working.direction
                && !working.would_miss_a_call(route.track, layout)
        };
        let routes: Vec<_> = layout.routes.indices().filter(|&route| in_range(&layout.routes[route])).collect();
        // An OS section on a diamond has mileposts of both lines.
        let os_sections = routes.iter().flat_map(|&route| layout.routes[route].os_circuits());
        let range = os_sections
            .map(|circuit| layout.circuits[circuit].span)
            .filter(|span| span.overlaps(run))
            .fold(range, Span::with);
        Self {
            running,
            range,
            district: 0,
            ways: Rc::new(SharedPaths {
                routes,
                avoidable: index_vec![OnceCell::new(); layout.tracks.len()],
                memo: RefCell::new(Memo { trains: 1, ..Memo::default() }),
            }),
        }
    }

    /// Acceleration at full throttle on the level, for each whole mph.
    pub fn acceleration(&self) -> Rc<[i64]> {
        self.running.level.clone()
    }

    pub fn has_a_way(&self, layout: &Layout, working: &Working) -> bool {
        self.way(layout, working, None, [].into_iter()).is_some()
    }

    /// The tracks of its straightest way.
    pub fn tracks(&self, layout: &Layout, working: &Working) -> Vec<TrackId> {
        let routes = self.finder(layout, working, &[]).routes(Vec::new()).unwrap_or_default();
        routes.iter().map(|&route| layout.routes[route].track).collect()
    }

    pub(super) fn can_avoid(&self, layout: &Layout, working: &Working, track: TrackId) -> bool {
        *self.ways.avoidable[track]
            .get_or_init(|| self.finder(layout, working, &[track.raw()]).routes(Vec::new()).is_some())
    }

    fn finder<'a>(&'a self, layout: &'a Layout, working: &'a Working, avoided: &'a [u32]) -> PathFinder<'a> {
        PathFinder { layout, working, in_range: &self.ways.routes, avoided }
    }

    /// The straightest way that begins with so many steps of another, and keeps off the `avoided` tracks.
    pub(super) fn way(
        &self,
        layout: &Layout,
        working: &Working,
        fixed: Option<(&Itinerary, usize)>,
        avoided: impl Iterator<Item = TrackId>,
    ) -> Option<Rc<Itinerary>> {
        let Memo { trains, answers, ways, made } = &mut *self.ways.memo.borrow_mut();
        let fixed = fixed.filter(|&(_, steps)| steps > 0).map(|(way, steps)| (way, way.steps_that_choose(steps)));
        let mut question =
            SmallVec::<[u32; 6]>::from_slice(&fixed.map_or([0, 0], |(way, steps)| [way.number, steps as u32]));
        question.extend(avoided.map(TrackId::raw));
        if let Some(answer) = answers.get(&question) {
            return answer.clone();
        }
        if answers.len() >= *trains * MOST_ANSWERS || ways.len() >= *trains * MOST_WAYS {
            answers.clear();
            ways.clear();
        }
        let fixed = fixed.iter().flat_map(|&(way, steps)| &way.steps[..steps]).map(|step| step.route).collect();
        let answer = self.finder(layout, working, &question[2..]).routes(fixed).and_then(|routes| {
            let make = |routes: &Vec<RouteId>| {
                *made = made.wrapping_add(1);
                Itinerary::new(*made, layout, working, &self.running, routes).map(Rc::new)
            };
            ways.entry(routes).or_insert_with_key(make).clone()
        });
        answers.insert(question, answer.clone());
        answer
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simulation::Simulation;
    use crate::simulation::Stepping;
    use crate::tests::support::*;
    use crate::track::plan::Hold;
    use crate::units::{Distance, Time};

    /// Twelve trains close together, half each way, on timetables that differ.
    fn crowd(seed: i64) -> Vec<Working> {
        let working = |number: i64| {
            let consist = if number % 3 == 0 { freight(4000.0) } else { railcar() };
            let (from, to) = if number % 2 == 0 { (1.0, 19.0) } else { (19.0, 1.0) };
            let mut working = train(&number.to_string(), consist, from, to, 8 * number + number * seed % 17);
            working.calls[1].arrive = Some(working.ready + Time::minutes(20 + (number + seed) * 7 % 25));
            working
        };
        (0..12).map(working).collect()
    }

    #[test]
    fn a_run_is_the_same_whether_ways_are_shared_or_not_and_kept_or_forgotten() {
        let layout = railway([siding("A", 4.0, 6000.0), siding("B", 9.0, 6000.0), siding("C", 14.0, 6000.0)]);
        for seed in 0..12 {
            let scenario = stage(&layout, crowd(seed), AUTOMATIC, "");
            let run = |path_caches: &PathCaches| {
                Simulation::prepare(&scenario, path_caches, Stepping::SkipIdle).start().finish()
            };
            let (shared, own) = (
                scenario.path_caches(),
                scenario.workings().iter().map(|working| Rc::new(PathCache::new(&layout, working))).collect(),
            );
            assert!(shared.iter().all(|paths| Rc::strong_count(&paths.ways) > 1));
            assert!(run(&shared) == run(&own), "seed {seed}");
            let forgetful = scenario.path_caches();
            forgetful.iter().for_each(|paths| paths.ways.memo.borrow_mut().trains = 0);
            assert!(run(&forgetful) == run(&shared), "seed {seed}");
        }
    }

    #[test]
    fn trains_that_cannot_meet_are_in_different_districts_until_a_through_train_joins_them() {
        let mut plan = line(20.0);
        plan.holds.extend([6.0, 9.0, 11.0, 14.0].map(|at| Hold { name: format!("{at}"), at: Distance::miles(at) }));
        let layout = build(&plan);
        let mut trains = vec![
            train("1", railcar(), 19.0, 16.0, 0),
            train("2", railcar(), 1.0, 4.0, 0),
            train("3", railcar(), 4.0, 1.0, 30),
        ];
        let districts =
            |trains: &[Working]| Vec::from_iter(PathCache::for_all(&layout, trains).iter().map(|each| each.district));
        assert_eq!(districts(&trains), [1, 0, 0]);
        dispatch(&layout, trains.clone());
        trains.push(train("4", railcar(), 1.0, 19.0, 60));
        assert_eq!(districts(&trains), [0; 4]);
    }
}
