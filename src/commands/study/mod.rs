mod capacity;
mod delays;
mod economics;
mod shared;
mod sidings;

use trainsheet_pipeline::Problems;

use crate::reply::{Format, Reply};

/// Answer what-if questions: costs, delays, sidings and capacity
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet study delays bm-nashua-concord --layout proposed --days 1000")]
pub struct Study {
    #[command(subcommand)]
    kind: Kind,
}

#[derive(clap::Subcommand)]
enum Kind {
    Economics(Box<economics::Economics>),
    Delays(delays::Delays),
    Sidings(sidings::Sidings),
    Capacity(capacity::Capacity),
}

impl Study {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        match self.kind {
            Kind::Economics(study) => study.run(format),
            Kind::Delays(study) => study.run(format),
            Kind::Sidings(study) => study.run(format),
            Kind::Capacity(study) => study.run(format),
        }
    }
}
