//! Every table in one SQLite file, for Datasette or a database browser.

use std::ops::Range;
use std::path::Path;

use polars_core::prelude::{Column, DataType};
use rusqlite::{Connection, MAIN_DB};
use sha2::{Digest, Sha256};

use crate::analysis::sql::copy_rows;
use crate::common::output;
use crate::common::problem::{Problem, Problems};
use crate::tables::{ColumnMeaning, Tables};

/// The header's "user version", which holds a checksum so that an unedited export can be told.
const CHECKSUM: Range<usize> = 60..64;

/// Writes the file `out`, or `tables.sqlite` in it if it is a folder.
pub(super) fn write(tables: &Tables, out: &Path) -> Result<(), Problems> {
    let is_folder = out.is_dir() || out.to_string_lossy().ends_with(std::path::is_separator);
    let file = if is_folder { out.join("tables.sqlite") } else { out.into() };
    let mut bytes =
        encode(tables).map_err(|error| Problem::error(format!("cannot export to {}: {error}", file.display())))?;
    let checksum = checksum(&bytes);
    bytes[CHECKSUM].copy_from_slice(&checksum);
    output::write_over(&[(file, bytes)], |path| std::fs::read(path).is_ok_and(|bytes| is_unedited(&bytes)))
}

fn encode(tables: &Tables) -> rusqlite::Result<Vec<u8>> {
    let (mut connection, meanings) = (Connection::open_in_memory()?, tables.rows::<ColumnMeaning>());
    let transaction = connection.transaction()?;
    for (table, frame) in tables.frames() {
        let columns: Vec<_> = frame.columns().iter().collect();
        let meanings: Vec<_> = meanings.iter().filter(|meaning| meaning.table_name == table).collect();
        transaction.execute_batch(&definition(table, &columns, &meanings))?;
        copy_rows(&transaction, table, &columns)?;
    }
    transaction.commit()?;
    Ok(connection.serialize(MAIN_DB)?.to_vec())
}

/// SQLite keeps the comments, and a browser shows them with the table.
fn definition(table: &str, columns: &[&Column], meanings: &[&ColumnMeaning]) -> String {
    let line = |(column, meaning): (&&Column, &&ColumnMeaning)| {
        let declared = match column.dtype() {
            DataType::Int64 => "INTEGER",
            DataType::Float64 => "REAL",
            DataType::Boolean => "BOOLEAN",
            _ => "TEXT",
        };
        format!("\n  -- {}\n  \"{}\" {declared}", meaning.meaning, column.name())
    };
    let lines: Vec<_> = columns.iter().zip(meanings).map(line).collect();
    format!("CREATE TABLE \"{table}\" ( -- {}{}\n)", meanings[0].table_meaning, lines.join(","))
}

fn checksum(bytes: &[u8]) -> Vec<u8> {
    let hash = Sha256::new().chain_update(&bytes[..CHECKSUM.start]).chain_update(&bytes[CHECKSUM.end..]).finalize();
    hash[..CHECKSUM.len()].to_vec()
}

fn is_unedited(bytes: &[u8]) -> bool {
    bytes.get(CHECKSUM).is_some_and(|stored| stored == checksum(bytes))
}
