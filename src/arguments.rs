//! The commands and their options.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

/// Replay historical railway timetables, and check them against the documents.
#[derive(Parser)]
#[command(name = "trainsheet", version)]
#[command(after_help = "Exit status: 0 on success, 1 when a check or a run fails, 2 on bad input or usage.")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// How to print results
    #[arg(long, global = true, value_enum, default_value_t = Format::Table)]
    pub format: Format,
}

#[derive(Subcommand)]
pub enum Command {
    /// List datasets, with their layouts and scenarios
    #[command(after_help = "Example: trainsheet list --format json")]
    List(Chosen),
    /// Replay the scenarios, judge the claims and write the report
    #[command(after_help = "Example: trainsheet replay my-timetable.csv --out my-report")]
    Replay {
        #[command(flatten)]
        scope: Scope,
        /// The folder for the report
        #[arg(long, value_name = "DIR", default_value = "reports")]
        out: PathBuf,
    },
    /// Check claims and snapshots; nothing is written
    #[command(after_help = "Example: trainsheet verify bm-nashua-concord")]
    Verify(Scope),
    /// Rewrite the snapshots from a fresh replay; claims are never rewritten
    #[command(after_help = "Example: trainsheet bless my-railway")]
    Bless {
        #[command(flatten)]
        scope: Scope,
        /// The source tree's golden folder, for built-in datasets
        #[arg(long, value_name = "DIR", default_value = "golden")]
        golden: PathBuf,
    },
    /// Show every problem in the input, with its file, line and cause
    #[command(after_help = "Example: trainsheet check my-timetable.csv")]
    Check(Chosen),
    /// Run SQL over the tables
    #[command(after_help = "Example: trainsheet query \"SELECT * FROM graph_meets WHERE day = 'sun'\"")]
    Query {
        /// The query; `SELECT * FROM columns` lists the tables and their columns
        sql: String,
        /// A dataset folder or a timetable file to add to the built-in datasets
        #[arg(long, value_name = "PATH")]
        data: Vec<PathBuf>,
    },
}

#[derive(Args)]
pub struct Chosen {
    /// A built-in name, a dataset folder or a timetable file [default: all built-in datasets]
    #[arg(value_name = "DATASET")]
    pub datasets: Vec<PathBuf>,
}

#[derive(Args)]
pub struct Scope {
    #[command(flatten)]
    pub chosen: Chosen,
    /// Replay this scenario only
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}
