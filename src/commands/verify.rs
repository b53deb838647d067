use trainsheet_pipeline::Problems;

use crate::options::ScopeArgs;
use crate::reply::{Format, Reply};

/// Check claims and snapshots; nothing is written
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet verify bm-nashua-concord")]
pub struct VerifyArgs {
    #[command(flatten)]
    scope: ScopeArgs,
}

impl VerifyArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        Ok(Reply::summary(&self.scope.replay()?.verify()?, format))
    }
}
