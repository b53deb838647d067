//! The `trainsheet` command: arguments, printing and exit codes.

mod commands;
mod options;
mod reply;

use std::process::ExitCode;

use clap::Parser;

use commands::CliCommand;
use reply::{Format, Reply};

/// Replay historical railway timetables, and check them against the documents.
#[derive(Parser)]
#[command(name = "trainsheet", version)]
#[command(after_help = "Example: trainsheet replay bm-nashua-concord\n\n\
    Exit status: 0 on success, 1 when a check or a run fails, 2 on bad input or usage.")]
struct Arguments {
    #[command(subcommand)]
    command: CliCommand,
    /// How to print results
    #[arg(long, global = true, value_enum, default_value_t = Format::Table)]
    format: Format,
}

fn main() -> ExitCode {
    let Arguments { command, format } = Arguments::parse();
    command.run(format).unwrap_or_else(Reply::bad_input).deliver()
}
