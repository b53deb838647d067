//! When each train will be where, if trains take sections in a given order.
//! A forecast exists exactly when that order is free of deadlock.

use std::rc::Rc;

use smallvec::SmallVec;

use super::constraint::Constraint;
use super::context::{PerTrain, PlanningContext, WHOLE};
use super::trajectory::Trajectory;
use crate::dispatch::ways::itinerary::Itinerary;
use crate::units::Time;

/// A plan must save this much weighted time to be thought better than another.
pub(crate) const WORTH_A_CHANGE: i64 = 150;

pub(crate) struct Forecast {
    pub trajectories: PerTrain<Rc<Trajectory>>,
    pub cost: i64,
    /// Up to this moment it is the same as the one that it was made from.
    pub same_until: Time,
}

impl PlanningContext<'_> {
    /// Draws each trajectory again from the first of its legs that is not `valid`.
    /// Those counts must have been through `propagate_invalidity`.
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
        ahead.sort_by_key(|constraint| (constraint.then, constraint.leg));
        let (mut rest, mut unfinished) = (&ahead[..], PerTrain::new());
        for train in (0..valid.len()).filter(|&train| valid[train] != WHOLE) {
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|constraint| constraint.then == train));
            unfinished.push((train, own));
        }
        while !unfinished.is_empty() {
            let mut progress = false;
            unfinished.retain(|(train, constraints)| {
                let before = trajectories[*train].leg_times.len();
                self.draw(*train, trajectories, constraints);
                progress |= trajectories[*train].leg_times.len() > before;
                !trajectories[*train].is_drawn()
            });
            if !progress && !unfinished.is_empty() {
                return None;
            }
        }
        forecast.cost =
            self.entries.iter().zip(&*trajectories).map(|(entry, trajectory)| entry.weight * trajectory.lost).sum();
        Some(forecast)
    }

    /// Carries a trajectory on until it waits for something that is not yet known.
    /// The constraints are its own, in order of leg, and those that it gets past are taken off.
    fn draw(&self, train: usize, trajectories: &mut [Rc<Trajectory>], constraints: &mut &[&Constraint]) {
        let (mut leg, entry) = (trajectories[train].leg_times.len(), self.entries[train]);
        let mut free = self.now;
        for (place, constraint) in constraints.iter().enumerate() {
            if constraint.leg > leg {
                alone(&mut trajectories[train]).draw(self, entry, free, constraint.leg);
                (leg, free) = (constraint.leg, self.now);
            }
            match constraint.ends(&trajectories[constraint.first]) {
                _ if constraint.leg < leg => {}
                Some(time) => free = free.max(time),
                None => {
                    let same_leg = constraints[..place].iter().rev().take_while(|each| each.leg == leg).count();
                    return *constraints = &constraints[place - same_leg..];
                }
            }
        }
        let trajectory = alone(&mut trajectories[train]);
        trajectory.draw(self, entry, free, trajectory.way.legs.len());
    }
}

fn alone(trajectory: &mut Rc<Trajectory>) -> &mut Trajectory {
    Rc::get_mut(trajectory).expect("a trajectory is shared only when it is complete")
}
