//! Tables into files: the report, exports, and the new datasets that an import makes.

pub(crate) mod export;
pub(crate) mod import;
pub(crate) mod report;
