//! A timed path for one diagram, which is the trips that one engine and its cars make in turn.

use std::ops::Range;

use super::reservations::Reservation;
use crate::dispatch::plan::context::PlanningContext;
use crate::dispatch::plan::entry::SheetEntry;
use crate::dispatch::plan::forecast::Forecast;
use crate::dispatch::plan::trajectory::Trajectory;
use crate::dispatch::ways::claim::{Claim, Resource, Taken};
use crate::ids::RouteId;
use crate::units::Time;

#[derive(Default)]
pub(super) struct Path {
    pub reservations: Vec<Reservation>,
    /// The steps that are yet to be given; none if they are those of the plan in hand.
    pub steps: Vec<TimedStep>,
    pub waits: Vec<Hindrance>,
    /// In weighted seconds.
    pub cost: i64,
}

#[derive(Clone, Copy)]
pub(super) struct TimedStep {
    /// The place of its trip in the planning context.
    pub trip: usize,
    pub route: RouteId,
    pub entered: Time,
}

/// Time lost to other trains before a step.
#[derive(Clone, Copy)]
pub(super) struct Hindrance {
    /// What they have meanwhile: the traffic on its track and its block.
    pub resources: [Resource; 2],
    pub from: Time,
    pub until: Time,
}

impl Hindrance {
    pub fn before(claims: &[Claim], from: Time, until: Time) -> Option<Self> {
        let traffic = claims.iter().rfind(|claim| claim.is_for_traffic()).or(claims.last())?;
        Some(Self { resources: [traffic.excludes, claims.last()?.excludes], from, until })
    }
}

impl Path {
    /// That of the plan in hand.
    pub fn forecast(context: &PlanningContext, present: &Forecast, trips: Range<usize>, owner: usize) -> Self {
        let mut path = Self::default();
        for trip in trips {
            let (entry, trajectory) = (context.entries[trip], &*present.trajectories[trip]);
            path.reservations.reserve(entry.way.claims.len());
            let since = if entry.follows { present.trajectories[trip - 1].ends } else { context.now };
            path.reservations.extend(
                entry.open_claims().map(|claim| reservation(context, (entry, trajectory), claim, since, owner)),
            );
            for delay in trajectory.delays.iter().filter(|delay| delay.hindered) {
                let (step, until) = (trajectory.way.legs[delay.leg].step, trajectory.leg_times[delay.leg].entered);
                let wait = Hindrance::before(trajectory.way.claims_of(step), until - Time(delay.seconds), until);
                path.waits.extend(wait.filter(|_| step >= entry.granted));
            }
            path.cost += cost_of(entry, trajectory);
        }
        path
    }
}

/// In weighted seconds, as a path is costed.
pub(super) fn cost_of(entry: &SheetEntry, trajectory: &Trajectory) -> i64 {
    entry.weight * trajectory.loss.seconds_in_a_crowd()
}

/// `since` is when the trip took over what it has from the one before.
pub(super) fn reservation(
    context: &PlanningContext,
    (entry, trajectory): (&SheetEntry, &Trajectory),
    claim: &Claim,
    since: Time,
    owner: usize,
) -> Reservation {
    let (step, until) =
        (&trajectory.way.steps[claim.step], trajectory.time_at(&claim.cleared).unwrap_or(-Time::UNLIMITED));
    let from = match claim.taken {
        Taken::Already => since,
        _ if claim.step < entry.passed => -Time::UNLIMITED,
        _ => trajectory.leg_times[step.legs.start].wanted - context.lag(step),
    };
    let soonest = match trajectory.way.steps.get(entry.granted).map(|next| next.legs.start) {
        Some(0) => entry.ready.max(context.now),
        Some(gate) if claim.cleared.leg >= gate => {
            until - (trajectory.leg_times[gate].entered - trajectory.leg_times[gate - 1].left)
        }
        _ => until,
    };
    let given_until = entry.has(claim).then_some(soonest);
    Reservation { takes: claim.takes, excludes: claim.excludes, owner, from, until, given_until }
}
