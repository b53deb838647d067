use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use trainsheet_pipeline::{Datasets, Problems};

use crate::options::{ReadingArgs, warn};
use crate::reply::{Format, Reply};

/// Run SQL over the tables; with no SQL, list the tables
#[derive(clap::Args)]
#[command(after_help = "Example: trainsheet query \"SELECT * FROM graph_meets WHERE day = 'sun'\"")]
pub struct QueryArgs {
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
    #[command(flatten)]
    reading: ReadingArgs,
}

impl QueryArgs {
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
        let options = self.reading.options()?;
        let datasets = match self.dataset.is_empty() {
            true => Datasets::built_in_and(&self.data, &options)?,
            false => Datasets::read_with(&[self.dataset, self.data].concat(), &options)?,
        };
        Ok(Reply::rows(&warn(datasets).ask(&sql, self.scenario.as_deref())?, format))
    }
}

/// Reads UTF-8, or UTF-16 with a byte-order mark, with any line ends.
fn read(file: &Path) -> Result<String, String> {
    let unreadable = |cause: String| format!("cannot read the query from {}: {cause}", file.display());
    let mut typed = Vec::new();
    let bytes =
        if file == Path::new("-") { io::stdin().read_to_end(&mut typed).map(|_| typed) } else { fs::read(file) };
    let bytes = bytes.map_err(|error| unreadable(error.to_string()))?;
    match encoding_rs::UTF_8.decode(&bytes) {
        (_, _, true) => Err(unreadable("its encoding is unknown; save it as UTF-8".into())),
        (text, ..) if text.trim().is_empty() => Err(unreadable("it is empty".into())),
        (text, ..) => Ok(text.replace("\r\n", "\n").replace('\r', "\n")),
    }
}
