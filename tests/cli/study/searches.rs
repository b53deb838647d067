use serde_json::Value;

use super::{column, json, number, study};
use crate::support::Desk;

#[test]
fn the_best_affordable_sidings_are_confirmed_on_a_fresh_seed() {
    let desk = Desk::new();
    let search = "sidings bm-nashua-concord --candidates 6 --days 2 --confirm 2 --confirm-days 3";
    let found = json(&desk, &format!("{search} --threads 1"));
    assert_eq!(found, json(&desk, &format!("{search} --threads 3")));
    let (tried, confirmed) = (found["candidates"].as_array().unwrap(), &found["confirmed"]);
    assert_eq!(column(confirmed, "layout")[..3], ["proposed", "as-built", "proposed-short"]);
    assert_eq!((tried.len(), &confirmed[0]["return_percent"]), (9, &Value::from(12.16)));

    let affordable = tried[3..].iter().filter(|row| number(&row["return_percent"]) >= 15.0);
    let least = affordable.min_by_key(|row| (10.0 * number(&row["mean_delay_s"])) as i64).unwrap();
    assert_eq!(confirmed[3]["layout"], least["layout"]);

    // A candidate is the layout with its sidings moved, and nothing more.
    let (one, other) = least["sidings"].as_str().unwrap().split_once(", ").unwrap();
    let moves = [format!("--siding=Reeds Ferry={one}"), format!("--siding=Hooksett={other}")];
    let fixed = "study delays bm-nashua-concord --layout proposed --days 3 --seed 2 --format json";
    let ran = desk.run(&Vec::from_iter(fixed.split(' ').chain(moves.iter().map(String::as_str))));
    let alone: Value = serde_json::from_str(&ran.exits(0).stdout).unwrap();
    assert_eq!(alone["mean_delay_s"], confirmed[3]["mean_delay_s"]);
}

#[test]
fn a_line_with_no_costs_is_searched_by_the_length_of_its_siding() {
    let tried = json(&Desk::new(), "sidings bm-ipswich --candidates 6 --days 1 --confirm 0 --table candidates");
    let own = number(&tried[0]["siding_ft"]);
    assert!(tried.as_array().unwrap().len() > 1);
    for row in tried.as_array().unwrap() {
        assert_eq!(
            (&row["return_percent"], &row["affordable"]),
            (&Value::Null, &(number(&row["siding_ft"]) <= own).into())
        );
    }
}

#[test]
fn a_siding_cannot_be_moved_onto_double_track() {
    let moved = |to: &str| study(&Desk::new(), &format!("delays bm-nashua-concord --layout proposed --siding {to}"));
    moved("Hooksett=56..58").exits(2).says("cannot be so placed");
    moved("Hooksett=65..62").exits(2).says("the lower first");
    moved("Hookset=62..65").exits(2).says("did you mean `Hooksett`?");
}

#[test]
fn trains_are_added_until_the_limit_is_passed_and_single_track_is_the_bottleneck() {
    let desk = Desk::new();
    let load = "capacity bm-nashua-concord --layout as-built --days 3 --step 6 --delay-mean 0 --limit 8";
    let found = json(&desk, &format!("{load} --threads 1"));
    assert_eq!(found, json(&desk, &format!("{load} --threads 2")));
    let delays: Vec<_> = column(&found["loads"], "mean_delay_s").iter().map(number).collect();
    let (last, before) = delays.split_last().unwrap();
    assert!(*last > 480.0 && !before.is_empty() && before.iter().all(|&delay| delay <= 480.0), "{delays:?}");
    assert_eq!(number(&found["trains_a_day"]), 26.0 + 6.0 * (before.len() - 1) as f64);
    assert!((0.0..=6.0).contains(&(number(&found["trains_at_limit"]) - number(&found["trains_a_day"]))));
    assert_eq!(found["bottleneck"], "Hooksett-Concord", "the longest single track");
}

#[test]
fn a_shard_of_capacity_runs_the_same_loads_as_the_whole() {
    let (desk, load) = (Desk::new(), "capacity bm-ipswich --layout as-built --days 2 --limit 0 --shard 1/2");
    study(&desk, load).exits(2).says("--up-to");
    let found = json(&desk, &format!("{load} --up-to 6"));
    assert_eq!(column(&found["loads"], "extras"), [0, 4, 6]);
    assert_eq!(found["trains_a_day"], Value::Null);
    assert!(desk.path("reports/capacity-days").is_dir());
}
