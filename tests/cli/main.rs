//! The `trainsheet` command, run as a user runs it. This is one test binary,
//! since each takes a while to link.

mod check;
mod export;
mod query;
mod report;
mod shell;
mod support;
mod verify;
