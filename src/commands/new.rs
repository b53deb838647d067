use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

/// Not built yet
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet new")]
pub struct New {}

impl New {
    pub fn run(self, _: Format) -> Result<Reply, Problems> {
        Ok(Reply::error("`new` is not built yet"))
    }
}
