//! The tables as files that other programs open, described by a data package.

mod gtfs;
mod interchange;
mod package;
mod railml;
mod sqlite;
mod timetable;
mod workbook;

use std::error::Error;
use std::ffi::OsStr;
use std::path::Path;

use polars_core::prelude::DataFrame;
use polars_io::parquet::write::ParquetWriter;

pub use interchange::Interchange;

use crate::Answer;
use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::tables::Tables;

/// A format that datasets can be exported to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportKind {
    /// One Parquet file for each table.
    Parquet,
    /// One CSV file for each table.
    Csv,
    /// One workbook, with a sheet for each table.
    Xlsx,
    /// One SQLite database.
    Sqlite,
}

type Encoded<T> = Result<T, Box<dyn Error>>;

/// A file to be written, and the tables in it.
struct File {
    name: String,
    bytes: Vec<u8>,
    parts: Vec<TableChunk>,
}

/// A table, or as much of one as a sheet holds.
struct TableChunk {
    name: String,
    table: &'static str,
    /// Each heading, with the table's column that it comes from.
    columns: Vec<(String, String)>,
}

const PACKAGE: &str = "datapackage.json";

pub(crate) fn write(tables: &Tables, kind: ExportKind, out: &Path) -> Result<(), Problems> {
    let (folder, book, package) = match (kind, out.parent(), out.file_name().and_then(OsStr::to_str)) {
        (ExportKind::Xlsx, Some(folder), Some(book)) if book.to_ascii_lowercase().ends_with(".xlsx") => {
            (folder, book, Path::new(book).with_extension(PACKAGE))
        }
        _ => (out, "tables.xlsx", PACKAGE.into()),
    };
    let files = match kind {
        ExportKind::Sqlite => return sqlite::write(tables, out),
        ExportKind::Parquet => file_for_each(tables, "parquet", parquet),
        ExportKind::Csv => file_for_each(tables, "csv", csv),
        ExportKind::Xlsx => workbook::encode(tables.frames(), book, workbook::SHEET_ROWS).map(|file| vec![file]),
    };
    let files = files.map_err(|error| Problem::error(format!("cannot export to {}: {error}", out.display())))?;

    let package = folder.join(package);
    let description = package::describe(tables, &files, kind);
    let mut contents: Vec<_> = files.iter().map(|file| (folder.join(&file.name), &file.bytes[..])).collect();
    contents.push((package.clone(), description.as_bytes()));
    // The new hashes count too, so that an interrupted export can be run again.
    let mut hashes = package::hashes(&package);
    hashes.extend(files.iter().map(|file| package::hash(&file.bytes)));
    output::write_over(&contents, |path| match path == package {
        true => package::is_ours(path),
        false => std::fs::read(path).is_ok_and(|bytes| hashes.contains(&package::hash(&bytes))),
    })
}

fn file_for_each(tables: &Tables, extension: &str, encode: fn(&DataFrame) -> Encoded<Vec<u8>>) -> Encoded<Vec<File>> {
    let file = |(table, frame): (&'static str, &DataFrame)| {
        let columns = frame.columns().iter().map(|column| (column.name().to_string(), column.name().to_string()));
        let part = TableChunk { name: table.into(), table, columns: columns.collect() };
        Ok(File { name: format!("{table}.{extension}"), bytes: encode(frame)?, parts: vec![part] })
    };
    tables.frames().map(file).collect()
}

fn parquet(frame: &DataFrame) -> Encoded<Vec<u8>> {
    let mut bytes = Vec::new();
    ParquetWriter::new(&mut bytes).finish(&mut frame.clone())?;
    Ok(bytes)
}

fn csv(frame: &DataFrame) -> Encoded<Vec<u8>> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(frame.columns().iter().map(|column| column.name().as_str()))?;
    for batch in Answer::batches(frame) {
        batch.write_csv_rows(&mut writer)?;
    }
    Ok(writer.into_inner()?)
}
