use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

/// Not built yet
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet import")]
pub struct Import {}

impl Import {
    pub fn run(self, _: Format) -> Result<Reply, Problems> {
        Ok(Reply::error("`import` is not built yet"))
    }
}
