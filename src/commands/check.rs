use trainsheet_pipeline::{Datasets, Problems};

use crate::options::Chosen;
use crate::reply::{Format, Reply, Status, counted, tell};

/// Show every problem in the input, with its file, line and cause
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet check my-timetable.csv")]
pub struct Check {
    #[command(flatten)]
    chosen: Chosen,
}

impl Check {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let problems = Datasets::check(&self.chosen.datasets, &self.chosen.reading.options()?);
        let reply = if format == Format::Table {
            tell(&problems);
            Reply::text(format!(
                "{}, {}\n",
                counted(problems.errors(), "error"),
                counted(problems.warnings(), "warning")
            ))
        } else {
            Reply::rows(&problems.to_answer(), format)
        };
        Ok(Reply { status: if problems.errors() > 0 { Status::BadInput } else { Status::Success }, ..reply })
    }
}
