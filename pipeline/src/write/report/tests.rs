use super::{Site, pages};
use crate::read::documents::tests::{read_with, tables};
use crate::tables::*;

const TIMETABLE: &str = "Station,Miles,1\nAsh,10,7:00\nBay,20,7:15\nCove,30,7:30\n";

/// Adds a scenario in which train 1 is held `held_s` at Bay for train 2.
fn add_scenario(tables: &mut Tables, name: &str, baseline: Option<&str>, held_s: i64) {
    let (scenario, train) = (|| name.to_owned(), || String::from("1"));
    let baseline = baseline.map(str::to_owned);
    tables.append(&[Layout { layout: scenario(), ..Layout::default() }]);
    tables.append(&[Scenario {
        scenario: scenario(),
        layout: scenario(),
        title: scenario(),
        baseline,
        ..Scenario::default()
    }]);
    let corners = [(25_200, 10.0), (26_100, 20.0), (26_100 + held_s, 20.0), (27_000 + held_s, 30.0)];
    let position =
        |(time_s, milepost)| Position { scenario: scenario(), train: train(), time_s, milepost, ..Position::default() };
    tables.append(&corners.map(position));
    tables.append(&[Meet {
        scenario: scenario(),
        train_a: "2".into(),
        train_b: train(),
        place: "Bay siding".into(),
        milepost: 20.0,
        time_s: 26_100,
        non_stop: held_s == 0,
        held_train: (held_s > 0).then(train),
        held_s,
        ..Meet::default()
    }]);
    let (class, arrive_s) = ("passenger".into(), Some(27_000 + held_s));
    tables.append(&[Run { scenario: scenario(), train: train(), class, arrived: true, arrive_s, ..Run::default() }]);
}

/// Each page's path, and what is between its head and its foot.
fn bodies(datasets: &[&Tables]) -> Vec<(String, String)> {
    let body = |html: &str| html[html.find("<body>").unwrap()..html.find("<footer>").unwrap()].to_owned();
    pages(&Site::new(&[]), datasets, None).unwrap().into_iter().map(|page| (page.path, body(&page.html))).collect()
}

fn page(tables: &Tables, name: &str) -> String {
    bodies(&[tables]).into_iter().find(|(path, _)| path == name).unwrap().1
}

/// A page without its tags.
fn text(page: &str) -> String {
    page.split('<').filter_map(|tagged| Some(tagged.split_once('>')?.1)).collect()
}

#[test]
fn a_passenger_train_over_five_minutes_later_than_its_baseline_is_shown_with_the_meet_that_cost_it() {
    let mut tables = tables(TIMETABLE);
    add_scenario(&mut tables, "double", None, 0);
    add_scenario(&mut tables, "just", Some("double"), 300);
    assert!(page(&tables, "index.html").contains("No passenger train arrives more than 5 minutes later"));
    add_scenario(&mut tables, "over", Some("double"), 301);
    assert!(page(&tables, "line/replays/just.html").contains("No passenger train arrives more than 5 minutes later"));
    for name in ["line/replays/over.html", "index.html"] {
        assert!(text(&page(&tables, name)).contains("Held for 2 at Bay siding, 7:15 AM, for 5 min 1 s."), "{name}");
    }
    assert!(page(&tables, "index.html").contains("line/replays/over.html#t=7:15:00&amp;mile=20"));
}

#[test]
fn a_failed_scenario_says_so_on_its_page_and_on_the_front_page() {
    let mut tables = tables(TIMETABLE);
    add_scenario(&mut tables, "day", None, 0);
    assert!(page(&tables, "index.html").contains("no safety rule was broken"));
    let scenario = || String::from("day");
    tables.append(&[Expectation { scenario: scenario(), text: "R018 shows Clear".into(), ..Expectation::default() }]);
    tables.append(&[Failure { scenario: scenario(), message: "1 waits for 2".into(), ..Failure::default() }]);
    for page in ["line/replays/day.html", "index.html"].map(|name| page(&tables, name)) {
        assert!(page.contains("This replay failed") && page.contains("1 waits for 2"));
        assert!(!page.contains("no safety rule was broken"));
    }
    assert!(page(&tables, "line/replays/day.html").contains("not met"));
}

#[test]
fn a_name_that_looks_like_markup_or_a_path_stays_text() {
    let mut tables = tables(&TIMETABLE.replace("Bay", "<script>").replace(",1\n", ",<script>\n"));
    add_scenario(&mut tables, "../<script>", None, 0);
    for (path, body) in bodies(&[&tables, &tables]) {
        // The one script in a page's body is the playback's JSON.
        let body = body.replace("<script type=\"application/json\">", "");
        assert!(!path.contains("..") && !body.contains("<script") && body.contains("&lt;script&gt;"), "{path}");
    }
}

#[test]
fn a_claim_leads_to_its_source_its_assumption_and_the_only_meet_of_its_scenario() {
    let mut tables = tables(TIMETABLE);
    add_scenario(&mut tables, "day", None, 0);
    let claim = |id: &str, moment_s| Claim {
        id: id.into(),
        statement: format!("Claim {id}."),
        source: "book".into(),
        verdict: "source-conflict".into(),
        printed: Some("45".into()),
        computed: Some("67".into()),
        scenario: Some("day".into()),
        moment_s,
        ..Claim::default()
    };
    tables.append(&[claim("meet", None), claim("later", Some(27_000))]);
    tables.append(&[ClaimFact { claim: "meet".into(), item: "days of train 1".into(), ..ClaimFact::default() }]);
    let (ledger, assumptions) = (page(&tables, "line/claims.html"), page(&tables, "line/assumptions.html"));
    assert!(ledger.contains("day.html#t=7:15:00&amp;mile=20\"") && ledger.contains("day.html#t=7:30:00\""));
    assert!(ledger.contains("claims.html#source-book") && ledger.contains("id=\"source-book\""));
    let number = ledger.split("assumptions.html#").nth(1).and_then(|link| link.split('"').next()).unwrap();
    let assumption = assumptions.split(&format!("id=\"{number}\"")).nth(1).unwrap().split("<li id=").next().unwrap();
    assert!(assumption.contains("days of train 1") && assumption.contains("claims.html#meet"));
    assert!(text(&page(&tables, "index.html")).contains("Claim meet. Printed 45; computed 67."));
}

#[test]
fn an_invented_timetable_says_so_on_every_page() {
    let manifest = "[[timetable]]\nfile = 'x.csv'\nbasis = { assumed = 'A guess.' }\n";
    let mut tables = read_with(TIMETABLE, manifest, &[("x.csv", "Station,X\nCove,8:00\nAsh,8:30\n")]).0.tables;
    add_scenario(&mut tables, "day", None, 0);
    for (path, body) in bodies(&[&tables, &tables]) {
        assert!(body.contains("\"caution\">Part of the timetable is invented: the times of X."), "{path}");
    }
}

#[test]
fn the_timetable_is_set_with_arrivals_above_departures_and_heavy_figures_after_noon() {
    let tables = tables("Station,Miles,1\nAsh,10,11:30 AM\nBay,20,11:55\nBay,20,12:10\nCove,30,12:30\n");
    let page = page(&tables, "line/timetables.html");
    assert!(text(&page).replace('\n', "").contains("10.00Ash11:3020.00BayAr11:5520.00BayLv12:1030.00Cove12:30"));
    assert!(page.contains("<b>12:10</b>") && !page.contains("<b>11:55"));
}

#[test]
fn a_busy_timetable_is_spread_over_pages_of_under_two_megabytes() {
    let table = |name: char, stations: [&str; 2]| {
        let times = |later: usize| {
            (0..400).map(|n| format!(",{}:{:02}", (n * 3 + later) / 60, (n * 3 + later) % 60)).collect::<String>()
        };
        let names: String = (0..400).map(|n| format!(",{name}{n}")).collect();
        let days: String = (0..400).map(|n| [",Daily", ",ExSun", ",Mon-Fri"][n % 3]).collect();
        format!("Station,Miles{names}\nDays,{days}\n{}{}\n{}{}\n\n", stations[0], times(0), stations[1], times(10))
    };
    let tables = tables(&(table('u', ["Ash,10", "Bay,20"]) + &table('d', ["Bay,20", "Ash,10"])));
    let pages = bodies(&[&tables]);
    assert!(pages.iter().all(|(_, body)| body.len() < 2_000_000));
    assert_eq!(pages.iter().filter(|(_, body)| body.contains("<polyline")).count(), 3, "weekdays, Saturday and Sunday");
    let (_, front) = pages.last().unwrap();
    assert_eq!(front.matches("<polyline").count(), 800);
    assert!(
        front.contains("are too many to mark")
            && front.contains("These are the first 400")
            && front.contains("graph-3.html")
    );
}
