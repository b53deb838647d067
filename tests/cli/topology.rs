//! Crossovers, ladders, branches and diamonds in the tables, the report and `explain`.

use serde_json::{Value, json};

use crate::support::{Desk, Ran};

const PLANTS: &str = "./plants";

/// Each row of a query, with commas between its cells.
fn rows(sql: &str) -> Vec<String> {
    let ran = Desk::with_samples("topology").run(&["query", sql, "--dataset", PLANTS, "--format", "csv"]);
    ran.exits(0).stdout.lines().skip(1).map(Into::into).collect()
}

fn explain(question: &str) -> Ran {
    let arguments = ["explain", PLANTS, "--scenario"].into_iter().chain(question.split(' '));
    Desk::with_samples("topology").run(&Vec::from_iter(arguments))
}

fn page(scenario: &str) -> String {
    let desk = Desk::with_samples("topology");
    desk.run(&["replay", PLANTS, "--scenario", scenario, "--out", "report"]).exits(0);
    desk.read(&format!("report/plants/replays/{scenario}.html"))
}

/// The lanes in which the playback has a train at some mileposts, in one of its moves.
fn lanes<const N: usize>(page: &str, train: &str, leg: usize, mileposts: [f64; N]) -> [f64; N] {
    let data = page.split_once(r#"<script type="application/json">"#).unwrap().1.split_once("</script>").unwrap().0;
    let recording: Value = serde_json::from_str(data).unwrap();
    let train = recording["trains"].as_array().unwrap().iter().find(|each| each["name"] == json!(train)).unwrap();
    let rails = &recording["rails"][train["legs"][leg][1].as_u64().unwrap() as usize];
    let points: Vec<[f64; 5]> = serde_json::from_value(rails.clone()).unwrap();
    mileposts.map(|milepost| {
        let pair = points.windows(2).find(|pair| milepost <= pair[1][0]).unwrap();
        let ([from, .., lane], [to, .., next]) = (pair[0], pair[1]);
        ((lane + (next - lane) * (milepost - from) / (to - from)) * 10.0).round() / 10.0
    })
}

#[test]
fn rails_that_share_a_joint_meet_at_one_milepost_and_lane() {
    let joined = "FROM rails a JOIN rails b ON a.layout = b.layout AND a.to_joint = b.from_joint";
    let apart = "a.to_milepost <> b.from_milepost OR a.to_lane <> b.from_lane";
    assert_ne!(rows(&format!("SELECT count(*) {joined}")), ["0"]);
    assert_eq!(rows(&format!("SELECT count(*) {joined} WHERE {apart}")), ["0"]);
}

#[test]
fn a_crossover_is_two_mated_switches_of_one_interlocking() {
    let switches = rows("SELECT name, mate, interlocking, lane, other_lane FROM switches WHERE name LIKE 'Elm 1%'");
    assert_eq!(switches, ["Elm 1,Elm 1 far end,Elm,0,1", "Elm 1 far end,Elm 1,Elm,1,0"]);
    assert_eq!(rows("SELECT switches, signal_levers, os_sections FROM interlockings WHERE name = 'Elm'"), ["4,2,4"]);
}

#[test]
fn the_two_tracks_of_a_diamond_are_drawn_through_one_place() {
    let diamonds = rows("SELECT name, interlocking FROM diamonds WHERE abs(lane - own_lane) < 0.3");
    assert_eq!(diamonds, ["Oak scissors,Oak", "Hill diamond,Hill"]);
}

#[test]
fn stretches_cover_a_second_main_a_station_a_terminal_and_a_branch() {
    let stretches = rows("SELECT name, kind, line FROM stretches WHERE layout <> 'lap' AND kind <> 'single'");
    let main = ["Second main,double,", "Midway,siding,", "Port,siding,", "Alder,siding,"];
    assert_eq!(stretches, [&main[..], &["Pit,siding,Quarry branch"]].concat());
    assert_eq!(rows("SELECT name FROM stretches WHERE layout = 'lap'"), ["below Alder", "Alder", "Lap", "above Lap"]);
}

#[test]
fn a_train_on_a_branch_neither_meets_nor_is_passed_by_one_on_the_main() {
    let times = |scenario: &str| format!("SELECT count(*) FROM runs WHERE scenario = '{scenario}' AND arrived");
    assert_eq!([rows(&times("apart")), rows(&times("outrun"))], [["2"], ["2"]]);
    assert_eq!(rows("SELECT count(*) FROM meets WHERE scenario = 'apart'"), ["0"]);
    assert_eq!(rows("SELECT count(*) FROM passes WHERE scenario = 'outrun'"), ["0"]);
}

#[test]
fn a_meet_on_a_branch_is_at_the_branchs_own_siding() {
    assert_eq!(rows("SELECT place, siding_train FROM meets WHERE scenario = 'branch-meet'"), ["Pit,In"]);
}

#[test]
fn where_sidings_overlap_a_meet_is_at_the_one_that_was_taken() {
    let meets = "SELECT place, siding_train FROM meets WHERE scenario = 'lap' AND milepost BETWEEN 5.9 AND 6.1";
    assert_eq!(rows(meets), ["Lap,F"]);
}

#[test]
fn the_playback_takes_a_train_over_the_diamond_and_down_the_ladder() {
    let page = page("city");
    assert_eq!(lanes(&page, "H", 0, [6.9, 7.08, 8.0]), [0.0, 1.0, 2.0]);
    assert_eq!(lanes(&page, "P", 0, [8.0, 18.9, 19.5]), [0.0, 0.0, 4.0]);
}

#[test]
fn a_train_that_backs_off_a_crossover_is_drawn_on_it_both_ways() {
    let page = page("conflict");
    assert_eq!([0, 1].map(|leg| lanes(&page, "X", leg, [2.9, 3.0284])), [[0.0, 0.5]; 2]);
}

#[test]
fn a_crossover_has_one_lever_and_each_main_track_a_signal_lever() {
    let page = page("conflict");
    let levers = ["switch Elm 1", "switch Elm 1 far end", "switch Elm 2", "signals Elm", "signals Elm lever 2"];
    assert_eq!(levers.map(|lever| page.matches(&format!(r#"data-key="lever/{lever}""#)).count()), [1, 0, 1, 1, 1]);
}

#[test]
fn a_branch_train_is_dotted_on_the_chart_only_while_it_is_on_the_branch() {
    let page = page("apart");
    let lines = |class: &str| page.matches(&format!(r#"<polyline class="{class}""#)).count();
    // The chart that can be downloaded is escaped, and so is not counted.
    assert_eq!(["train freight branch", "train freight", "train", "train branch"].map(lines), [1, 1, 1, 0]);
}

#[test]
fn a_signal_at_stop_names_the_route_of_another_lever_that_is_in_its_way() {
    explain("conflict --signal LA30-1 --at 9:09")
        .exits(0)
        .says("was locked for the route from R30 to Second main Elm-Oak");
}

#[test]
fn a_section_that_lost_its_shunt_is_said_to_be_locked_until_its_time_has_run() {
    explain("lost-shunt --signal LA30-1 --at 9:03").exits(0).says("until its time release had run");
    explain("lost-shunt --signal LA30-1 --at 9:09").exits(0).says("because the director had not cleared it.");
    explain("lost-shunt --signal R30 --at 9:12")
        .exits(0)
        .says("its first OS section had gone clear with no train seen");
}

#[test]
fn a_signal_before_a_buffer_stop_says_so() {
    explain("city --signal R190 --train P").exits(0).says("clear to a buffer stop, which counts as a signal at Stop");
}
