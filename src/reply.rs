//! What a command prints, and the status that it exits with.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::ValueEnum;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use trainsheet_pipeline::{Answer, Outcome, Problems};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    Failed = 1,
    BadInput = 2,
}

pub struct Reply {
    pub status: Status,
    /// What belongs on standard output.
    pub output: String,
}

impl Reply {
    pub fn text(output: impl Into<String>) -> Self {
        Self { status: Status::Success, output: output.into() }
    }

    pub fn rows(answer: &Answer, format: Format) -> Self {
        tell(answer.warnings());
        Self::text(match format {
            Format::Table => answer.to_table(),
            Format::Csv => answer.to_csv(),
            Format::Json => answer.to_json(),
        })
    }

    /// How the scenarios and claims fared; any failure fails the command.
    pub fn summary(outcome: &Outcome, format: Format) -> Self {
        let reply = match format {
            Format::Table => Self::text(outcome.to_string()),
            _ => Self::rows(&outcome.to_answer(), format),
        };
        Self { status: if outcome.failed() { Status::Failed } else { Status::Success }, ..reply }
    }

    /// Adds a line for a person to read, which CSV and JSON go without.
    pub fn remark(mut self, line: impl Display, format: Format) -> Self {
        if format == Format::Table {
            self.output += &format!("{line}\n");
        }
        self
    }

    pub fn bad_input(problems: Problems) -> Self {
        tell(problems);
        Self { status: Status::BadInput, output: String::new() }
    }

    /// Reports a fault that lies in no dataset.
    pub fn error(cause: impl Display) -> Self {
        tell(format_args!("error: {cause}\n"));
        Self { status: Status::BadInput, output: String::new() }
    }

    pub fn deliver(self) -> ExitCode {
        let mut stdout = io::stdout().lock();
        let status = match stdout.write_all(self.output.as_bytes()).and_then(|()| stdout.flush()) {
            // A reader that has seen enough, such as `head`, is no fault.
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Self::error(format_args!("cannot write the output: {error}")).status
            }
            _ => self.status,
        };
        ExitCode::from(status as u8)
    }
}

pub fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn tell(message: impl Display) {
    let _ = write!(io::stderr().lock(), "{message}");
}

/// A bar on standard error, which shows only on a terminal and leaves nothing behind.
pub fn progress_bar(template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::no_length().with_finish(ProgressFinish::AndClear).with_style(style)
}
