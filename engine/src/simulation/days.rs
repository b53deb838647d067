//! One scenario run many times, with its trains late by different amounts.

use std::rc::Rc;

use super::cycle::{Simulation, Stepping};
use super::outcome::Run;
use super::scenario::Scenario;
use crate::dispatch::PathCaches;
use crate::units::Time;

/// Runs day after day of a scenario, keeping what every day has in common.
/// A day's result does not depend on the days before it.
pub struct Days<'a> {
    booked: &'a Scenario<'a>,
    today: Scenario<'a>,
    path_caches: Rc<PathCaches>,
    run: Run,
}

impl<'a> Days<'a> {
    /// Days of this scenario.
    pub fn new(booked: &'a Scenario<'a>) -> Self {
        Self { booked, today: booked.clone(), path_caches: booked.path_caches(), run: Run::default() }
    }

    /// Has the dispatcher plan all the trains at once, without running them, and returns the plan's cost. For benchmarks.
    #[doc(hidden)]
    pub fn plan(&mut self) -> Option<i64> {
        self.booked.first_plan(&self.path_caches)
    }

    /// Runs a day. `lateness` goes with [`Scenario::workings`]: how late each
    /// train is handed over, or none if it does not run. The log has what
    /// a [`Tally`](crate::Tally) needs: the trains' movements, and when their routes were lined.
    pub fn run(&mut self, lateness: &[Option<Time>]) -> &Run {
        let Scenario { workings, roster, .. } = &mut self.today;
        roster.clear();
        for ((id, booked), late) in self.booked.workings.iter_enumerated().zip(lateness) {
            let Some(late) = *late else { continue };
            (workings[id].ready, workings[id].calls[0].depart) = (booked.ready, booked.calls[0].depart);
            workings[id].run_late(late.max(Time::ZERO));
            roster.push(id);
        }
        roster.sort_by_key(|&id| (workings[id].ready, &workings[id].name));

        self.run = Simulation::prepare(&self.today, &self.path_caches, Stepping::SkipIdle).in_brief().start().finish();
        &self.run
    }
}
