//! The places in a list, grouped by a small key with a counting sort.

pub(crate) struct Buckets {
    /// Bucket by bucket, and where each bucket begins among them.
    places: Vec<usize>,
    starts: Vec<usize>,
    /// Where each place is among them.
    positions: Vec<usize>,
}

impl Buckets {
    /// Every key must be less than `count`. A bucket has its places in rising order.
    pub fn new(count: usize, keys: impl DoubleEndedIterator<Item = usize> + ExactSizeIterator + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        keys.clone().for_each(|key| starts[key] += 1);
        (1..=count).for_each(|key| starts[key] += starts[key - 1]);
        let (mut places, mut positions) = (vec![0; keys.len()], vec![0; keys.len()]);
        for (place, key) in keys.enumerate().rev() {
            starts[key] -= 1;
            (places[starts[key]], positions[place]) = (place, starts[key]);
        }
        Self { places, starts, positions }
    }

    /// Places with equal keys keep their order.
    pub fn sort_each_by_key<K: Ord>(&mut self, key: impl Fn(usize) -> K) {
        for bounds in self.starts.windows(2).filter(|bounds| bounds[1] - bounds[0] > 1) {
            self.places[bounds[0]..bounds[1]].sort_by_key(|&place| key(place));
            (bounds[0]..bounds[1]).for_each(|position| self.positions[self.places[position]] = position);
        }
    }

    /// The places that come before one in its bucket.
    pub fn before(&self, bucket: usize, place: usize) -> &[usize] {
        &self.places[self.starts[bucket]..self.positions[place]]
    }
}
