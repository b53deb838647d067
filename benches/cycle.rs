//! The cycle loop and the dispatcher, on an invented railway so that they build without polars.
#![allow(missing_docs, reason = "criterion's macros make undocumented items")]

mod divisions;
#[path = "../engine/src/tests/support.rs"]
mod support;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use divisions::{day, divisions};
use support::*;
use trainsheet_engine::*;

/// Throughput is in cycles.
fn cycles(criterion: &mut Criterion) {
    let layout = divisions(1);
    let fleet = |number: i64| train(&number.to_string(), freight(2000.0), 1.0, 19.0, 4 * number);
    let idle = stage(&layout, Vec::new(), AUTOMATIC, "after 24 h");
    let busy = stage(&layout, (0..12).map(fleet).collect(), AUTOMATIC, "");
    let mut group = criterion.benchmark_group("cycle");
    for (name, scenario) in [("idle", idle), ("busy", busy)] {
        group.throughput(Throughput::Elements((scenario.run(Stepping::EveryCycle).ended - NOON).in_seconds() as u64));
        group.bench_function(name, |bencher| bencher.iter(|| scenario.run(Stepping::EveryCycle)));
    }
}

fn decision(criterion: &mut Criterion) {
    let layout = divisions(1);
    let trains = vec![
        train("1", freight(4000.0), 1.0, 19.0, 0),
        train("2", freight(4000.0), 19.0, 1.0, 5),
        train("3", railcar(), 1.0, 19.0, 15),
        train("4", railcar(), 19.0, 1.0, 20),
    ];
    let scenario = stage(&layout, trains, AUTOMATIC, "");
    let mut days = Days::new(&scenario);
    criterion.bench_function("dispatcher/a plan for four trains", |bencher| bencher.iter(|| days.plan()));
}

fn days(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("day");
    let layout = divisions(1);
    let scenario = day(&layout, 1);
    group.bench_function("every cycle", |bencher| bencher.iter(|| scenario.run(Stepping::EveryCycle)));
    group.bench_function("fast path", |bencher| bencher.iter(|| scenario.run(Stepping::SkipIdle)));
    for (name, count) in [("of a study", 1), ("of a study, ten times the line and trains", 10)] {
        let layout = divisions(count);
        let scenario = day(&layout, count);
        let (mut days, on_time) = (Days::new(&scenario), vec![Some(Time::ZERO); scenario.workings().len()]);
        assert_eq!(days.run(&on_time).failures, []);
        group.bench_function(name, |bencher| bencher.iter(|| days.run(&on_time).ended));
    }
}

criterion_group!(benches, cycles, decision, days);
criterion_main!(benches);
