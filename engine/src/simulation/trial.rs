//! How good the dispatcher is: every plan for a few trains is replayed, and
//! the best set beside the dispatcher's own and beside first come, first served.

use std::rc::Rc;

use super::cycle::{Simulation, Stepping};
use super::event::Change;
use super::outcome::Run;
use super::scenario::Scenario;
use crate::dispatch::{Dispatcher, PathCaches};
use crate::train::Movement;

/// Weighted delays: each train's seconds behind its own run on an empty line, times its priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial {
    /// How many plans there are.
    pub plans: usize,
    /// Under the automatic dispatcher.
    pub dispatcher: i64,
    /// The least under any plan.
    pub best: i64,
    /// When the train that comes first to a conflict has its way, unless that would deadlock.
    pub first_come: i64,
}

impl Scenario<'_> {
    /// Settles every conflict between the trains in every way, and replays each
    /// plan that results. None under a scripted director, if a run fails, or if
    /// there are more than `most` plans.
    pub fn trial(&self, most: usize) -> Option<Trial> {
        let path_caches = self.path_caches();
        let plans = self.briefed(&path_caches)?.every_plan(self.starts, most)?;
        let alone = |&train| Self { roster: vec![train], ..self.clone() }.run(Stepping::SkipIdle);
        let least = self.roster.iter().map(alone).map(|run| self.weighted_arrivals(&run)).sum::<Option<i64>>()?;
        let replay = |plan| {
            let mut dispatcher = self.briefed(&path_caches)?;
            dispatcher.keep_to(plan);
            let run = Simulation::prepare(self, &path_caches, Stepping::SkipIdle)
                .in_brief()
                .under(dispatcher)
                .start()
                .finish();
            self.weighted_arrivals(&run)
        };
        let replayed: Vec<_> = plans.iter().map(replay).collect::<Option<_>>()?;
        Some(Trial {
            plans: plans.len(),
            dispatcher: self.weighted_arrivals(&self.run(Stepping::SkipIdle))? - least,
            best: replayed.iter().min()? - least,
            first_come: replayed.first()? - least,
        })
    }

    /// Runs the trains by a plain rule in place of the dispatcher: in order of priority and then of readiness, each
    /// is given its cheapest path past those before it, and that order is kept. For benchmarks.
    #[doc(hidden)]
    pub fn run_by_plain_rule(&self) -> Option<Run> {
        let path_caches = self.path_caches();
        let mut dispatcher = self.briefed(&path_caches)?;
        let plan = dispatcher.plain_plan(self.starts)?;
        dispatcher.keep_to(&plan);
        Some(Simulation::prepare(self, &path_caches, Stepping::SkipIdle).in_brief().under(dispatcher).start().finish())
    }

    pub(crate) fn first_plan(&self, path_caches: &Rc<PathCaches>) -> Option<i64> {
        Some(self.briefed(path_caches)?.cost_of_its_choice(self.starts))
    }

    /// A dispatcher with every train on one sheet.
    fn briefed(&self, path_caches: &Rc<PathCaches>) -> Option<Dispatcher<'_>> {
        let mut dispatcher = Dispatcher::new(self.layout, self.line_up()?, path_caches);
        dispatcher.expect_everyone(self.starts);
        Some(dispatcher)
    }

    fn weighted_arrivals(&self, run: &Run) -> Option<i64> {
        let arrivals = run.events.iter().filter_map(|event| match event.change {
            Change::Train(train, Movement::Arrive(call)) if call + 1 == self.workings[train].calls.len() => {
                Some(event.time.in_seconds() * i64::from(self.workings[train].consist.priority))
            }
            _ => None,
        });
        run.failures.is_empty().then(|| arrivals.sum())
    }
}
