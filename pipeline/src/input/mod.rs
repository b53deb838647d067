//! Where input comes from, and how bytes become located text.

mod decode;
mod folder;
mod grid;
mod text;

#[allow(unused_imports)]
pub(crate) use decode::{SIZE_LIMIT, decode, read_bytes};
pub(crate) use folder::Folder;
pub(crate) use grid::{Cell, read_grid};
pub(crate) use text::{Place, Text};
