use trainsheet_pipeline::{CapacityStudy, Problems};

use super::shared::{MOST_DAYS, MOST_EXTRAS, OutputArgs, SamplingArgs, number, whole};
use crate::reply::{Format, Reply};

/// Add trains until the mean delay passes a limit, and name the bottleneck
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet study capacity bm-nashua-concord --layout as-built --limit 20")]
#[command(mut_arg("shard", |shard| shard.requires("up_to")))]
pub struct CapacityArgs {
    /// A layout to load; may be repeated [default: all that have single track]
    #[arg(long, value_name = "NAME")]
    layout: Vec<String>,
    /// The mean delay that is too much, in minutes, lateness at the first station included
    #[arg(long, value_name = "MIN", default_value_t = 20.0, value_parser = number(0.0..=1440.0))]
    limit: f64,
    /// How many extra trains to add at a time
    #[arg(long, value_name = "N", default_value_t = 4, value_parser = whole(1..=MOST_EXTRAS))]
    step: u32,
    /// Try every load up to so many extra trains, within the limit or not; a shard needs this
    #[arg(long, value_name = "N", value_parser = whole(0..=MOST_EXTRAS))]
    up_to: Option<u32>,
    /// How many days to run each load
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = whole(1..=MOST_DAYS))]
    days: u32,
    #[command(flatten)]
    draws: SamplingArgs,
    /// Print this table alone
    #[arg(long, value_name = "NAME", value_parser = ["capacity", "loads", "occupancy"])]
    table: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

impl CapacityArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let (datasets, sampling) = self.draws.read("capacity", self.days, &self.output.out)?;
        let study = CapacityStudy { layouts: self.layout, limit_min: self.limit, step: self.step, up_to: self.up_to };
        let table = self.table.as_deref();
        self.output.deliver(&datasets, table, format, |progress| datasets.study_capacity(&study, &sampling, progress))
    }
}
