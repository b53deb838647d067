//! Working round failed apparatus and closed track: what the dispatcher is told of them, and how
//! a train is talked past a signal that will not clear.

use super::Simulation;
use crate::dispatch::Impairments;
use crate::ids::{RouteId, SwitchId, TrackId, TrainId};
use crate::recorder::Recorder;
use crate::signalling::{Fault, LockState, Points, RouteLocking};
use crate::simulation::command::Command;
use crate::simulation::event::Change;
use crate::track::plan::Machine;
use crate::track::{Indication, Layout, Route, Section};
use crate::train::{Obstacle, Train};
use crate::units::Time;

/// How long a train stands at a signal that should have cleared before it is talked past, and how
/// soon a switch that will not go over by hand is tried again.
const PATIENCE: Time = Time::minutes(10);
const RETRY: Time = Time::minutes(1);

#[derive(Default)]
pub(super) struct Failures {
    /// Until something has failed, every signal that the dispatcher gives will clear.
    has_had_any: bool,
    closed: Vec<TrackId>,
    cases: Vec<TalkPast>,
}

/// A train at a signal that it has been given, and that has not cleared.
struct TalkPast {
    train: TrainId,
    route: RouteId,
    stage: TalkStage,
    /// The switches that have been taken off power for it.
    on_hand: Vec<SwitchId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum TalkStage {
    WaitingUntil(Time),
    Permitted,
    /// It has passed the signal, and is still among the switches.
    Passing,
}

impl Failures {
    /// None until something has failed.
    pub fn wakes(&self) -> Option<Time> {
        let wakes =
            |case: &TalkPast| if let TalkStage::WaitingUntil(time) = case.stage { time } else { Time::UNLIMITED };
        self.has_had_any.then(|| self.cases.iter().map(wakes).fold(Time::UNLIMITED, Time::min))
    }
}

impl Simulation<'_> {
    pub(super) fn close_track(&mut self, track: TrackId, closed: bool) {
        self.failures.closed.retain(|&other| other != track);
        self.failures.closed.extend(closed.then_some(track));
        self.log.record(Change::Closed(track, closed));
        self.report_impairments();
    }

    /// Tells the dispatcher what is now out of order or closed.
    pub(super) fn report_impairments(&mut self) {
        let (layout, mut impairments) = (self.layout, Impairments::default());
        let Some(dispatcher) = &mut self.dispatcher else { return };
        for (id, route) in layout.routes.iter_enumerated() {
            let is_blocked = |&(switch, position): &(_, _)| self.field.blocked_position(switch) == Some(position);
            if route.switches.iter().any(is_blocked) {
                impairments.add_impassable(id);
            } else if self.field.faults().iter().any(|&fault| stops(layout, fault, route)) {
                impairments.add_failed(id);
            }
        }
        self.failures.closed.iter().for_each(|&track| impairments.add_closed(track, &layout.tracks[track].routes));
        self.failures.has_had_any |= !self.field.faults().is_empty();
        self.irregular_wakes = Some(self.log.now);
        dispatcher.learn(&impairments, self.log.now);
    }

    /// Talks past each train that has stood long enough, and puts its switches back on power behind it.
    pub(super) fn see_to_failures(&mut self) {
        let (now, mut cases) = (self.log.now, std::mem::take(&mut self.failures.cases));
        for train in self.trains.iter().filter(|_| self.failures.has_had_any) {
            let route = self
                .stuck_at(train)
                .filter(|&route| cases.iter().all(|case| (case.train, case.route) != (train.id, route)));
            let stage = TalkStage::WaitingUntil(now + PATIENCE.max(self.layout.practice.release_time + RETRY));
            cases.extend(route.map(|route| TalkPast { train: train.id, route, stage, on_hand: Vec::new() }));
        }
        let mut released = Vec::new();
        cases.extract_if(.., |case| !self.carry_on(case)).for_each(|case| released.extend(case.on_hand));
        for switch in released.into_iter().filter(|switch| cases.iter().all(|case| !case.on_hand.contains(switch))) {
            self.field.take_off_power(switch, false);
            self.settle();
            self.operator.wake_all();
        }
        self.failures.cases = cases;
    }

    /// The route that a train has been given, if it stands at that route's signal with no other train in the way.
    fn stuck_at(&self, train: &Train) -> Option<RouteId> {
        let (layout, (obstacle, _)) = (self.layout, train.held?);
        let id = self.dispatcher.as_ref()?.route_given_to(train.id)?;
        let (route, signal) = (&layout.routes[id], &layout.signals[layout.routes[id].signal]);
        let is_in_the_way = |other: &Train| {
            let mut circuits = other.body.segments.iter().filter_map(|&segment| layout.segments[segment].circuit);
            other.id != train.id && circuits.any(|circuit| route.circuits.contains(&circuit))
        };
        // An automatic plant or an open switch may be keeping the signal at Stop for a move that the dispatcher does not know of.
        let is_protecting = signal.clears.is_some()
            || layout.tracks[route.track]
                .locks
                .iter()
                .any(|&(lock, _)| self.field.lock_state(lock) != LockState::Locked);
        let is_absolute = layout.rulebook.indication(signal.stop) == Indication::Stop;
        let is_stuck =
            obstacle == Obstacle::Signal(route.signal) && is_absolute && !self.field.shows_proceed(route.signal);
        (is_stuck && !train.is_shunting() && !is_protecting && !self.trains.iter().any(is_in_the_way)).then_some(id)
    }

    /// Says whether there is more to do.
    fn carry_on(&mut self, case: &mut TalkPast) -> bool {
        let (layout, now, route) = (self.layout, self.log.now, &self.layout.routes[case.route]);
        let Some(train) = self.train(case.train) else { return false };
        let is_inside = train.body.segments.iter().any(|&segment| {
            route.os_circuits().any(|circuit| layout.segments[segment].section == Section::Plant(circuit))
        });
        let has_passed =
            self.dispatcher.as_ref().and_then(|dispatcher| dispatcher.route_given_to(case.train)) != Some(case.route);
        match case.stage {
            TalkStage::WaitingUntil(_) if self.stuck_at(train) != Some(case.route) => return false,
            TalkStage::WaitingUntil(time) if now >= time => {
                case.stage =
                    if self.set_by_hand(case) { TalkStage::Permitted } else { TalkStage::WaitingUntil(now + RETRY) };
                if case.stage == TalkStage::Permitted {
                    self.execute(Command::PermitTrain(case.train, route.signal));
                }
                self.all_trains_dirty = true;
            }
            // A control for the route may be waiting on a dead code line, and would clear it for the next train.
            TalkStage::Permitted if has_passed => {
                self.office.cancel_controls_for(case.route);
                case.stage = TalkStage::Passing;
            }
            TalkStage::Passing => return is_inside,
            TalkStage::WaitingUntil(_) | TalkStage::Permitted => {}
        }
        true
    }

    /// Unless the route is lined and locked, takes its switches off power and cranks them over. Says whether they lie right.
    fn set_by_hand(&mut self, case: &mut TalkPast) -> bool {
        let (layout, route) = (self.layout, &self.layout.routes[case.route]);
        let lever = layout.signals[route.signal].control_point;
        let is_lined = lever.is_none_or(|point| self.field.route_locking(point) == RouteLocking::Lined(case.route));
        let is_crossed = |switch: SwitchId| {
            route.os_circuits().any(|circuit| layout.switches[switch].section == Section::Plant(circuit))
        };
        let mut lies_right = true;
        self.catch_up();
        for &(switch, position) in &route.switches {
            // The far end of a crossover is left on power unless it has to move.
            if !is_crossed(switch) && self.field.points(switch) == Points::Locked(position) {
                continue;
            }
            if layout.switches[switch].machine == Machine::Spring {
                lies_right &= matches!(self.field.points(switch), Points::Locked(_));
                continue;
            }
            if !is_lined && !case.on_hand.contains(&switch) {
                case.on_hand.push(switch);
                self.field.take_off_power(switch, true);
                self.settle();
            }
            self.field.crank(switch, position);
            self.settle();
            lies_right &= self.field.points(switch) == Points::Locked(position);
        }
        lies_right
    }
}

/// Whether a fault keeps the signal of a route from clearing.
fn stops(layout: &Layout, fault: Fault, route: &Route) -> bool {
    match fault {
        // No traffic can be set on a two-way track that shows occupied.
        Fault::Circuit(circuit) => {
            route.circuits.contains(&circuit)
                || layout.signals[route.signal].control_point.is_some()
                    && layout.tracks[route.track].current.is_none()
                    && layout.circuits[circuit].section == Section::Track(route.track)
        }
        Fault::Code(signal) | Fault::Lamp(signal) => route.signal == signal,
        _ => false,
    }
}
