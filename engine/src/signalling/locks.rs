//! Electric locks on hand-throw switches.

use super::{Fault, Field, FieldChange, LockAction, LockState, Points, Refusal, Timer, VitalRule, require};
use crate::ids::{CircuitId, LockId};
use crate::track::Position;
use crate::track::plan::{Derail, Release};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ElectricLock {
    pub state: LockState,
    derail_off: bool,
}

impl ElectricLock {
    pub const AT_REST: Self = Self { state: LockState::Locked, derail_off: false };
}

impl Field<'_> {
    pub fn lock_state(&self, lock: LockId) -> LockState {
        self.state.locks[lock].state
    }

    pub fn derail_on(&self, lock: LockId) -> bool {
        !self.state.locks[lock].derail_off
    }

    pub(super) fn work_lock(&mut self, id: LockId, action: LockAction) -> Result<(), Refusal> {
        let lock = &self.layout.locks[id];
        match (action, &lock.release) {
            (LockAction::PushButton, Release::Dispatcher | Release::Lever)
            | (LockAction::Unlock | LockAction::Relock, Release::Lever) => {
                return Err(Refusal::LeverControlled);
            }
            (LockAction::Unlock | LockAction::PushButton, Release::Relay { .. }) => {
                require(lock.relays.is_some_and(|[free, _]| self.is_up(free)), Refusal::LockNotReleased)?;
                self.pick_up(id);
                return Ok(());
            }
            _ => {}
        }
        match action {
            LockAction::Unlock => {
                require(
                    lock.releasing.iter().any(|&(_, circuit)| self.senses_wheels(circuit)),
                    Refusal::NoTrainAtPoints,
                )?;
                if self.only_waiting_trains(id) { self.pick_up(id) } else { self.ask(id, false) }
            }
            LockAction::PushButton => self.ask(id, lock.releasing.iter().all(|&(track, _)| self.is_quiet(track))),
            LockAction::PushEmergencyButton => self.set_lock(id, LockState::Released),
            LockAction::Derail(on) => {
                self.may_work_by_hand(id)?;
                require(!on || lock.derail != Derail::Stand || self.lies_normal(id), Refusal::NotRestored)?;
                self.state.locks[id].derail_off = !on;
                self.report(FieldChange::Derail(id, on));
            }
            LockAction::Throw(position) => {
                self.may_work_by_hand(id)?;
                require(lock.derail != Derail::Stand || !self.derail_on(id), Refusal::DerailOn)?;
                for &switch in &lock.switches {
                    self.come_to_rest(switch, position);
                }
            }
            LockAction::Relock => self.relock(id)?,
        }
        Ok(())
    }

    pub(super) fn lock_lever(&mut self, id: LockId, unlock: bool) -> Result<(), Refusal> {
        if !unlock {
            return self.relock(id);
        }
        self.ask(id, self.only_waiting_trains(id));
        Ok(())
    }

    /// Whether each track that a lock opens is quiet, or holds the train that is waiting at the points.
    fn only_waiting_trains(&self, lock: LockId) -> bool {
        let mut tracks = self.layout.locks[lock].releasing.iter();
        tracks.all(|&(track, circuit)| self.is_quiet(track) || self.senses_wheels(circuit))
    }

    pub(super) fn lock_time_has_run(&mut self, lock: LockId) {
        if self.state.locks[lock].state == LockState::TimeRunning {
            self.pick_up(lock);
        }
    }

    /// A releasing circuit is normally open: wheels pick it up, and a failure cannot.
    fn senses_wheels(&self, circuit: CircuitId) -> bool {
        self.state.shunted[circuit]
    }

    fn ask(&mut self, lock: LockId, nothing_conflicts: bool) {
        match self.state.locks[lock].state {
            LockState::TimeRunning | LockState::Released => {}
            _ if nothing_conflicts || VitalRule::LockTiming.is_defeated() => self.pick_up(lock),
            _ => {
                self.set_lock(lock, LockState::TimeRunning);
                self.timers.push((Timer::Lock(lock), self.layout.locks[lock].release_time));
            }
        }
    }

    fn pick_up(&mut self, lock: LockId) {
        let failed = self.has_fault(Fault::Lock(lock)) && self.state.locks[lock].state != LockState::Released;
        self.set_lock(lock, if failed { LockState::Failed } else { LockState::Released });
    }

    fn lies_normal(&self, lock: LockId) -> bool {
        self.layout.locks[lock].switches.iter().all(|&switch| self.points(switch) == Points::Locked(Position::Normal))
    }

    fn relock(&mut self, id: LockId) -> Result<(), Refusal> {
        require(self.lies_normal(id) && self.derail_on(id), Refusal::NotRestored)?;
        self.set_lock(id, LockState::Locked);
        Ok(())
    }

    /// Neither switch nor derail moves before the lock releases, or under a train.
    fn may_work_by_hand(&self, lock: LockId) -> Result<(), Refusal> {
        require(
            self.state.locks[lock].state == LockState::Released || VitalRule::LockHolding.is_defeated(),
            Refusal::LockNotReleased,
        )?;
        let legs = self.layout.locks[lock].switches.iter().map(|&switch| self.layout.switches[switch].legs[0]);
        let fouled =
            legs.filter_map(|leg| self.layout.segments[leg].circuit).any(|circuit| self.state.occupied[circuit]);
        require(!fouled, Refusal::DetectorLocking)
    }

    fn set_lock(&mut self, lock: LockId, state: LockState) {
        if std::mem::replace(&mut self.state.locks[lock].state, state) != state {
            self.report(FieldChange::Lock(lock, state));
        }
    }
}
