//! What the user is told: a few messages of a file that is not understood, and every guess in one that is.

use crate::support::Desk;
use crate::workbooks::zipped;

/// A table in which one of the three trains has a bad time in every row but the first.
fn muddle(rows: usize) -> String {
    let row = |row: usize| format!("Halt {row},{row},7:6{0},8:00 AM,9:00 AM\n", row % 10);
    "Station,Miles,1,3,5\nAsh,0,7:00 AM,7:30 AM,8:00 AM\n".to_owned() + &(1..rows).map(row).collect::<String>()
}

fn messages(said: &str) -> usize {
    said.lines().filter(|line| ["error", "warning", "note"].iter().any(|level| line.starts_with(level))).count()
}

#[test]
fn a_file_that_is_not_understood_gets_twenty_messages_led_by_the_likely_cause() {
    let desk = Desk::new();
    desk.write("m.csv", muddle(6000));
    for command in [&["check", "m.csv"][..], &["replay", "m.csv"], &["import", "m.csv", "--out", "out"]] {
        let ran = desk.run(command);
        ran.exits(2).says("more of this kind").says("not shown: ");
        assert!((4..=20).contains(&messages(&ran.stderr)), "{}", ran.stderr);
        let lead = ran.stderr.split("\n\n").next().unwrap();
        assert!(lead.contains("m.csv was not understood") && lead.contains("--ignore"), "{lead}");
    }
    let rows = desk.run(&["check", "m.csv", "--format", "csv"]);
    assert_eq!(rows.exits(2).stdout.matches("is not a time").count(), 5999);
}

#[test]
fn the_errors_of_one_sheet_lead_to_the_option_that_chooses_the_others() {
    let sheet = |name: &str, csv: &str| {
        let cell = |cell: &str| format!("<t:table-cell><x:p>{cell}</x:p></t:table-cell>");
        let row = |row: &str| format!("<t:table-row>{}</t:table-row>", row.split(',').map(cell).collect::<String>());
        format!("<t:table t:name='{name}'>{}</t:table>", csv.lines().map(row).collect::<String>())
    };
    let times = (1..60).map(|at| {
        format!("Halt {at},{at},7:{at:02} AM,{}\n", if at % 2 == 0 { "8:6x".into() } else { format!("8:{at:02} AM") })
    });
    let scrap = sheet("Scrap", &format!("Station,Miles,11,13\n{}", times.collect::<String>()));
    let content = format!("<o>{}{scrap}</o>", sheet("Up", "Station,Miles,2\nHalt 9,9,7:00 AM\nHalt 1,1,7:20"));
    let desk = Desk::new();
    desk.write("book.ods", zipped(&[("mimetype", ""), ("content.xml", &content)]));
    desk.run(&["check", "book.ods"]).exits(2).says("All are on `Scrap`").says("--sheet \"Up\"");
    assert_eq!(desk.run(&["check", "book.ods", "--sheet", "Up"]).trains().len(), 1);
}

#[test]
fn a_feed_with_a_fault_in_every_row_gets_twenty_messages() {
    let desk = Desk::with_samples("imports");
    let rows = (0..500).map(|row| format!("1,8h{row},8:00:00,A,{row},0\n")).collect::<String>();
    desk.write("winding-gtfs/stop_times.txt", desk.read("winding-gtfs/stop_times.txt") + &rows);
    let ran = desk.run(&["import", "winding-gtfs", "--out", "out"]);
    assert!(messages(&ran.exits(2).says("has 500 errors").says("--skip-faulty").stderr) <= 20, "{}", ran.stderr);
}

/// It has no miles, so its mileposts are a guess.
const NO_MILES: &str =
    "Station,1\nAsh,7:00 AM\n<b>Bay,7:10\nCove,7:20\n\nStation,2\nCove,7:00 AM\n<b>Bay,7:10\nAsh,7:20\n";
const GUESS: &str = "spaced by running time";

#[test]
fn every_command_warns_of_a_guess_in_the_timetable() {
    let desk = Desk::new();
    desk.write("line.csv", NO_MILES);
    for command in [
        "import line.csv --out line",
        "replay line.csv",
        "query SELECT(1) --data line.csv",
        "check line",
        "list line",
        "verify line",
        "bless line",
        "replay line",
        "query SELECT(1) --dataset line",
        "explain line",
        "export line --to csv --out tables",
        "export line --to gtfs --out feed.zip",
        "prove line --max-states 1",
        "study delays line --days 1",
        "study capacity line --days 1 --up-to 4",
        "study sidings line --days 1",
        "study economics line",
    ] {
        let said = desk.run(&Vec::from_iter(command.split(' '))).stderr;
        assert_eq!(
            said.lines().filter(|line| line.starts_with("warning") && line.contains(GUESS)).count(),
            1,
            "{command}: {said}"
        );
    }
}

#[test]
fn every_page_of_the_report_has_the_warnings_as_text_and_the_first_has_them_open() {
    let desk = Desk::new();
    desk.write("line.csv", NO_MILES).run(&["import", "line.csv", "--out", "line"]).exits(0);
    desk.run(&["replay", "line"]).exits(0);
    desk.run(&["study", "delays", "line", "--days", "1", "--out", "study"]).exits(0);
    let others = ["line/replays/daily.html", "line/timetables.html", "line/studies/delays.html"];
    let pages =
        others.map(|page| format!("reports/{page}")).into_iter().chain(["study/line/studies/delays.html".into()]);
    for page in pages.chain(["reports/index.html".into()]) {
        let html = desk.read(&page);
        let warnings = html.split_once("<details class=\"warnings\"").unwrap().1.split("</details>").next().unwrap();
        assert!(
            warnings.contains(GUESS) && warnings.contains("At line.csv:2:1") && !warnings.contains("<b>"),
            "{warnings}"
        );
        assert_eq!(warnings.starts_with(" open"), page == "reports/index.html", "{page}");
    }
    desk.run(&["replay", "line", "milw-automatic", "--out", "both"]).exits(0);
    assert_eq!(desk.read("both/index.html").matches("<details class=\"warnings\" open").count(), 1);
}
