use std::path::{Path, PathBuf};
use std::{fs, io};

use trainsheet_pipeline::{Datasets, Problems};

use crate::options::warn;
use crate::reply::{Format, Reply};

/// Run SQL over the tables; with no SQL, list the tables
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet query \"SELECT * FROM graph_meets WHERE day = 'sun'\"")]
pub struct Query {
    /// The query, or `-` to read it from standard input
    #[arg(group = "question")]
    sql: Option<String>,
    /// Read the query from a file
    #[arg(long, short, value_name = "FILE", group = "question")]
    file: Option<PathBuf>,
    /// List the tables, with their meanings
    #[arg(long, group = "question")]
    tables: bool,
    /// List a table's columns, with their types and meanings
    #[arg(long, value_name = "TABLE", group = "question")]
    columns: Option<String>,
    /// A dataset folder or a timetable file to add to the built-in datasets
    #[arg(long, value_name = "PATH")]
    data: Vec<PathBuf>,
    /// Read this dataset in place of all the built-in ones
    #[arg(long, value_name = "DATASET")]
    dataset: Vec<PathBuf>,
    /// Replay this scenario only
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
}

impl Query {
    pub fn run(self, format: Format) -> Result<Reply, Problems> {
        if let Some(table) = &self.columns {
            return Ok(Reply::rows(&Datasets::columns(table)?, format));
        }
        let sql = match (self.sql, self.file) {
            (Some(sql), _) if sql != "-" => Ok(sql),
            (Some(_), _) => read(Path::new("-")),
            (None, Some(file)) => read(&file),
            (None, None) => return Ok(Reply::rows(&Datasets::tables(), format)),
        };
        let sql = match sql {
            Ok(sql) => sql,
            Err(cause) => return Ok(Reply::error(cause)),
        };
        let datasets = match self.dataset.is_empty() {
            true => Datasets::built_in_and(&self.data)?,
            false => Datasets::read(&[self.dataset, self.data].concat())?,
        };
        Ok(Reply::rows(&warn(datasets).query(&sql, self.scenario.as_deref())?, format))
    }
}

fn read(file: &Path) -> Result<String, String> {
    let text = if file == Path::new("-") { io::read_to_string(io::stdin()) } else { fs::read_to_string(file) };
    let text = text.map_err(|error| format!("cannot read the query from {}: {error}", file.display()))?;
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}
