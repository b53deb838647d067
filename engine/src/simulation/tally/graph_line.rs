//! Where two trains are at one place. Timetables, replays and studies all find their meets and passes here.

/// A train's line on the graph: straight between corners, each a second and a milepost.
#[derive(Clone, Copy, Debug)]
pub struct GraphLine<'a> {
    corners: &'a [(i64, f64)],
    delay_s: i64,
}

/// A moment or a spell in which two trains are at one place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contact {
    /// When it begins, to the nearest second.
    pub time_s: i64,
    /// How long they stay together.
    pub together_s: i64,
    /// Where it begins.
    pub milepost: f64,
    /// The sign of the first train's milepost less the second's beforehand; zero if one is not yet on the line.
    pub before: f64,
    /// The same afterward; zero if one has left the line.
    pub after: f64,
}

/// The first train's milepost at a corner of either line, and by how much it exceeds the second's.
#[derive(Clone, Copy)]
struct Separation {
    time_s: i64,
    milepost: f64,
    miles: f64,
}

impl<'a> GraphLine<'a> {
    /// Closer than this, two interpolated mileposts are one place.
    pub const SAME_PLACE_MILES: f64 = 1e-9;

    /// There must be at least one corner, and they must be in order of time.
    pub fn new(corners: &'a [(i64, f64)]) -> Self {
        Self { corners, delay_s: 0 }
    }

    /// The same run, so many seconds later.
    pub fn later_by(self, seconds: i64) -> Self {
        Self { delay_s: self.delay_s + seconds, ..self }
    }

    /// Where the train is as a second ends. Outside its run, that is the nearer end.
    pub fn milepost_at(self, time_s: i64) -> f64 {
        let time_s = time_s.clamp(self.start_s(), self.end_s());
        self.mileposts_at(time_s, &mut self.first_corner_from(time_s))[1]
    }

    /// Each time that the two lines touch or cross, in order.
    pub fn contacts(self, other: Self) -> impl Iterator<Item = Contact> {
        let (mut separations, mut last) = (self.separations(other).peekable(), None);
        std::iter::from_fn(move || {
            loop {
                let now = separations.next()?;
                let last: Option<Separation> = last.replace(now);
                let before = last.map_or(0.0, |last| last.miles.signum());
                if now.miles == 0.0 {
                    let together = std::iter::from_fn(|| separations.next_if(|next| next.miles == 0.0));
                    let together_s = together.last().map_or(0, |end| end.time_s - now.time_s);
                    let after = separations.peek().map_or(0.0, |next| next.miles.signum());
                    return Some(Contact { time_s: now.time_s, together_s, milepost: now.milepost, before, after });
                }
                if let Some(last) = last.filter(|last| last.miles * now.miles < 0.0) {
                    let share = last.miles / (last.miles - now.miles);
                    let time_s = last.time_s + (share * (now.time_s - last.time_s) as f64).round() as i64;
                    let milepost = last.milepost + share * (now.milepost - last.milepost);
                    return Some(Contact { time_s, together_s: 0, milepost, before, after: now.miles.signum() });
                }
            }
        })
    }

    /// The first whole second by which this train, running down, has come level with one
    /// running up, and the milepost midway between their heads then.
    pub fn meet_with(self, up: Self) -> Option<(i64, f64)> {
        let (from, to) = self.both_running(up);
        let heads = |time_s| (time_s, self.milepost_at(time_s), up.milepost_at(time_s));
        if from > to || self.milepost_at(from) < up.milepost_at(from) {
            return None;
        }
        let near_s = self.contacts(up).next()?.time_s;
        let (time_s, down, up) = (near_s..=to).map(heads).find(|(_, down, up)| down <= up)?;
        Some((time_s, (down + up) / 2.0))
    }

    /// Whether a meet was non-stop: neither train stood on account of the other, there or anywhere
    /// before. `waits` has each train that stood, with the one on whose account it did, if any.
    pub fn is_non_stop<T: PartialEq + Copy>(
        [one, other]: [T; 2],
        mut waits: impl Iterator<Item = (T, Option<T>)>,
    ) -> bool {
        !waits.any(|wait| wait == (one, Some(other)) || wait == (other, Some(one)))
    }

    /// Between corners the trains part or close evenly, so it is enough to look at the corners.
    fn separations(self, other: Self) -> impl Iterator<Item = Separation> {
        let (from, _) = self.both_running(other);
        let (mut own_next, mut other_next) = (self.first_corner_from(from), other.first_corner_from(from));
        let corners = std::iter::from_fn(move || {
            let time_s = self.corner_s(own_next)?.min(other.corner_s(other_next)?);
            Some((time_s, self.mileposts_at(time_s, &mut own_next), other.mileposts_at(time_s, &mut other_next)))
        });
        corners.flat_map(|(time_s, own, others)| {
            [0, 1].map(|end| {
                let miles = own[end] - others[end];
                let miles = if miles.abs() < Self::SAME_PLACE_MILES { 0.0 } else { miles };
                Separation { time_s, milepost: own[end], miles }
            })
        })
    }

    /// The milepost as a second of the run begins and as it ends, which differ only where two corners
    /// have one time. `next` is the first corner from that second on, and is moved past it.
    fn mileposts_at(self, time_s: i64, next: &mut usize) -> [f64; 2] {
        let (time_s, first) = (time_s - self.delay_s, *next);
        *next += self.corners[first..].iter().take_while(|corner| corner.0 == time_s).count();
        if first < *next {
            return [self.corners[first].1, self.corners[*next - 1].1];
        }
        let ((from_s, from), (to_s, to)) = (self.corners[first - 1], self.corners[first]);
        [from + (to - from) * (time_s - from_s) as f64 / (to_s - from_s) as f64; 2]
    }

    fn both_running(self, other: Self) -> (i64, i64) {
        (self.start_s().max(other.start_s()), self.end_s().min(other.end_s()))
    }

    fn first_corner_from(self, time_s: i64) -> usize {
        self.corners.partition_point(|corner| corner.0 + self.delay_s < time_s)
    }

    fn corner_s(self, index: usize) -> Option<i64> {
        self.corners.get(index).map(|corner| corner.0 + self.delay_s)
    }

    fn start_s(self) -> i64 {
        self.corners[0].0 + self.delay_s
    }

    fn end_s(self) -> i64 {
        self.corners[self.corners.len() - 1].0 + self.delay_s
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const STANDS_AT_FOUR: [(i64, f64); 4] = [(0, 0.0), (240, 4.0), (1200, 4.0), (1560, 10.0)];

    #[test]
    fn a_standing_train_is_met_where_it_stands() {
        let down = GraphLine::new(&[(0, 10.0), (600, 0.0)]);
        assert_eq!(down.meet_with(GraphLine::new(&STANDS_AT_FOUR)), Some((360, 4.0)));
    }

    #[test]
    fn trains_that_are_never_face_to_face_do_not_meet() {
        let up = GraphLine::new(&[(0, 0.0), (600, 10.0)]);
        let [later, behind, short] = [[(660, 10.0), (1260, 0.0)], [(360, 5.0), (660, 0.0)], [(0, 10.0), (180, 7.0)]];
        assert_eq!([later, behind, short].map(|down| GraphLine::new(&down).meet_with(up)), [None; 3]);
    }

    #[test]
    fn a_meet_between_two_seconds_is_nearest_the_one_and_done_by_the_other() {
        let (down, up) = (GraphLine::new(&[(0, 10.25), (10, 0.25)]), GraphLine::new(&[(0, 0.0), (10, 10.0)]));
        assert_eq!(Vec::from_iter(down.contacts(up).map(|each| (each.time_s, each.milepost))), [(5, 5.125)]);
        assert_eq!(down.meet_with(up), Some((6, 5.125)));
    }

    #[test]
    fn a_train_that_stands_beside_another_and_leaves_first_passes_it_in_one_contact() {
        let follower = GraphLine::new(&[(0, 0.0), (240, 4.0), (300, 4.0), (660, 10.0)]).later_by(100);
        let contacts = Vec::from_iter(follower.contacts(GraphLine::new(&STANDS_AT_FOUR)));
        assert_eq!(contacts, [Contact { time_s: 340, together_s: 60, milepost: 4.0, before: -1.0, after: 1.0 }]);
    }

    #[test]
    fn only_a_wait_for_the_other_train_spoils_a_meet() {
        let is_non_stop = |wait| GraphLine::is_non_stop([1, 2], std::iter::once(wait));
        assert_eq!([(1, None), (1, Some(3)), (3, Some(2))].map(is_non_stop), [true; 3]);
        assert_eq!([(1, Some(2)), (2, Some(1))].map(is_non_stop), [false; 2]);
    }
}
