use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

/// Not built yet
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet prove")]
pub struct Prove {}

impl Prove {
    pub fn run(self, _: Format) -> Result<Reply, Problems> {
        Ok(Reply::error("`prove` is not built yet"))
    }
}
