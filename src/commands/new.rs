use std::path::PathBuf;

use trainsheet_pipeline::{Import, Problems};

use super::import::account;
use crate::reply::{Format, Reply};

/// Start a dataset from a small invented railway, to be typed over
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet new my-railway")]
pub struct NewArgs {
    /// A new or an empty folder, after which the dataset is named
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

impl NewArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        Ok(account(&Import::write_example(&self.folder)?, format))
    }
}
