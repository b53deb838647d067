use trainsheet_pipeline::{Problems, SensitivityStudy};

use super::shared::{MOST_DAYS, OutputArgs, SamplingArgs, whole};
use crate::reply::{Format, Reply};

/// Vary the assumed values and the lateness, and see how far each result moves
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet study sensitivity bm-nashua-concord --layout proposed")]
#[command(mut_arg("shard", |arg| arg.hide(true)), mut_arg("parquet", |arg| arg.hide(true)))]
#[command(mut_arg("extra_class", |arg| arg.hide(true)), mut_arg("extra_chance", |arg| arg.hide(true)))]
pub struct SensitivityArgs {
    /// A layout to run random days on; may be repeated [default: all that have a siding]
    #[arg(long, value_name = "NAME")]
    layout: Vec<String>,
    /// How many times to draw all the assumptions together
    #[arg(long, value_name = "N", default_value_t = 40, value_parser = whole(1..=10_000))]
    draws: u32,
    /// How many random days to run for each set of values
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = whole(1..=MOST_DAYS))]
    days: u32,
    /// How many for each point of the curve against lateness [default: five times --days]
    #[arg(long, value_name = "N", value_parser = whole(1..=MOST_DAYS))]
    curve_days: Option<u32>,
    #[command(flatten)]
    sampling: SamplingArgs,
    /// Print this table alone
    #[arg(long, value_name = "NAME", value_parser = ["figures", "assumptions", "by_lateness", "effects"])]
    table: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

impl SensitivityArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let (datasets, sampling) = self.sampling.read("sensitivity", self.days, &self.output.out)?;
        let curve_days = self.curve_days.unwrap_or(self.days.saturating_mul(5).min(MOST_DAYS as u32));
        let study = SensitivityStudy { layouts: self.layout, draws: self.draws, curve_days };
        let table = self.table.as_deref();
        self.output
            .deliver(&datasets, table, format, |progress| datasets.study_sensitivity(&study, &sampling, progress))
    }
}
