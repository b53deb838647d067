//! Days in titles, notes, footnotes and comments.

use super::*;
use crate::tables::GraphMeet;

const TWO: &str = "Station,Miles,5,7\nAsh,0,9:00 AM,10:00 AM\nCove,24,10:00,11:00\n";

#[test]
fn trains_that_a_comment_runs_on_different_days_do_not_meet() {
    let tables = warned(file("days-in-note.csv"), &[], &[]);
    assert_eq!(days(&tables), ["5: mon,wed,fri", "6: tue,thu,sat"]);
    assert_eq!(tables.rows::<GraphMeet>(), []);
}

#[test]
fn a_note_gives_its_days_above_the_table_or_under_it_as_a_comment_or_not() {
    for (note, expected) in [
        ("Nos. 5 and 7 run Tuesday, Thursday and Saturday only.", ["tue,thu,sat"; 2]),
        ("No. 5 runs Mon, Wed, Fri; No. 7 runs Tue, Thu, Sat", ["mon,wed,fri", "tue,thu,sat"]),
        ("No. 5 runs Mon,Wed,Fri and 7 Tue,Thu", ["mon,wed,fri", "tue,thu"]),
        ("No. 5 MoWeFr, No. 7 Tu/Th", ["mon,wed,fri", "tue,thu"]),
        ("Train 7 will not run Sundays or holidays.", [DAILY, EX_SUN]),
        ("No. 7—Daily ex. Sun.", [DAILY, EX_SUN]),
        ("No. 5 is a mixed train. Runs T.T.S.", ["tue,thu,sat", DAILY]),
        ("Mixed train No. 5 leaves Ash Monday and Friday.", ["mon,fri", DAILY]),
        ("No. 5 does not operate Saturday or Sunday", [MON_FRI, DAILY]),
        ("No Sunday service.", [EX_SUN; 2]),
        ("All trains daily except Sunday", [EX_SUN; 2]),
        ("In effect Sunday, April 27, 1947", [DAILY; 2]),
    ] {
        for text in
            [format!("{note}\n{TWO}"), format!("{TWO}\n{note}"), format!("# {note}\n{TWO}"), format!("{TWO}\"{note}\"")]
        {
            assert_eq!(only_days(&warned(&text, &[], &[])), expected, "{text}");
        }
    }
}

#[test]
fn days_that_cannot_be_applied_get_a_warning_until_the_days_are_given() {
    for note in [
        "No. 5 connects with the boat on Mondays.",
        "No. 9 runs Sundays only.",
        "No. 5 Mondays or 7 Tuesdays",
        "Northbound trains run Mon Wed Fri.\nSouthbound trains run Tue Thu Sat. ",
        "Sunday River Railroad",
        "Dining car (Sundays only)",
        "† Daily except Sunday",
        "No. 7 is tri-weekly.",
        "No. 5 runs Saturdays from June to September.",
    ] {
        let text = format!("{note}\n{TWO}");
        let tables = warned(&text, &[], &vec!["not applied"; note.lines().count()]);
        assert_eq!(only_days(&tables), [DAILY; 2], "{note}");
        assert_eq!(only_days(&warned(&text, &[("runs", "all=ExSun"), ("runs", "7=Sat")], &[])), [EX_SUN, "sat"]);
    }
}

#[test]
fn a_note_that_gainsays_a_days_row_is_a_warning() {
    let text = |days: &str| TWO.replacen('\n', &format!("\nDays,,{days},Daily\n"), 1) + "No. 5 runs Mondays only.";
    assert_eq!(only_days(&warned(text("Sat"), &[], &["not applied"])), ["sat", DAILY]);
    assert_eq!(only_days(&warned(text("Daily"), &[], &["more days elsewhere"])), ["mon", DAILY]);
    assert_eq!(only_days(&warned(text("Mon."), &[], &[])), ["mon", DAILY]);
}

#[test]
fn a_note_adds_to_a_titles_days_or_takes_from_them() {
    let text = format!(
        "Ash & Cove Railway - Daily except Sunday\n{TWO}No. 5 also runs Sundays. No. 7 will not run Saturdays."
    );
    assert_eq!(only_days(&warned(text, &[], &[])), [DAILY, MON_FRI]);
}

#[test]
fn the_manifest_gives_days_in_place_of_a_note() {
    let given = "[[running_days]]\ntrains = ['5']\ndays = 'Sat'\nbasis = { assumed = 'a later notice' }";
    let (dataset, problems) =
        crate::read::documents::tests::read_with(&format!("{TWO}No. 5 runs Mondays."), given, &[]);
    assert_eq!(
        (only_days(&dataset.tables), problems.errors() + problems.warnings()),
        (vec!["sat".into(), DAILY.into()], 0)
    );
}

#[test]
fn days_may_be_stacked_in_a_column_stand_under_it_or_share_the_name() {
    for text in [
        TWO.replacen('\n', "\n,,Daily,Mon.\n,,Except,Wed.\n,,Sunday,& Fri.\n", 1),
        TWO.replacen('\n', "\nDays,,Daily,M-W-F\n,,Ex. Sun.,\n", 1),
        format!("{TWO},,Ex. Sun.,Mon Wed Fri"),
format!("{TWO}\nTrain,Days\n5,Ex. Sun.\n7,Mon Wed Fri"),
TWO.replacen('\n', "\nClass,,\"Freight, Ex. Sun.\",\"Mixed, Mon. Wed. Fri.\"\n", 1),
"Train,Station,Miles,Time,Notes\n5,Ash,0,09:00,Will not run Sundays\n5,Cove,24,10:00,\n7,Ash,0,13:00,MWF\n7,Cove,24,14:00,MWF".into(),
        TWO.replacen("5,7", "5 (will not run Sundays),\"7 Mixed, Mon. Wed. Fri.\"", 1),
    ] {
        assert_eq!(days(&warned(&text, &[], &[])), [format!("5: {EX_SUN}"), "7: mon,wed,fri".into()], "{text}");
    }
}

#[test]
fn any_mark_leads_to_its_footnote_and_one_with_none_is_a_warning() {
    for mark in ["*", "**", "†", "#", "A", "(b)", "[1]", "S"] {
        let text = TWO.replacen('\n', &format!("\n,,,{mark}\n"), 1);
        assert_eq!(only_days(&warned(format!("{text}{mark} Saturdays only"), &[], &[])), [DAILY, "sat"], "{mark}");
    }
    warned(TWO.replace("5,7", "5,7†"), &[], &["no footnote explains the mark `†`"]);
    warned(TWO.replace("5,7", "5,7†"), &[("runs", "7=Sun")], &[]);
}

#[test]
fn each_table_has_its_own_footnotes() {
    let table =
        |train: &str, days: &str| format!("Station,Miles,{train}†\nAsh,0,9:00 AM\nCove,24,10:00\n\n† {days}\n\n");
    assert_eq!(only_days(&warned(table("5", "Sundays only") + &table("7", "Fridays only"), &[], &[])), ["sun", "fri"]);
}

#[test]
fn a_title_that_names_its_stations_is_only_assumed_for_the_next_table() {
    let back = "\nStation,Miles,8\nCove,24,1:00 PM\nAsh,0,2:00";
    assert_eq!(only_days(&warned(format!("Sundays\n{TWO}{back}"), &[], &[])), ["sun"; 3]);
    warned(format!("Ash to Cove (Sundays)\n{TWO}{back}"), &[], &["an earlier table"]);
}

#[test]
fn headings_that_are_centred_reach_back_to_the_morning() {
    let text = "\
                \x20                    WEEK DAYS             SUNDAYS\n\
                Miles          am     pm     pm     am     pm     pm\n\
                0    Ash      7.05   1.15   6.30   9.00   2.00   5.45\n\
                12   Bay      7.33   1.43   6.55   9.28   2.30   6.13\n";
    let tables = warned(text, &[], &["WEEK DAYS", "SUNDAYS"]);
    assert_eq!(only_days(&tables), [EX_SUN, "sun", EX_SUN, "sun", "sun", EX_SUN]);
}

#[test]
fn a_comment_is_never_cells() {
    assert_eq!(only_days(&warned(file("comment-sets-days.csv"), &[], &["not applied"])), [DAILY; 2]);
    assert_eq!(warned(file("comment-as-table.csv"), &[], &[]).rows::<StopTime>().len(), 6);
    for parting in [",", ";", "\t", "|", "   "] {
        let comments =
            ["# a \"quote, and; more\t|", "#Elm,2,Lv,7:10,11:45", "#", "\"# 7.15, 8.20 and 9 30 are unclear\",,"];
        let width = if parting == "   " { 9 } else { 0 };
        let parted =
            |line: &str| line.split(',').map(|cell| format!("{cell:width$}")).collect::<Vec<_>>().join(parting);
        let commented =
            |(line, comment): (&str, &&str)| format!("{}\n{}\n", comment.replace(',', parting), parted(line));
        same_as_clean(&[CLEAN.lines().zip(comments.iter().cycle()).map(commented).collect::<String>()]);
    }
}

#[test]
fn a_line_may_begin_with_a_train_or_a_mark_that_is_written_with_a_hash() {
    let text = "#5,#7,Station,Miles\n#9:00 AM,10:00 AM,Ash,0\n9:30,10:30,Bay,12\n# Daily except Sunday";
    assert_eq!(days(&warned(text, &[], &[])), [format!("5: {EX_SUN}"), format!("7: {DAILY}")]);
    let row_left_out = "Miles,Station,#5\n0,Ash,9.00a\n#6.30,Elm,9.10a\n12,Bay,9.30a";
    assert_eq!(runs(&warned(row_left_out, &[], &[])), ["5: Ash 9:00 AM, Bay 9:30 AM"]);
}
