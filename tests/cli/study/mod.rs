//! The what-if studies.

mod days;
mod economics;
mod pages;
mod searches;
mod sensitivity;

use serde_json::Value;

use crate::support::{Desk, Ran};

/// Runs `study` with arguments that hold no spaces.
fn study(desk: &Desk, arguments: &str) -> Ran {
    desk.run(&Vec::from_iter(["study"].into_iter().chain(arguments.split_whitespace())))
}

fn json(desk: &Desk, arguments: &str) -> Value {
    serde_json::from_str(&study(desk, &format!("{arguments} --format json")).exits(0).stdout).unwrap()
}

fn column(rows: &Value, name: &str) -> Vec<Value> {
    rows.as_array().unwrap().iter().map(|row| row[name].clone()).collect()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}
