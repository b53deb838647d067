//! Files into tables: typed timetables, other programs' formats, layouts and scenarios.

pub(crate) mod basis;
pub(crate) mod dataset;
pub(crate) mod documents;
pub(crate) mod formats;
pub(crate) mod input;
pub(crate) mod manifest;
pub(crate) mod railway;
pub(crate) mod xml;
