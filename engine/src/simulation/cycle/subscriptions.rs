//! Which enginemen may be watching for each kind of change, so that the rest need not be shown it.

use index_vec::{IndexVec, index_vec};

use crate::collections::LossyIndexSet;
use crate::ids::SignalId;
use crate::track::Layout;
use crate::train::{Train, VisibleChange};

pub(super) struct Subscriptions {
    signals: IndexVec<SignalId, LossyIndexSet>,
    points: LossyIndexSet,
    trains: LossyIndexSet,
}

impl Subscriptions {
    pub fn new(layout: &Layout) -> Self {
        Self {
            signals: index_vec![LossyIndexSet::NONE; layout.signals.len()],
            points: LossyIndexSet::NONE,
            trains: LossyIndexSet::NONE,
        }
    }

    /// Notes what a train's outlook rests on. This is needed after each look, and when its place changes.
    pub fn subscribe(&mut self, place: usize, train: &Train) {
        let own = LossyIndexSet::of(place);
        match train.signals_heeded() {
            Some(signals) => signals.for_each(|signal| self.signals[signal] |= own),
            None => self.subscribe_to_all(own),
        }
        if train.minds_points() {
            self.points |= own;
        }
        if train.minds_trains() {
            self.trains |= own;
        }
    }

    /// Has every change shown to these trains, whatever their outlooks rest on.
    pub fn subscribe_to_all(&mut self, own: LossyIndexSet) {
        self.signals.iter_mut().for_each(|places| *places |= own);
        self.points |= own;
        self.trains |= own;
    }

    pub fn minds_trains(&self) -> bool {
        !self.trains.is_empty()
    }

    /// Shows a change to all whom it may concern, and adds to `must_look` those who now have to look.
    pub fn show(&mut self, change: VisibleChange, trains: &mut [Train], must_look: &mut Vec<usize>) {
        let places = match change {
            VisibleChange::Aspect(signal) => std::mem::take(&mut self.signals[signal]),
            VisibleChange::Points(..) => std::mem::take(&mut self.points),
            VisibleChange::Train(_) => std::mem::take(&mut self.trains),
            VisibleChange::Other => LossyIndexSet::ALL,
        };
        for place in places.within(trains.len()) {
            let train = &mut trains[place];
            if train.notice(change) {
                must_look.push(place);
            }
            match change {
                VisibleChange::Points(..) if train.minds_points() => self.points |= LossyIndexSet::of(place),
                VisibleChange::Train(_) if train.minds_trains() => self.trains |= LossyIndexSet::of(place),
                _ => {}
            }
        }
    }
}
