//! Each day's totals, written to Parquet as they come.

use std::fmt::Display;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use polars_io::parquet::write::{BatchedWriter, ParquetWriter};
use tempfile::TempPath;

use super::day::{Counts, DayResult};
use super::{Shard, StudyCase};
use crate::common::problem::Problem;
use crate::tables::{Row, table};

const ROW_GROUP: usize = 8192;

table! {
    /// One day of one case.
    DayRow in "days" {
        /// The dataset's name.
        dataset: String,
        /// The layout, or the candidate of a siding search.
        layout: String,
        /// The extra trains that may run.
        extras: i64,
        /// The seed of the draws.
        seed: i64,
        /// The day's number, from 1.
        day: i64,
        /// Whether anything went wrong.
        failed: bool,
        /// The trains that ran.
        trains: i64,
        /// Those that reached their last station.
        arrived: i64,
        /// What the safety monitor reported.
        violations: i64,
        /// How late the trains were handed over, in all.
        lateness_s: i64,
        /// How late they arrived, in all.
        delay_s: i64,
        /// How long they stood against their will, in all.
        held_s: i64,
        /// The meets, anywhere.
        meets: i64,
        /// Those that were non-stop.
        non_stop_meets: i64,
        /// The meets at sidings.
        siding_meets: i64,
        /// Those that were non-stop.
        non_stop_siding_meets: i64,
    }
}

pub(super) struct Stream {
    path: PathBuf,
    draft: TempPath,
    writer: BatchedWriter<File>,
    rows: Vec<DayRow>,
}

impl Stream {
    /// `study` names the study with all that its result depends on. The folder is to be read as
    /// one table, so it may hold no Parquet file but the other parts of the same study.
    pub fn open(folder: &Path, study: &str, Shard { part, of }: Shard) -> Result<Self, Problem> {
        let (prefix, suffix) = (format!("{study}-part-"), format!("-of-{of}.parquet"));
        let names = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name());
        let is_foreign =
            |name: &String| name.ends_with(".parquet") && !(name.starts_with(&prefix) && name.ends_with(&suffix));
        if let Some(name) = names.map(|name| name.display().to_string()).filter(is_foreign).min() {
            let cause = format!("{} holds {name}, which is not a part of this study", folder.display());
            return Err(Problem::error(cause).help("remove it, or name another folder with --parquet"));
        }
        let path = folder.join(format!("{prefix}{part}{suffix}"));
        let draft = fs::create_dir_all(folder)
            .and_then(|()| tempfile::Builder::new().make_in(folder, |path| File::create_new(path)));
        let (file, draft) = draft.map_err(|error| unwritable(&path, error))?.into_parts();
        let writer = ParquetWriter::new(file).set_parallel(false).batched(DayRow::to_frame(&[]).schema());
        Ok(Self { writer: writer.map_err(|error| unwritable(&path, error))?, path, draft, rows: Vec::new() })
    }

    pub fn add(&mut self, case: &StudyCase, seed: u64, number: u32, day: &DayResult) -> Result<(), Problem> {
        let Counts { trains, arrived, violations, lateness_s, delay_s, held_s, .. } = day.counts;
        let Counts { meets, non_stop_meets, siding_meets, non_stop_siding_meets, .. } = day.counts;
        self.rows.push(DayRow {
            dataset: case.setting.row.dataset.clone(),
            layout: case.name.clone(),
            extras: case.extras.into(),
            seed: seed.cast_signed(),
            day: number.into(),
            failed: day.failure.is_some(),
            trains,
            arrived,
            violations,
            lateness_s,
            delay_s,
            held_s,
            meets,
            non_stop_meets,
            siding_meets,
            non_stop_siding_meets,
        });
        if self.rows.len() == ROW_GROUP { self.flush() } else { Ok(()) }
    }

    /// Until now the file has had a hidden name, which readers of the folder pass over.
    pub fn close(mut self) -> Result<PathBuf, Problem> {
        self.flush()?;
        self.writer.finish().map_err(|error| unwritable(&self.path, error))?;
        drop(self.writer);
        self.draft.persist(&self.path).map_err(|error| unwritable(&self.path, error))?;
        Ok(self.path)
    }

    fn flush(&mut self) -> Result<(), Problem> {
        let frame = DayRow::to_frame(&self.rows);
        self.rows.clear();
        self.writer.write_batch(&frame).map_err(|error| unwritable(&self.path, error))
    }
}

fn unwritable(path: &Path, error: impl Display) -> Problem {
    Problem::error(format!("cannot write {}: {error}", path.display()))
}
