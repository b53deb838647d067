//! Trains: their make-up, their motion, and the crews who work them.

mod body;
mod consist;
mod engineman;
mod outlook;
mod scan;
mod schedule;

use crate::event::{Change, Log, Movement, Obstacle};
use crate::ids::{SegmentId, SignalId, TrackId, TrainId};
use crate::layout::{Layout, Position, Section};
use crate::plan::Machine;
use crate::rulebook::Indication;
use crate::units::{Distance, Speed, Time};
pub(crate) use body::Body;
pub use consist::{Consist, Vehicles};
use engineman::Engineman;
pub(crate) use engineman::{View, on_sight_speed};
use outlook::Outlook;
pub use schedule::{Call, Working};

/// How often an engineman checks his watch, and a moving train is logged.
const GLANCE: Time = Time::seconds(15);
/// A stop further behind the head than this belongs to the return trip.
const OVERSHOOT: Distance = Distance::feet(500.0);

/// What the conductor wants of the engineman.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    /// Follow the schedule.
    Proceed,
    /// Run to this milepost and stand.
    RunTo(Distance),
    /// Stop with a service application, and stand.
    Wait,
}

pub(crate) struct Train<'a> {
    pub id: TrainId,
    pub working: &'a Working,
    pub body: Body,
    /// The call that it is making, or will make next.
    pub call: usize,
    /// When it may leave that call, once it has arrived.
    pub leaves: Option<Time>,
    /// What is keeping it, and since when.
    pub held: Option<(Obstacle, Time)>,
    /// How far it is set to run, as others can judge from how it is handled.
    clear_to: Distance,
    stopped: bool,
    order: Order,
    engineman: Engineman,
    acceleration: Vec<i64>,
    outlook: Option<Outlook>,
    next_glance: Time,
}

/// A segment that a train has run onto (`true`) or off.
pub(crate) type Footfall = (SegmentId, bool);

impl<'a> Train<'a> {
    pub fn enter(
        id: TrainId,
        working: &'a Working,
        track: TrackId,
        head: Distance,
        layout: &Layout,
        log: &mut Log,
    ) -> Self {
        let mut train = Self {
            id,
            working,
            body: Body::standing(layout, track, working.direction, head, working.consist.length),
            call: 0,
            leaves: Some(working.leaving_time(0, log.now)),
            held: None,
            clear_to: head,
            stopped: false,
            order: Order::Proceed,
            engineman: Engineman::new(),
            acceleration: working.consist.acceleration_table(),
            outlook: None,
            next_glance: log.now,
        };
        if !layout.tracks[track].is_signalled() || layout.tracks[track].current == Some(!working.direction) {
            train.engineman.run_on_sight();
        }
        train.record(Movement::Enter(track), log);
        for circuit in train.body.segments.iter().filter_map(|&segment| layout.segments[segment].circuit) {
            train.record(Movement::Shunt(circuit), log);
        }
        train.record_position(log);
        train
    }

    /// It has reached its last station and done its work there.
    pub fn is_done(&self, now: Time) -> bool {
        self.has_arrived() && self.leaves.is_some_and(|leaves| leaves <= now)
    }

    pub fn has_arrived(&self) -> bool {
        self.call + 1 == self.working.calls.len() && self.leaves.is_some()
    }

    /// It has gone as far as its orders and the railway allow.
    pub fn has_stopped(&self) -> bool {
        self.stopped
    }

    /// Something in the field has changed, which he may be able to see.
    pub fn look_again(&mut self) {
        self.outlook = None;
    }

    pub fn give(&mut self, order: Order) {
        (self.order, self.stopped) = (order, false);
        self.look_again();
    }

    pub fn permit(&mut self, signal: SignalId, log: &mut Log) {
        self.engineman.permit(signal);
        self.record(Movement::Permitted(signal), log);
        self.look_again();
    }

    /// Changes ends and stands for orders. The next move is made on sight.
    pub fn reverse(&mut self, log: &mut Log) {
        self.record_position(log);
        self.body.reverse();
        self.engineman.run_on_sight();
        self.give(Order::Wait);
        self.record(Movement::Reverse, log);
        self.record_position(log);
    }

    pub fn record_position(&self, log: &mut Log) {
        self.record(Movement::Position(self.body.milepost(), self.body.speed), log);
    }

    /// Works the train through one second.
    pub fn step(&mut self, view: View, log: &mut Log, footfalls: &mut Vec<Footfall>) {
        if self.leaves.is_some_and(|leaves| log.now <= leaves || self.has_arrived()) {
            return;
        }
        let glance = log.now >= self.next_glance;
        let outlook = match self.outlook {
            Some(outlook) if !glance && self.body.head < outlook.valid_to => outlook,
            _ => *self.outlook.insert(self.look(view, log.now)),
        };
        self.clear_to = outlook.clear_to;
        let (before, was_moving) = (self.body.head, self.body.speed > Speed::ZERO);
        let throttle = self.acceleration[self.body.speed.whole_mph().min(self.acceleration.len() - 1)];
        outlook.drive(&mut self.body, throttle);
        let moving = self.body.speed > Speed::ZERO;
        self.stopped = !moving;
        if glance {
            self.next_glance = log.now + GLANCE;
        }
        if self.body.head > before {
            self.follow_rails(view, log, footfalls);
        }
        if moving != was_moving || moving && glance {
            self.record_position(log);
        }
        if moving {
            self.under_way(log);
        } else {
            self.stand(outlook, view.layout, log);
        }
    }

    fn look(&self, view: View, now: Time) -> Outlook {
        let (working, Body { direction, head, .. }) = (self.working, &self.body);
        let next = self.call + usize::from(self.leaves.is_some());
        let place = |call: usize| direction.along(working.calls[call].at);
        let stop = (next..working.calls.len()).find(|&call| working.stops_at(call));
        let (mut outlook, berth) = self.engineman.look(&self.body, &working.consist, stop.map(place), view);
        let mark = match self.order {
            Order::RunTo(milepost) => Some(direction.along(milepost)),
            Order::Wait if self.body.speed == Speed::ZERO => Some(*head),
            Order::Wait => {
                outlook.limit(Speed::ZERO, Distance::UNLIMITED);
                None
            }
            Order::Proceed => berth.or(stop.map(place)).filter(|&mark| mark + OVERSHOOT > *head),
        };
        if let Some(mark) = mark {
            outlook.stop_at(mark, None, &view.layout.profile);
        }
        if self.order == Order::Proceed {
            let timed = mark.filter(|_| stop == Some(next)).unwrap_or(place(next));
            let scale = self.body.segments.back().map_or(1.0, |&segment| view.layout.segments[segment].scale);
            outlook.limit(working.pace(next, Distance(((timed - *head).0 as f64 / scale) as i64), now), timed);
        }
        outlook
    }

    fn follow_rails(&mut self, view: View, log: &mut Log, footfalls: &mut Vec<Footfall>) {
        let View { layout, field, .. } = view;
        let section = |segment: SegmentId| layout.segments[segment].section;
        while let Some(behind) = self.body.segments.back().copied()
            && let Some(segment) = self.body.enter_next(layout, |switch| field.lie(switch))
        {
            footfalls.push((segment, true));
            self.look_again();
            if let Some(signal) = layout.segments[segment].signals[self.body.direction as usize] {
                self.engineman.pass(signal, &self.body, view);
                self.record(Movement::Signal(signal, field.aspect(signal)), log);
            }
            if let Some(circuit) =
                layout.segments[segment].circuit.filter(|&circuit| layout.segments[behind].circuit != Some(circuit))
            {
                self.record(Movement::Shunt(circuit), log);
            }
            if let Section::Track(track) = section(segment)
                && section(behind) != section(segment)
            {
                self.record(Movement::Take(track), log);
            }
            if let Some(road) = layout.segments[segment].roads[self.body.direction as usize] {
                self.record(Movement::Road(road, true), log);
            }
            // No signal governs a move through a hand-throw turnout.
            if let Some((switch, Position::Reverse)) = layout.segments[segment].leg_of
                && layout.switches[switch].machine == Machine::Hand
            {
                self.engineman.run_on_sight();
            }
        }
        while let Some(segment) = self.body.leave_last(layout) {
            footfalls.push((segment, false));
            if let Some(road) = layout.segments[segment].roads[!self.body.direction as usize] {
                self.record(Movement::Road(road, false), log);
            }
            if let Section::Plant(point) = section(segment)
                && self.body.segments.front().is_some_and(|&next| section(next) != section(segment))
            {
                self.record(Movement::Clear(point), log);
            }
        }
    }

    fn under_way(&mut self, log: &mut Log) {
        self.held = None;
        self.depart(log);
        while !self.working.stops_at(self.call)
            && self.body.head >= self.body.direction.along(self.working.calls[self.call].at)
        {
            self.record(Movement::Pass(self.call), log);
            self.record_position(log);
            self.call += 1;
            self.look_again();
        }
    }

    fn depart(&mut self, log: &mut Log) {
        if self.leaves.take().is_some() {
            self.record(Movement::Depart(self.call), log);
            self.call += 1;
        }
    }

    fn stand(&mut self, outlook: Outlook, layout: &Layout, log: &mut Log) {
        let obstacle = match outlook.stop.filter(|&(mark, _)| self.body.head >= mark) {
            Some((_, obstacle)) => obstacle,
            None => (self.order != Order::Wait).then_some(Obstacle::Stalled),
        };
        let Some(obstacle) = obstacle else {
            self.held = None;
            if self.order == Order::Proceed {
                self.arrive(log);
            }
            return;
        };
        if obstacle == Obstacle::Board {
            self.engineman.stand_at_board(self.body.head);
            self.record(Movement::Board, log);
            return self.look_again();
        }
        let since = self.held.map_or(log.now, |(_, since)| since);
        self.held = Some((obstacle, since));
        if let Obstacle::Signal(signal) = obstacle
            && layout.rulebook.indication(layout.signals[signal].stop) == Indication::StopAndProceed
            && log.now >= since + layout.rulebook.stop_and_proceed_wait
        {
            self.permit(signal, log);
        }
    }

    /// A long train may stand at one place for two stations.
    fn arrive(&mut self, log: &mut Log) {
        self.depart(log);
        while !self.working.stops_at(self.call) {
            self.record(Movement::Pass(self.call), log);
            self.call += 1;
        }
        self.record(Movement::Arrive(self.call), log);
        self.leaves = Some(self.working.leaving_time(self.call, log.now));
        self.look_again();
    }

    fn record(&self, movement: Movement, log: &mut Log) {
        log.record(Change::Train(self.id, movement));
    }
}
