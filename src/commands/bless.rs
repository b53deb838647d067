use std::path::PathBuf;

use trainsheet_pipeline::Problems;

use crate::options::ScopeArgs;
use crate::reply::{Format, Reply, counted, tell};

/// Rewrite the snapshots from a fresh replay; claims are never rewritten
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet bless my-railway")]
pub struct BlessArgs {
    #[command(flatten)]
    scope: ScopeArgs,
    /// The source tree's golden folder, for built-in datasets
    #[arg(long, value_name = "DIR", default_value = "golden")]
    golden: PathBuf,
}

impl BlessArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let replayed = self.scope.replay()?;
        let outcome = replayed.outcome();
        if outcome.scenario_failed() {
            tell("error: a scenario failed, so no snapshot was written\n\n");
            return Ok(Reply::summary(&outcome, format));
        }
        tell(format_args!("wrote {}\n", counted(replayed.bless(&self.golden)?, "snapshot")));
        Ok(Reply::text(""))
    }
}
