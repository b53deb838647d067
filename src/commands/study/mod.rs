mod capacity;
mod delays;
mod economics;
mod sensitivity;
mod shared;
mod sidings;

use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

/// Answer what-if questions: costs, delays, sidings, capacity and sensitivity
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet study delays bm-nashua-concord --layout proposed --days 1000")]
pub struct StudyArgs {
    #[command(subcommand)]
    kind: StudyCommand,
}

#[derive(clap::Subcommand)]
enum StudyCommand {
    Economics(Box<economics::EconomicsArgs>),
    Delays(delays::DelaysArgs),
    Sidings(sidings::SidingsArgs),
    Capacity(capacity::CapacityArgs),
    Sensitivity(sensitivity::SensitivityArgs),
}

impl StudyArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        match self.kind {
            StudyCommand::Economics(study) => study.run(format),
            StudyCommand::Delays(study) => study.run(format),
            StudyCommand::Sidings(study) => study.run(format),
            StudyCommand::Capacity(study) => study.run(format),
            StudyCommand::Sensitivity(study) => study.run(format),
        }
    }
}
