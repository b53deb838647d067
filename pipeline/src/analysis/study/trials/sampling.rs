//! Which days a study runs, and how.

use std::ops::Range;
use std::path::PathBuf;
use std::str::FromStr;

/// What the studies that run trains have in common.
#[derive(Clone, Debug)]
pub struct Sampling {
    /// The scenario whose trains run, if not the dataset's weekday.
    pub scenario: Option<String>,
    /// How many days, for each thing that is tried.
    pub days: u32,
    /// The mean lateness of a train at its first station, in minutes.
    pub delay_mean_min: f64,
    /// The seed of the draws.
    pub seed: u64,
    /// The class of any extra trains, if not the lowest.
    pub extra_class: Option<String>,
    /// The chance that each extra train runs on a given day.
    pub extra_chance: f64,
    /// How many threads run the days. The result does not depend on it.
    pub threads: usize,
    /// The part of the days to run, if not all.
    pub shard: Option<Shard>,
    /// A folder for each day's totals.
    pub parquet: Option<PathBuf>,
}

/// One of several runs of consecutive days, which together are all the days. Written `K/N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    pub(super) part: u32,
    pub(super) of: u32,
}

impl Shard {
    pub(super) const WHOLE: Self = Self { part: 1, of: 1 };

    /// Days are numbered from 1.
    pub(super) fn days(self, days: u32) -> Range<u32> {
        let end = |part: u32| (u64::from(days) * u64::from(part) / u64::from(self.of)) as u32 + 1;
        end(self.part - 1)..end(self.part)
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let read =
            |(part, of): (&str, &str)| Some(Self { part: part.trim().parse().ok()?, of: of.trim().parse().ok()? });
        let shard = text.split_once('/').and_then(read).filter(|shard| (1..=shard.of).contains(&shard.part));
        shard.ok_or("write K/N, with K from 1 to N, such as 2/8")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shards_take_each_day_once_even_when_there_are_more_shards_than_days() {
        for (days, of) in [(10, 3), (2, 5), (7, 1), (1000, 64)] {
            let taken: Vec<_> = (1..=of).flat_map(|part| Shard { part, of }.days(days)).collect();
            assert_eq!(taken, Vec::from_iter(1..=days));
        }
    }
}
