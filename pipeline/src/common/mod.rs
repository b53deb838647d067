//! What every folder needs: located text, problems, times, printed answers and safe writing of files.

pub(crate) mod answer;
pub(crate) mod output;
pub(crate) mod problem;
pub(crate) mod text;
pub(crate) mod time;
