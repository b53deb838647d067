//! Each scenario against its baseline: stops and minutes saved, and their worth.

use crate::read::railway::model::Railway;
use crate::tables::{Comparison, Run, Scenario, Tables, rounded};

/// Only the trains of its own days that arrived in both are counted.
pub(super) fn of(scenarios: &[Scenario], railway: &Railway, tables: &Tables) -> Vec<Comparison> {
    let runs = tables.rows::<Run>();
    let compare = |row: &Scenario| {
        let baseline = row.baseline.as_ref()?;
        let before = |run: &Run| runs.iter().find(|other| other.scenario == *baseline && other.train == run.train);
        let own = runs.iter().filter(|run| run.scenario == row.scenario && run.day_offset >= 0);
        let savings: Vec<_> = own
            .filter_map(|run| {
                before(run).and_then(|before| Some((before.stops - run.stops, before.arrive_s? - run.arrive_s?)))
            })
            .collect();
        let stops_saved = savings.iter().map(|(stops, _)| stops).sum();
        (!savings.is_empty()).then(|| Comparison {
            dataset: row.dataset.clone(),
            scenario: row.scenario.clone(),
            baseline: baseline.clone(),
            trains: savings.len() as i64,
            stops_saved,
            minutes_saved: rounded(savings.iter().map(|&(_, seconds)| seconds as f64 / 60.0).sum(), 1),
            dollars_saved: railway
                .lines
                .get(&row.layout)
                .and_then(|line| line.stop_cost)
                .map(|cost| rounded(cost * stops_saved as f64, 2)),
        })
    };
    scenarios.iter().filter_map(compare).collect()
}
