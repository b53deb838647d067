//! A set of indices into a list, in one word.

use std::ops::BitOrAssign;

const BITS: usize = u32::BITS as usize;

/// Indices that are a multiple of 32 apart share a bit. So it may hold more than was put in it, but never less.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct LossyIndexSet(u32);

impl LossyIndexSet {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u32::MAX);

    pub fn of(index: usize) -> Self {
        Self(1 << (index % BITS))
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// In order, those of a list of this length.
    pub fn within(self, length: usize) -> impl Iterator<Item = usize> {
        let (mut first, mut bits) = (0, self.0);
        std::iter::from_fn(move || {
            while bits == 0 {
                first += BITS;
                bits = (first < length).then_some(self.0)?;
            }
            let index = first + bits.trailing_zeros() as usize;
            bits &= bits - 1;
            (index < length).then_some(index)
        })
    }
}

impl BitOrAssign for LossyIndexSet {
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn indices_come_out_in_order_with_those_that_share_their_bits() {
        let mut indices = LossyIndexSet::of(37);
        indices |= LossyIndexSet::of(2);
        assert_eq!(Vec::from_iter(indices.within(69)), [2, 5, 34, 37, 66]);
        assert_eq!(Vec::from_iter(indices.within(5)), [2]);
        assert_eq!(LossyIndexSet::NONE.within(100).count(), 0);
    }
}
