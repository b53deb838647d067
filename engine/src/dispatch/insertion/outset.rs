//! Where the search for a diagram's path begins: at the end of what it has been given.

use std::ops::Range;

use super::path::reservation;
use super::reservations::Reservation;
use crate::dispatch::plan::context::PlanningContext;
use crate::dispatch::plan::entry::SheetEntry;
use crate::dispatch::plan::forecast::Forecast;
use crate::dispatch::plan::loss::Loss;
use crate::dispatch::plan::projection::Arrival;
use crate::dispatch::plan::trajectory::TimeAndSpeed;
use crate::dispatch::ways::claim::Taken;
use crate::dispatch::ways::trip::Layover;
use crate::ids::TrackId;
use crate::units::{Distance, Time};

pub(super) struct Outset {
    pub progress: PathProgress,
    /// The reservations that end before there, whatever comes after.
    pub settled: Vec<Reservation>,
    /// The others, each with how much further the head has to go until it ends.
    pub open: Vec<(Reservation, Distance)>,
}

/// How far a diagram has come, and at what cost.
#[derive(Clone, Copy)]
pub(super) struct PathProgress {
    /// The place of its present trip in the planning context.
    pub trip: usize,
    pub awaited: Awaited,
    pub loss: Loss,
    /// The weighted cost of its earlier trips.
    pub spent: i64,
}

/// What a train is waiting to be given.
#[derive(Clone, Copy)]
pub(super) enum Awaited {
    /// Its first track, which it can have from `ready`. One that turns in place must have the track that it is `on`, and just then.
    Start { since: Time, ready: Time, on: Option<TrackId> },
    /// A route at a signal.
    Signal { arrival: Arrival, slowed: TimeAndSpeed },
}

impl PathProgress {
    /// The beginning of the next trip, when this one has ended on a track.
    pub fn next_trip(&self, context: &PlanningContext, ends: Time, track: TrackId) -> Self {
        let spent = self.spent + context.entries[self.trip].weight * self.loss.seconds_in_a_crowd();
        let awaited = context.entries.get(self.trip + 1).map_or(self.awaited, |next| Awaited::Start {
            since: ends,
            ready: next.ready.max(ends + next.link().after),
            on: Some(track).filter(|_| next.paths.terms.before == Some(Layover::OnTrack)),
        });
        Self { trip: self.trip + 1, awaited, loss: Loss::default(), spent }
    }
}

impl Outset {
    /// None if the diagram has nothing left to choose, or has overrun a signal.
    pub fn new(context: &PlanningContext, present: &Forecast, trips: Range<usize>, owner: usize) -> Option<Self> {
        let (trip, now) = (trips.start, context.now);
        let (entry, trajectory) = (context.entries[trip], &*present.trajectories[trip]);
        if entry.granted == 0 {
            let progress = PathProgress { trip, awaited: first_track(entry, now), loss: Loss::default(), spent: 0 };
            return Some(Self { progress, settled: Vec::new(), open: Vec::new() });
        }
        let (way, next) = (&trajectory.way, trajectory.way.steps.get(entry.granted));
        if entry.step() >= entry.granted || next.is_none() && trips.len() == 1 {
            return None;
        }
        let (mut settled, mut open, mut loss) = (Vec::new(), Vec::new(), Loss::default());
        for claim in entry.open_claims().take_while(|claim| claim.step < entry.granted) {
            let reservation = reservation(context, (entry, trajectory), claim, now, owner);
            match next.filter(|next| claim.cleared.at > next.gate && claim.taken != Taken::Already) {
                Some(next) => open.push((reservation, claim.cleared.at - next.gate)),
                None => settled.push(reservation),
            }
        }
        let gate = next.map_or(way.legs.len(), |next| next.legs.start);
        for stop in way.stops.iter().filter(|stop| stop.leg < gate && stop.call >= trajectory.call) {
            loss.add_stop(entry.aim(), stop.call, trajectory.leg_times[stop.leg].reached);
        }
        trajectory.delays.iter().take_while(|delay| delay.leg < gate).for_each(|delay| loss.add_delay(delay));
        loss.add_sidings(way.occupations[..entry.given].iter().map(|each| u32::from(each.enters_a_siding)).sum());
        let mut progress = PathProgress { trip, awaited: first_track(entry, now), loss, spent: 0 };
        if next.is_some() {
            let arrival = trajectory.arrival(gate, now);
            progress.awaited =
                Awaited::Signal { arrival, slowed: trajectory.slowed(&arrival, gate, &entry.paths.running) };
        } else {
            progress = progress.next_trip(context, trajectory.ends, way.last_track(context.layout));
        }
        Some(Self { progress, settled, open })
    }
}

fn first_track(entry: &SheetEntry, now: Time) -> Awaited {
    Awaited::Start { since: now, ready: entry.ready.max(now), on: entry.is_on_hand().then_some(entry.way.origin) }
}
