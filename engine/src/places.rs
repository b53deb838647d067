//! A set of places in a list, in one word.

use std::ops::BitOrAssign;

const BITS: usize = u32::BITS as usize;

/// Places that are a multiple of 32 apart share a bit. So it may hold more than was put in it, but never less.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Places(u32);

impl Places {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    pub fn of(place: usize) -> Self {
        Self(1 << (place % BITS))
    }

    /// Those of the items that are true. It takes no branch on any of them.
    pub fn of_those(items: impl Iterator<Item = bool>) -> Self {
        Self(items.enumerate().fold(0, |bits, (place, item)| bits | Self::of(place).provided(item).0))
    }

    /// These if the condition holds, and none otherwise.
    pub fn provided(self, condition: bool) -> Self {
        Self(self.0 * u32::from(condition))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// In order, those of a list of this length.
    #[inline(always)]
    pub fn within(self, length: usize) -> impl Iterator<Item = usize> {
        let (mut first, mut bits) = (0, self.0);
        std::iter::from_fn(move || {
            while bits == 0 {
                first += BITS;
                bits = (first < length).then_some(self.0)?;
            }
            let place = first + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            (place < length).then_some(place)
        })
    }
}

impl BitOrAssign for Places {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn places_come_out_in_order_with_those_that_share_their_bits() {
        let mut places = Places::of(37);
        places |= Places::of(2);
        assert_eq!(Vec::from_iter(places.within(69)), [2, 5, 34, 37, 66]);
        assert_eq!(Vec::from_iter(places.within(5)), [2]);
        assert_eq!(Places::NONE.within(100).count(), 0);
        assert_eq!(Vec::from_iter(Places::of_those([true, false, true].into_iter()).within(3)), [0, 2]);
    }
}
