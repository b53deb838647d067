//! A set of small numbers that wait to be dealt with in order.

#[derive(Clone, Debug)]
pub(crate) struct OrderedIndexSet {
    words: Vec<u64>,
    /// No word before this has a bit set.
    first: usize,
    count: usize,
}

impl OrderedIndexSet {
    pub fn new(size: usize) -> Self {
        Self { words: vec![0; size.div_ceil(64)], first: usize::MAX, count: 0 }
    }

    pub fn insert(&mut self, number: usize) {
        let (word, bit) = (&mut self.words[number / 64], 1 << (number % 64));
        self.count += usize::from(*word & bit == 0);
        *word |= bit;
        self.first = self.first.min(number / 64);
    }

    pub fn take_least(&mut self) -> Option<usize> {
        self.count = self.count.checked_sub(1)?;
        while self.words[self.first] == 0 {
            self.first += 1;
        }
        let word = &mut self.words[self.first];
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        let number = self.first * 64 + bit;
        self.first = if self.count == 0 { usize::MAX } else { self.first };
        Some(number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_come_out_once_each_and_least_first() {
        let mut set = OrderedIndexSet::new(300);
        [299, 70, 3, 70, 129].into_iter().for_each(|number| set.insert(number));
        assert_eq!([set.take_least(), set.take_least(), set.take_least()], [Some(3), Some(70), Some(129)]);
        set.insert(65);
        assert_eq!([set.take_least(), set.take_least(), set.take_least()], [Some(65), Some(299), None]);
    }
}
