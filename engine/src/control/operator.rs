//! The routine of lining a route: switch levers, then the signal lever, then
//! the start button, each when the panel shows the last step done. Both the
//! automatic dispatcher and a script's director work the machine this way.

use super::{Lever, Office, OfficeChange, PanelColumn};
use crate::ids::{ControlPointId, RouteId};
use crate::recorder::Recorder;
use crate::signalling::RouteLocking;
use crate::track::Layout;
use crate::units::Time;

/// How long past its usual time a control is given before it is tried again.
const PATIENCE: Time = Time::seconds(45);

/// What a director can have done at the machine, be he a person or the automatic dispatcher.
#[derive(Clone, Copy, Debug)]
pub(crate) enum DirectorCommand {
    /// One move of one lever.
    Work(Lever),
    /// The whole routine for a route.
    Line { point: ControlPointId, route: RouteId, call_on: bool },
    /// Ends that routine and centres the levers, as when a train has taken the signal.
    Restore(ControlPointId),
    /// The same, and sends the control that puts the signal to Stop.
    TakeAway(ControlPointId),
}

struct Job {
    point: ControlPointId,
    route: RouteId,
    call_on: bool,
    /// The panel has shown the route locked.
    accepted: bool,
    retry: Time,
    /// When he next has to see to it.
    wakes: Time,
}

pub(crate) struct Operator {
    /// In the order in which they were given, which is that in which he sees to them.
    jobs: Vec<Job>,
    /// When he next has something to do, unless the panel changes sooner.
    pub wakes: Time,
}

impl Operator {
    pub fn new() -> Self {
        Self { jobs: Vec::new(), wakes: Time::UNLIMITED }
    }

    /// Has him look at the panel in this second.
    pub fn wake_all(&mut self) {
        self.jobs.iter_mut().for_each(|job| job.wakes = -Time::UNLIMITED);
        self.wakes = -Time::UNLIMITED;
    }

    /// Shows him an indication. It gives him work only if he has a job there whose route is not lined.
    pub fn notice(&mut self, point: ControlPointId, office: &Office) {
        match self.jobs.iter_mut().find(|job| job.point == point) {
            Some(job) if job.is_lined(office) => (job.accepted, job.wakes) = (true, Time::UNLIMITED),
            Some(job) => (job.wakes, self.wakes) = (-Time::UNLIMITED, -Time::UNLIMITED),
            None => {}
        }
    }

    pub fn is_busy_at(&self, point: ControlPointId) -> bool {
        self.jobs.iter().any(|job| job.point == point)
    }

    pub fn execute(&mut self, command: DirectorCommand, office: &mut Office, log: &mut impl Recorder<OfficeChange>) {
        match command {
            DirectorCommand::Work(lever) => office.work(lever, log),
            DirectorCommand::Line { point, route, call_on } => self.line(point, route, call_on),
            DirectorCommand::Restore(point) => self.finish(point, office, log),
            DirectorCommand::TakeAway(point) => {
                self.finish(point, office, log);
                office.work(Lever::Start(point), log);
            }
        }
    }

    /// Lines a route once those already asked for at the same place are done.
    fn line(&mut self, point: ControlPointId, route: RouteId, call_on: bool) {
        self.jobs.push(Job {
            point,
            route,
            call_on,
            accepted: false,
            retry: -Time::UNLIMITED,
            wakes: -Time::UNLIMITED,
        });
        self.wakes = -Time::UNLIMITED;
    }

    /// Ends the job in hand at a control point and centres its levers.
    fn finish(&mut self, point: ControlPointId, office: &mut Office, log: &mut impl Recorder<OfficeChange>) {
        if let Some(index) = self.jobs.iter().position(|job| job.point == point) {
            let done = self.jobs.remove(index);
            for next in self.jobs.iter_mut().filter(|job| job.conflicts_with(&done, office.layout)) {
                (next.wakes, self.wakes) = (-Time::UNLIMITED, -Time::UNLIMITED);
            }
        }
        if office.columns[point].signal_lever.is_some() {
            office.work(Lever::Signal(point, None), log);
        }
        if office.columns[point].call_on {
            office.work(Lever::CallOn(point, false), log);
        }
    }

    /// Takes the next step of each job that wakes by `horizon`, and says whether any has ended.
    pub fn work(&mut self, horizon: Time, office: &mut Office, log: &mut impl Recorder<OfficeChange>) -> bool {
        let (mut index, before, mut wakes) = (0, self.jobs.len(), Time::UNLIMITED);
        while let Some((earlier, [job, ..])) = self.jobs.split_at_mut_checked(index) {
            let point = job.point;
            let next = if job.wakes > horizon {
                Some(job.wakes)
            } else if earlier.iter().any(|earlier| earlier.conflicts_with(job, office.layout)) {
                Some(Time::UNLIMITED)
            } else {
                job.advance(office, log)
            };
            match next {
                Some(next) => (job.wakes, wakes, index) = (next, wakes.min(next), index + 1),
                None => self.finish(point, office, log),
            }
        }
        self.wakes = wakes;
        self.jobs.len() < before
    }
}

impl Job {
    fn is_lined(&self, office: &Office) -> bool {
        let PanelColumn { indications, signal_lever, .. } = &office.columns[self.point];
        indications.plant.locking == RouteLocking::Lined(self.route) && signal_lever.is_some()
    }

    /// Whether the panel shows a train in the route, or another route holding its lever or part of it.
    fn is_barred(&self, office: &Office) -> bool {
        let (shown, route) = (&office.columns[self.point].indications, &office.layout.routes[self.route]);
        let sections = office.layout.control_points[self.point].os_sections.iter().enumerate();
        let mut needed = sections.filter(|&(_, &section)| route.os_circuits().any(|own| own == section));
        match shown.plant.locking.route() {
            Some(held) => held != self.route || needed.any(|(place, _)| shown.is_occupied(place)),
            None => needed.any(|(place, _)| shown.is_occupied(place) || shown.is_locked(place)),
        }
    }

    /// Whether one of the two has to wait until the other is done.
    fn conflicts_with(&self, other: &Self, layout: &Layout) -> bool {
        self.point == other.point || layout.routes[self.route].conflicts_with(&layout.routes[other.route])
    }

    /// Takes the next step, and says when to look again if the panel stays as it is. None when the signal has been used.
    fn advance(&mut self, office: &mut Office, log: &mut impl Recorder<OfficeChange>) -> Option<Time> {
        let PanelColumn { indications: shown, signal_lever, .. } = &office.columns[self.point];
        let lined = shown.plant.locking == RouteLocking::Lined(self.route);
        if self.accepted
            || signal_lever.is_some() && (lined || shown.plant.locking == RouteLocking::Entered(self.route))
        {
            self.accepted = true;
            return lined.then_some(Time::UNLIMITED);
        }
        if self.is_barred(office) {
            return Some(Time::UNLIMITED);
        }
        Some(self.work_levers(office, log))
    }

    fn work_levers(&mut self, office: &mut Office, log: &mut impl Recorder<OfficeChange>) -> Time {
        let (layout, column) = (office.layout, &office.columns[self.point]);
        let (started, held) = (column.signal_lever.is_some(), column.indications.plant.locking.route().is_some());
        let route = &layout.routes[self.route];
        let overdue = self.retry == -Time::UNLIMITED || log.now() >= self.retry && office.line_is_idle();
        // The panel may already show what a lever asks for, so that he can go on in the next second.
        let (mut ready, mut at_once) = (true, false);
        for &(switch, position) in route.switches.iter().filter(|&&(switch, _)| layout.leads_its_lever(switch)) {
            let turned = office.switch_levers[switch] == position;
            if turned && layout.worked_with(switch).all(|end| office.in_agreement(self.point, end)) {
                continue;
            }
            ready = false;
            if turned && self.retry == -Time::UNLIMITED {
                self.wait(office, log);
            } else if !turned || overdue {
                // No control is stored, so the lever goes back before it goes over again.
                if turned {
                    office.work(Lever::Switch(switch, !position), log);
                }
                office.work(Lever::Switch(switch, position), log);
                at_once |= office.in_agreement(self.point, switch);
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
            at_once |= held;
            self.wait(office, log);
        }
        // A retry that is overdue waits for a quiet line, so he keeps looking.
        if at_once { log.now() } else { self.retry }
    }

    fn wait(&mut self, office: &Office, log: &impl Recorder<OfficeChange>) {
        self.retry = log.now() + office.layout.practice.switch_time + PATIENCE;
    }
}
