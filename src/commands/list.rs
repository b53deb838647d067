use trainsheet_pipeline::Problems;

use crate::options::DatasetArgs;
use crate::reply::{Format, Reply};

/// List datasets, with their layouts and scenarios
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet list --format json")]
pub struct ListArgs {
    #[command(flatten)]
    chosen: DatasetArgs,
}

impl ListArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        Ok(Reply::rows(&self.chosen.read()?.list(), format))
    }
}
