//! Files from other producers, which cannot be kept in the repository. To run these
//! tests, give `--include-ignored`, and name in TRAINSHEET_PUBLIC a folder of them that has a MANIFEST.tsv.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::import::{assert_same_timetable, counted, rows_of};
use crate::support::{Desk, Ran};

fn public(file: &str) -> String {
    let folder = std::env::var_os("TRAINSHEET_PUBLIC").expect("TRAINSHEET_PUBLIC names the folder of files");
    let path = std::path::absolute(PathBuf::from(folder).join(file)).unwrap();
    assert!(path.exists(), "{} is missing", path.display());
    path.display().to_string()
}

/// Each file under a folder that has counts in the manifest, with those counts.
fn listed(folder: &str) -> Vec<(String, HashMap<String, u64>)> {
    let manifest = fs::read_to_string(public("MANIFEST.tsv")).unwrap();
    let entry = |line: &str| {
        let cells: Vec<_> = line.split('\t').collect();
        let counts = cells[6].split(' ').filter_map(|count| count.split_once('='));
        let counts: HashMap<_, _> = counts.map(|(name, count)| (name.to_owned(), count.parse().unwrap())).collect();
        (cells[0].starts_with(folder) && !counts.is_empty()).then(|| (public(cells[0]), counts))
    };
    let files: Vec<_> = manifest.lines().filter_map(entry).collect();
    assert!(!files.is_empty(), "the manifest lists nothing under {folder}");
    files
}

/// A desk with the file imported as `out`, and the account of that.
fn imported(file: &str, more: &[&str]) -> (Desk, Ran) {
    let desk = Desk::new();
    let ran = desk.run(&[&["import", file, "--out", "out", "--format", "json"], more].concat());
    ran.exits(0);
    (desk, ran)
}

/// How many rows each table has, as a query sees them.
fn heights<const N: usize>(desk: &Desk, tables: [&str; N]) -> [u64; N] {
    let counts = tables.map(|table| format!("SELECT '{table}' AS name, count(*) AS n FROM {table}"));
    let rows = rows_of(desk, "out", &counts.join(" UNION ALL "));
    tables.map(|table| rows.iter().find_map(|row| row.strip_prefix(&format!("{table},"))).unwrap().parse().unwrap())
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn every_railml_file_reconciles_with_the_manifest() {
    for (file, counts) in listed("railml") {
        let (desk, ran) = imported(&file, &["--no-layout"]);
        let count = |names: &[&str]| names.iter().find_map(|name| counts.get(*name).copied()).unwrap_or(0);
        let expected = [
            count(&["tracks"]),
            count(&["switches", "switchIS"]),
            count(&["crossings"]),
            count(&["signals", "signalIS"]),
            count(&["ocps", "operationalPoints"]),
            count(&["trains"]),
            count(&["ocpTT"]) - counted(&ran, "calls with no time"),
        ];
        let tables = ["tracks", "switches", "diamonds", "signals", "stations", "trains", "stop_times"];
        assert_eq!(heights(&desk, tables), expected, "{file}");
    }
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn every_railml_track_is_proved_and_run_on_or_names_what_is_in_the_way() {
    for (file, counts) in listed("railml") {
        if ["switches", "switchIS"].iter().all(|name| counts.get(*name).is_none_or(|&count| count == 0)) {
            continue;
        }
        let (desk, ran) = imported(&file, &[]);
        let obstacles = [("osm2railml", "has no length"), ("railaid_example4", "`ne110` cannot be laid")];
        if let Some((_, obstacle)) = obstacles.iter().find(|(name, _)| file.contains(name)) {
            ran.says(obstacle);
            continue;
        }
        for command in ["check", "prove", "replay"] {
            desk.run(&[command, "out"]).exits(0);
        }
        assert_eq!(heights(&desk, ["runs"]), [2], "{file}");
    }
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn every_feed_reconciles_with_the_manifest() {
    for (file, counts) in listed("gtfs") {
        let is_all_buses = file.contains("sample-feed");
        let (desk, ran) =
            imported(&file, if is_all_buses { &["--all-modes", "--no-layout"] } else { &["--no-layout"] });
        let [stations, trains, stop_times] = heights(&desk, ["stations", "trains", "stop_times"]);
        let trips = trains + counted(&ran, "trips left out") + counted(&ran, "trips that repeat");
        assert_eq!(trips - counted(&ran, "trains made from trips"), counts["trips"], "{file}");
        assert_eq!(
            stations + counted(&ran, "stops left out") + counted(&ran, "stops joined"),
            counts["stops"],
            "{file}"
        );
        if counts["frequencies"] == 0 {
            assert_eq!(stop_times + counted(&ran, "stop times left out"), counts["stop_times"], "{file}");
        }
        for route in counts.keys().filter_map(|name| name.strip_prefix("route_")?.strip_suffix("_trips")) {
            let expected = ["trips", "stop_times"].map(|rows| counts[&format!("route_{route}_{rows}")]);
            assert_eq!(heights(&imported(&file, &["--route", route]).0, ["trains", "stop_times"]), expected, "{route}");
        }
    }
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn the_typed_and_fpl_timetables_reconcile_and_every_train_arrives() {
    for (file, counts) in listed("timetables").into_iter().filter(|(file, _)| !file.contains("cambrian")) {
        let (desk, _) = imported(&file, &["--standard-layout"]);
        let trains = counts.get("trains").copied().unwrap_or_else(|| counts["trains_ti"] + counts["trains_ta"]);
        let times = counts.get("time_cells").copied().unwrap_or_else(|| counts["t_rows_timed"]);
        assert_eq!(heights(&desk, ["stations", "trains", "stop_times"]), [counts["stations"], trains, times], "{file}");
        assert_eq!(rows_of(&desk, "out", "SELECT DISTINCT train FROM runs WHERE arrived").len() as u64, trains);
    }
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn the_cambrian_tables_give_their_times_or_their_misprint() {
    for (file, counts) in listed("timetables/cambrian") {
        if file.contains("1864") {
            Desk::new().run(&["import", &file, "--out", "out"]).exits(2).says("cambrian_1864.txt:17:65").says("10:56");
        } else {
            let (desk, _) = imported(&file, &[]);
            assert_eq!(heights(&desk, ["stop_times"]), [counts["hh_mm_cells"]]);
            desk.run(&["verify", "out"]).exits(0);
        }
    }
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn real_networks_come_back_from_both_exports() {
    for file in ["gtfs/mbta-commuter-rail-winter2025", "railml2/opentrack_stadelhofen_timetable.railml"].map(public) {
        let (desk, _) = imported(&file, &[]);
        for (kind, out) in [("gtfs", "feed.zip"), ("railml", "network.xml")] {
            desk.run(&["export", "out", "--to", kind, "--out", out]).exits(0);
            desk.run(&["import", out, "--out", kind]).exits(0);
            assert_same_timetable(&desk, "out", kind);
        }
    }
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn exported_railml_is_valid_against_the_schema() {
    let schemas = public("xsd");
    let (desk, _) = imported(&public("gtfs/mbta-commuter-rail-winter2025"), &["--route", "CR-Newburyport"]);
    desk.run(&["import", &public("railml2/weert.railml"), "--out", "weert"]).exits(0);
    for dataset in ["bm-nashua-concord", "bm-ipswich", "ble-main-line", "milw-automatic", "out", "weert"] {
        desk.run(&["export", dataset, "--to", "railml", "--out", "export.xml"]).exits(0);
        let mut xmllint = Command::new("xmllint");
        xmllint.env("XML_CATALOG_FILES", format!("{schemas}/catalog.xml")).args(["--nonet", "--noout", "--schema"]);
        let checked = xmllint.arg(format!("{schemas}/railml-2.5/railML.xsd")).arg(desk.path("export.xml")).output();
        let checked = checked.expect("xmllint is installed");
        assert!(checked.status.success(), "{dataset}: {}", String::from_utf8_lossy(&checked.stderr));
    }
}

#[test]
#[ignore = "needs the files of TRAINSHEET_PUBLIC"]
fn a_weekday_of_2025_runs_over_the_ipswich_line_as_built() {
    let feed = public("gtfs/mbta-commuter-rail-winter2025");
    let (desk, _) = imported(&feed, &["--route", "CR-Newburyport", "--date", "2025-01-15", "--onto", "bm-ipswich"]);
    assert_eq!(
        rows_of(&desk, "out", "SELECT count(*) FROM runs WHERE arrived AND scenario = 'as-built-wednesday'"),
        ["27"]
    );
    desk.run(&["verify", "out"]).exits(0);
}
