//! Invented timetables with the habits of the books of the 1940s.

use super::*;

#[test]
fn a_public_guide_gives_days_by_marks_at_either_end_and_stops_wherever_it_has_a_time() {
    let tables = warned(file("books/guide.txt"), &[], &["a regular stop"]);
    assert_eq!(only_days(&tables), [DAILY, DAILY, EX_SUN, EX_SUN, "mon,wed,fri", "mon,wed,fri"]);
    assert_eq!(passes(&tables), [""; 0]);
}

#[test]
fn an_employee_timetable_gives_the_days_of_leaving_and_stops_only_where_it_says() {
    let tables = warned(file("books/employee.txt"), &[], &[]);
    assert_eq!(
        runs(&tables)[1],
        "4: Elder 11:30 PM, Fern Siding 11:48 PM, Birchley 12:05 AM, Dunmere 12:22 AM, Ashgrove 12:40 AM"
    );
    assert_eq!(only_days(&tables), [DAILY, EX_SUN, MON_FRI, "tue,thu,sat"]);
    assert_eq!(passes(&tables)[..3], ["4 Fern Siding", "4 Dunmere", "51 Dunmere"]);
}

#[test]
fn a_british_guide_narrows_week_days_by_letters_and_warns_of_days_on_one_time() {
    let about = ["Week Days", "Sundays", "distance of Ashgrove", "a regular stop", "Wednesdays and Saturdays"];
    let tables = warned(file("books/bradshaw.csv"), &[], &about);
    assert_eq!(only_days(&tables), [EX_SUN, "sun", EX_SUN, MON_FRI, "sat", "sun", EX_SUN]);
    assert_eq!(passes(&tables), [""; 0]);
}

#[test]
fn a_short_line_gives_days_in_a_heading_a_side_column_and_a_note() {
    let tables = warned(file("books/short-line.csv"), &[("single_time", "stop")], &["Remarks"]);
    assert_eq!(only_days(&tables), ["tue,thu,sat", "tue,thu,sat", "mon,wed,fri", "mon,wed,fri", EX_SUN]);
}
