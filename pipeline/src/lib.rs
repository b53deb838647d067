//! From historical documents to tables, replays, claims and reports.
//!
//! Data flows one way: files become polars tables, the tables are replayed, and
//! claims, snapshots and reports are derived from the tables alone.
//! [`Datasets`] is the input once it is read, and [`Replayed`] the result.

mod answer;
mod basis;
mod dataset;
mod documents;
mod export;
mod golden;
mod graph;
mod import;
mod input;
mod invented;
mod manifest;
mod outcome;
mod output;
mod overview;
mod problem;
mod railway;
mod report;
mod sql;
mod study;
mod tables;
mod time;
mod work;

pub use answer::Answer;
pub use export::{ExportKind, Interchange};
pub use import::{Import, Imported};
pub use input::ReadingOptions;
pub use outcome::Outcome;
/// The polars whose frames [`Replayed::table`] hands out.
pub use polars;
pub use problem::Problems;
pub use railway::{Proofs, Question};
pub use study::{
    CapacityStudy, DelayStudy, EconomicsStudy, Findings, Progress, Sampling, Shard, SidingMove, SidingStudy,
};
pub use work::{Datasets, Replayed};
