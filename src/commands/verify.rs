use trainsheet_pipeline::Problems;

use crate::options::Scope;
use crate::reply::{Format, Reply};

/// Check claims and snapshots; nothing is written
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet verify bm-nashua-concord")]
pub struct Verify {
    #[command(flatten)]
    scope: Scope,
}

impl Verify {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        Ok(Reply::summary(&self.scope.replay()?.verify()?, format))
    }
}
