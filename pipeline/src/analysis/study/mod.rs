//! What-if studies: what a layout costs, and how it runs on days that go wrong.
//! `docs/studies.md` gives the method.

mod capacity;
mod delays;
mod economics;
mod figures;
mod findings;
mod sensitivity;
mod short_runs;
mod siding_move;
mod sidings;
mod statistics;
mod trials;

pub use capacity::CapacityStudy;
pub use delays::DelayStudy;
pub use economics::EconomicsStudy;
pub(crate) use economics::{appraise, economics_article};
pub use findings::Findings;
pub use sensitivity::SensitivityStudy;
pub(crate) use short_runs::short_run;
pub use siding_move::SidingMove;
pub use sidings::SidingStudy;
pub use trials::{Progress, Sampling, Shard};
