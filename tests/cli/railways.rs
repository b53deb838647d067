//! A stranger's railway: crossovers, branches, terminals and metric units.

use serde_json::{Value, json};

use crate::support::Desk;

const MAIN: &str = r#"<main from="0" to="30" speed_mph="60" increasing="eastward" decreasing="westward"/>"#;
const STANDARD: &str = r#"<practice sighting_ft="1000" turnout_ft="300" releasing_ft="100" switch_s="10" code_s="3"
    release_s="300" braking_ft="7000" braking_from_mph="60" block_miles="2"/>
  <signal-types entering="home" main="home" converging="home" leaving="home" slow_leaving="home" others="automatic"/>"#;
const OPPOSING: &str = "train F: freight, from 1, to 29, at 9:00 AM\ntrain G: freight, from 29, to 1, at 9:00 AM";
const QUARRY: &str = r#"name="Quarry branch" at="12" faces="westward" length_miles="8" speed_mph="30" line_mph="30""#;

/// A dataset with one layout and one dispatched scenario. The main is thirty miles long unless the track says otherwise.
fn railway(track: &str, trains: &str) -> Desk {
    let desk = Desk::with_samples("railway");
    let main = if track.contains("<main") { "" } else { MAIN };
    desk.write("dataset.toml", "format = 1\ntitle = \"Invented\"\n")
        .write(
            "layouts/line.xml",
            format!("<layout title=\"Line\" assumed=\"Invented.\">\n{main}{STANDARD}\n{track}</layout>"),
        )
        .write("scenarios/day.scene", format!("title: Day\nlayout: line\ndirector: automatic\n{trains}\n"));
    desk
}

fn with_timetable(desk: Desk, timetable: &str) -> Desk {
    let listed = "[[timetable]]\nfile = \"times.csv\"\nbasis = { assumed = \"Invented.\" }\n";
    desk.write("dataset.toml", desk.read("dataset.toml") + listed).write("times.csv", timetable);
    desk
}

fn siding(name: &str, [from, to]: [f64; 2], more: &str) -> String {
    let end = |tag, at| format!(r#"<{tag} name="{name} {tag}" at="{at}" switch="power" speed_mph="30"/>"#);
    format!(r#"<siding name="{name}" speed_mph="30" {more}>{}{}</siding>"#, end("from", from), end("to", to))
}

/// The first column of a query on a run in which every train arrives and nothing fails.
#[track_caller]
fn replayed(desk: &Desk, sql: &str) -> Value {
    let troubles = "SELECT message FROM failures UNION ALL SELECT train FROM runs WHERE NOT arrived";
    assert_eq!(desk.query(troubles, &["--dataset", "."]), json!([]));
    let rows = desk.query(sql, &["--dataset", "."]);
    rows.as_array().unwrap().iter().map(|row| row.as_object().unwrap().values().next().unwrap().clone()).collect()
}

#[track_caller]
fn tracks_of(desk: &Desk, train: &str) -> Value {
    replayed(
        desk,
        &format!("SELECT object FROM events WHERE train = '{train}' AND kind IN ('enter', 'take_track') ORDER BY seq"),
    )
}

#[test]
fn more_track_never_takes_a_meet_away() {
    let alder = siding("Alder", [14.0, 16.0], "");
    for more in [String::new(), siding("Back", [14.1, 15.9], r#"beside="Alder""#), siding("Lap", [15.8, 17.0], "")] {
        let desk = railway(&format!("{alder}{more}"), OPPOSING);
        assert_eq!(replayed(&desk, "SELECT non_stop FROM meets"), json!([true]), "{more}");
    }
}

#[test]
fn a_siding_lies_on_the_side_that_it_is_given() {
    let desk = railway(&siding("Alder", [14.0, 16.0], r#"side="right""#), OPPOSING);
    assert_eq!(replayed(&desk, "SELECT lane FROM tracks WHERE kind = 'siding'"), json!([-1]));
}

#[test]
fn the_dispatcher_uses_a_controlled_crossover() {
    let track = r#"<double-track name="Main" both_ways="yes"/>
        <crossover name="Elm" at="10" track="1" to="2" faces="eastward" speed_mph="30" switch="power"/>"#;
    let trains = "train F: local, from 8, to 29, at 9:00 AM, on below Elm track 1
        train P: passenger, from 1, to 29, at 9:05 AM, on below Elm track 1";
    let desk = railway(track, trains);
    assert_eq!(replayed(&desk, "SELECT train FROM passes"), json!(["P"]));
    let reversed = "SELECT object FROM events WHERE kind = 'switch' AND value = 'moving to reverse' ORDER BY object";
    assert_eq!(replayed(&desk, reversed), json!(["Elm", "Elm far end"]));
}

#[test]
fn a_branch_train_runs_down_its_branch_and_joins_the_main() {
    let times = "Station,Miles,51\nClass,,local\nQuarry,5,9:00 AM\nHalt,9,9:15\nJunction,12,9:30\nEastport,29,10:10\n";
    let desk = with_timetable(railway(&format!(r#"<branch {QUARRY} release_s="120"/>"#), "trains: timetable"), times);
    desk.run(&["check", "."]).exits(0).says("Quarry is taken to be on Quarry branch").says("laid as a powered one");
    assert_eq!(tracks_of(&desk, "51"), json!(["Quarry branch", "above Quarry branch"]));

    let on_the_main = format!(r#"<branch {QUARRY} switch="power"/><station name="Quarry" line="main"/>"#);
    let desk = with_timetable(railway(&on_the_main, "trains: timetable"), times);
    assert_eq!(tracks_of(&desk, "51"), json!(["below Quarry branch", "above Quarry branch"]));
}

#[test]
fn a_branch_s_own_mileposts_are_counted_from_its_junction() {
    let times = "Line,Station,Miles,1,3\n,Class,,passenger,local\nMain,Ash,1,9:00 AM,\nMain,Bay,12.5,9:30,\nMain,Cove,24,10:00,\n\
        Quarry branch,Bay,0,,10:35 AM\nQuarry branch,Pit,7,,11:05\n";
    let desk = with_timetable(railway(&format!(r#"<branch {QUARRY} switch="power"/>"#), "trains: timetable"), times);
    assert_eq!(tracks_of(&desk, "3"), json!(["above Quarry branch", "Quarry branch"]));
    assert_eq!(replayed(&desk, "SELECT round(min(milepost), 1) FROM positions WHERE train = '3'"), json!([5.5]));
}

#[test]
fn trains_meet_at_a_siding_on_a_branch() {
    let track = format!(
        r#"<branch {QUARRY} switch="power" end="buffer"/><station name="Pit" line="Quarry branch" at="4.3"/>{}"#,
        siding("Halt", [7.0, 8.0], r#"beside="Quarry branch""#)
    );
    let desk =
        railway(&track, "train 1: local, from Pit, to 20, at 9:05 AM\ntrain 2: local, from 14, to Pit, at 9:00 AM");
    let in_the_siding = "SELECT count(*) FROM events WHERE kind = 'take_track' AND object = 'Halt'";
    assert_eq!(replayed(&desk, in_the_siding), json!([1]));
}

#[test]
fn a_train_stops_only_at_the_tracks_of_its_station() {
    let track = r#"<station-tracks name="Union" from="14" to="15" tracks="4" speed_mph="15"/>
        <station name="Union" at="14.5" tracks="Union 3"/>
        <terminal name="Port" at="29.5" faces="eastward" tracks="3" speed_mph="15"/>
        <station name="Port" at="29.9" tracks="Port 3"/>"#;
    let desk = railway(track, "train 1: passenger, from Union, to Port, at 9:00 AM");
    let tracks = tracks_of(&desk, "1");
    assert_eq!((&tracks[0], &tracks[2]), (&json!("Union 3"), &json!("Port 3")), "{tracks}");
}

#[test]
fn a_track_of_its_own_length_takes_its_own_time() {
    let minutes = |length: &str| {
        let track = format!(
            r#"<track name="Loop" kind="main" speed_mph="60" length_miles="{length}">
            <from name="Ash" at="10" switch="power" speed_mph="60"/><to name="Bay" at="15" switch="power" speed_mph="60"/></track>"#
        );
        let desk = railway(&track, "train 1: passenger, from 1, to 29, at 9:00 AM, via Loop");
        replayed(&desk, "SELECT round(arrive_s / 60) FROM runs")[0].as_f64().unwrap()
    };
    assert_eq!(minutes("17") - minutes("5"), 12.0);
}

#[test]
fn a_diamond_that_nothing_protects_fails_check_and_still_opens() {
    let line = r#"<crossing-line name="Other" from="100" to="110" speed_mph="45" at="5" own_at="105"/>"#;
    let trains = "train F: freight, from 1, to 9, at 9:00 AM\ntrain G: freight, from 101, to 109, at 9:00 AM";
    let desk = railway(line, trains);
    desk.run(&["check", "."]).exits(2).says("error: nothing keeps two trains from meeting on the diamond");
    desk.run(&["query", "SELECT name FROM diamonds", "--dataset", "."]).exits(0).says("warning: nothing keeps");

    let desk = railway(&format!(r#"{line}<interlocking name="Tower" from="4.9" to="5.1"/>"#), trains);
    desk.run(&["check", "."]).exits(0);
    assert_eq!(replayed(&desk, "SELECT count(*) FROM runs"), json!([2]));
}

#[test]
fn a_metric_layout_runs_as_its_twin_in_miles_does() {
    let main =
        r#"<main unit="km" from="0" to="48.28032" speed_kmh="96.56064" increasing="eastward" decreasing="westward"/>"#;
    let metric = railway(
        &format!(r#"{main}<speed-limit from="16.09344" to_km="32.18688" speed_kmh="32.18688"/>"#),
        "train 1: local, from 1.609344, to 40.2336, at 9:00 AM",
    );
    let twin =
        railway(r#"<speed-limit from="10" to="20" speed_mph="20"/>"#, "train 1: local, from 1, to 25, at 9:00 AM");
    assert_eq!(replayed(&metric, "SELECT arrive_s FROM runs"), replayed(&twin, "SELECT arrive_s FROM runs"));
}

#[test]
fn metric_values_beside_places_in_miles_are_a_warning() {
    let desk = railway(r#"<speed-limit from="10" to="20" speed_kmh="50"/>"#, "");
    desk.run(&["replay", "."]).exits(0).says("its places are read as miles");
}

#[test]
fn track_that_cannot_be_laid_is_refused_at_its_line() {
    let unsignalled = siding("Yard", [3.0, 5.0], r#"unsignalled="yes""#);
    for (track, message) in [
        (r#"<speed-limit from="1" to="2" speed_mph="30" speed_kmh="50"/>"#, "give `speed_mph` or `speed_kmh`"),
        (r#"<speed-limit from="1" to="2" speed_kmh="500"/>"#, "`speed_kmh` must be a number from 1.6093 to 402.336"),
        (r#"<track name="A" kind="main" speed_mph="30"><from at="1" end="open"/></track>"#, "<track> needs a <to>"),
        (r#"<station name="Elm" at="3" line="Mill"/>"#, "Mill"),
        (r#"<station name="Elm"/>"#, "no timetable has `Elm`"),
        (
            r#"<crossover name="X" at="9" to="main" faces="eastward" speed_mph="30" switch="power"/>"#,
            "two different tracks",
        ),
        (
            &format!(
                r#"{unsignalled}<crossover name="X" at="4" track="Yard" to="main" faces="eastward" speed_mph="9" release_s="9"/>"#
            ),
            "a track with circuits",
        ),
    ] {
        railway(track, "").run(&["check", "."]).exits(2).says(message).says("line.xml:5:");
    }
}

#[test]
fn a_timetable_s_branch_that_the_layout_lacks_is_a_warning() {
    let times = "Line,Station,Miles,1,3\n,Class,,local,local\nMain,Ash,1,9:00 AM,\nMain,Bay,12,9:30,\nElm,Bay,2,,10:35 AM\nElm,Pit,7,,11:05\n";
    with_timetable(railway("", "trains: timetable"), times)
        .run(&["replay", "."])
        .says("the lines Elm, Main are all taken for the main");
}

#[test]
fn a_train_runs_five_thousand_miles() {
    let main = r#"<main from="0" to="5002" speed_mph="60" increasing="eastward" decreasing="westward"/>"#;
    let sidings: String = (1..100)
        .map(|each| siding(&format!("S{each}"), [0.0, 1.0].map(|end| f64::from(each * 50) + end), ""))
        .collect();
    let desk = railway(&format!("{main}{sidings}"), "train 1: passenger, from 1, to 5001, at 9:00 AM");
    assert_eq!(replayed(&desk, "SELECT round((arrive_s - depart_s) / 3600) FROM runs"), json!([83.0]));
}

#[test]
fn no_train_is_planned_past_one_whose_rear_still_holds_a_crossover() {
    assert_eq!(replayed(&Desk::with_samples("scissors"), "SELECT count(*) FROM runs"), json!([8]));
}
