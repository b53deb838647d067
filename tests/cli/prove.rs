use serde_json::Value;

use crate::support::*;

const PLANT: &str = "single-track-crossing";

/// A copy of the Milwaukee's plants in which signal 3 takes no heed of the main line.
fn miswired() -> Desk {
    let desk = Desk::with_copy_of("milw-automatic");
    let file = format!("milw-automatic/layouts/{PLANT}.xml");
    let sound = desk.read(&file);
    let faulty = sound.replace(" and not (X1 or signal 1 or signal 2) and (not main train or 3 stick)", "");
    assert_ne!(sound, faulty);
    desk.write(&file, faulty);
    desk
}

#[test]
fn every_part_of_every_shipped_layout_is_safe() {
    let desk = Desk::new();
    let parts: Vec<Value> = serde_json::from_str(&desk.run(&["prove", "--format", "json"]).exits(0).stdout).unwrap();
    assert!(parts.iter().all(|part| part["safe"] == true && part["states"].as_u64() > Some(20)));
    for kind in [
        "control point Merrimack South",
        "block Merrimack siding",
        "road Topsfield Road",
        "lock ",
        "crossing with ",
        "plant at ",
    ] {
        assert!(parts.iter().any(|part| part["part"].as_str().unwrap().starts_with(kind)), "{kind}");
    }
    assert!(!desk.path("counterexamples").exists());
}

#[test]
fn a_miswired_plant_gives_a_counterexample_that_replays_and_fails() {
    let desk = miswired();
    let ran = desk.run(&["prove", "./milw-automatic", "--layout", PLANT]);
    ran.exits(1).says("failed: crossing with Other road").says("shows proceed against").says("Assumed throughout");
    let command = ran.stdout.lines().find_map(|line| line.trim().strip_prefix("to see it: trainsheet ")).unwrap();
    desk.run(&command.split(' ').collect::<Vec<_>>()).exits(1).says("shows Stop and Proceed");

    desk.run(&["prove", "./milw-automatic", "--layout", PLANT]).exits(1).says("milw-automatic-2");
}

#[test]
fn a_proof_cut_short_fails_as_undecided() {
    Desk::new()
        .run(&["prove", "milw-automatic", "--max-states", "10"])
        .exits(1)
        .says("undecided")
        .says("0 of 5 parts safe");
}

#[test]
fn there_must_be_a_layout_to_prove() {
    let desk = Desk::new();
    desk.run(&["prove", "--layout", "as-bilt"]).exits(2).says("as-built");
    desk.write("branch.csv", BRANCH).run(&["prove", "branch.csv"]).exits(2).says("no layout to prove");
}
