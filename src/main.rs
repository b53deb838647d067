//! The `trainsheet` command: arguments, printing and exit codes.

mod arguments;

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;
use trainsheet_pipeline::{Answer, Datasets, Outcome, Problems, Replayed};

use arguments::{Arguments, Command, Format, Scope};

#[derive(Clone, Copy)]
enum Status {
    Success = 0,
    Failed = 1,
    BadInput = 2,
}

fn main() -> ExitCode {
    let Arguments { command, format } = Arguments::parse();
    let (status, output) = run(command, format).unwrap_or_else(|problems| {
        tell(problems);
        (Status::BadInput, String::new())
    });
    let mut stdout = io::stdout().lock();
    match stdout.write_all(output.as_bytes()).and_then(|()| stdout.flush()) {
        // A reader that has seen enough, such as `head`, is no fault.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            tell(format_args!("error: cannot write the output: {error}\n"));
            ExitCode::from(Status::BadInput as u8)
        }
        _ => ExitCode::from(status as u8),
    }
}

/// Does the work, and returns what belongs on standard output.
fn run(command: Command, format: Format) -> Result<(Status, String), Problems> {
    Ok(match command {
        Command::List(chosen) => (Status::Success, rows(&warn(Datasets::read(&chosen.datasets)?).list(), format)),
        Command::Query { sql, data } => {
            (Status::Success, rows(&warn(Datasets::built_in_and(&data)?).query(&sql)?, format))
        }
        Command::Check(chosen) => check(&Datasets::check(&chosen.datasets), format),
        Command::Verify(scope) => summary(&replay(&scope)?.verify()?, format),
        Command::Replay { scope, out } => {
            let replayed = replay(&scope)?;
            let front_page = replayed.write_report(&out)?;
            let (status, mut output) = summary(&replayed.outcome(), format);
            if format == Format::Table {
                output += &format!("report: {}\n", front_page.display());
            }
            (status, output)
        }
        Command::Bless { scope, golden } => {
            let replayed = replay(&scope)?;
            let outcome = replayed.outcome();
            if outcome.scenario_failed() {
                tell("error: a scenario failed, so no snapshot was written\n\n");
                return Ok(summary(&outcome, format));
            }
            tell(format_args!("wrote {}\n", counted(replayed.bless(&golden)?, "snapshot")));
            (Status::Success, String::new())
        }
    })
}

fn replay(scope: &Scope) -> Result<Replayed, Problems> {
    warn(Datasets::read(&scope.chosen.datasets)?).replay(scope.scenario.as_deref())
}

fn warn(datasets: Datasets) -> Datasets {
    tell(datasets.warnings());
    datasets
}

fn check(problems: &Problems, format: Format) -> (Status, String) {
    let status = if problems.errors() > 0 { Status::BadInput } else { Status::Success };
    if format != Format::Table {
        return (status, rows(&problems.to_answer(), format));
    }
    tell(problems);
    (status, format!("{}, {}\n", counted(problems.errors(), "error"), counted(problems.warnings(), "warning")))
}

fn summary(outcome: &Outcome, format: Format) -> (Status, String) {
    let status = if outcome.failed() { Status::Failed } else { Status::Success };
    (status, if format == Format::Table { outcome.to_string() } else { rows(&outcome.to_answer(), format) })
}

fn rows(answer: &Answer, format: Format) -> String {
    match format {
        Format::Table => answer.to_table(),
        Format::Csv => answer.to_csv(),
        Format::Json => answer.to_json(),
    }
}

fn counted(count: usize, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
fn tell(message: impl Display) {
    let _ = write!(io::stderr().lock(), "{message}");
}
