//! What the days of a case add up to, by themselves and against another case's.

use super::day::{Counts, DayResult};
use crate::analysis::study::statistics::{Contrast, Interval, Moments, Ratio};

/// The measures by which every study judges a case.
#[derive(Clone, Copy, Default)]
pub(in crate::analysis::study) struct Measures<T> {
    /// Seconds for each train that arrived.
    pub delay: T,
    /// Seconds for each train that ran.
    pub held: T,
    /// The non-stop share of the meets at sidings, and of all meets.
    pub at_sidings: T,
    pub anywhere: T,
}

#[derive(Clone, Copy, Default)]
pub(in crate::analysis::study) struct Totals {
    pub days: i64,
    pub failed_days: i64,
    pub violations: i64,
    pub lateness: Ratio,
    pub measures: Measures<Ratio>,
}

impl Totals {
    pub fn add(&mut self, day: &DayResult) {
        self.days += 1;
        self.failed_days += i64::from(day.failure.is_some());
        self.violations += day.counts.violations;
        self.lateness.add([day.counts.lateness_s, day.counts.trains]);
        self.measures.add_each(fractions(&day.counts));
    }

    pub fn trains(&self) -> i64 {
        self.lateness.totals()[1]
    }
}

impl<const N: usize> Measures<Moments<N>> {
    fn add_each(&mut self, day: [[i64; N]; 4]) {
        let measures = [&mut self.delay, &mut self.held, &mut self.at_sidings, &mut self.anywhere];
        measures.into_iter().zip(day).for_each(|(measure, totals)| measure.add(totals));
    }

    fn estimated(&self, estimate: fn(&Moments<N>, i32) -> Interval) -> Measures<Interval> {
        Measures {
            delay: estimate(&self.delay, 1),
            held: estimate(&self.held, 1),
            at_sidings: estimate(&self.at_sidings, 4),
            anywhere: estimate(&self.anywhere, 4),
        }
    }
}

impl Measures<Ratio> {
    pub fn estimate(&self) -> Measures<Interval> {
        self.estimated(Ratio::estimate)
    }
}

impl Measures<Contrast> {
    /// Takes the same day in two cases.
    pub fn add(&mut self, day: &DayResult, baseline: &DayResult) {
        let [own, other] = [day, baseline].map(|day| fractions(&day.counts));
        self.add_each(std::array::from_fn(|at| [own[at][0], own[at][1], other[at][0], other[at][1]]));
    }

    pub fn estimate(&self) -> Measures<Interval> {
        self.estimated(Contrast::estimate)
    }
}

fn fractions(day: &Counts) -> [[i64; 2]; 4] {
    [
        [day.delay_s, day.arrived],
        [day.held_s, day.trains],
        [day.non_stop_siding_meets, day.siding_meets],
        [day.non_stop_meets, day.meets],
    ]
}
