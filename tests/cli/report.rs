//! What `replay` writes. `tests/browser` has what needs a browser.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{BRANCH, Desk, NASHUA};

const IPSWICH: &str = "bm-ipswich";

/// Every file under a folder.
fn pages(folder: &Path) -> BTreeMap<PathBuf, String> {
    let read = |path: PathBuf| match path.is_dir() {
        true => pages(&path),
        false => [(path.canonicalize().unwrap(), fs::read_to_string(path).unwrap())].into(),
    };
    fs::read_dir(folder).unwrap().flat_map(|entry| read(entry.unwrap().path())).collect()
}

fn hash(page: &str) -> &str {
    &page.split_once("class=\"hash\">").unwrap().1[..64]
}

#[test]
fn every_page_is_small_stamped_and_whole_and_every_link_leads_somewhere() {
    let desk = Desk::new();
    desk.run(&["replay"]).says("report: ").says("The timetable is invented");
    let pages = pages(&desk.path("reports"));
    let front = desk.read("reports/index.html");
    for (path, page) in &pages {
        assert!(page.len() < 2_000_000, "{path:?}");
        assert!(page.contains(concat!("trainsheet ", env!("CARGO_PKG_VERSION"))) && hash(page) == hash(&front));
        assert!([" src=", "url(", "@import", "NaN,"].iter().all(|fault| !page.contains(fault)), "{path:?}");
        let is_invented = !path.to_string_lossy().contains(NASHUA);
        assert_eq!(page.contains("The timetable is invented: no"), is_invented, "{path:?}");
        for link in page.split(" href=\"").skip(1).map(|rest| rest.split_once('"').unwrap().0) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = match file {
                "" | "data:," => Some(page),
                _ => path.with_file_name(file).canonicalize().ok().and_then(|target| pages.get(&target)),
            };
            let has_anchor = |page: &String| {
                anchor.is_empty() || anchor.contains('=') || page.contains(&format!(" id=\"{anchor}\""))
            };
            assert!(target.is_some_and(has_anchor), "{link} on {path:?}");
        }
    }
    assert!(front.contains("every one of the 22 printed meets") && front.contains("Where the documents contradict"));
    let order =
        ["class=\"chart\"", "4:38 PM", "Watch it played back", "What the model predicts", "Where the documents"];
    assert!(order.map(|words| front.find(words).unwrap()).is_sorted());
    assert!(desk.read(&format!("reports/{NASHUA}/claims.html")).contains("as the assumptions vary; holds in"));
    assert!(desk.read(&format!("reports/{NASHUA}/index.html")).contains("Printed 45 mph; computed 66.88 mph"));
    let day = desk.read(&format!("reports/{NASHUA}/replays/as-built-weekday.html"));
    let field = day.split_once("class=\"drawing field\"").unwrap().1.split_once("class=\"keys\"").unwrap().0;
    let count = |class: &str| field.matches(&format!("class=\"{class}")).count();
    assert_eq!([count("train"), count("shadow"), count("printed"), count("band")], [26, 26, 14, 5]);
    assert!(day.contains("Record of the movement of trains") && day.contains("Speed of train 332 against distance"));
    assert!(desk.read(&format!("reports/{IPSWICH}/crossings.html")).contains("Topsfield Road"));
    assert!(desk.read("reports/ble-main-line/signals.html").contains("red over flashing green"));
}

#[test]
fn the_report_is_the_same_bytes_on_any_number_of_threads() {
    let desk = Desk::new();
    let [one, four] = ["1", "4"].map(|threads| {
        let mut command = desk.command(&["replay", IPSWICH, "milw-automatic"]);
        command.env("RAYON_NUM_THREADS", threads).env("POLARS_MAX_THREADS", threads);
        assert!(command.output().unwrap().status.success());
        pages(&desk.path("reports"))
    });
    assert!(one.len() > 30 && one == four);
}

#[test]
fn the_hash_follows_what_the_input_says_and_not_where_or_how_it_is_kept() {
    let desk = Desk::new();
    let replay = |file: &str, text: &str| {
        desk.write(file, text).run(&["replay", file]).exits(0);
        hash(&desk.read("reports/index.html")).to_owned()
    };
    let first = replay("branch.csv", BRANCH);
    assert_eq!(first, replay("elsewhere/branch.csv", &BRANCH.replace('\n', "\r\n")));
    assert_ne!(first, replay("branch.csv", &BRANCH.replacen("7:20", "7:21", 1)));
}

#[test]
fn a_lone_timetable_gets_its_chart_and_its_meets() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH).run(&["replay", "branch.csv", "--out", "out"]).exits(0);
    let page = desk.read("out/index.html");
    assert_eq!(page.matches("<polyline").count(), 2);
    assert!(page.contains("2 meets 1, mile 14.00, 7:10 AM"));
    assert!(pages(&desk.path("out")).keys().all(|path| path.extension().unwrap() == "html"), "no draft is left");
}

#[test]
fn a_users_own_page_is_never_replaced_and_a_page_of_ours_that_is_out_of_date_is_removed() {
    let desk = Desk::new();
    desk.write("branch.csv", BRANCH).write("reports/index.html", "mine");
    desk.run(&["replay", "branch.csv"]).exits(2).says("will not be replaced");
    assert_eq!(desk.read("reports/index.html"), "mine");

    desk.run(&["replay", "branch.csv", "--out", "out"]).exits(0);
    desk.write("out/branch/replays/gone.html", desk.read("out/index.html")).write("out/branch/notes.html", "mine");
    desk.run(&["replay", "branch.csv", "--out", "out"]).exits(0);
    assert!(!desk.path("out/branch/replays/gone.html").exists() && desk.path("out/branch/notes.html").exists());
}
