//! Each built-in dataset from its files to its tables, and through a whole day.
#![allow(missing_docs, reason = "criterion's macros make undocumented items")]

use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use trainsheet_pipeline::Datasets;

const DAYS: [(&str, &str); 4] = [
    ("bm-nashua-concord", "as-built-weekday"),
    ("bm-ipswich", "as-built-weekday"),
    ("ble-main-line", "ore-season-day"),
    ("milw-automatic", "crossing-day"),
];

fn territories(criterion: &mut Criterion) {
    for (dataset, scenario) in DAYS {
        let read = || Datasets::read(&[dataset.into()]).expect("a built-in dataset reads");
        let replay = |read: Datasets| read.replay(Some(scenario)).expect("the dataset has this scenario");
        let mut group = criterion.benchmark_group(dataset);
        group.bench_function("ingest", |bencher| bencher.iter(read));
        group.bench_function("day", |bencher| bencher.iter_batched(read, replay, BatchSize::PerIteration));
    }
}

criterion_group!(benches, territories);
criterion_main!(benches);
