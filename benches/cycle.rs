//! The cycle loop, on an invented railway so that it builds without polars.
#![allow(missing_docs, reason = "criterion's macros make undocumented items")]

#[path = "../engine/src/tests/support.rs"]
mod support;

use criterion::{Criterion, criterion_group, criterion_main};
use support::*;
use trainsheet_engine::Stepping;

fn day(criterion: &mut Criterion) {
    let layout = railway([siding("A", 6.0, 9000.0), siding("B", 12.0, 9000.0)]);
    let working = |index: i64| {
        let consist = if index % 3 == 0 { freight(4000.0) } else { railcar() };
        let (from, to) = if index % 2 == 0 { (1.0, 19.0) } else { (19.0, 1.0) };
        train(&index.to_string(), consist, from, to, index / 2 * 110 + index % 2 * 5)
    };
    let scenario = stage(&layout, (0..26).map(working).collect(), AUTOMATIC, "");
    let mut group = criterion.benchmark_group("a day of 26 trains");
    group.bench_function("every cycle", |bencher| bencher.iter(|| scenario.run(Stepping::EveryCycle)));
    group.bench_function("skipping idle cycles", |bencher| bencher.iter(|| scenario.run(Stepping::SkipIdle)));
}

criterion_group!(benches, day);
criterion_main!(benches);
