//! Several files as one dataset.

use super::{change, desk, import, rows};
use crate::support::{BRANCH, Desk};

const MEETS: &str = "SELECT train_a, train_b, station FROM graph_meets WHERE day = 'mon'";

fn each_direction() -> Desk {
    let (desk, (up, down)) = (Desk::new(), BRANCH.split_once("\n\n").unwrap());
    desk.write("up/table.csv", up).write("down/table.csv", down);
    desk
}

#[test]
fn a_typed_file_for_each_direction_makes_one_railway_though_they_have_one_name() {
    let desk = each_direction();
    import(&desk, "up/table.csv", &["down/table.csv", "./up/table.csv"]).exits(0).says("at Bay");
    assert_eq!(rows(&desk, MEETS), ["2,1,Bay"]);
    assert_eq!(desk.read("out/timetables/table-2.csv"), desk.read("down/table.csv"));
    assert_eq!(rows(&desk, "SELECT source FROM facts WHERE item = 'times of train 2'"), ["original-2"]);
    desk.run(&["verify", "out"]).exits(0).says("1 passed");
}

#[test]
fn the_errors_of_all_the_files_come_at_once_under_their_own_names() {
    let desk = each_direction();
    ["up/table.csv", "down/table.csv"].iter().for_each(|file| change(&desk, file, "7:10", "7:1x"));
    import(&desk, "up/table.csv", &["down/table.csv"]).exits(2).says("up/table.csv:3:").says("down/table.csv:3:");
    assert!(!desk.path("out").exists());
}

#[test]
fn fpl_files_that_count_from_opposite_ends_make_one_line() {
    let line = |stations: [(&str, &str); 3], train: &str| {
        let stations = stations.map(|(name, km)| format!("<sta name='{name}' km='{km}'/>")).concat();
        let times = "<t d='07:00'/><t a='07:10' d='07:12'/><t a='07:22'/>";
        format!(
            "<jTrainGraph_timetable><stations>{stations}</stations><trains><ti name='{train}'>{times}</ti></trains></jTrainGraph_timetable>"
        )
    };
    let desk = Desk::new();
    desk.write("up.fpl", line([("Ash", "0"), ("Bay", "6.437376"), ("Cove", "16.09344")], "1"));
    desk.write("down.fpl", line([("Cove", "0"), ("Bay", "9.656064"), ("Ash", "16.09344")], "2"));
    import(&desk, "up.fpl", &["down.fpl"]).exits(0).says("at Bay");
    assert_eq!(rows(&desk, "SELECT station, milepost FROM stations"), ["Ash,0.0", "Bay,4.0", "Cove,10.0"]);
    assert_eq!(rows(&desk, MEETS), ["2,1,Bay"]);
}

#[test]
fn a_typed_file_does_not_go_with_another_format() {
    let desk = desk();
    import(desk.write("line.csv", BRANCH), "line.csv", &["line.fpl"]).exits(2).says("typed timetables by themselves");
}
