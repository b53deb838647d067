//! The routine of lining a route: switch levers, then the signal lever, then
//! the start button, each when the panel shows the last step done. Both the
//! automatic dispatcher and a script's director work the machine this way.

use super::{Lever, Office};
use crate::event::Log;
use crate::field::RouteLocking;
use crate::ids::{ControlPointId, RouteId};
use crate::units::Time;

/// How long past its usual time a control is given before it is tried again.
const PATIENCE: Time = Time::seconds(45);

struct Job {
    point: ControlPointId,
    route: RouteId,
    call_on: bool,
    /// The panel has shown the route locked.
    accepted: bool,
    retry: Time,
}

pub(crate) struct Operator {
    jobs: Vec<Job>,
    /// When he next has something to do, unless the panel changes sooner.
    pub wakes: Time,
}

impl Operator {
    pub fn new() -> Self {
        Self { jobs: Vec::new(), wakes: Time::UNLIMITED }
    }

    /// Has him look at the panel in this second.
    pub fn stir(&mut self) {
        self.wakes = -Time::UNLIMITED;
    }

    /// Has him look at an indication, if it is from a place where he has work.
    pub fn notice(&mut self, point: ControlPointId) {
        if self.is_busy_at(point) {
            self.stir();
        }
    }

    pub fn is_busy_at(&self, point: ControlPointId) -> bool {
        self.jobs.iter().any(|job| job.point == point)
    }

    /// Lines a route once those already asked for at the same place are done.
    pub fn line(&mut self, point: ControlPointId, route: RouteId, call_on: bool) {
        self.jobs.push(Job { point, route, call_on, accepted: false, retry: Time::ZERO });
        self.stir();
    }

    /// Ends the job in hand at a control point and centres its levers.
    pub fn finish(&mut self, point: ControlPointId, office: &mut Office, log: &mut Log) {
        if let Some(index) = self.jobs.iter().position(|job| job.point == point) {
            self.jobs.remove(index);
            self.stir();
        }
        if office.columns[point].signal_lever.is_some() {
            office.work(Lever::Signal(point, None), log);
        }
        if office.columns[point].call_on {
            office.work(Lever::CallOn(point, false), log);
        }
    }

    /// Takes the next step of each job, and says whether any has ended.
    pub fn work(&mut self, office: &mut Office, log: &mut Log) -> bool {
        let (mut index, before, logged) = (0, self.jobs.len(), log.events.len());
        while let Some(point) = self.jobs.get(index).map(|job| job.point) {
            let queued = self.jobs[..index].iter().any(|earlier| earlier.point == point);
            if !queued && self.jobs[index].advance(office, log) {
                self.finish(point, office, log);
            } else {
                index += 1;
            }
        }
        // A retry that is overdue waits for a quiet line, so he keeps looking.
        self.wakes = self
            .jobs
            .iter()
            .filter(|job| !job.accepted && job.retry > Time::ZERO)
            .map(|job| job.retry)
            .min()
            .unwrap_or(Time::UNLIMITED);
        // What he has just done may let him take the next step.
        if log.events.len() > logged {
            self.stir();
        }
        self.jobs.len() < before
    }
}

impl Job {
    /// Takes the next step, and says whether the signal has been used.
    fn advance(&mut self, office: &mut Office, log: &mut Log) -> bool {
        let (layout, shown) = (office.layout, office.columns[self.point].indications);
        let lined = shown.locking == RouteLocking::Lined(self.route);
        let started = office.columns[self.point].signal_lever.is_some();
        if self.accepted || started && (lined || shown.locking == RouteLocking::Entered(self.route)) {
            self.accepted = true;
            return !lined;
        }
        if shown.os_occupied || shown.locking.route().is_some_and(|held| held != self.route) {
            return false;
        }
        let route = &layout.routes[self.route];
        let overdue = self.retry == Time::ZERO || log.now >= self.retry && office.line_is_idle();
        let mut ready = true;
        for &(switch, position) in &route.switches {
            let turned = office.switch_levers[switch] == position;
            if turned && office.in_agreement(self.point, switch) {
                continue;
            }
            ready = false;
            if turned && self.retry == Time::ZERO {
                self.wait(office, log);
            } else if !turned || overdue {
                // No control is stored, so the lever goes back before it goes over again.
                if turned {
                    office.work(Lever::Switch(switch, !position), log);
                }
                office.work(Lever::Switch(switch, position), log);
                self.wait(office, log);
            }
        }
        if ready && (!started || overdue) {
            if !started {
                office.work(Lever::Signal(self.point, Some(layout.signals[route.signal].direction)), log);
            }
            if self.call_on != office.columns[self.point].call_on {
                office.work(Lever::CallOn(self.point, self.call_on), log);
            }
            office.work(Lever::Start(self.point), log);
            self.wait(office, log);
        }
        false
    }

    fn wait(&mut self, office: &Office, log: &Log) {
        self.retry = log.now + office.layout.practice.switch_time + PATIENCE;
    }
}
