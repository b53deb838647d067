//! What a file leaves open gets a message, and the option in the message settles it.

use super::*;

#[track_caller]
fn refused(text: &str, at: &str, option: &str) {
    let errors = errors(&read("t.csv", text, &[]).1);
    assert!(errors.len() == 1 && errors[0].starts_with(at) && errors[0].contains(option), "{errors:#?}");
}

#[test]
fn an_unmarked_train_among_marked_ones() {
    let text = "Station,Miles,1,3\nAsh,0,7:00 AM,9:00\nBay,4,7:10,9:10";
    refused(text, "2:15 ", "--pm 3");
    assert_eq!(runs(&sound(text, &[("pm", "3")]))[1], "3: Ash 9:00 PM, Bay 9:10 PM");
    assert_eq!(runs(&sound(text, &[("clock", "24")]))[1], "3: Ash 9:00 AM, Bay 9:10 AM");
}

#[test]
fn minutes_of_one_digit() {
    let text = "Station,Miles,1\nAsh,0,7.4\nBay,4,7.55";
    refused(text, "2:7 ", "--short-minutes");
    assert_eq!(runs(&sound(text, &[("short_minutes", "tens")])), ["1: Ash 7:40 AM, Bay 7:55 AM"]);
    assert_eq!(runs(&sound(text, &[("short_minutes", "units")])), ["1: Ash 7:04 AM, Bay 7:55 AM"]);
}

#[test]
fn a_comma_before_three_digits() {
    let text = "Station;Miles;1\nAsh;0;7:00\nBay;1,250;17:55";
    refused(text, "3:5 ", "--decimal-mark");
    assert_eq!(mileposts(&sound(text, &[("decimal_mark", "comma")])), [0.0, 1.25]);
    assert_eq!(mileposts(&sound(text, &[("decimal_mark", "point")])), [0.0, 1250.0]);
}

#[test]
fn two_times_that_run_backward_may_be_a_slip_or_read_up() {
    let text = "Station,Miles,1\nAsh,0,9:30 AM\nBay,4,9:24";
    refused(text, "3:7 ", "--read-up 1");
    assert_eq!(runs(&sound(text, &[("read_up", "1")])), ["1: Bay 9:24 AM, Ash 9:30 AM"]);
}

#[test]
fn an_unknown_word_in_place_of_a_time() {
    let text = "Station,Miles,1\nAsh,0,17:00\nBay,4,nil\nCove,9,17:20";
    refused(text, "3:7 ", "--no-time nil");
    assert_eq!(runs(&sound(text, &[("no_time", "nil")])), runs(&sound(text, &[("ignore", "Bay")])));
}

#[test]
fn a_table_with_no_am_or_pm_that_passes_noon_is_read_in_order_and_says_so() {
    let text = "Station,Miles,1,3,5\nAsh,0,8:45,11:45,2:25\nBay,4,9:35,12:35,3:15";
    let (tables, problems) = read("t.csv", text, &[]);
    assert_eq!(runs(&tables)[2], "5: Ash 2:25 PM, Bay 3:15 PM");
    let fact = fact(&tables, "clock of");
    assert_eq!((&*fact.basis, fact.locator.as_deref(), problems.warnings()), ("assumed", Some("t.csv:2:7"), 1));
    assert_eq!(read("t.csv", text, &[("clock", "12")]).1.warnings(), 0);
    assert_eq!(runs(&sound(text, &[("clock", "24")]))[2], "5: Ash 2:25 AM, Bay 3:15 AM");
}

#[test]
fn weekdays_and_units_are_assumed_with_a_warning_until_an_option_says() {
    let text = "Station,Distance,1\nDays,,Weekdays\nAsh,0,17:00\nBay,16.09,17:20";
    let told = read("t.csv", text, &[]).1.to_string();
    assert!(told.contains("--weekdays") && told.contains("--distance-unit"), "{told}");
    let (tables, problems) = read("t.csv", text, &[("weekdays", "Mon-Fri"), ("distance_unit", "km")]);
    assert_eq!((days(&tables), mileposts(&tables)), (vec!["1: mon,tue,wed,thu,fri".into()], vec![0.0, 10.0]));
    assert_eq!(problems.to_string(), "");
}

#[test]
fn another_code_page_is_read_when_it_is_named() {
    let tables = sound(b"Station,Miles,1\n\xa3\xf3d\x9f,0,17:00\nBay,4,17:20", &[("encoding", "windows-1250")]);
    assert_eq!(tables.rows::<Station>()[0].station, "Łódź");
}

#[test]
fn a_branch_that_is_set_in_is_left_out_with_a_warning() {
    let text = "Ash        17:00\nBay        17:10\n. . . Elm  17:15\nCove       17:20";
    let (tables, problems) = read("t.txt", text, &[]);
    assert_eq!((mileposts(&tables).len(), fact(&tables, "row `Elm`").value), (3, "not read (1 time)".into()));
    assert!(problems.to_string().contains("--keep-indented"));
    assert_eq!(mileposts(&sound(text, &[("keep_indented", "true")])).len(), 4);
}

#[test]
fn an_option_that_names_nothing_gets_a_warning() {
    assert!(read("t.csv", CLEAN, &[("pm", "999")]).1.to_string().contains("--pm names `999`"));
}

#[test]
fn a_clean_file_gets_no_message() {
    assert_eq!(read("t.csv", CLEAN, &[]).1.to_string(), "");
}

/// Whatever a cell is spoilt with, the user hears of that very line.
#[test]
fn no_spoilt_time_goes_unreported() {
    for (at, time) in CLEAN.match_indices(':').map(|(at, _)| (at, &CLEAN[at..at + 3])).step_by(3) {
        for spoilt in [":6O", ":75", ":5?", "::", ":123"] {
            let text = format!("{}{spoilt}{}", &CLEAN[..at], &CLEAN[at + time.len()..]);
            let (errors, line) = (errors(&read("t.csv", &text, &[]).1), CLEAN[..at].lines().count());
            assert!(errors.len() == 1 && errors[0].starts_with(&format!("{line}:")), "{text}\n{errors:#?}");
        }
    }
}
