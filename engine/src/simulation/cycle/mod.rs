//! One second on the railway: move the trains, shunt the circuits, run the
//! field, deliver codes, dispatch, and let the monitor look.

mod commands;
mod field_io;
mod latest_states;
mod roster;
mod running;
mod script_player;
mod subscriptions;
mod timers;

use index_vec::{IndexVec, index_vec};

use super::outcome::{Failure, FailureKind, Run};
use super::scenario::{Director, Scenario};
use crate::collections::{LossyIndexSet, TimerWheel};
use crate::control::{Message, Office, Operator};
use crate::dispatch::{Dispatcher, PathCaches};
use crate::ids::{CircuitId, TrainId};
use crate::safety::Monitor;
use crate::signalling::{Field, Input};
use crate::simulation::event::{Event, EventLog};
use crate::track::Layout;
use crate::train::{OccupancyChange, Train};
use crate::units::Time;
use commands::LockRules;
use roster::TrainStatus;
use script_player::ScriptPlayer;
use subscriptions::Subscriptions;
use timers::Timers;

/// A run is given up when nothing has moved or been due to move for so long.
const STALL: Time = Time::minutes(60);

/// How the clock advances. Both ways give the same events.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stepping {
    /// Over the seconds in which trains only run on, and nothing else happens.
    SkipIdle,
    /// Through every second: the reference.
    EveryCycle,
}

pub(crate) struct Simulation<'a> {
    scenario: &'a Scenario<'a>,
    layout: &'a Layout,
    path_caches: &'a PathCaches,
    stepping: Stepping,
    /// Whatever wakes by this time has its turn in this cycle. The reference loop takes nobody's word, and gives all a turn.
    horizon: Time,
    log: EventLog,
    field: Field<'a>,
    timers: Timers,
    office: Office<'a>,
    operator: Operator,
    dispatcher: Option<Dispatcher<'a>>,
    monitor: Monitor<'a>,
    /// The trains on the line, in the order that they came on.
    trains: Vec<Train<'a>>,
    /// When each of them needs a cycle, unless something else disturbs it.
    wheel: TimerWheel,
    /// Those that have had this cycle, or have seen something in it.
    moved: Vec<usize>,
    /// Those that have started, stopped or changed segments, while any engineman is watching other trains.
    noticed: Vec<usize>,
    /// Something has happened that may concern the others too, or that has changed their places in the list.
    dirty: bool,
    subscriptions: Subscriptions,
    statuses: IndexVec<TrainId, TrainStatus>,
    /// How many trains have been announced to the director, and when the next will be.
    announced: usize,
    announces: Time,
    /// Those of them that have yet to come on, each with the time at which it is overdue.
    waiting: Vec<(TrainId, Time)>,
    /// When the next of those is overdue.
    overdue_at: Time,
    /// The trains that may have been halted or set going, or be waiting for some new cause.
    halted: Vec<TrainId>,
    /// How many segments of each circuit have a train on them.
    segments_shunted: IndexVec<CircuitId, u32>,
    occupancy_changes: Vec<OccupancyChange>,
    lock_rules: LockRules,
    player: ScriptPlayer,
    /// The latest moment at which something moved, or is due to.
    alive_until: Time,
    /// When the watchman or operator next comes on or goes off, if ever.
    duty_changes: Time,
    on_duty: bool,
}

impl Scenario<'_> {
    /// Runs until every train is in and the script has ended, or nothing more can happen.
    pub fn run(&self, stepping: Stepping) -> Run {
        Simulation::new(self, &self.path_caches(), stepping).run()
    }
}

impl<'a> Simulation<'a> {
    pub fn new(scenario: &'a Scenario<'a>, path_caches: &'a PathCaches, stepping: Stepping) -> Self {
        let layout = scenario.layout;
        let mut field = Field::new(layout);
        field.evaluates_every_signal = stepping == Stepping::EveryCycle;
        let running = scenario.roster.iter().map(|&id| &scenario.workings[id]);
        let booked =
            running.flat_map(|working| working.calls.iter().filter_map(|call| call.depart).chain([working.ready]));
        Self {
            scenario,
            layout,
            path_caches,
            stepping,
            horizon: Time::UNLIMITED,
            log: EventLog::new(scenario.starts),
            office: Office::new(layout, &field),
            field,
            timers: Timers::new(),
            operator: Operator::new(layout),
            dispatcher: match scenario.director {
                Director::Automatic { superior } => Some(Dispatcher::new(layout, path_caches, superior)),
                Director::Scripted => None,
            },
            monitor: Monitor::new(layout, &scenario.workings, scenario.starts),
            trains: Vec::new(),
            wheel: TimerWheel::EMPTY,
            moved: Vec::new(),
            noticed: Vec::new(),
            dirty: false,
            subscriptions: Subscriptions::new(layout),
            statuses: index_vec![TrainStatus::default(); scenario.workings.len()],
            announced: 0,
            announces: scenario.starts,
            waiting: Vec::new(),
            overdue_at: Time::UNLIMITED,
            halted: Vec::new(),
            segments_shunted: index_vec![0; layout.circuits.len()],
            occupancy_changes: Vec::new(),
            lock_rules: LockRules::new(layout),
            player: ScriptPlayer::new(scenario.starts),
            duty_changes: scenario.starts,
            on_duty: false,
            alive_until: booked.fold(scenario.starts, Time::max),
        }
    }

    /// Leaves the details out of the log unless a script may look for them, and writes it over an old one.
    pub fn in_brief(mut self, mut events: Vec<Event>) -> Self {
        events.clear();
        (self.log.events, self.log.detailed) = (events, !self.scenario.script.is_empty());
        self
    }

    pub fn under(self, dispatcher: Dispatcher<'a>) -> Self {
        Self { dispatcher: Some(dispatcher), ..self }
    }

    pub fn run(mut self) -> Run {
        self.settle();
        loop {
            self.cycle();
            if self.is_over() || self.log.now >= self.alive_until + STALL {
                break;
            }

            (self.log.now, self.horizon) = match self.stepping {
                Stepping::SkipIdle => {
                    let wake = self.skip_idle();
                    (wake, wake)
                }
                Stepping::EveryCycle => {
                    self.subscriptions.subscribe_to_all(LossyIndexSet::ALL);
                    (self.log.now + Time::seconds(1), Time::UNLIMITED)
                }
            };
        }
        let violations = self.monitor.violations.drain(..);
        let mut failures: Vec<_> = violations
            .map(|seen| Failure { time: seen.time, kind: FailureKind::Violation, message: seen.message })
            .collect();
        failures.extend(self.unfinished().map(|message| Failure {
            time: self.log.now,
            kind: FailureKind::Unfinished,
            message,
        }));
        let expectations = self.close_script(&mut failures);
        Run { events: self.log.events, expectations, ended: self.log.now, failures }
    }

    #[inline(always)]
    fn cycle(&mut self) {
        let now = self.log.now;
        if self.is_due(self.wheel.wakes) {
            self.move_trains();
        }
        if self.monitor.sees_trains_close() {
            self.catch_up();
            self.monitor.watch_gaps(&self.trains, now);
        }
        if self.is_due(self.timers.wakes) {
            while let Some(timer) = self.timers.take_expired(now) {
                self.field.apply(Input::Expired(timer));
            }
        }
        self.settle();
        if now >= self.duty_changes {
            self.change_duty();
        }
        if self.is_due(self.office.wakes()) {
            self.receive();
        }
        self.direct();
        if self.is_due(self.player.wakes) {
            self.catch_up();
            self.play();
            self.dirty = true;
            self.operator.wake_all();
        }
        if self.is_due(self.operator.wakes)
            && self.operator.work(self.horizon, &mut self.office, &mut self.log)
            && let Some(dispatcher) = &mut self.dispatcher
        {
            dispatcher.check_routes(now);
        }
        self.office.transmit(&self.field, now);
        if self.is_due(self.overdue_at) {
            self.find_overdue();
        }
        if !self.halted.is_empty() {
            self.note_halts();
        }
        if self.dirty || !self.moved.is_empty() {
            self.look_ahead();
        }
    }

    fn is_due(&self, wakes: Time) -> bool {
        wakes <= self.horizon
    }

    fn is_over(&self) -> bool {
        let all_in = self.trains.is_empty() && self.waiting.is_empty() && self.announced == self.scenario.roster.len();
        all_in && self.script_has_ended() && self.timers.are_still() && self.office.line_is_idle()
    }

    /// The next second that needs a cycle. Until then, indications that nobody is waiting for go over the code line.
    fn skip_idle(&mut self) -> Time {
        let wake = self.next_wake();
        loop {
            let arrives = self.office.wakes().max(self.log.now + Time::seconds(1));
            if arrives >= wake || self.trains.is_empty() || !self.office.line_carries_an_indication() {
                return arrives.min(wake.max(self.log.now + Time::seconds(1)));
            }
            self.log.now = arrives;
            self.receive();
            if self.operator.wakes <= arrives {
                return arrives;
            }
            self.office.transmit(&self.field, arrives);
        }
    }

    #[inline(always)]
    fn receive(&mut self) {
        match self.office.receive(&mut self.log) {
            Some(Message::Control(control)) => self.input(Input::Control(control)),
            Some(Message::Indication(point)) => self.operator.notice(point, &self.office),
            None => {}
        }
    }

    /// The next second in which anything happens but that trains run on and the code line works.
    fn next_wake(&self) -> Time {
        let now = self.log.now;
        let mut wake = (self.alive_until + STALL).min(self.announces).min(self.player.wakes).min(self.duty_changes);
        wake = wake.min(self.operator.wakes);
        wake = self.dispatcher.iter().fold(wake, |wake, dispatcher| wake.min(dispatcher.wakes));
        wake = wake.min(self.wheel.wakes).min(self.timers.wakes);
        wake = wake.min(self.overdue_at);
        if self.monitor.sees_trains_close() { now } else { wake }
    }
}
