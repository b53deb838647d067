//! What `replay` and `verify` say besides "passed".

use super::Division;

#[test]
fn the_summary_and_the_report_give_the_days_lateness_and_longest_wait() {
    let line = Division::new("stub-turnback");
    let ran = line.run("replay", &["--scenario", "day"]);
    let [mean, worst] = ["avg", "max"].map(|of| line.number("day", &format!("SELECT {of}(delay_s) / 60.0 FROM runs")));
    ran.exits(0)
        .says(&format!("day: mean lateness {mean:.1} min, worst {worst:.1} min"))
        .says("(train 3, held by signal");
    assert!(line.desk.read("reports/stub-turnback/replays/day.html").contains("Train 3, held by signal"));
}

#[test]
fn a_long_wait_and_a_lost_meet_are_warned_of_and_do_not_fail_the_replay() {
    let slow = "trains: timetable\ntrain 1: timetable, forms 2\ntrain 2: timetable, late 100 min";
    let line = Division::new("stub-turnback").with_scene(slow);
    line.run("replay", &["--scenario", "mine"]).exits(0).says("warning    mine: train ").says(" waits ");

    let line = Division::new("midnight-meet").with_scene("trains: timetable\ntrain 2: timetable, late 90 min");
    let ran = line.run("replay", &[]);
    ran.exits(0).says("mine: 2 and 1 meet on the graph at 12:20 AM, milepost 15.00, and not in the replay");
    assert_eq!(ran.stdout.matches("warning").count(), 1, "{}", ran.stdout);
    assert!(line.desk.read("reports/midnight-meet/replays/mine.html").contains("and not in the replay"));
}

#[test]
fn a_snapshot_names_its_version_and_only_a_mismatch_speaks_of_it() {
    const FILE: &str = "slow-order/snapshots/s.txt";
    let line = Division::new("slow-order");
    line.run("bless", &[]).exits(0);
    let (kept, signed) = (line.desk.read(FILE), format!(", blessed by version {}", env!("CARGO_PKG_VERSION")));
    assert!(kept.lines().next().unwrap().ends_with(&signed));
    for (version, said) in [("", "by an earlier version"), (", blessed by version 0.0.7", "by version 0.0.7, and this")]
    {
        line.desk.write(FILE, kept.replace(&signed, version));
        line.run("verify", &[]).exits(0).says("1 matched");
        line.desk.write(FILE, kept.replace(&signed, version).replace("depart", "leaves"));
        line.run("verify", &[]).exits(1).says(said);
    }
    line.desk.write(FILE, kept.replace("depart", "leaves"));
    assert!(!line.run("verify", &[]).exits(1).stdout.contains("blessed by"));
}
