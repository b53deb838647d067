//! Which items of a list are due in each of the coming seconds, at a cost that does not grow with their number.

use super::LossyIndexSet;
use crate::units::Time;

/// How many seconds it has room for. An item that is due later is called meanwhile, and booked again.
const SECONDS: usize = WORDS * WORD;
const WORDS: usize = u16::BITS as usize;
const WORD: usize = u64::BITS as usize;

/// A booking cannot be cancelled, so an item may be called when it is not due.
pub(crate) struct TimerWheel {
    slots: [LossyIndexSet; SECONDS],
    /// A bit for each slot that has any, and one for each word of those that has any.
    booked: [u64; WORDS],
    words: u16,
    /// The first second that is booked.
    pub wakes: Time,
}

impl TimerWheel {
    pub const EMPTY: Self = Self { slots: [LossyIndexSet::NONE; _], booked: [0; _], words: 0, wakes: Time::UNLIMITED };

    pub fn clear(&mut self) {
        while self.wakes < Time::UNLIMITED {
            self.take(self.wakes);
        }
    }

    /// Books an item for a second after this one, unless time alone will never wake it.
    #[inline]
    pub fn book(&mut self, index: usize, wakes: Time, now: Time) {
        if wakes < Time::UNLIMITED {
            let time = wakes.max(now + Time(1)).min(now + Time((SECONDS - WORD) as i64));
            self.slots[slot(time)] |= LossyIndexSet::of(index);
            self.booked[slot(time) / WORD] |= 1 << (slot(time) % WORD);
            self.words |= 1 << (slot(time) / WORD);
            self.wakes = self.wakes.min(time);
        }
    }

    /// Takes off it the items of this second. There must be none for an earlier one.
    #[inline(always)]
    pub fn take(&mut self, now: Time) -> LossyIndexSet {
        let (word, bit) = (slot(now) / WORD, slot(now) % WORD);
        self.booked[word] &= !(1 << bit);
        self.words &= !(u16::from(self.booked[word] == 0) << word);
        // No booking is so far off that it comes round into the present word.
        let ahead = self.words.rotate_right(word as u32).trailing_zeros() as usize;
        let first = ahead * WORD + self.booked[(word + ahead) % WORDS].trailing_zeros() as usize;
        self.wakes = if self.words == 0 { Time::UNLIMITED } else { now + Time((first - bit) as i64) };
        std::mem::take(&mut self.slots[slot(now)])
    }
}

fn slot(time: Time) -> usize {
    time.0.rem_euclid(SECONDS as i64) as usize
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each second that it calls for, with the items called.
    fn calls(wheel: &mut TimerWheel) -> Vec<(i64, Vec<usize>)> {
        let mut next = || {
            let now = wheel.wakes;
            (now < Time::UNLIMITED).then(|| (now.0, wheel.take(now).within(8).collect()))
        };
        std::iter::from_fn(&mut next).collect()
    }

    #[test]
    fn items_are_called_in_order_of_time_wherever_the_wheel_stands() {
        for now in -1100..1100 {
            let mut wheel = TimerWheel::EMPTY;
            for (index, ahead) in [700, 64, -5, 64, 63, 5000].into_iter().enumerate() {
                wheel.book(index, Time(now + ahead), Time(now));
            }
            wheel.book(6, Time::UNLIMITED, Time(now));
            let expected = [(1, vec![2]), (63, vec![4]), (64, vec![1, 3]), (700, vec![0]), (960, vec![5])];
            assert_eq!(calls(&mut wheel), expected.map(|(ahead, indices)| (now + ahead, indices)));
        }
    }
}
