use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

/// Not built yet
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet study")]
pub struct Study {}

impl Study {
    pub fn run(self, _: Format) -> Result<Reply, Problems> {
        Ok(Reply::error("`study` is not built yet"))
    }
}
