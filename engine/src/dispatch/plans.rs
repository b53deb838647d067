//! Every plan for a few trains, so that a trial can set the dispatcher's own choice beside them.

use super::Dispatcher;
use super::forecast::Forecast;
use super::search::SearchTree;
use crate::ids::TrainId;
use crate::train::Working;
use crate::units::Time;

/// A way for each train and an order for each section, with no conflict left.
pub(crate) struct DispatchPlan(Forecast);

impl<'a> Dispatcher<'a> {
    /// Puts all these trains on one sheet at once. It must have had none before.
    pub fn expect_together(&mut self, trains: impl Iterator<Item = (TrainId, &'a Working)>, now: Time) {
        self.sheets.truncate(1);

        trains.for_each(|(train, working)| self.expect(train, working, now));
    }

    /// Settles every conflict of those trains in every way; none if that gives more than `most` plans.
    /// In the first, the train that comes first to a conflict has its way, unless that would deadlock.
    pub fn every_plan(&self, now: Time, most: usize) -> Option<Vec<DispatchPlan>> {
        let (context, present) = self.sheets[0].context(&self.everyone(), now);
        let ((mut tree, mut next), mut plans) = (SearchTree::new(&context, &present), Vec::new());
        loop {
            match next.map(|forecast| (tree.earliest_conflict(&forecast), forecast)) {
                Some((Some(conflict), forecast)) => tree.branch(forecast, conflict).reverse(),
                Some(_) if plans.len() == most => return None,
                Some((None, forecast)) => plans.push(DispatchPlan(forecast)),
                None => {}
            }
            let Some(choice) = tree.open.pop() else { return Some(plans) };
            next = tree.follow(choice);
        }
    }

    /// The cost of the plan that it would choose for them.
    pub fn cost_of_its_choice(&self, now: Time) -> i64 {
        let (context, present) = self.sheets[0].context(&self.everyone(), now);
        context.search(&present).unwrap_or(present).cost
    }

    /// Adopts one of those plans, and never seeks another.
    pub fn keep_to(&mut self, plan: &DispatchPlan) {
        let everyone = self.everyone();
        self.sheets[0].adopt(&everyone, &plan.0);
        self.sheets[0].fixed = true;
    }

    fn everyone(&self) -> Vec<usize> {
        (0..self.sheets[0].entries.len()).collect()
    }
}
