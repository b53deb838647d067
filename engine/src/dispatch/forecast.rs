//! When each train will be where, if trains take sections in a given order.
//! A forecast exists exactly when that order is free of deadlock.

use std::rc::Rc;

use smallvec::SmallVec;

use super::constraint::Constraint;
use super::context::{PerTrain, PlanningContext, WHOLE};
use super::itinerary::Itinerary;
use super::trajectory::Trajectory;
use crate::units::Time;

pub(super) struct Forecast {
    pub trajectories: PerTrain<Rc<Trajectory>>,
    pub cost: i64,
    /// Up to this moment it is the same as the one that it was made from.
    pub same_until: Time,
}

impl PlanningContext<'_> {
    /// Draws each trajectory again from the first of its legs that is not `valid`.
    /// Those counts must have been through [`propagate_invalidity`].
    pub fn forecast(
        &self,
        ways: &[&Rc<Itinerary>],
        constraints: &[Constraint],
        old: &[Rc<Trajectory>],
        valid: &[usize],
    ) -> Option<Forecast> {
        let mut forecast = Forecast { trajectories: PerTrain::new(), cost: 0, same_until: Time::UNLIMITED };
        for (train, (old, &valid)) in old.iter().zip(valid).enumerate() {
            forecast.trajectories.push(if valid == WHOLE {
                old.clone()
            } else {
                let trajectory = Rc::new(Trajectory::begin(self.entries[train], ways[train], old, valid));
                forecast.same_until = forecast.same_until.min(trajectory.drawn_until());
                trajectory
            });
        }
        let trajectories = &mut forecast.trajectories[..];
        let mut ahead: SmallVec<[_; 32]> = constraints.iter().filter(|each| each.leg >= valid[each.then]).collect();
        ahead.sort_unstable_by_key(|constraint| constraint.leg);
        let (ahead, mut progress, mut unfinished) = (&ahead[..], true, true);
        while std::mem::take(&mut unfinished) {
            if !std::mem::take(&mut progress) {
                return None;
            }
            for train in 0..trajectories.len() {
                if !trajectories[train].is_drawn() {
                    progress |= self.draw(train, trajectories, ahead);
                    unfinished |= !trajectories[train].is_drawn();
                }
            }
        }
        forecast.cost =
            self.entries.iter().zip(&*trajectories).map(|(entry, trajectory)| entry.weight * trajectory.lost).sum();
        Some(forecast)
    }

    /// Carries a trajectory on until it waits for something that is not yet known, and says whether it got anywhere.
    /// The constraints are in order of leg.
    fn draw(&self, train: usize, trajectories: &mut [Rc<Trajectory>], constraints: &[&Constraint]) -> bool {
        let (began, entry) = (trajectories[train].leg_times.len(), self.entries[train]);
        let (mut leg, mut free) = (began, self.now);
        for constraint in constraints.iter().filter(|constraint| constraint.then == train && constraint.leg >= began) {
            if constraint.leg > leg {
                alone(&mut trajectories[train]).draw(self, entry, free, constraint.leg);
                (leg, free) = (constraint.leg, self.now);
            }
            let Some(time) = constraint.ends(&trajectories[constraint.first]) else { return leg > began };
            free = free.max(time);
        }
        let trajectory = alone(&mut trajectories[train]);
        trajectory.draw(self, entry, free, trajectory.way.legs.len());
        true
    }
}

fn alone(trajectory: &mut Rc<Trajectory>) -> &mut Trajectory {
    Rc::get_mut(trajectory).expect("a trajectory is shared only when it is complete")
}
