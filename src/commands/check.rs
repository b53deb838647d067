use trainsheet_pipeline::{Datasets, Problems};

use crate::options::DatasetArgs;
use crate::reply::{Format, Reply, Status, counted, tell};

/// Show every problem in the input, with its file, line and cause, and how each train was read
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet check my-timetable.csv")]
pub struct CheckArgs {
    #[command(flatten)]
    chosen: DatasetArgs,
}

impl CheckArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let (problems, trains) =
            Datasets::check_and_list_trains(&self.chosen.datasets, &self.chosen.reading.options()?);
        let reply = if format == Format::Table {
            tell(&problems);
            let counts =
                format!("{}, {}\n", counted(problems.errors(), "error"), counted(problems.warnings(), "warning"));
            let tables =
                trains.iter().map(|(name, trains)| format!("\nthe trains of {name}, as read:\n{}", trains.to_table()));
            Reply::text(counts + &tables.collect::<String>())
        } else {
            Reply::rows(&problems.to_answer(), format)
        };
        Ok(Reply { status: if problems.errors() > 0 { Status::BadInput } else { Status::Success }, ..reply })
    }
}
