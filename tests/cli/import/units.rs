//! The unit of a feed's distances.

use super::{change, desk, import, rows};
use crate::support::Desk;

const END: &str = "SELECT max(milepost) FROM stations";

#[test]
fn a_unit_that_could_be_another_is_a_warning_for_as_long_as_the_dataset_has_it() {
    let desk = Desk::with_samples("imports");
    let guess = "taken to be in km, but miles would fit the coordinates too";
    import(&desk, "winding-gtfs", &[]).exits(0).says("warning: ").says(guess).says("--distance-unit");
    desk.run(&["replay", "out"]).exits(0).says(guess);
    assert!(desk.read("reports/index.html").contains(guess));
    assert_eq!(rows(&desk, "SELECT basis FROM facts WHERE item = 'milepost of Gamma'"), ["assumed"]);
    change(&desk, "out/dataset.toml", "mileposts = { assumed", "mileposts = { derived");
    assert_eq!(desk.run(&["list", "out"]).stderr, "");
}

#[test]
fn the_option_settles_the_unit() {
    for (unit, zeros, miles) in
        [("miles", "", "33.0"), ("km", "", "20.505"), ("metres", "000", "20.505"), ("feet", "0000", "62.5")]
    {
        let desk = Desk::with_samples("imports");
        let times = desk.read("winding-gtfs/stop_times.txt").replace('\n', &format!("{zeros}\n"));
        desk.write("winding-gtfs/stop_times.txt", times.replace(&format!("traveled{zeros}"), "traveled"));
        import(&desk, "winding-gtfs", &["--distance-unit", unit]).exits(0);
        assert_eq!(rows(&desk, END), [miles]);
        assert_eq!(desk.run(&["list", "out"]).stderr, "");
    }
}

#[test]
fn a_unit_that_the_coordinates_contradict_is_used_with_a_warning() {
    let desk = Desk::with_samples("imports");
    import(&desk, "winding-gtfs", &["--distance-unit", "feet"]).exits(0).says("though the coordinates suggest km");
}

#[test]
fn a_unit_is_refused_where_it_has_no_use() {
    let desk = desk();
    import(&desk, "line.fpl", &["--distance-unit", "km"]).exits(2).says("have no use");
    desk.write("line.csv", "Station,Distance,1\nAsh,0,7:00 AM\nBay,16.09344,7:20\n");
    import(&desk, "line.csv", &["--distance-unit", "feet"]).exits(2).says("miles, km");
    import(&desk, "line.csv", &["--distance-unit", "km"]).exits(0);
    assert_eq!(rows(&desk, END), ["10.0"]);
}
