//! The arguments, the progress bar and the printing that the studies share.

use std::num::NonZero;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::thread;

use clap::builder::RangedI64ValueParser;
use clap::{Args, value_parser};
use trainsheet_pipeline::{Datasets, Findings, Problems, Progress, Sampling, Shard};

use crate::options::warn;
use crate::reply::{Format, Reply, Status, progress_bar, tell};

pub const MOST_DAYS: i64 = 1_000_000_000;
pub const MOST_EXTRAS: i64 = 1000;

#[derive(Args)]
pub struct SamplingArgs {
    /// A built-in name or a dataset folder
    dataset: PathBuf,
    /// Run this scenario's trains, without its script [default: the weekday timetable]
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    /// The mean lateness of a train at its first station, in minutes
    #[arg(long, value_name = "MIN", default_value_t = 10.0, value_parser = number(0.0..=1440.0), allow_negative_numbers = true)]
    delay_mean: f64,
    /// The seed of the draws
    #[arg(long, value_name = "S", default_value_t = 1, value_parser = value_parser!(u64).range(..=i64::MAX as u64))]
    seed: u64,
    /// The class of the extra trains [default: the lowest]
    #[arg(long, value_name = "CLASS")]
    extra_class: Option<String>,
    /// The chance that each extra train runs on a given day
    #[arg(long, value_name = "P", default_value_t = 1.0, value_parser = number(0.0..=1.0))]
    extra_chance: f64,
    /// How many threads run the days; the result is the same [default: one for each core]
    #[arg(long, value_name = "T", value_parser = whole(1..=1024))]
    threads: Option<u32>,
    /// Run only part K of N of the days, and write no page
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Write a row for each day into this folder [default for a shard: STUDY-days in the report folder]
    #[arg(long, value_name = "DIR")]
    parquet: Option<PathBuf>,
}

impl SamplingArgs {
    pub fn read(self, study: &str, days: u32, out: &Path) -> Result<(Datasets, Sampling), Problems> {
        let cores = || thread::available_parallelism().map_or(1, NonZero::get);
        let sampling = Sampling {
            scenario: self.scenario,
            days,
            delay_mean_min: self.delay_mean,
            seed: self.seed,
            extra_class: self.extra_class,
            extra_chance: self.extra_chance,
            threads: self.threads.map_or_else(cores, |threads| threads as usize),
            shard: self.shard,
            parquet: self.parquet.or_else(|| self.shard.map(|_| out.join(format!("{study}-days")))),
        };
        let datasets = warn(Datasets::read(&[self.dataset])?);
        tell(datasets.invented());
        Ok((datasets, sampling))
    }
}

#[derive(Args)]
pub struct OutputArgs {
    /// The report folder, into which the study's page goes
    #[arg(long, value_name = "DIR", default_value = "reports")]
    pub out: PathBuf,
}

impl OutputArgs {
    /// Runs a study under a progress bar, which shows only on a terminal, and delivers what it finds.
    pub fn deliver(
        &self,
        datasets: &Datasets,
        table: Option<&str>,
        format: Format,
        study: impl FnOnce(Progress) -> Result<Findings, Problems>,
    ) -> Result<Reply, Problems> {
        let bar = progress_bar("{msg} {wide_bar} {pos}/{len}, {eta} left");
        let findings = study(&move |task, done, total| {
            if done == 1 {
                bar.set_message(task.to_owned());
                bar.set_length(total);
                bar.reset();
            }
            bar.set_position(done);
        })?;
        reply(&findings, table, format, datasets.write_study(&findings, &self.out))
    }
}

/// The results are printed even if their pages could not be written.
pub fn reply(
    findings: &Findings,
    table: Option<&str>,
    format: Format,
    pages: Result<Vec<PathBuf>, Problems>,
) -> Result<Reply, Problems> {
    let mut reply = match (table, format) {
        (None, Format::Table) => Reply::text(findings.to_text()),
        (None, Format::Json) => Reply::text(findings.to_json()),
        _ => Reply::rows(findings.table(table)?, format),
    };
    for file in findings.written() {
        reply = reply.remark(format_args!("days: {}", file.display()), format);
    }
    for page in pages.iter().flatten() {
        reply = reply.remark(format_args!("report: {}", page.display()), format);
    }
    if let Err(problems) = pages {
        reply.status = Reply::bad_input(problems).status;
    }
    for failure in findings.failures() {
        tell(format_args!("error: {failure}\n"));
        reply.status = Status::Failed;
    }
    Ok(reply)
}

pub fn whole(range: RangeInclusive<i64>) -> RangedI64ValueParser<u32> {
    value_parser!(u32).range(range)
}

pub fn number(range: RangeInclusive<f64>) -> impl Fn(&str) -> Result<f64, String> + Clone {
    move |text| {
        let found = text.trim().parse().ok().filter(|value| range.contains(value));
        found.ok_or_else(|| format!("it must be a number from {} to {}", range.start(), range.end()))
    }
}
