//! Arguments that several commands share. The structs have no doc comments,
//! since clap would show those in place of the command's own.

use std::path::PathBuf;

use clap::Args;
use trainsheet_pipeline::{Datasets, Problems, Replayed};

use crate::reply::tell;

#[derive(Args)]
pub struct Chosen {
    /// A built-in name, a dataset folder or a timetable file [default: all built-in datasets]
    #[arg(value_name = "DATASET")]
    pub datasets: Vec<PathBuf>,
}

impl Chosen {
    pub fn read(&self) -> Result<Datasets, Problems> {
        Datasets::read(&self.datasets).map(warn)
    }
}

#[derive(Args)]
pub struct Scope {
    #[command(flatten)]
    pub chosen: Chosen,
    /// Replay this scenario only
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
}

impl Scope {
    pub fn replay(&self) -> Result<Replayed, Problems> {
        self.chosen.read()?.replay(self.scenario.as_deref())
    }
}

/// Shows the warnings about the user's files.
pub fn warn(datasets: Datasets) -> Datasets {
    tell(datasets.warnings());
    datasets
}
