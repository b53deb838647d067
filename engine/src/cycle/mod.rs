//! One second on the railway: move the trains, shunt the circuits, run the
//! field, deliver codes, dispatch, and let the monitor look.

mod crews;
mod roster;
mod stage;

use index_vec::{IndexVec, index_vec};

use crate::dispatcher::Dispatcher;
use crate::event::Log;
use crate::field::{Field, Input, Timer};
use crate::ids::{CircuitId, TrainId};
use crate::layout::{Layout, Position};
use crate::monitor::Monitor;
use crate::office::{Office, Operator};
use crate::plan::Machine;
use crate::scenario::{Director, Failure, FailureKind, Run, Scenario, Stepping};
use crate::train::{Footfall, Train, View};
use crate::units::{Speed, Time};
use crews::LockRules;
use roster::Status;
use stage::Stage;

/// A run is given up when nothing has moved or been due to move for so long.
const STALL: Time = Time::minutes(60);

pub(crate) struct Simulation<'a> {
    scenario: &'a Scenario<'a>,
    layout: &'a Layout,
    log: Log,
    field: Field<'a>,
    timers: Vec<(Timer, Time)>,
    office: Office<'a>,
    operator: Operator,
    dispatcher: Option<Dispatcher<'a>>,
    monitor: Monitor<'a>,
    /// The trains on the line, in the order that they came on.
    trains: Vec<Train<'a>>,
    statuses: IndexVec<TrainId, Status>,
    /// How many trains have been announced to the director.
    announced: usize,
    /// How many segments of each circuit have a train on them.
    axles: IndexVec<CircuitId, u32>,
    footfalls: Vec<Footfall>,
    lock_rules: LockRules,
    stage: Stage,
    /// The latest moment at which something moved, or is due to.
    alive_until: Time,
    /// When the watchman or operator next comes on or goes off, if ever.
    duty_changes: Time,
    on_duty: bool,
}

impl<'a> Simulation<'a> {
    pub fn new(scenario: &'a Scenario<'a>) -> Self {
        let layout = scenario.layout;
        let field = Field::new(layout);
        let booked = scenario
            .workings
            .iter()
            .flat_map(|working| working.calls.iter().filter_map(|call| call.depart).chain([working.ready]));
        Self {
            scenario,
            layout,
            log: Log { now: scenario.starts, events: Vec::new() },
            office: Office::new(layout, &field),
            field,
            timers: Vec::new(),
            operator: Operator::default(),
            dispatcher: match scenario.director {
                Director::Automatic { superior } => Some(Dispatcher::new(layout, superior)),
                Director::Scripted => None,
            },
            monitor: Monitor::new(scenario),
            trains: Vec::new(),
            statuses: index_vec![Status::default(); scenario.workings.len()],
            announced: 0,
            axles: index_vec![0; layout.circuits.len()],
            footfalls: Vec::new(),
            lock_rules: LockRules::new(layout),
            stage: Stage::default(),
            duty_changes: scenario.starts,
            on_duty: false,
            alive_until: booked.fold(scenario.starts, Time::max),
        }
    }

    pub fn run(mut self, stepping: Stepping) -> Run {
        self.settle();
        loop {
            self.cycle();
            let over = self.statuses.iter().all(Status::is_gone) && self.script_has_ended() && self.is_at_rest();
            if over || self.log.now >= self.alive_until + STALL {
                break;
            }
            let next = self.log.now + Time::seconds(1);
            self.log.now = match stepping {
                Stepping::SkipIdle if self.trains.is_empty() && self.is_at_rest() => {
                    self.next_wake().min(self.alive_until + STALL).max(next)
                }
                _ => next,
            };
        }
        let mut failures = std::mem::take(&mut self.monitor.violations);
        failures.extend(self.unfinished().map(|message| Failure {
            time: self.log.now,
            kind: FailureKind::Unfinished,
            message,
        }));
        let expectations = self.close_script(&mut failures);
        Run { events: self.log.events, expectations, ended: self.log.now, failures }
    }

    fn cycle(&mut self) {
        self.move_trains();
        self.monitor.watch_trains(&self.trains, &self.log);
        self.take_off_finished();
        self.shunt();
        self.run_timers();
        self.settle();
        if self.log.now >= self.duty_changes {
            self.change_duty();
        }
        if let Some(control) = self.office.transmit(&self.field, &mut self.log) {
            self.input(Input::Control(control));
        }
        self.direct();
        self.play();
        self.operator.work(&mut self.office, &mut self.log);
        self.note_halts();
    }

    fn is_at_rest(&self) -> bool {
        self.timers.is_empty()
            && self.office.line_is_idle()
            && (self.operator.is_idle() || self.statuses.iter().all(Status::is_gone))
    }

    /// With the line empty and at rest, only a new train or the script can stir it.
    fn next_wake(&self) -> Time {
        let operator = if self.operator.is_idle() { Time::UNLIMITED } else { self.log.now };
        let dispatcher = self.dispatcher.as_ref().map_or(Time::UNLIMITED, Dispatcher::wakes_at);
        self.next_train_due().min(dispatcher).min(operator).min(self.script_wakes_at()).min(self.duty_changes)
    }

    fn move_trains(&mut self) {
        for index in 0..self.trains.len() {
            let (before, rest) = self.trains.split_at_mut(index);
            let Some((train, after)) = rest.split_first_mut() else { break };
            let footfalls = self.footfalls.len();
            let was = (train.body.speed > Speed::ZERO, train.call, train.leaves);
            train.step(
                View { layout: self.layout, field: &self.field, others: [before, after] },
                &mut self.log,
                &mut self.footfalls,
            );
            let moving = train.body.speed > Speed::ZERO;
            if moving {
                self.alive_until = self.alive_until.max(self.log.now);
            }
            if let Some(dispatcher) = &mut self.dispatcher
                && (self.footfalls.len() > footfalls || was != (moving, train.call, train.leaves))
            {
                dispatcher.hear(train, self.log.now);
            }
        }
    }

    /// Passes to the field what the wheels have done.
    fn shunt(&mut self) {
        for (segment, on) in self.footfalls.drain(..) {
            let segment = &self.layout.segments[segment];
            if let Some(circuit) = segment.circuit {
                self.axles[circuit] = if on { self.axles[circuit] + 1 } else { self.axles[circuit] - 1 };
                self.field.apply(Input::Shunt(circuit, self.axles[circuit] > 0));
            }
            if let Some((switch, Position::Reverse)) = segment.leg_of
                && self.layout.switches[switch].machine == Machine::Spring
            {
                self.field.apply(Input::Trail(switch, on));
            }
        }
    }

    fn run_timers(&mut self) {
        let now = self.log.now;
        for (timer, _) in self.timers.extract_if(.., |(_, due)| *due <= now) {
            self.field.apply(Input::Expired(timer));
        }
    }

    fn input(&mut self, input: Input) {
        self.field.apply(input);
        // A control can change an aspect or an indication and nothing else.
        self.field.settle();
        self.office.field_changed();
        self.settle();
    }

    /// Lets the signals follow the field's inputs, and everyone see the result.
    fn settle(&mut self) {
        if self.field.changes.is_empty() {
            return;
        }
        self.field.settle();
        for change in self.field.changes.drain(..) {
            self.log.record(change);
        }
        for (timer, lasts) in self.field.timers.drain(..) {
            self.timers.retain(|&(other, _)| other != timer);
            self.timers.push((timer, self.log.now + lasts));
        }
        self.office.field_changed();
        self.trains.iter_mut().for_each(Train::look_again);
        self.monitor.watch_field(&self.trains, &self.log);
    }
}
