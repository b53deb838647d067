//! Where input comes from, and how bytes become located text and cells.

mod compound;
mod decode;
mod delimited;
mod folder;
mod foreign;
mod grid;
mod options;
mod workbook;

pub(crate) use decode::{SIZE_LIMIT, decode, decode_as, read_bytes};
pub(crate) use delimited::{commonest_delimiter, declared_delimiter, split};
pub(crate) use folder::{Content, Folder};
pub(crate) use foreign::{FORMATS_READ, refuse_foreign};
pub(crate) use grid::{Cell, GridPage, GridRow, MOST_CELLS, too_many_cells};
pub use options::ReadingOptions;
pub(crate) use options::{Clock, GivenNames, Separator, Settings, ShortMinutes};
