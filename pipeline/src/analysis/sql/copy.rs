//! Copies polars columns into a table of SQLite.

use polars_core::prelude::{Column, DataType};
use rusqlite::Connection;
use rusqlite::types::ValueRef;

/// Adds the columns' rows to a table that has just those columns.
pub(crate) fn copy_rows(connection: &Connection, table: &str, columns: &[&Column]) -> rusqlite::Result<()> {
    let places = vec!["?"; columns.len()].join(", ");
    let mut insert = connection.prepare(&format!("INSERT INTO \"{table}\" VALUES ({places})"))?;
    let mut values: Vec<_> = columns.iter().map(|column| values(column)).collect();
    for _ in 0..columns.first().map_or(0, |column| column.len()) {
        for (place, column) in (1..).zip(&mut values) {
            insert.raw_bind_parameter::<usize, _>(place, column.next().flatten().unwrap_or(ValueRef::Null))?;
        }
        insert.raw_execute()?;
    }
    Ok(())
}

fn values(column: &Column) -> Box<dyn Iterator<Item = Option<ValueRef<'_>>> + '_> {
    const TYPED: &str = "the column has the type that it gives";
    match column.dtype() {
        DataType::Int64 => Box::new(column.i64().expect(TYPED).iter().map(|value| value.map(ValueRef::Integer))),
        DataType::Float64 => Box::new(column.f64().expect(TYPED).iter().map(|value| value.map(ValueRef::Real))),
        DataType::Boolean => {
            Box::new(column.bool().expect(TYPED).iter().map(|value| Some(ValueRef::Integer(value?.into()))))
        }
        _ => Box::new(column.str().expect(TYPED).iter().map(|value| value.map(ValueRef::from))),
    }
}
