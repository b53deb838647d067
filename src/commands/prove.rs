use std::path::PathBuf;

use indicatif::ProgressBar;
use trainsheet_pipeline::Problems;

use crate::options::DatasetArgs;
use crate::reply::{Format, Reply, Status};

/// Check the vital logic against every order of lever moves, timers and train steps
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet prove bm-nashua-concord --layout as-built")]
pub struct ProveArgs {
    #[command(flatten)]
    chosen: DatasetArgs,
    /// Prove this layout only
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
    /// Leave a part undecided when it has more states than this
    #[arg(long, value_name = "N", default_value_t = 5_000_000)]
    max_states: usize,
    /// The folder for counterexamples, if there are any
    #[arg(long, value_name = "DIR", default_value = "counterexamples")]
    out: PathBuf,
}

impl ProveArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let (datasets, bar) = (self.chosen.read()?, ProgressBar::new(0));
        let proofs = datasets.prove(self.layout.as_deref(), self.max_states, &self.out, |parts| {
            bar.set_length(parts as u64);
            bar.inc(1);
        });
        bar.finish_and_clear();
        let proofs = proofs?;
        let reply = if format == Format::Table {
            Reply::text(proofs.summary())
        } else {
            Reply::rows(&proofs.to_answer(), format)
        };
        Ok(Reply { status: if proofs.are_safe() { Status::Success } else { Status::Failed }, ..reply })
    }
}
