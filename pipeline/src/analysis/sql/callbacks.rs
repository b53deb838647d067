//! Lets SQLite call the functions that are written in Rust.

use std::collections::VecDeque;

use rusqlite::functions::{Aggregate, Context, FunctionFlags, WindowAggregate};
use rusqlite::types::Value as Stored;
use rusqlite::{Connection, Error, Result};

use super::datum::{Computed, Datum};
use super::functions::{Reducer, ScalarBody};
use super::limits::check_group;

/// A function that a translated query calls by its number.
#[derive(Clone)]
pub(super) enum Callback {
    Scalar(ScalarBody),
    Aggregate(Reducer),
}

pub(super) fn name(number: usize) -> String {
    format!("f{number}")
}

/// Registers a query's functions, in place of those of the query before.
pub(super) fn register(connection: &Connection, callbacks: &[Callback]) -> Result<()> {
    const ANY_ARGUMENTS: i32 = -1;
    let flags = FunctionFlags::SQLITE_UTF8 | FunctionFlags::SQLITE_DETERMINISTIC;
    for (number, callback) in callbacks.iter().cloned().enumerate() {
        let name = name(number);
        connection.remove_function(name.as_str(), ANY_ARGUMENTS)?;
        match callback {
            Callback::Scalar(body) => {
                connection.create_scalar_function(name.as_str(), ANY_ARGUMENTS, flags, move |call| {
                    for_sqlite(body(&arguments(call))).map(Datum::store)
                })?;
            }
            Callback::Aggregate(reducer) => {
                connection.create_window_function(name.as_str(), ANY_ARGUMENTS, flags, reducer)?;
            }
        }
    }
    Ok(())
}

fn arguments(call: &Context) -> Vec<Datum> {
    (0..call.len()).map(|index| Datum::read(call.get_raw(index))).collect()
}

fn for_sqlite<T>(computed: Computed<T>) -> Result<T> {
    computed.map_err(|cause| Error::UserFunctionError(cause.into()))
}

/// The rows of a group, or of a window's frame as it slides.
#[derive(Default)]
pub(super) struct Collected {
    rows: VecDeque<Vec<Datum>>,
    bytes: usize,
    /// The result for these rows. SQLite may ask once for every row of a partition.
    result: Option<Stored>,
}

impl Aggregate<Collected, Stored> for Reducer {
    fn init(&self, _: &mut Context<'_>) -> Result<Collected> {
        Ok(Collected::default())
    }

    fn step(&self, call: &mut Context<'_>, collected: &mut Collected) -> Result<()> {
        let row = arguments(call);
        collected.bytes += row.iter().map(Datum::bytes).sum::<usize>();
        collected.rows.push_back(row);
        collected.result = None;
        for_sqlite(check_group(collected.bytes))
    }

    fn finalize(&self, _: &mut Context<'_>, mut collected: Option<Collected>) -> Result<Stored> {
        self.value(collected.as_mut())
    }
}

impl WindowAggregate<Collected, Stored> for Reducer {
    fn value(&self, collected: Option<&mut Collected>) -> Result<Stored> {
        let mut nothing = Collected::default();
        let Collected { rows, result, .. } = collected.unwrap_or(&mut nothing);
        if let Some(result) = result {
            return Ok(result.clone());
        }
        let rows: Vec<_> = rows.iter().map(Vec::as_slice).collect();
        Ok(result.insert(for_sqlite((self.body)(&rows))?.store()).clone())
    }

    fn inverse(&self, _: &mut Context<'_>, collected: &mut Collected) -> Result<()> {
        collected.bytes -= collected.rows.pop_front().iter().flatten().map(Datum::bytes).sum::<usize>();
        collected.result = None;
        Ok(())
    }
}
