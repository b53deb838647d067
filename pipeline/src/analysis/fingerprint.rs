//! One hash for everything that a report is made from.

use polars_core::prelude::AnyValue;
use sha2::{Digest, Sha256};

use crate::common::problem::Problems;
use crate::read::dataset::Dataset;

/// SHA-256 of the tables that were read from the datasets' files, and of their claim files.
/// Where a dataset is kept, and how its files are encoded, make no difference.
pub(crate) fn of(datasets: &[Dataset]) -> String {
    let mut hash = Sha256::new();
    let mut add = |text: &str| {
        hash.update((text.len() as u64).to_le_bytes());
        hash.update(text);
    };
    for dataset in datasets {
        for (name, frame) in dataset.tables.given() {
            add(name);
            for column in frame.columns() {
                add(column.name());
                for value in column.as_materialized_series().rechunk().iter() {
                    match value {
                        AnyValue::String(text) => add(text),
                        // polars' own display rounds, and heeds the environment.
                        AnyValue::Float64(number) => add(&number.to_string()),
                        AnyValue::Int64(number) => add(&number.to_string()),
                        other => add(&other.to_string()),
                    }
                }
            }
        }
        // A faulty claim file has been reported already.
        let (claims, ignored) = (dataset.folder.golden("claims"), &mut Problems::default());
        for file in claims.files("", ignored) {
            claims.read(&file, ignored).iter().for_each(|text| add(text.body()));
        }
    }
    hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The tool's version and the start of a hash, in a line.
pub(crate) fn imprint(hash: &str) -> String {
    format!("trainsheet {}, input {}", env!("CARGO_PKG_VERSION"), &hash[..16])
}
