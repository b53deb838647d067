//! The present state of everything, as read from the log.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::event::{Change, Event, Movement};
use crate::field::{Gates, LockState, Points, Refusal, RouteLocking};
use crate::ids::AspectId;
use crate::layout::Position;
use crate::office::Glow;

#[derive(Default)]
pub(crate) struct Board {
    read: usize,
    /// How many events came before the script's last deed.
    last_deed: usize,
    latest: FxHashMap<Change, Change>,
    seen: FxHashSet<Change>,
}

impl Board {
    pub fn catch_up(&mut self, events: &[Event]) {
        for (index, &Event { change, .. }) in events.iter().enumerate().skip(self.read) {
            match change {
                Change::Refused(..) if index < self.last_deed => continue,
                Change::Train(_, Movement::Position(..)) => continue,
                // A train that has changed ends has its signals yet to pass.
                Change::Train(train, Movement::Reverse) => {
                    self.forget(|seen| matches!(seen, Change::Train(other, _) if other == train))
                }
                _ => {}
            }
            self.latest.insert(topic(change), change);
            self.seen.insert(change);
        }
        self.read = events.len();
    }

    /// A refusal counts only until the script's next deed.
    pub fn forget_refusals(&mut self, logged: usize) {
        self.last_deed = logged;
        self.forget(|seen| matches!(seen, Change::Refused(..)));
    }

    /// The present state of the object that a change is about.
    pub fn latest(&self, change: Change) -> Change {
        self.latest_like(change).unwrap_or(topic(change))
    }

    pub fn latest_like(&self, change: Change) -> Option<Change> {
        self.latest.get(&topic(change)).copied()
    }

    pub fn has_seen(&self, change: Change) -> bool {
        self.seen.contains(&change)
    }

    fn forget(&mut self, stale: impl Fn(Change) -> bool) {
        self.seen.retain(|&seen| !stale(seen));
        self.latest.retain(|&topic, _| !stale(topic));
    }
}

/// The same change with the value that its object has at rest.
fn topic(change: Change) -> Change {
    match change {
        Change::Train(train, Movement::Signal(signal, _)) => {
            Change::Train(train, Movement::Signal(signal, AspectId::new(0)))
        }
        Change::Occupied(circuit, _) => Change::Occupied(circuit, false),
        Change::Points(switch, _) => Change::Points(switch, Points::Locked(Position::Normal)),
        Change::Route(point, _) => Change::Route(point, RouteLocking::Free),
        Change::Traffic(track, _) => Change::Traffic(track, None),
        Change::Code(signal, _) => Change::Code(signal, None),
        Change::Aspect(signal, _) => Change::Aspect(signal, AspectId::new(0)),
        Change::Lit(signal, _) => Change::Lit(signal, false),
        Change::Lock(lock, _) => Change::Lock(lock, LockState::Locked),
        Change::Derail(lock, _) => Change::Derail(lock, true),
        Change::Auxiliary(point, which, _) => Change::Auxiliary(point, which, false),
        Change::Air(point, _) => Change::Air(point, u32::MAX),
        Change::Compressor(point, number, _) => Change::Compressor(point, number, false),
        Change::Relay(relay, _) => Change::Relay(relay, false),
        Change::Gates(road, _) => Change::Gates(road, Gates::Up),
        Change::Flashers(road, _) => Change::Flashers(road, false),
        Change::Bell(road, _) => Change::Bell(road, false),
        Change::TowerLamp(lamp, _) => Change::TowerLamp(lamp, false),
        Change::Lamp(lamp, _) => Change::Lamp(lamp, Glow::Dark),
        Change::Refused(subject, _) => Change::Refused(subject, Refusal::RouteLocking),
        other => other,
    }
}
