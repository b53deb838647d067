use std::path::PathBuf;

use trainsheet_pipeline::{ExportKind, Interchange, Problems};

use crate::options::ScopeArgs;
use crate::reply::{Format, Reply, tell};

/// Replay and write every table, or write the timetable and track as GTFS or railML
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet export bm-nashua-concord --to parquet --out nashua")]
pub struct ExportArgs {
    #[command(flatten)]
    scope: ScopeArgs,
    /// The kind of file to write
    #[arg(long, value_name = "KIND")]
    to: ExportTarget,
    /// The folder to write into, or the name of the .xlsx, SQLite, .zip or railML file
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// The layout whose track goes into railML [default: as-built, or else the first]
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum ExportTarget {
    Parquet,
    Csv,
    Xlsx,
    Sqlite,
    Gtfs,
    Railml,
}

impl ExportArgs {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let reply = match self.to {
            _ if self.layout.is_some() && self.to != ExportTarget::Railml => {
                return Ok(Reply::error("--layout is for railML"));
            }
            ExportTarget::Gtfs | ExportTarget::Railml if self.scope.scenario.is_some() => {
                return Ok(Reply::error("GTFS and railML hold the timetable, not a replay, so --scenario has no use"));
            }
            ExportTarget::Parquet => self.tables(ExportKind::Parquet, format)?,
            ExportTarget::Csv => self.tables(ExportKind::Csv, format)?,
            ExportTarget::Xlsx => self.tables(ExportKind::Xlsx, format)?,
            ExportTarget::Sqlite => self.tables(ExportKind::Sqlite, format)?,
            ExportTarget::Gtfs => self.railway(&Interchange::Gtfs)?,
            ExportTarget::Railml => self.railway(&Interchange::Railml { layout: self.layout.clone() })?,
        };
        Ok(reply.remark(format_args!("export: {}", self.out.display()), format))
    }

    fn tables(&self, kind: ExportKind, format: Format) -> Result<Reply, Problems> {
        let replayed = self.scope.replay()?;
        replayed.export(kind, &self.out)?;
        Ok(Reply::summary(&replayed.outcome(), format))
    }

    fn railway(&self, kind: &Interchange) -> Result<Reply, Problems> {
        tell(self.scope.chosen.read()?.export(kind, &self.out)?);
        Ok(Reply::text(""))
    }
}
