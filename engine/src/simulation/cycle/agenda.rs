//! Which trains need each of the coming seconds, at a cost that does not grow with their number.

use crate::places::Places;
use crate::units::Time;

/// How many seconds it has room for. A train that needs a later one is called meanwhile, and booked again.
const SECONDS: usize = WORDS * WORD;
const WORDS: usize = u16::BITS as usize;
const WORD: usize = u64::BITS as usize;

/// A timing wheel. A booking cannot be cancelled, so a train may be called when it has nothing to do.
pub(super) struct Agenda {
    slots: [Places; SECONDS],
    /// A bit for each slot that has any, and one for each word of those that has any.
    booked: [u64; WORDS],
    words: u16,
    /// The first second that is booked.
    pub wakes: Time,
}

impl Agenda {
    pub const EMPTY: Self = Self { slots: [Places::NONE; _], booked: [0; _], words: 0, wakes: Time::UNLIMITED };

    pub fn clear(&mut self) {
        while self.wakes < Time::UNLIMITED {
            self.take(self.wakes);
        }
    }

    /// Books a train for a second after this one, unless time alone will never wake it.
    #[inline]
    pub fn book(&mut self, place: usize, wakes: Time, now: Time) {
        if wakes < Time::UNLIMITED {
            let time = wakes.max(now + Time(1)).min(now + Time((SECONDS - WORD) as i64));
            self.slots[slot(time)] |= Places::of(place);
            self.booked[slot(time) / WORD] |= 1 << (slot(time) % WORD);
            self.words |= 1 << (slot(time) / WORD);
            self.wakes = self.wakes.min(time);
        }
    }

    /// Takes off it the trains of this second. There must be none for an earlier one.
    #[inline(always)]
    pub fn take(&mut self, now: Time) -> Places {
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

    /// Each second that it calls for, with the trains called.
    fn calls(agenda: &mut Agenda) -> Vec<(i64, Vec<usize>)> {
        let mut next = || {
            let now = agenda.wakes;
            (now < Time::UNLIMITED).then(|| (now.0, agenda.take(now).within(8).collect()))
        };
        std::iter::from_fn(&mut next).collect()
    }

    #[test]
    fn trains_are_called_in_order_of_time_wherever_the_wheel_stands() {
        for now in -1100..1100 {
            let mut agenda = Agenda::EMPTY;
            for (place, ahead) in [700, 64, -5, 64, 63, 5000].into_iter().enumerate() {
                agenda.book(place, Time(now + ahead), Time(now));
            }
            agenda.book(6, Time::UNLIMITED, Time(now));
            let expected = [(1, vec![2]), (63, vec![4]), (64, vec![1, 3]), (700, vec![0]), (960, vec![5])];
            assert_eq!(calls(&mut agenda), expected.map(|(ahead, places)| (now + ahead, places)));
        }
    }
}
