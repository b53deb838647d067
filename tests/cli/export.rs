//! `export`.

use serde_json::{Value, json};

use crate::support::{BRANCH, COPY, Desk, Ran};

fn export(desk: &Desk, dataset: &str, kind: &str, out: &str) -> Ran {
    desk.run(&["export", dataset, "--to", kind, "--out", out])
}

fn named<'a>(list: &'a Value, name: &str) -> &'a Value {
    list.as_array().unwrap().iter().find(|item| item["name"] == name).unwrap_or_else(|| panic!("no {name}"))
}

#[test]
fn every_table_is_exported_and_described_with_its_units() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH);
    for kind in ["parquet", "csv", "xlsx"] {
        export(&desk, "branch.csv", kind, kind).exits(0);
        let package: Value = serde_json::from_str(&desk.read(&format!("{kind}/datapackage.json"))).unwrap();
        for table in desk.query("--tables", &[]).as_array().unwrap() {
            let file = &named(&package["resources"], table["table"].as_str().unwrap())["path"];
            assert!(desk.path(kind).join(file.as_str().unwrap()).is_file(), "{file}");
        }
        let time = named(&named(&package["resources"], "graph_meets")["schema"]["fields"], "time_s");
        assert_eq!((&time["type"], &time["unit"]), (&json!("integer"), &json!("second")));
        let tables = package["resources"].as_array().unwrap().iter();
        let mut fields = tables.flat_map(|table| table["schema"]["fields"].as_array().unwrap());
        assert_eq!(
            fields.find(|field| field["name"] == "braking_mph_per_s").unwrap()["unit"],
            "mile per hour per second"
        );
    }
}

#[test]
fn a_station_named_like_a_formula_stays_text() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH.replace("Bay", "=Bay"));
    export(&desk, "branch.csv", "csv", "out").exits(0);
    assert!(desk.read("out/stations.csv").contains(",'=Bay,"));
}

#[test]
fn an_earlier_export_is_replaced_unless_it_was_edited() {
    let desk = Desk::new();
    export(desk.write("branch.csv", BRANCH), "branch.csv", "csv", "out").exits(0);
    export(desk.write("branch.csv", BRANCH.replace("Bay", "Bar")), "branch.csv", "csv", "out").exits(0);
    desk.write("out/trains.csv", "my notes");
    export(desk.write("branch.csv", BRANCH), "branch.csv", "csv", "out").exits(2).says("trains.csv");
    assert_eq!(desk.read("out/trains.csv"), "my notes");
    assert!(desk.read("out/stations.csv").contains("Bar"));
}

#[test]
fn a_workbook_takes_the_name_given_unless_that_is_the_users_own() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH).write("mine.xlsx", "mine");
    export(&desk, "branch.csv", "xlsx", "mine.xlsx").exits(2).says("will not be replaced");
    assert_eq!(desk.read("mine.xlsx"), "mine");
    export(&desk, "branch.csv", "xlsx", "new.xlsx").exits(0);
    assert!(desk.path("new.xlsx").is_file() && desk.read("new.datapackage.json").contains("new.xlsx"));
}

#[test]
fn a_failed_claim_is_exported_and_fails_the_command() {
    let desk = Desk::with_copy();
    desk.edit("timetables/northward.csv", ",5:32,", ",5:27,");
    export(&desk, COPY, "csv", "out").exits(1).says("failed: claim");
    assert!(desk.read("out/claims.csv").contains(",failed,"));
}

#[test]
fn an_sqlite_export_is_one_file_with_every_table_and_is_replaced_only_if_unedited() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH.replace("Bay", "Bay'); DROP TABLE trains"));
    for _ in 0..2 {
        export(&desk, "branch.csv", "sqlite", "out/branch.db").exits(0);
    }
    assert_eq!(desk.path("out").read_dir().unwrap().count(), 1);
    let database = rusqlite::Connection::open(desk.path("out/branch.db")).unwrap();
    let text = |sql: &str| database.query_row(sql, [], |row| row.get::<_, String>(0)).unwrap();
    assert_eq!(text("SELECT station FROM stations WHERE milepost = 14"), "Bay'); DROP TABLE trains");
    assert_eq!(text("SELECT DISTINCT time || ' ' || time_s FROM graph_meets"), "7:10 AM 25800");
    let tables = desk.query("--tables", &[]).as_array().unwrap().len();
    assert_eq!(text("SELECT count(*) || '' FROM sqlite_master"), tables.to_string());
    database.execute("DELETE FROM trains", []).unwrap();
    export(&desk, "branch.csv", "sqlite", "out/branch.db").exits(2).says("will not be replaced");
}
