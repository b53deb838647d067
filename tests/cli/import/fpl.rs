//! How FPLedit writes its times.

use super::{change, import, rows};
use crate::support::Desk;

/// The times that are read from one train's `<t>`s, each written `arrival-departure`, and the warnings.
fn read(times: [&str; 3]) -> (Vec<String>, Desk) {
    let desk = Desk::with_samples("imports");
    let calls = times.map(|call| format!("<t a=\"{}\"/>", call.replace('-', "\" d=\""))).concat();
    change(&desk, "zero.fpl", r#"<t a="" d="20:00"/><t a="20:10" d="20:11"/><t a="20:30" d="00:00"/>"#, &calls);
    import(&desk, "zero.fpl", &[]).exits(0);
    (rows(&desk, "SELECT station, arrive, depart FROM stop_times"), desk)
}

#[test]
fn a_time_of_00_00_is_no_time() {
    let (calls, desk) = read(["-20:00", "20:10-20:11", "20:30-00:00"]);
    assert_eq!(calls, ["A,8:00 PM,8:00 PM", "B,8:10 PM,8:11 PM", "C,8:30 PM,8:30 PM"]);
    assert_eq!(desk.run(&["list", "out"]).stderr, "");
    assert_eq!(read(["00:00-08:00", "00:00-00:00", "08:30-00:00"]).0, ["A,8:00 AM,8:00 AM", "C,8:30 AM,8:30 AM"]);
    assert_eq!(read(["00:00-23:30", "23:50-00:00", "00:00-00:00"]).0, ["A,11:30 PM,11:30 PM", "B,11:50 PM,11:50 PM"]);
}

#[test]
fn a_time_of_00_00_is_midnight_where_the_train_runs_through_it_and_the_dataset_goes_on_saying_so() {
    assert_eq!(read(["-23:30", "23:45-23:46", "00:00-00:00"]).0[2], "C,12:00 AM,12:00 AM");
    assert_eq!(read(["00:00-00:00", "00:10-00:11", "00:30-"]).0[0], "A,12:00 AM,12:00 AM");
    let (calls, desk) = read(["-23:50", "00:00-00:01", "00:20-"]);
    assert_eq!(calls[1], "B,12:00 AM,12:01 AM");
    desk.run(&["verify", "out"]).exits(0).says("warning: trains with a time of 00:00 that is taken for midnight: 1");
}

#[test]
fn a_minute_may_have_decimals() {
    let desk = Desk::with_samples("imports");
    import(&desk, "decimal.fpl", &[]).exits(0);
    assert_eq!(rows(&desk, "SELECT arrive FROM stop_times WHERE station = 'B'"), ["8:10:30 AM"]);
    assert_eq!(read(["-08:00:20", "08:10,5-08:11,25", "08:30-"]).0[1], "B,8:10:30 AM,8:11:15 AM");
}
