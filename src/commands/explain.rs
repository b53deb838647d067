use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

/// Not built yet
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet explain")]
pub struct Explain {}

impl Explain {
    pub fn run(self, _: Format) -> Result<Reply, Problems> {
        Ok(Reply::error("`explain` is not built yet"))
    }
}
