//! More than one line, and mileposts that disagree.

use super::*;
use crate::tables::GraphMeet;

fn lines(tables: &Tables) -> Vec<String> {
    tables.rows::<Train>().into_iter().map(|train| train.line.unwrap_or_default()).collect()
}

fn monday_meets(tables: &Tables) -> Vec<String> {
    let meets = tables.rows::<GraphMeet>().into_iter().filter(|meet| meet.day == "mon");
    meets.map(|meet| format!("{} and {} at {}", meet.train_a, meet.train_b, meet.milepost)).collect()
}

#[test]
fn a_line_column_gives_two_lines_that_join_each_with_its_own_mileposts() {
    let tables = warned(file("branch.csv"), &[], &[]);
    assert_eq!(
        (lines(&tables), mileposts(&tables)),
        (vec!["main".into(), "branch".into()], vec![0.0, 12.0, 24.0, 5.0, 9.0])
    );
    let calls = tables.rows::<StopTime>();
    assert_eq!((&*calls[3].station, calls[3].milepost), ("Birchley", 0.0));
}

#[test]
fn a_branch_that_is_not_named_is_known_by_its_junction_with_a_warning() {
    let main = "Station,Miles,1,2\nAsh,0,9:00 AM,\nBay,12,9:30,\nCove,24,10:00,\n";
    for branch in [
        "Bay,0,,9:35 AM\nDun,5,,9:20\nElm,9,,9:05",
        "\nElm Branch\nElm,0,,9:05 AM\nDun,4,,9:20\nBay,9,,9:35",
        "\nStation,Miles,4\nElm,9,9:05 AM\nDun,5,9:20\nBay,0,9:35",
    ] {
        let (tables, problems) = read("t.csv", format!("{main}{branch}"), &[]);
        assert!(problems.errors() == 0 && warnings(&problems).iter().any(|it| it.contains("a branch")), "{problems}");
        assert_eq!((&*lines(&tables)[0], monday_meets(&tables).len()), ("Ash - Cove", 0));
    }
}

#[test]
fn a_through_train_meets_trains_of_the_trunk_and_of_the_branch_and_none_beyond_the_junction() {
    let text = "Line,Station,Miles,1,2,4,6\nMain,Ash,0,9:00 AM,9:30 AM,,10:40 AM\n,Bay,12,9:30,9:00,,10:10\n,Cove,24,,8:30,,9:30\n\
                Elm branch,Bay,0,,,10:00 AM,\n,Dun,5,9:45,,9:45,\n,Elm,9,10:00,,9:30,";
    let tables = warned(text, &[], &[]);
    assert_eq!(lines(&tables), ["Elm branch", "Main", "Elm branch", "Main"]);
    assert_eq!(monday_meets(&tables), ["2 and 1 at 6", "4 and 1 at 17"]);
    assert_eq!(fact(&tables, "milepost of Elm").basis, "derived");

    let untimed = warned(text.replace("12,9:30,", "12,,"), &[], &["time of train 1 at Bay"]);
    assert_eq!(monday_meets(&untimed).len(), 2);
}

#[test]
fn lines_that_share_a_trunk_share_its_mileposts_and_without_names_are_warned_of() {
    let text = "Line,Station,Miles,1\nA,Ash,0,9:00 AM\nA,Bay,12,9:30\nA,Cove,24,10:00\n\n\
                Line,Station,Miles,2\nB,Elm,0,8:40 AM\nB,Bay,9,9:00\nB,Ash,21,9:30";
    let tables = warned(text, &[], &[]);
    assert_eq!((lines(&tables), monday_meets(&tables)), (vec!["A".into(), "B".into()], vec!["2 and 1 at 6".into()]));
    warned(text.replace("Line,", "").replace("A,", "").replace("B,", ""), &[], &["line of Elm"]);
}

#[test]
fn names_of_tracks_or_divisions_make_no_branch() {
    for names in [["East", "East", "West"], ["FL", "SL", "FL"]] {
        let [a, b, c] = names;
        let tables =
            warned(format!("Line,Station,Miles,1\n{a},Ash,0,9:00 AM\n{b},Bay,12,9:30\n{c},Cove,24,10:00"), &[], &[]);
        assert_eq!(lines(&tables), [""]);
    }
}

#[test]
fn a_slip_in_a_mileage_is_a_warning_with_both_figures() {
    let tables = warned(file("mileage-slip.csv"), &[], &["12.3. This table puts it at 12.1 (printed as 11.9)"]);
    assert_eq!((mileposts(&tables), tables.rows::<StopTime>().len()), (vec![0.0, 12.3, 18.0, 24.0], 8));
    let ends_only = "Station,Miles,1\nAsh,0,9:00 AM\nBay,12.3,9:30\n\nStation,Miles,2\nBay,0,10:00 AM\nAsh,12.0,10:30";
    assert_eq!(mileposts(&warned(ends_only, &[], &["disputed milepost"])), [0.0, 12.3]);
}
