//! The vital logic. It sees track circuits and never trains, and it has no
//! clock: it asks for a timer, and is told when the timer has run out.

mod air;
mod aspects;
mod changes;
mod inputs;
mod locks;
mod relays;
mod roads;
mod routes;
mod rules;
mod snapshot;
mod switches;
mod tower;

use index_vec::{IndexVec, index_vec};

use crate::collections::OrderedIndexSet;
use crate::ids::*;
use crate::track::{Circuit, Layout, RelayFeed, Section};
use crate::units::{Direction, Time};
use air::Reservoir;
use aspects::SignalState;
pub(crate) use changes::{
    FieldChange, Gates, LockState, Plug, Points, Reason, Refusal, RouteLocking, Subject, TowerLamp,
};
pub(crate) use inputs::{Auxiliary, Control, Fault, Input, LockAction, RoadAction, Timer};
use locks::ElectricLock;
use relays::Armature;
use roads::CrossingState;
use routes::Interlocking;
pub(crate) use rules::LockingRule;
pub(crate) use snapshot::Scope;
use switches::Mechanism;

/// Every relay's position: all that decides what the field will do next.
#[derive(Clone, Debug)]
pub(crate) struct FieldState {
    shunted: IndexVec<CircuitId, bool>,
    /// The track relays that are down, for a train or for a fault.
    occupied: IndexVec<CircuitId, bool>,
    switches: IndexVec<SwitchId, Mechanism>,
    interlockings: IndexVec<ControlPointId, Interlocking>,
    traffic: IndexVec<TrackId, Option<Direction>>,
    locks: IndexVec<LockId, ElectricLock>,
    signals: IndexVec<SignalId, SignalState>,
    crossings: IndexVec<RoadId, CrossingState>,
    relays: IndexVec<RelayId, Armature>,
    on_duty: bool,
    faults: Vec<Fault>,
}

pub(crate) struct Field<'a> {
    layout: &'a Layout,
    state: FieldState,
    reservoirs: IndexVec<ControlPointId, Reservoir>,
    /// The signals that an input has touched since the field last settled.
    dirty: OrderedIndexSet,
    /// Whether the output has each signal's code, lighting and reason as well as its aspect.
    pub detailed: bool,
    /// Output, for the caller to take away.
    pub changes: Vec<FieldChange>,
    pub timers: Vec<(Timer, Time)>,
}

impl<'a> Field<'a> {
    /// A field at rest, with the state of every signal in its output.
    pub fn new(layout: &'a Layout) -> Self {
        let state = FieldState {
            shunted: index_vec![false; layout.circuits.len()],
            occupied: index_vec![false; layout.circuits.len()],
            switches: index_vec![Mechanism::AT_REST; layout.switches.len()],
            interlockings: index_vec![Interlocking::AT_REST; layout.control_points.len()],
            traffic: index_vec![None; layout.tracks.len()],
            locks: index_vec![ElectricLock::AT_REST; layout.locks.len()],
            signals: layout.signals.iter().map(SignalState::dead).collect(),
            crossings: layout.roads.iter().map(CrossingState::at_rest).collect(),
            relays: index_vec![Armature::Down; layout.relays.len()],
            on_duty: false,
            faults: Vec::new(),
        };
        let reservoirs = index_vec![Reservoir::full(layout.practice.air); layout.control_points.len()];
        let dirty = OrderedIndexSet::new(layout.signals.len());
        let mut field =
            Self { layout, state, reservoirs, dirty, detailed: true, changes: Vec::new(), timers: Vec::new() };
        (0..layout.signals.len()).for_each(|signal| field.dirty.insert(signal));
        for (id, relay) in layout.relays.iter_enumerated() {
            field.apply(Input::Relay(id, matches!(relay.feed, RelayFeed::Setting(true))));
        }
        field.settle();
        field.changes.retain(|change| matches!(change, FieldChange::Relay(..)));
        for (signal, display) in field.state.signals.iter_enumerated() {
            display.log(signal, None, &mut field.changes);
        }
        field.show_power(false);
        field
    }

    /// Lets the relays and signals follow the inputs.
    #[inline]
    pub fn settle(&mut self) {
        if !self.layout.relays.is_empty() {
            self.work_relays();
        }
        self.settle_signals();
    }

    /// Takes one input. Signals follow at the next [`Field::settle`].
    pub fn apply(&mut self, input: Input) {
        match input {
            Input::Shunt(circuit, shunted) => self.shunt(circuit, shunted),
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
            Input::Control(Control::Auxiliary(point, which, on)) => {
                self.changes.push(FieldChange::Auxiliary(point, which, on))
            }
            Input::Select(switch, hand) => self.attempt(Subject::Switch(switch), |field| field.select(switch, hand)),
            Input::HandThrow(switch, position) => {
                self.attempt(Subject::Switch(switch), |field| field.hand_throw(switch, position))
            }
            Input::Lock(lock, action) => self.attempt(Subject::Lock(lock), |field| field.work_lock(lock, action)),
            Input::Road(road, action) => self.attempt(Subject::Road(road), |field| field.at_road(road, action)),
            Input::Relay(relay, up) => self.set_relay(relay, if up { Armature::Up } else { Armature::Down }),
            Input::Duty(on_duty) => self.change_duty(on_duty),
            Input::Leak(point, pounds) => self.set_pressure(point, pounds),
            Input::Fault(fault, present) => self.fault(fault, present),
            Input::Expired(Timer::Gates(road)) => self.gate_time_has_run(road),
            Input::Expired(Timer::Warning(road)) => self.warning_has_run(road),
            Input::Expired(Timer::Plug(road)) => self.plug_time_has_run(road),
            Input::Expired(Timer::Relay(relay)) => self.relay_time_has_run(relay),
            Input::Expired(Timer::Air(point)) => self.pump(point),
            Input::Expired(Timer::Switch(switch)) => self.end_stroke(switch),
            Input::Expired(Timer::ApproachLocking(point)) => self.time_has_run(point),
            Input::Expired(Timer::Lock(lock)) => self.lock_time_has_run(lock),
        }
    }

    /// Takes an [`Input::Shunt`].
    pub fn shunt(&mut self, circuit: CircuitId, shunted: bool) {
        self.state.shunted[circuit] = shunted;
        self.track_relay(circuit);
    }

    pub fn any_occupied(&self, circuits: &[CircuitId]) -> bool {
        circuits.iter().any(|&circuit| self.state.occupied[circuit])
    }

    /// A refused request is logged and forgotten: nothing is stored for later.
    fn attempt(&mut self, subject: Subject, action: impl FnOnce(&mut Self) -> Result<(), Refusal>) {
        if let Err(refusal) = action(self) {
            self.changes.push(FieldChange::Refused(subject, refusal));
        }
    }

    fn track_relay(&mut self, circuit: CircuitId) {
        let occupied = self.state.shunted[circuit] || self.state.faults.contains(&Fault::Circuit(circuit));
        if std::mem::replace(&mut self.state.occupied[circuit], occupied) == occupied {
            return;
        }
        self.changes.push(FieldChange::Occupied(circuit, occupied));
        let Circuit { signals, lights, section, roads, .. } = &self.layout.circuits[circuit];
        for &signal in signals {
            match self.reason(signal) {
                // Nothing further on makes any difference to these.
                Reason::NotCleared | Reason::Traffic(_) => {}
                Reason::Occupied(first) if first != circuit && self.layout.circuits[first].is_os_section() => {}
                _ => self.dirty.insert(signal.index()),
            }
        }
        if self.detailed {
            lights.iter().for_each(|signal| self.dirty.insert(signal.index()));
        }
        match *section {
            Section::Plant(point) if occupied => self.knock_down(point),
            Section::Plant(point) => self.release_behind_train(point),
            // With no traffic set, every signal on the track has to answer to the circuit itself.
            Section::Track(track) if self.state.traffic[track].is_none() => self.touch(*section),
            Section::Track(_) if occupied => {}
            Section::Track(track) => self.release_traffic(track),
        }
        roads.iter().for_each(|&road| self.road_circuit_changed(road, circuit));
        if !roads.is_empty() {
            self.show_circuit(circuit);
        }
    }

    fn fault(&mut self, fault: Fault, present: bool) {
        self.state.faults.retain(|&other| other != fault);
        self.state.faults.extend((present && fault != Fault::LostCode).then_some(fault));
        self.changes.push(FieldChange::Fault(fault, present));
        match fault {
            Fault::Circuit(circuit) => self.track_relay(circuit),
            Fault::Code(signal) | Fault::Lamp(signal) => self.dirty.insert(signal.index()),
            Fault::Obstruction(switch) => self.obstruct(switch, present),
            Fault::Lock(_) | Fault::CodeLine | Fault::LostCode => {}
            Fault::Compressor(point) => self.work_compressors(point),
            Fault::Power => {
                self.show_power(present);
                self.layout.control_points.indices().for_each(|point| self.work_compressors(point));
            }
        }
    }

    /// Marks for re-evaluation the signals that lead into or through a section.
    fn touch(&mut self, section: Section) {
        match section {
            Section::Plant(point) => {
                for &signal in &self.layout.control_points[point].signals {
                    self.touch_signal(signal);
                }
            }
            Section::Track(track) => {
                for &route in &self.layout.tracks[track].routes {
                    self.touch_signal(self.layout.routes[route].signal);
                }
            }
        }
    }

    /// A home signal that has not been cleared stays at Stop whatever happens ahead of it.
    fn touch_signal(&mut self, signal: SignalId) {
        if self.reason(signal) != Reason::NotCleared {
            self.dirty.insert(signal.index());
        }
    }
}

/// Goes on only if a rule holds.
fn require(holds: bool, otherwise: Refusal) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(otherwise) }
}
