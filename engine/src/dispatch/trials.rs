//! Other plans than the dispatcher's own, so that a trial can set that beside them.

use super::Dispatcher;
use super::exact::search::SearchTree;
use super::plan::forecast::Forecast;
use crate::units::Time;

/// A way for each train and an order for each section, with no conflict left.
pub(crate) struct DispatchPlan(Forecast);

impl Dispatcher<'_> {
    /// Puts all the trains on one sheet at once. It must have had none before.
    pub fn expect_everyone(&mut self, now: Time) {
        self.sheets.truncate(1);
        self.line_up.roster.iter().for_each(|&train| self.expect(train, now));
    }

    /// Settles every conflict of those trains in every way; none if that gives more than `most` plans, or any trip
    /// is tied to another. In the first, the train that comes first to a conflict has its way, unless that would deadlock.
    pub fn every_plan(&mut self, now: Time, most: usize) -> Option<Vec<DispatchPlan>> {
        let (everyone, sheet) = (self.everyone(), &mut self.sheets[0]);
        if sheet.entries.iter().any(|entry| entry.follows) {
            return None;
        }
        let (present, context) = (sheet.present(&everyone, now), sheet.context(&everyone, now));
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

    /// The plan of a plain rule: in order of priority and then of readiness, each train takes its earliest free path.
    pub fn plain_plan(&mut self, now: Time) -> Option<DispatchPlan> {
        let (everyone, sheet) = (self.everyone(), &mut self.sheets[0]);
        let present = sheet.present(&everyone, now);
        sheet.context(&everyone, now).insert_in_order_of_priority(&present).map(DispatchPlan)
    }

    /// The cost of the plan that it would choose for them.
    pub fn cost_of_its_choice(&mut self, now: Time) -> i64 {
        let (everyone, sheet) = (self.everyone(), &mut self.sheets[0]);
        let (present, is_small) = (sheet.present(&everyone, now), sheet.context(&everyone, now).is_a_small_knot());
        sheet.better_plan(&everyone, present, is_small, now).cost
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
