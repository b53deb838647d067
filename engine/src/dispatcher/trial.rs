//! How good the dispatcher is: every plan for a few trains is replayed, and
//! the best set beside the dispatcher's own and beside first come, first served.

use super::forecast::Forecast;
use super::search::Tree;
use super::{Dispatcher, Handbooks};
use crate::cycle::Simulation;
use crate::event::{Change, Movement};
use crate::scenario::{Director, Run, Scenario, Stepping};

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
        let (handbooks, group): (_, Vec<_>) = (self.handbooks(), (0..self.roster.len()).collect());
        let planner = self.briefed(&handbooks)?;
        let (graph, present) = planner.sheets[0].graph(&group, self.starts);
        let ((mut tree, mut next), mut plans) = (Tree::new(&graph, &present), Vec::new());
        loop {
            match next.map(|forecast| (tree.earliest_conflict(&forecast), forecast)) {
                Some((Some(conflict), forecast)) => tree.branch(forecast, conflict).reverse(),
                Some(_) if plans.len() == most => return None,
                Some((None, forecast)) => plans.push(forecast),
                None => {}
            }
            let Some(choice) = tree.open.pop() else { break };
            next = tree.follow(choice);
        }
        let alone = |&train| Self { roster: vec![train], ..self.clone() }.run(Stepping::SkipIdle);
        let least = self.roster.iter().map(alone).map(|run| self.weighted_arrivals(&run)).sum::<Option<i64>>()?;
        let replay = |plan: &Forecast| {
            let mut dispatcher = self.briefed(&handbooks)?;
            dispatcher.sheets[0].adopt(&group, plan);
            dispatcher.sheets[0].fixed = true;
            let run =
                Simulation::new(self, &handbooks, Stepping::SkipIdle).in_brief(Vec::new()).under(dispatcher).run();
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

    pub(crate) fn first_plan(&self, handbooks: &Handbooks) -> Option<i64> {
        let planner = self.briefed(handbooks)?;
        let (graph, present) = planner.sheets[0].graph(&Vec::from_iter(0..self.roster.len()), self.starts);
        Some(graph.search(&present).unwrap_or(present).cost)
    }

    /// A dispatcher with every train on one sheet.
    fn briefed<'s>(&'s self, handbooks: &'s Handbooks) -> Option<Dispatcher<'s>> {
        let Director::Automatic { superior } = self.director else { return None };
        let mut dispatcher = Dispatcher::new(self.layout, handbooks, superior);
        dispatcher.sheets.truncate(1);
        dispatcher.sheet_wakes.truncate(1);
        for &train in &self.roster {
            dispatcher.expect(train, &self.workings[train], self.starts);
        }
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
