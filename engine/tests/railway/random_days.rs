//! Days of random lateness under the automatic dispatcher.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use trainsheet_engine::*;

use crate::support::*;

fn layout() -> Layout {
    railway([siding("A", 6.0, 5000.0), siding("B", 12.0, 3000.0)])
}

/// Railcars and long freights by turns, every twenty minutes from each end.
fn traffic(lateness: &[i64]) -> Vec<Working> {
    let working = |(index, &late): (usize, &i64)| {
        let consist = if index % 3 == 0 { freight(4000.0) } else { railcar() };
        let (from, to) = if index % 2 == 0 { (1.0, 19.0) } else { (19.0, 1.0) };
        let mut working = train(&index.to_string(), consist, from, to, 10 * index as i64);
        working.run_late(Time::seconds(late));
        working
    };
    lateness.iter().enumerate().map(working).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 32, rng_seed: RngSeed::Fixed(1949), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn however_late_the_trains_all_arrive_safely(lateness in prop::collection::vec(0..7200_i64, 2..12)) {
        let story = play(&layout(), traffic(&lateness), AUTOMATIC, "");
        prop_assert_eq!(&story.run.failures, &[]);
        prop_assert_eq!(story.events.iter().filter(|(_, words)| words.value == "last station").count(), lateness.len());
    }

    #[test]
    fn neither_the_order_of_the_trains_nor_skipping_idle_seconds_changes_an_event(lateness in prop::collection::vec(0..20_000_i64, 1..6)) {
        let layout = layout();
        let forward = stage(&layout, traffic(&lateness), AUTOMATIC, "").run(Stepping::SkipIdle);
        let backward = stage(&layout, traffic(&lateness).into_iter().rev().collect(), AUTOMATIC, "").run(Stepping::EveryCycle);
        prop_assert!(forward == backward);
    }
}
