//! The random numbers of a study. Each depends on the seed, the day and the
//! train's name alone: not on the layout, the other trains, the thread or the shard.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::{Rng, SeedableRng};
use sha2::{Digest, Sha256};

use crate::common::time::DAY_S;

/// One train's draws for every day.
#[derive(Clone)]
pub(super) struct TrainDraws(Pcg64);

impl TrainDraws {
    pub fn new(seed: u64, train: &str) -> Self {
        Self(Pcg64::from_seed(Sha256::new().chain_update(seed.to_le_bytes()).chain_update(train).finalize().into()))
    }

    /// Seconds late, from an exponential distribution.
    pub fn lateness(&self, day: u32, mean_s: f64) -> i64 {
        (-mean_s * (1.0 - self.uniform(day)[0]).ln()).round() as i64
    }

    /// The second of the day at which an extra train is called, if it is.
    pub fn call(&self, day: u32, chance: f64) -> Option<i64> {
        let [when, whether] = self.uniform(day);
        (whether < chance).then_some((when * DAY_S as f64) as i64)
    }

    /// The day's two numbers, from 0 up to 1.
    fn uniform(&self, day: u32) -> [f64; 2] {
        let mut stream = self.0.clone();
        stream.advance(2 * u128::from(day));
        [(); 2].map(|()| (stream.next_u64() >> 11) as f64 / (1_u64 << 53) as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const DAYS: u32 = 20_000;

    fn share(of: impl Fn(u32) -> bool) -> f64 {
        (1..=DAYS).filter(|&day| of(day)).count() as f64 / f64::from(DAYS)
    }

    #[test]
    fn lateness_is_exponential_and_independent_between_trains_days_and_seeds() {
        let [one, other, reseeded] =
            [(1, "302"), (1, "303"), (2, "302")].map(|(seed, train)| TrainDraws::new(seed, train));
        let is_late = |draws: &TrainDraws, day| draws.lateness(day, 600.0) > 600;
        let tail = (-1.0_f64).exp();
        assert!((share(|day| is_late(&one, day)) - tail).abs() < 0.01);
        assert!((share(|day| one.lateness(day, 600.0) > 1800) - tail.powi(3)).abs() < 0.005);
        for (second, later) in [(&other, 0), (&one, 1), (&reseeded, 0)] {
            assert!((share(|day| is_late(&one, day) && is_late(second, day + later)) - tail * tail).abs() < 0.01);
        }
    }

    #[test]
    fn an_extra_runs_as_often_as_asked_at_any_hour() {
        let draws = TrainDraws::new(1, "Extra 1");
        assert!((share(|day| draws.call(day, 0.25).is_some()) - 0.25).abs() < 0.01);
        assert!((share(|day| draws.call(day, 1.0).unwrap() < DAY_S / 4) - 0.25).abs() < 0.01);
    }
}
