//! One test for each scripted behaviour. The scene's own file holds its moves and
//! expectations; each dataset is replayed once, and its tests share the result.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::Desk;

/// Declares `test_name: "scenario" ["label"]` for each part of a dataset's scenes.
macro_rules! scenes {
    ($dataset:literal, $($test:ident: $scenario:literal $([$label:literal])?,)+) => {
        static PLAYED: std::sync::LazyLock<super::Played> = std::sync::LazyLock::new(|| super::Played::new($dataset));

        $(#[test]
        fn $test() {
            PLAYED.shows($scenario, concat!($($label)?));
        })+

        #[test]
        fn every_part_of_every_scene_has_a_test() {
            assert_eq!(PLAYED.parts(), [$(($scenario, concat!($($label)?))),+].into());
        }
    };
}

mod bessemer;
mod faulty;
mod ipswich;
mod milwaukee;
mod nashua;

/// A dataset's expectations, each with any failure of its scenario.
struct Played(Vec<Value>);

impl Played {
    fn new(dataset: &str) -> Self {
        let sql = "SELECT e.scenario, coalesce(label, '') AS label, line, text, met, found, message AS failure \
            FROM expectations e LEFT JOIN failures f ON e.scenario = f.scenario";
        Self(serde_json::from_value(Desk::new().query(sql, &["--dataset", dataset])).unwrap())
    }

    #[track_caller]
    fn shows(&self, scenario: &str, label: &str) {
        let rows: Vec<_> = self.0.iter().filter(|row| row["scenario"] == scenario && row["label"] == label).collect();
        assert!(!rows.is_empty(), "{scenario} expects nothing under [{label}]");
        for row in &rows {
            assert_eq!(row["met"], true, "{scenario}.scene:{} {}; found {}", row["line"], row["text"], row["found"]);
        }
        assert!(rows[0]["failure"].is_null(), "{scenario} failed elsewhere: {}", rows[0]["failure"]);
    }

    fn parts(&self) -> BTreeSet<(&str, &str)> {
        self.0.iter().map(|row| (row["scenario"].as_str().unwrap(), row["label"].as_str().unwrap())).collect()
    }
}
