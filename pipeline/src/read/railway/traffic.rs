//! The rows that say which trains run. A layout places its stations by them, and a scenario takes its trains from them.

use crate::tables::{ScenarioSlowOrder, ScenarioTrain, ScriptLine, Station, Tables, TrainPath};

#[derive(Default)]
pub(crate) struct TrafficRows {
    pub paths: Vec<TrainPath>,
    pub stations: Vec<Station>,
    pub trains: Vec<ScenarioTrain>,
    pub slow_orders: Vec<ScenarioSlowOrder>,
    pub script: Vec<ScriptLine>,
}

impl TrafficRows {
    pub fn new(tables: &Tables) -> Self {
        Self {
            paths: TrainPath::all(tables),
            stations: tables.rows(),
            trains: tables.rows(),
            slow_orders: tables.rows(),
            script: tables.rows(),
        }
    }
}
