//! One day of one case, boiled down to numbers.

use std::collections::BTreeMap;

use trainsheet_engine::{Block, FailureKind, Run, Tally, Time};

use super::StudyCase;

/// A train is known by its place in the case, and a place by that of its stretch.
#[derive(Default)]
pub(in crate::analysis::study) struct DayResult {
    pub counts: Counts,
    /// None for a train that did not run, or did not arrive.
    pub trips: Vec<Option<TrainResult>>,
    pub stands: Vec<Stand>,
    pub meets: Vec<DayMeet>,
    /// For each place, if blocking times were asked for.
    pub occupied_s: Vec<i64>,
    /// The first thing that went wrong.
    pub failure: Option<String>,
}

/// The day's totals, as its Parquet row has them.
#[derive(Clone, Copy, Default)]
pub(in crate::analysis::study) struct Counts {
    pub trains: i64,
    pub arrived: i64,
    pub violations: i64,
    pub lateness_s: i64,
    pub delay_s: i64,
    pub held_s: i64,
    pub meets: i64,
    pub non_stop_meets: i64,
    pub siding_meets: i64,
    pub non_stop_siding_meets: i64,
}

#[derive(Clone, Copy)]
pub(in crate::analysis::study) struct TrainResult {
    pub delay_s: i64,
    /// From when it could have left.
    pub running_s: i64,
}

pub(in crate::analysis::study) struct Stand {
    pub train: usize,
    pub place: usize,
    /// The single track ahead if it stood for an opposing train, and otherwise `place`.
    pub wanted: usize,
    pub seconds: i64,
}

pub(in crate::analysis::study) struct DayMeet {
    pub trains: [usize; 2],
    pub place: usize,
    pub non_stop: bool,
}

impl DayResult {
    pub fn new(case: &StudyCase, lateness: &[Option<Time>], run: &Run, tally: &Tally) -> Self {
        let mut day = Self { failure: run.failures.first().map(|failure| failure.message.clone()), ..Self::default() };
        let counts = &mut day.counts;
        counts.violations = run.failures.iter().filter(|failure| failure.kind == FailureKind::Violation).count() as i64;
        day.trips.extend(case.bookings.iter().zip(lateness).zip(&tally.arrivals).map(|((booking, late), arrived)| {
            let late_s = late.map(Time::in_seconds)?;
            counts.trains += 1;
            counts.lateness_s += if booking.is_extra { 0 } else { late_s };
            let arrived_s = arrived.map(Time::in_seconds)?;
            let delay_s = arrived_s - booking.due_s(late_s);
            counts.arrived += 1;
            counts.delay_s += delay_s;
            Some(TrainResult { delay_s, running_s: arrived_s - booking.leaves_s - late_s })
        }));
        day.stands.extend(tally.waits.iter().map(|wait| {
            let (place, direction) = (case.place(wait.at), case.working(wait.train).direction);
            let opposing = wait.for_train.filter(|&other| case.working(other).direction != direction);
            let wanted = opposing.and_then(|_| case.single_track_beyond(place, direction)).unwrap_or(place);
            let seconds = (wait.to - wait.from).in_seconds();
            counts.held_s += seconds;
            Stand { train: wait.train, place, wanted, seconds }
        }));
        day.meets.extend(tally.meets.iter().map(|meet| {
            let place = case.place(meet.at);
            let at_siding = case.places()[place].kind == "siding";
            counts.meets += 1;
            counts.non_stop_meets += i64::from(meet.non_stop);
            counts.siding_meets += i64::from(at_siding);
            counts.non_stop_siding_meets += i64::from(at_siding && meet.non_stop);
            DayMeet { trains: meet.trains, place, non_stop: meet.non_stop }
        }));
        day
    }
}

/// For each place, how long it was kept for trains. Single track is kept while any of its
/// blocks is, since no opposing train can have it. Elsewhere the busiest block counts.
pub(super) fn occupied_s(case: &StudyCase, blocks: &[Block]) -> Vec<i64> {
    let mut spells: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for block in blocks {
        let place = case.place_of(block);
        let own = (case.places()[place].kind != "single").then_some((block.track, block.signal));
        spells.entry((place, own)).or_default().push((block.from.in_seconds(), block.to.in_seconds()));
    }
    let mut occupied_s = vec![0; case.places().len()];
    for ((place, _), mut spells) in spells {
        spells.sort_unstable();
        let add =
            |(total, until): (i64, i64), (from, to): (i64, i64)| (total + (to - from.max(until)).max(0), until.max(to));
        occupied_s[place] = occupied_s[place].max(spells.into_iter().fold((0, i64::MIN), add).0);
    }
    occupied_s
}
