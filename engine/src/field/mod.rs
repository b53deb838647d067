//! The vital logic. It sees track circuits and never trains, and it has no
//! clock: it asks for a timer, and is told when the timer has run out.

mod aspects;
mod locks;
mod routes;
mod switches;

use index_vec::{IndexVec, index_vec};

use crate::event::{Change, Subject};
use crate::ids::*;
use crate::layout::{Layout, Position, Section};
use crate::units::{Direction, Time};
use aspects::Display;
pub(crate) use aspects::Reason;
use locks::ElectricLock;
pub(crate) use locks::{LockAction, LockState};
use routes::Interlocking;
pub(crate) use routes::RouteLocking;
use switches::Mechanism;
pub(crate) use switches::Points;

/// What the office can ask of the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Control {
    Throw(SwitchId, Position),
    Clear { route: RouteId, call_on: bool },
    Stop(ControlPointId),
    Unlock(LockId, bool),
    MaintainerCall(ControlPointId, bool),
}

/// Everything that can happen to the field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Shunt(CircuitId, bool),
    /// Wheels are forcing a spring switch over, or have left it.
    Trail(SwitchId, bool),
    Control(Control),
    /// The selector of a dual-control machine, to hand or back to power.
    Select(SwitchId, bool),
    HandThrow(SwitchId, Position),
    Lock(LockId, LockAction),
    Fault(Fault, bool),
    Expired(Timer),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Timer {
    Switch(SwitchId),
    ApproachLocking(ControlPointId),
    Lock(LockId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fault {
    /// A broken rail or a dead battery: the track relay drops.
    Circuit(CircuitId),
    /// No code reaches this signal.
    Code(SignalId),
    /// Something lies in the open point.
    Obstruction(SwitchId),
    /// The lock does not pick up.
    Lock(LockId),
}

/// Why something was not done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Refusal {
    DetectorLocking,
    RouteLocking,
    ApproachLocking,
    TrafficLocking,
    PointsNotSet,
    OnHand,
    OnPower,
    Overload,
    LockOpen,
    LockNotReleased,
    NoTrainAtPoints,
    LeverControlled,
    NotRestored,
    NoPermission,
    NoExitLight,
    NotStanding,
}

pub(crate) struct Field<'a> {
    layout: &'a Layout,
    shunted: IndexVec<CircuitId, bool>,
    /// The track relays that are down, for a train or for a fault.
    occupied: IndexVec<CircuitId, bool>,
    switches: IndexVec<SwitchId, Mechanism>,
    interlockings: IndexVec<ControlPointId, Interlocking>,
    traffic: IndexVec<TrackId, Option<Direction>>,
    locks: IndexVec<LockId, ElectricLock>,
    displays: IndexVec<SignalId, Display>,
    faults: Vec<Fault>,
    /// The signals that an input has touched since the field last settled.
    stale: IndexVec<SignalId, bool>,
    /// Output, for the caller to take away.
    pub changes: Vec<Change>,
    pub timers: Vec<(Timer, Time)>,
}

impl<'a> Field<'a> {
    /// A field at rest, with the state of every signal in its output.
    pub fn new(layout: &'a Layout) -> Self {
        let mut field = Self {
            layout,
            shunted: index_vec![false; layout.circuits.len()],
            occupied: index_vec![false; layout.circuits.len()],
            switches: index_vec![Mechanism::AT_REST; layout.switches.len()],
            interlockings: index_vec![Interlocking::AT_REST; layout.control_points.len()],
            traffic: index_vec![None; layout.tracks.len()],
            locks: index_vec![ElectricLock::AT_REST; layout.locks.len()],
            displays: layout.signals.iter().map(Display::dead).collect(),
            faults: Vec::new(),
            stale: index_vec![true; layout.signals.len()],
            changes: Vec::new(),
            timers: Vec::new(),
        };
        field.settle();
        let displays = field.displays.iter_enumerated();
        field.changes = displays.flat_map(|(signal, display)| display.changes(signal)).collect();
        field
    }

    /// Takes one input. Signals follow at the next [`Field::settle`].
    pub fn apply(&mut self, input: Input) {
        match input {
            Input::Shunt(circuit, shunted) => {
                self.shunted[circuit] = shunted;
                self.track_relay(circuit);
            }
            Input::Trail(switch, trailing) => self.trail(switch, trailing),
            Input::Control(Control::Throw(switch, position)) => {
                self.attempt(Subject::Switch(switch), |field| field.throw(switch, position))
            }
            Input::Control(Control::Clear { route, call_on }) => {
                if let Some(point) = self.layout.signals[self.layout.routes[route].signal].control_point {
                    self.attempt(Subject::Signals(point), |field| field.line(point, route, call_on));
                }
            }
            Input::Control(Control::Stop(point)) => self.take_away(point),
            Input::Control(Control::Unlock(lock, unlock)) => {
                self.attempt(Subject::Lock(lock), |field| field.lock_lever(lock, unlock))
            }
            Input::Control(Control::MaintainerCall(point, lit)) => {
                self.changes.push(Change::MaintainerCall(point, lit))
            }
            Input::Select(switch, hand) => self.attempt(Subject::Switch(switch), |field| field.select(switch, hand)),
            Input::HandThrow(switch, position) => {
                self.attempt(Subject::Switch(switch), |field| field.hand_throw(switch, position))
            }
            Input::Lock(lock, action) => self.attempt(Subject::Lock(lock), |field| field.work_lock(lock, action)),
            Input::Fault(fault, present) => self.fault(fault, present),
            Input::Expired(Timer::Switch(switch)) => self.end_stroke(switch),
            Input::Expired(Timer::ApproachLocking(point)) => self.time_has_run(point),
            Input::Expired(Timer::Lock(lock)) => self.lock_time_has_run(lock),
        }
    }

    pub fn any_occupied(&self, circuits: &[CircuitId]) -> bool {
        circuits.iter().any(|&circuit| self.occupied[circuit])
    }

    /// A refused request is logged and forgotten: nothing is stored for later.
    fn attempt(&mut self, subject: Subject, action: impl FnOnce(&mut Self) -> Result<(), Refusal>) {
        if let Err(refusal) = action(self) {
            self.changes.push(Change::Refused(subject, refusal));
        }
    }

    fn track_relay(&mut self, circuit: CircuitId) {
        let occupied = self.shunted[circuit] || self.faults.contains(&Fault::Circuit(circuit));
        if std::mem::replace(&mut self.occupied[circuit], occupied) == occupied {
            return;
        }
        self.changes.push(Change::Occupied(circuit, occupied));
        for &signal in &self.layout.circuits[circuit].signals {
            self.stale[signal] = true;
        }
        match self.layout.circuits[circuit].section {
            Section::Plant(point) if occupied => self.knock_down(point),
            Section::Plant(point) => self.release_behind_train(point),
            Section::Track(track) => self.release_traffic(track),
        }
    }

    fn fault(&mut self, fault: Fault, present: bool) {
        self.faults.retain(|&other| other != fault);
        self.faults.extend(present.then_some(fault));
        self.changes.push(Change::Fault(fault, present));
        match fault {
            Fault::Circuit(circuit) => self.track_relay(circuit),
            Fault::Code(signal) => self.stale[signal] = true,
            Fault::Obstruction(switch) => self.obstruct(switch, present),
            Fault::Lock(_) => {}
        }
    }

    /// Marks for re-evaluation the signals that lead into or through a section.
    fn touch(&mut self, section: Section) {
        match section {
            Section::Plant(point) => {
                for &signal in &self.layout.control_points[point].signals {
                    self.stale[signal] = true;
                }
            }
            Section::Track(track) => {
                for &route in &self.layout.tracks[track].routes {
                    self.stale[self.layout.routes[route].signal] = true;
                }
            }
        }
    }
}

/// Goes on only if a rule holds.
fn require(holds: bool, otherwise: Refusal) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(otherwise) }
}
