use std::path::PathBuf;

use trainsheet_pipeline::{ExportKind, Interchange, Problems};

use crate::options::Scope;
use crate::reply::{Format, Reply, tell};

/// Replay and write every table, or write the timetable and track as GTFS or railML
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet export bm-nashua-concord --to parquet --out nashua")]
pub struct Export {
    #[command(flatten)]
    scope: Scope,
    /// The kind of file to write
    #[arg(long, value_name = "KIND")]
    to: Kind,
    /// The folder to write into, or the name of the .xlsx, SQLite, .zip or railML file
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// The layout whose track goes into railML [default: as-built, or else the first]
    #[arg(long, value_name = "NAME")]
    layout: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Kind {
    Parquet,
    Csv,
    Xlsx,
    Sqlite,
    Gtfs,
    Railml,
}

impl Export {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        let reply = match self.to {
            _ if self.layout.is_some() && self.to != Kind::Railml => return Ok(Reply::error("--layout is for railML")),
            Kind::Gtfs | Kind::Railml if self.scope.scenario.is_some() => {
                return Ok(Reply::error("GTFS and railML hold the timetable, not a replay, so --scenario has no use"));
            }
            Kind::Parquet => self.tables(ExportKind::Parquet, format)?,
            Kind::Csv => self.tables(ExportKind::Csv, format)?,
            Kind::Xlsx => self.tables(ExportKind::Xlsx, format)?,
            Kind::Sqlite => self.tables(ExportKind::Sqlite, format)?,
            Kind::Gtfs => self.railway(&Interchange::Gtfs)?,
            Kind::Railml => self.railway(&Interchange::Railml { layout: self.layout.clone() })?,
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
