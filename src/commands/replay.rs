use std::path::PathBuf;

use trainsheet_pipeline::Problems;

use crate::options::ScopeArgs;
use crate::reply::{Format, Reply};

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
        let replayed = self.scope.replay()?;
        let front_page = replayed.write_report(&self.out)?;
        Ok(Reply::summary(&replayed.outcome(), format).remark(format_args!("report: {}", front_page.display()), format))
    }
}
