//! Columns, tables and sheets that are not what they seem.

use rust_xlsxwriter::Workbook;

use super::*;

#[test]
fn a_column_of_other_figures_is_left_out_with_a_warning() {
    let text = String::from_utf8(file("flag-column.csv")).unwrap();
    for heading in ["major", "staffed", "pop 1940"] {
        for (yes, no) in [(",1,", ",0,"), (",1500,", ",720,"), (",0.35,", ",1.10,")] {
            let text = text.replace("major", heading).replace(",1,", yes).replace(",0,", no);
            let tables = warned(&text, &[], &[heading]);
            assert_eq!((days(&tables).len(), tables.rows::<StopTime>().len()), (2, 10));
            warned(&text, &[("ignore", heading)], &[]);
        }
    }
}

const RUNNING_TIMES: &str = "Running times\nStation,Local,Fast\nAsh,0:00,0:00\nBay,0:12,0:09\nCove,0:25,0:18";
const DIAGRAM: &str = "Unit,Train,From,To,Depart,Arrive\nA,101,Ash,Cove,07:04,07:44\nA,104,Cove,Ash,17:30,18:08";
const PEOPLE: &str = "Name,Age,Town\nAnn,34,Ash\nBob,51,Bay\nCy,28,Cove\nDi,45,Ash\nEd,60,Bay";

#[test]
fn a_file_that_is_not_understood_gets_one_error_and_nothing_else() {
    let stretches = String::from_utf8(file("running-times.csv")).unwrap();
    for (text, says) in [
        (stretches.clone(), "no timetable"),
        (stretches.to_uppercase(), "no timetable"),
        (RUNNING_TIMES.into(), "running times"),
        (DIAGRAM.into(), "no timetable"),
        ("id,name,town\n1,Ann,Ash\n2,Bob,Bay\n3,Cy,Cove".into(), "no timetable"),
        (PEOPLE.into(), "cannot be read as times"),
        (
            "Station,Miles,1,3\nAsh,0,17:00,18:00\nBay,1,nil,nil\nCove,2,nil,nil\nDun,3,nil,nil\nElm,4,17:30,18:30"
                .into(),
            "--no-time nil",
        ),
        (
            "Station,1,3\nAsh,17:00,19:00\nBay,16:00,15:00\nCove,18:00,20:00\nDun,14:00,16:00\nElm,15:00,21:00".into(),
            "in no order",
        ),
    ] {
        let problems = read("t.csv", &text, &[]).1;
        let errors = errors(&problems);
        assert!(problems.sorted().len() == 1 && errors[0].contains(says), "{text}\n{problems}");
    }
}

fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in text.lines().enumerate() {
            sheet.write_row(row as u32, 0, line.split(',')).unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}

#[test]
fn the_other_sheets_of_a_workbook_are_passed_over_with_a_warning_each() {
    let stretches = String::from_utf8(file("running-times.csv")).unwrap();
    let plotted = "Station,x,y\nAsh,7:04,11:40\nBay,7:15,11:55";
    let book = workbook(&[
        ("Sheet1", &stretches),
        ("Sheet2", CLEAN),
        ("Sheet3", RUNNING_TIMES),
        ("Sheet4", DIAGRAM),
        ("Sheet5", PEOPLE),
        ("Sheet6", "Typed from the guide\nNo. 101 will not run Sundays."),
        ("Train graph", plotted),
    ]);
    let tables = warned(&book, &[], &["Sheet1", "Sheet3", "Sheet4", "Sheet5", "Sheet6", "Train graph"]);
    assert_eq!(
        (runs(&tables), only_days(&tables)),
        (runs(&sound(CLEAN, &[])), [EX_SUN, DAILY, DAILY, DAILY].map(String::from).into())
    );
    assert_eq!(errors(&read("t.xlsx", &book, &[("sheet", "Sheet1")]).1).len(), 1);
}

#[test]
fn a_sheet_of_distances_is_read_and_a_timetable_with_a_slip_is_not_passed_over() {
    let (times, miles) = ("Station,1\nAsh,17:00\nBay,17:10\nCove,17:20", "Station,Miles\nAsh,0\nBay,3\nCove,9");
    assert_eq!(mileposts(&warned(workbook(&[("Times", times), ("Miles", miles)]), &[], &[])), [0.0, 3.0, 9.0]);
    let slipped = times.replace(",1\n", ",3\n").replace("17:10", "17:1O");
    assert_eq!(errors(&read("t.xlsx", workbook(&[("Down", times), ("Later", &slipped)]), &[]).1).len(), 1);
}
