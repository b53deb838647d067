//! What a dispatcher does every day: turning back, way freights, slow orders, sections and failed track.

use super::Division;

const TWO_LEAVES_AFTER_ONE_ARRIVES: &str =
    "SELECT b.depart_s > a.arrive_s FROM runs a JOIN runs b ON a.train = '1' AND b.train = '2'";

fn stand_at_mill(line: &Division, scenario: &str, train: &str) -> f64 {
    let times = format!("SELECT max(time_s) - min(time_s) FROM events WHERE train = '{train}' AND object = 'Mill'");
    line.number(scenario, &format!("{times} AND kind IN ('arrive', 'depart')")) / 60.0
}

fn minutes_running(line: &Division, scenario: &str, train: &str) -> f64 {
    line.number(scenario, &format!("SELECT arrive_s - depart_s FROM runs WHERE train = '{train}'")) / 60.0
}

#[test]
fn at_a_stub_the_stock_holds_the_platform_and_a_late_train_makes_its_return_late() {
    let line = Division::new("stub-turnback");
    line.run("replay", &[]).exits(0).says("one track at Bayhead").says("1 forms 2, 3 forms 4");
    assert_eq!(line.rows("day", "SELECT train_a, train_b, place FROM meets"), ["2,3,Alder"]);
    assert_eq!(line.rows("late", TWO_LEAVES_AFTER_ONE_ARRIVES), ["true"]);
}

#[test]
fn what_a_train_forms_can_be_stated_in_the_timetable_or_the_scenario() {
    let late = "trains: timetable\ntrain 3: timetable, forms nothing\ntrain 1: timetable, late 70 min";
    let formed = |forms: &str| {
        let line = Division::new("stub-turnback").with_scene(&format!("{late}, forms {forms}"));
        line.rows("mine", TWO_LEAVES_AFTER_ONE_ARRIVES)
    };
    assert_eq!([formed("2"), formed("nothing")], [["true"], ["false"]]);
    let line = Division::new("stub-turnback").edited("timetables/t.csv", "9:35 AM\n", "9:35 AM\nForms,,,4,\n");
    assert_eq!(line.with_scene(late).rows("mine", TWO_LEAVES_AFTER_ONE_ARRIVES), ["false"]);
}

#[test]
fn a_way_freight_works_in_the_clear_for_its_booked_hour_even_at_best_speed() {
    let line = Division::new("way-freight");
    for scenario in ["day", "best"] {
        assert!((59.0..70.0).contains(&stand_at_mill(&line, scenario, "71")), "{scenario}");
        assert_eq!(line.rows(scenario, "SELECT train, passed FROM passes"), ["1,71"], "{scenario}");
    }
    assert!(line.number("day", "SELECT delay_s FROM runs WHERE train = '1'") < 60.0);
}

#[test]
fn a_train_too_long_for_a_spur_that_it_was_not_sent_to_works_on_the_main() {
    let line = Division::new("way-freight").edited("layouts/line.xml", "length_ft=\"1200\"", "length_ft=\"400\"");
    line.run("replay", &[]).exits(0).says("no room to get into Mill, so it works on the running track");
    assert!(stand_at_mill(&line, "best", "71") >= 60.0);
    line.with_scene("trains: timetable\ntrain 71: timetable, via Mill")
        .run("check", &[])
        .exits(2)
        .says("mine.scene:4:1");
}

#[test]
fn a_train_sent_by_a_spur_works_there_as_long_as_is_stated_or_else_assumed() {
    let scene = "director: automatic\ntrain L: local, from 1, to 29, at 9:00 AM, works 1 h 30 min at Mill";
    let line = Division::new("way-freight-spur").with_scene(scene);
    line.run("check", &[]).exits(0).says("assumed to work in Mill for 30 min");
    for (scenario, minutes) in [("s", 30.0), ("mine", 90.0)] {
        assert!((minutes - 1.0..minutes + 10.0).contains(&stand_at_mill(&line, scenario, "L")), "{scenario}");
        assert_eq!(
            line.rows(scenario, "SELECT count(*) FROM events WHERE kind = 'take_track' AND object = 'Mill'"),
            ["1"]
        );
    }
}

#[test]
fn a_slow_order_holds_only_between_its_times() {
    let trains = "director: automatic\ntrain F: freight, from 1, to 29, at 9:00 AM\ntrain N: freight, from 1, to 29, at 11:30 PM";
    let lost = |line: &Division| minutes_running(line, "mine", "F") - minutes_running(line, "mine", "N");
    let by_day = Division::new("slow-order").with_scene(trains);
    let minutes = lost(&by_day);
    assert!(minutes > 12.0);
    let by_night = by_day.edited("layouts/line.xml", "8:00 AM\" to_time=\"3:00 PM", "10:00 PM\" to_time=\"2:00 AM");
    assert!((lost(&by_night) + minutes).abs() < 0.2);
    let once = by_night.edited("layouts/line.xml", "speed_mph=\"10\"", "speed_mph=\"60\"");
    let once = once.with_scene(&format!("{trains}\nslow order: 10 mph, from 6, to 8, between 8:00 AM and 3:00 PM"));
    assert!((lost(&once) - minutes).abs() < 0.2);
}

#[test]
fn a_second_section_follows_the_first_on_its_schedule() {
    let scene = "trains: timetable\ntrain 2: timetable, at 3:00 PM\ntrain Second 2: section of 2, 10 min behind";
    let line = Division::new("midnight-meet").with_scene(scene);
    let runs = line.rows(
        "mine",
        "SELECT train, depart_s / 60 BETWEEN 910 AND 911 FROM runs WHERE timetable_train = '2' AND delay_s < 60",
    );
    assert_eq!(runs, ["2,false", "Second 2,true"]);
}

#[test]
fn a_faulty_duty_is_located_and_explained() {
    for (words, at, said) in [
        ("train 1: timetable, forms 22", "4:27", "there is no train `22`"),
        ("train 1: timetable, forms 3", "4:1", "ends at Bayhead, and so cannot form 3"),
        ("train 1: timetable, works an hour at Alder", "4:21", "such as `60 min at Mill`"),
        ("train 1: timetable, works 9 min at Bayhead", "4:36", "not between its first and last stations"),
        ("train 1: timetable, works 9 min at Adler", "4:36", "there is no station `Adler`"),
        ("train X: section of 1", "4:10", "how far behind"),
        ("train X: section of 9, 5 min behind", "4:21", "there is no timetable train `9`"),
        ("slow order: 10 mph, from 6", "4:13", "needs a speed, `from` and `to`"),
        ("slow order: 10 mph, from 60, to 80", "4:33", "no part of the line"),
    ] {
        let line = Division::new("stub-turnback").with_scene(&format!("trains: timetable\n{words}"));
        line.run("check", &[]).exits(2).says(&format!("mine.scene:{at}")).says(said);
    }
    let line = Division::new("slow-order").edited("layouts/line.xml", " to_time=\"3:00 PM\"", "");
    line.run("check", &[]).exits(2).says("line.xml:8:").says("to_time");
}

#[test]
fn trains_go_round_a_failed_track_and_do_not_wait_for_its_repair() {
    let line = Division::new("closed-track");
    assert_eq!(
        line.rows("main", "SELECT count(*) FROM events WHERE kind = 'take_track' AND object = 'Alder siding'"),
        ["1"]
    );
    for scenario in ["main", "siding"] {
        assert_eq!(line.rows(scenario, "SELECT DISTINCT arrive < '11:00 AM' FROM runs"), ["true"], "{scenario}");
    }
}

#[test]
fn a_division_of_thirty_trains_runs_close_to_its_timetable() {
    let sql = "SELECT avg(delay_s) / 60 FROM runs WHERE day_offset = 0 GROUP BY class ORDER BY class";
    let minutes = Division::new("division-30").rows("day", sql);
    let [freight, passenger] = [0, 1].map(|row| minutes[row].parse::<f64>().unwrap());
    assert!(freight <= 45.0 && passenger <= 5.0, "{minutes:?}");
}
