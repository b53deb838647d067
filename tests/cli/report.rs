//! What `replay` writes.

use crate::support::{BRANCH, Desk, NASHUA};

#[test]
fn the_report_is_the_same_bytes_on_any_number_of_threads_and_needs_no_network() {
    let desk = Desk::new();
    let [one, four] = ["1", "4"].map(|threads| {
        let mut command = desk.command(&["replay", NASHUA]);
        command.env("RAYON_NUM_THREADS", threads).env("POLARS_MAX_THREADS", threads);
        assert!(command.output().unwrap().status.success());
        desk.read("reports/index.html")
    });
    assert!(one == four);
    assert!(one.contains("<svg") && one.contains("66.88 mph"));
    assert!(["<script", "src=", "href=\"http", "url("].iter().all(|fetch| !one.contains(fetch)));
}

#[test]
fn a_lone_timetable_gets_its_chart_and_its_meets() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH).run(&["replay", "branch.csv", "--out", "out"]).exits(0);
    let page = desk.read("out/index.html");
    assert_eq!(page.matches("<polyline").count(), 2);
    assert!(page.contains("2 meets 1, mile 14.00, 7:10 AM"));
    assert_eq!(desk.path("out").read_dir().unwrap().count(), 1, "no temporary file is left");
}

#[test]
fn a_users_own_page_is_never_replaced() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH).write("reports/index.html", "mine");
    desk.run(&["replay", "branch.csv"]).exits(2).says("will not be replaced");
    assert_eq!(desk.read("reports/index.html"), "mine");
}
