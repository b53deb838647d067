use trainsheet_pipeline::{EconomicsStudy, Problems};

use super::shared::{OutputArgs, number};
use crate::options::DatasetArgs;
use crate::reply::{Format, Reply};

/// Price each layout, size a siding for two trains, and find when a plant pays
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet study economics bm-nashua-concord --trains BU-1 24")]
pub struct EconomicsArgs {
    #[command(flatten)]
    chosen: DatasetArgs,
    /// A layout to price; may be repeated [default: all]
    #[arg(long, value_name = "NAME")]
    layout: Vec<String>,
    /// Size a siding for these two trains or consists; the first takes the siding
    #[arg(long, num_args = 2, value_names = ["INFERIOR", "SUPERIOR"], action = clap::ArgAction::Set)]
    trains: Vec<String>,
    /// Their speeds [default: the most that they are allowed]
    #[arg(long, num_args = 2, value_names = ["INFERIOR", "SUPERIOR"], action = clap::ArgAction::Set)]
    #[arg(requires = "trains", value_parser = number(1.0..=250.0))]
    mph: Vec<f64>,
    /// Print this table alone
    #[arg(long, value_name = "NAME", value_parser = ["economics", "estimates", "siding_lengths", "break_evens"])]
    table: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
}

impl EconomicsArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let datasets = self.chosen.read()?;
        let study = EconomicsStudy {
            layouts: self.layout,
            trains: self.trains.try_into().ok(),
            speeds: self.mph.try_into().ok(),
        };
        self.output
            .deliver(&datasets, self.table.as_deref(), format, |progress| datasets.study_economics(&study, progress))
    }
}
