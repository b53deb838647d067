//! What every folder needs: located text, problems, times, units, printed answers and safe writing of files.

pub(crate) mod answer;
pub(crate) mod output;
pub(crate) mod problem;
pub(crate) mod text;
pub(crate) mod time;
mod toml_text;
pub(crate) mod units;
