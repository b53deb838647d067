//! Each part of a railML train has its own dates.

use super::{change, import, rows};
use crate::support::Desk;

fn calls_on(desk: &Desk, date: &str) -> Vec<String> {
    _ = std::fs::remove_dir_all(desk.path("out"));
    import(desk, "part-dates.xml", &["--date", date]).exits(0);
    rows(desk, "SELECT station FROM stop_times")
}

#[test]
fn a_train_ends_where_its_next_part_does_not_run() {
    let desk = Desk::with_samples("imports");
    import(&desk, "part-dates.xml", &[]).exits(0);
    assert_eq!(rows(&desk, "SELECT dates FROM trains"), ["2025-01-06..2025-01-10", "2025-01-13..2025-01-17"]);
    assert_eq!(calls_on(&desk, "2025-01-08"), ["Alpha", "Beta", "Gamma"]);
    assert_eq!(calls_on(&desk, "2025-01-15"), ["Alpha", "Beta"]);
}

#[test]
fn a_later_part_runs_on_a_date_that_the_first_does_not() {
    let desk = Desk::with_samples("imports");
    change(&desk, "part-dates.xml", "11111001111100", "11011000000000");
    assert_eq!(calls_on(&desk, "2025-01-08"), ["Beta", "Gamma"]);
    assert_eq!(calls_on(&desk, "2025-01-09"), ["Alpha", "Beta", "Gamma"]);
}

#[test]
fn a_part_that_starts_after_midnight_has_the_next_date() {
    let desk = Desk::with_samples("imports");
    for (old, new) in
        [("08:00:00", "23:45:00"), ("08:10:00", "23:55:00"), ("08:12:00", "00:02:00"), ("08:30:00", "00:20:00")]
    {
        change(&desk, "part-dates.xml", old, new);
    }
    assert_eq!(calls_on(&desk, "2025-01-09"), ["Alpha", "Beta", "Gamma"]);
    assert_eq!(calls_on(&desk, "2025-01-10"), ["Alpha", "Beta"]);
}
