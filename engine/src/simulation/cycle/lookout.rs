//! Which enginemen may be watching for each kind of change, so that the rest need not be shown it.

use index_vec::{IndexVec, index_vec};

use crate::ids::SignalId;
use crate::places::Places;
use crate::track::Layout;
use crate::train::{Sight, Train};

pub(super) struct Lookout {
    signals: IndexVec<SignalId, Places>,
    points: Places,
    trains: Places,
}

impl Lookout {
    pub fn new(layout: &Layout) -> Self {
        Self { signals: index_vec![Places::NONE; layout.signals.len()], points: Places::NONE, trains: Places::NONE }
    }

    /// Notes what a train's outlook rests on. This is needed after each look, and when its place changes.
    #[inline]
    pub fn post(&mut self, place: usize, train: &Train) {
        let own = Places::of(place);
        match train.signals_heeded() {
            Some(signals) => signals.for_each(|signal| self.signals[signal] |= own),
            None => self.post_everywhere(own),
        }
        self.points |= own.provided(train.minds_points());
        self.trains |= own.provided(train.minds_trains());
    }

    /// Has every change shown to these trains, whatever their outlooks rest on.
    #[cold]
    pub fn post_everywhere(&mut self, own: Places) {
        self.signals.iter_mut().for_each(|places| *places |= own);
        self.points |= own;
        self.trains |= own;
    }

    pub fn minds_trains(&self) -> bool {
        !self.trains.is_empty()
    }

    /// Shows a change to all whom it may concern, and adds to `roused` those who now have to look.
    #[inline(always)]
    pub fn show(&mut self, sight: Sight, trains: &mut [Train], roused: &mut Vec<usize>) {
        let places = match sight {
            Sight::Aspect(signal) => std::mem::take(&mut self.signals[signal]),
            Sight::Points(..) => std::mem::take(&mut self.points),
            Sight::Train(_) => std::mem::take(&mut self.trains),
            Sight::Other => Places::ALL,
        };
        for place in places.within(trains.len()) {
            let train = &mut trains[place];
            if train.notice(sight) {
                roused.push(place);
            }
            match sight {
                Sight::Points(..) => self.points |= Places::of(place).provided(train.minds_points()),
                Sight::Train(_) => self.trains |= Places::of(place).provided(train.minds_trains()),
                Sight::Aspect(_) | Sight::Other => {}
            }
        }
    }
}
