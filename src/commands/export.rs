use std::path::PathBuf;

use trainsheet_pipeline::{ExportKind, Problems};

use crate::options::Scope;
use crate::reply::{Format, Reply};

/// Replay, and write every table with a description of its columns and sources
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet export bm-nashua-concord --to parquet --out nashua")]
pub struct Export {
    #[command(flatten)]
    scope: Scope,
    /// The kind of file to write
    #[arg(long, value_name = "KIND")]
    to: Kind,
    /// The folder to write into, or the name of the .xlsx file
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    Parquet,
    Csv,
    Xlsx,
}

impl Export {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let kind = match self.to {
            Kind::Parquet => ExportKind::Parquet,
            Kind::Csv => ExportKind::Csv,
            Kind::Xlsx => ExportKind::Xlsx,
        };
        let replayed = self.scope.replay()?;
        replayed.export(kind, &self.out)?;
        Ok(Reply::summary(&replayed.outcome(), format).remark(format_args!("export: {}", self.out.display()), format))
    }
}
