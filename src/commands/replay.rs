use std::path::PathBuf;

use trainsheet_pipeline::Problems;

use crate::options::{ScopeArgs, with_progress};
use crate::reply::{Format, Reply, tell};

/// Replay the scenarios, judge the claims and write the report
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet replay my-timetable.csv --out my-report")]
pub struct ReplayArgs {
    #[command(flatten)]
    scope: ScopeArgs,
    /// The folder for the report
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
}

impl ReplayArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let (datasets, only) = (self.scope.chosen.read()?, self.scope.scenario.as_deref());
        let (outcome, cautions, front_page) =
            with_progress(|progress| datasets.replay_into_report(only, &self.out, progress))?;
        tell(cautions);
        Ok(Reply::summary(&outcome, format).remark(format_args!("report: {}", front_page.display()), format))
    }
}
