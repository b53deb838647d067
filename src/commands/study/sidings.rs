use trainsheet_pipeline::{Problems, SidingStudy};

use super::shared::{MOST_DAYS, MOST_EXTRAS, OutputArgs, SamplingArgs, number, whole};
use crate::reply::{Format, Reply};

/// Search the places and lengths of the sidings, for return against delay
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet study sidings bm-nashua-concord --layout proposed --candidates 50")]
pub struct SidingsArgs {
    /// The layout whose sidings are moved [default: the one with least single track that has any]
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
    /// How many arrangements to try
    #[arg(long, value_name = "N", default_value_t = 120, value_parser = whole(1..=5000))]
    candidates: u32,
    /// How many days to run each
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = whole(1..=MOST_DAYS))]
    days: u32,
    /// How far the middle of a siding may move
    #[arg(long, value_name = "MILES", default_value_t = 3.0, value_parser = number(0.0..=1000.0))]
    reach: f64,
    /// The least length of a siding [default: room for the longest train]
    #[arg(long, value_name = "FT", value_parser = number(500.0..=500_000.0))]
    shortest: Option<f64>,
    /// The greatest [default: a quarter more than the layout's longest]
    #[arg(long, value_name = "FT", value_parser = number(500.0..=500_000.0))]
    longest: Option<f64>,
    /// How many of the best to run again on a fresh seed
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = whole(0..=20))]
    confirm: u32,
    /// For how many days [default: five times --days]
    #[arg(long, value_name = "N", value_parser = whole(1..=MOST_DAYS))]
    confirm_days: Option<u32>,
    /// Add so many extra trains a day, at random hours
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = whole(0..=MOST_EXTRAS))]
    extras: u32,
    #[command(flatten)]
    draws: SamplingArgs,
    /// Print this table alone
    #[arg(long, value_name = "NAME", value_parser = ["confirmed", "candidates"])]
    table: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

impl SidingsArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let (datasets, sampling) = self.draws.read("sidings", self.days, &self.output.out)?;
        let study = SidingStudy {
            layout: self.layout,
            candidates: self.candidates,
            reach_miles: self.reach,
            shortest_ft: self.shortest,
            longest_ft: self.longest,
            confirm: self.confirm as usize,
            confirm_days: self.confirm_days.unwrap_or(self.days.saturating_mul(5).min(MOST_DAYS as u32)),
            extras: self.extras,
        };
        let table = self.table.as_deref();
        self.output.deliver(&datasets, table, format, |progress| datasets.study_sidings(&study, &sampling, progress))
    }
}
