use super::study;
use crate::support::{COPY, Desk, NASHUA};

fn page(desk: &Desk, name: &str) -> String {
    desk.read(&format!("reports/{NASHUA}/studies/{name}.html"))
}

#[test]
fn the_report_links_to_every_study_and_keeps_those_that_have_been_run() {
    let desk = Desk::new();
    desk.run(&["replay", NASHUA]).says("report: ");
    for name in ["sensitivity", "economics", "delays", "sidings", "capacity"] {
        assert!(page(&desk, name).contains("class=\"drawing plot\""), "{name} has a chart");
        assert!(desk.read("reports/index.html").contains(&format!("href=\"{NASHUA}/studies/{name}.html\"")));
    }
    assert!(page(&desk, "economics").contains("The return on each layout’s net cost"));
    assert!(page(&desk, "delays").contains("This is a short run"));
    assert!(page(&desk, "delays").contains("trainsheet study delays bm-nashua-concord"));

    study(&desk, "delays bm-nashua-concord --layout proposed --days 3").exits(0).says("studies/delays.html");
    let studied = page(&desk, "delays");
    assert!(studied.contains("aria-label=\"Where each train stands on proposed") && studied.contains(">other lines<"));
    study(&desk, "delays bm-nashua-concord --layout as-built --days 3 --shard 1/3").exits(0);
    desk.run(&["replay", NASHUA]).says("report: ");
    assert_eq!(page(&desk, "delays"), studied);
}

#[test]
fn the_searches_draw_their_charts_and_a_name_stays_text() {
    let desk = Desk::with_copy();
    desk.edit("layouts/proposed.xml", "<double-track name=\"Concord\"", "<double-track name=\"&lt;b&gt;Concord\"");
    study(&desk, &format!("sidings {COPY} --candidates 3 --days 1 --confirm 1 --confirm-days 1")).exits(0);
    study(&desk, &format!("capacity {COPY} --layout proposed --days 1 --up-to 4")).exits(0);
    let [sidings, capacity] = ["sidings", "capacity"].map(|name| page(&desk, name));
    for text in [">the hurdle, 15 %<", ">proposed<", ">proposed-short<", ">as-built<", "Return against non-stop meets"]
    {
        assert!(sidings.contains(text), "{text}");
    }
    assert!(capacity.matches(" step\"").count() > 40 && capacity.contains("Its bottleneck is "));
    for page in [sidings, capacity] {
        assert!(page.contains("&lt;b&gt;Concord") && !page.contains("<b>Concord") && !page.contains("\"NaN"));
        assert!(!page.contains("index.html\""), "there is no front page to link to");
    }
}

#[test]
fn a_page_that_cannot_be_written_does_not_lose_the_result() {
    let desk = Desk::new();
    desk.write(&format!("reports/{NASHUA}/studies/economics.html"), "my notes");
    study(&desk, "economics bm-nashua-concord").exits(2).says("12.16").says("will not be replaced");
    assert_eq!(page(&desk, "economics"), "my notes");
}
