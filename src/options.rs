//! Arguments that several commands share. The structs have no doc comments,
//! since clap would show those in place of the command's own.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Args;
use trainsheet_pipeline::{Datasets, Problems, ReadingOptions, Replayed};

use crate::reply::{progress_bar, tell};

/// A replay that is over sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Args)]
pub struct DatasetArgs {
    /// A built-in name, a dataset folder or a timetable file [default: all built-in datasets]
    #[arg(value_name = "DATASET")]
    pub datasets: Vec<PathBuf>,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

impl DatasetArgs {
    pub fn read(&self) -> Result<Datasets, Problems> {
        Datasets::read_with(&self.datasets, &self.reading.options()?).map(warn)
    }
}

#[derive(Args)]
pub struct ScopeArgs {
    #[command(flatten)]
    pub chosen: DatasetArgs,
    /// Replay this scenario only
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
}

impl ScopeArgs {
    pub fn replay(&self) -> Result<Replayed, Problems> {
        let datasets = self.chosen.read()?;
        let replayed = with_progress(|progress| datasets.replay_with_progress(self.scenario.as_deref(), progress));
        replayed.inspect(|replayed| tell(replayed.invented()))
    }
}

/// Runs a replay under a progress bar.
pub fn with_progress<T>(replay: impl FnOnce(&(dyn Fn(u64, u64) + Sync)) -> T) -> T {
    let (bar, began) = (progress_bar("replaying {wide_bar} {percent} %"), Instant::now());
    replay(&|done, total| {
        if began.elapsed() > PATIENCE {
            bar.set_length(total);
            bar.set_position(done);
        }
    })
}

const READING: &str = "Reading a typed timetable";

#[derive(Args)]
pub struct ReadingArgs {
    /// Read only this sheet of a workbook; may be repeated
    #[arg(long, value_name = "NAME", help_heading = READING)]
    sheet: Vec<String>,
    /// The encoding of a text file, such as windows-1250
    #[arg(long, value_name = "NAME", help_heading = READING)]
    encoding: Option<String>,
    /// What parts the cells of a text file
    #[arg(long, value_name = "KIND", value_parser = ["comma", "semicolon", "tab", "bar", "spaces"], help_heading = READING)]
    separator: Option<String>,
    /// Which way the stations run on the page
    #[arg(long, value_name = "WAY", value_parser = ["down", "across"], help_heading = READING)]
    stations_run: Option<String>,
    /// How to take trains with no AM or PM; 12 takes them in order from the morning
    #[arg(long, value_parser = ["24", "12", "am", "pm"], help_heading = READING)]
    clock: Option<String>,
    /// This train starts before noon; may be repeated
    #[arg(long, value_name = "TRAIN", help_heading = READING)]
    am: Vec<String>,
    /// This train starts after noon; may be repeated
    #[arg(long, value_name = "TRAIN", help_heading = READING)]
    pm: Vec<String>,
    /// This train's column, or `all`, reads up; may be repeated
    #[arg(long, value_name = "TRAIN", help_heading = READING)]
    read_up: Vec<String>,
    /// This train's column, or `all`, reads down; may be repeated
    #[arg(long, value_name = "TRAIN", help_heading = READING)]
    read_down: Vec<String>,
    /// Whether 7.4 is 7:40 or 7:04
    #[arg(long, value_name = "PLACE", value_parser = ["tens", "units"], help_heading = READING)]
    short_minutes: Option<String>,
    /// The unit of distances whose heading names none
    #[arg(long, value_name = "UNIT", value_parser = ["miles", "km"], help_heading = READING)]
    pub distance_unit: Option<String>,
    /// The decimal mark in distances
    #[arg(long, value_name = "MARK", value_parser = ["point", "comma"], help_heading = READING)]
    decimal_mark: Option<String>,
    /// The speed by which stations with no distances are spaced [default: 30]
    #[arg(long, value_name = "MPH", help_heading = READING)]
    assumed_mph: Option<String>,
    /// The days of a train, or of `all`, such as 5=Mon,Wed,Fri; may be repeated
    #[arg(long, value_name = "TRAIN=DAYS", help_heading = READING)]
    runs: Vec<String>,
    /// What `Weekdays` means, such as Mon-Fri
    #[arg(long, value_name = "DAYS", help_heading = READING)]
    weekdays: Option<String>,
    /// Whether a train passes or stops where it has one unmarked time
    #[arg(long, value_name = "KIND", value_parser = ["pass", "stop"], help_heading = READING)]
    single_time: Option<String>,
    /// A cell that holds this has no time; may be repeated
    #[arg(long, value_name = "TEXT", help_heading = READING)]
    no_time: Vec<String>,
    /// Leave out this train, station or column; may be repeated
    #[arg(long, value_name = "NAME", help_heading = READING)]
    ignore: Vec<String>,
    /// Read stations that are set in with dots, which are otherwise taken for a branch
    #[arg(long, help_heading = READING)]
    keep_indented: bool,
    /// Take the names of stations and trains just as they are typed
    #[arg(long, help_heading = READING)]
    verbatim: bool,
}

impl ReadingArgs {
    pub fn options(&self) -> Result<ReadingOptions, Problems> {
        let mut options = ReadingOptions::default();
        macro_rules! set {
            ($($field:ident),+) => {$(self.$field.iter().try_for_each(|value| options.set(stringify!($field), value))?;)+};
        }
        set!(sheet, encoding, separator, stations_run, clock, am, pm, read_up, read_down, short_minutes);
        set!(distance_unit, decimal_mark, assumed_mph, runs, weekdays, single_time, no_time, ignore);
        for (name, is_set) in [("keep_indented", self.keep_indented), ("verbatim", self.verbatim)] {
            if is_set {
                options.set(name, "true")?;
            }
        }
        Ok(options)
    }
}

/// Shows the warnings and notes about the user's files.
pub fn warn(datasets: Datasets) -> Datasets {
    tell(datasets.warnings());
    datasets
}
