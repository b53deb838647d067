//! What a dataset's first page sets beside its chart: the model against the clock of the documents.

use serde::Serialize;

use crate::analysis::evidence::{self, EvidenceCount, PREDICTION};
use crate::analysis::graph;
use crate::tables::{Claim, GraphMeet, PrintedMeet};
use crate::write::report::dataset_records::Records;
use crate::write::report::records::ScenarioRecords;
use crate::write::report::words::moment;

#[derive(Serialize)]
pub(in crate::write::report) struct Highlights<'a> {
    evidence: Vec<EvidenceCount>,
    timed: Option<TimedScene<'a>>,
    printed_day: Option<PrintedDay<'a>>,
}

/// The scenario for which the documents print most times of day, of those in which one is a prediction.
#[derive(Serialize)]
struct TimedScene<'a> {
    title: &'a str,
    /// To the playback, at the first of those times.
    link: String,
    /// In order of time.
    moments: Vec<&'a Claim>,
}

/// The day with most printed meets, of those that are measured against no other, and how many the replay puts where they are printed.
#[derive(Serialize)]
struct PrintedDay<'a> {
    title: &'a str,
    page: &'a str,
    printed: usize,
    agreeing: usize,
}

impl<'a> Highlights<'a> {
    pub fn new(records: &'a Records) -> Self {
        let replays = || records.replays.iter().rev();
        let days = replays().filter(|replay| !replay.about.scripted && replay.about.baseline.is_none());
        Self {
            evidence: evidence::count(&records.claims),
            timed: replays().filter_map(|replay| timed(records, replay)).max_by_key(|scene| scene.moments.len()),
            printed_day: days.filter_map(|replay| printed_day(records, replay)).max_by_key(|day| day.printed),
        }
    }
}

fn timed<'a>(records: &'a Records, replay: &'a ScenarioRecords) -> Option<TimedScene<'a>> {
    // A scene's claim has a moment too, but no printed time and so no tolerance.
    let is_timed = |claim: &&Claim| claim.moment_s.is_some() && claim.tolerance.is_some();
    let own = records.claims.iter().filter(|claim| claim.scenario.as_ref() == Some(&replay.about.scenario));
    let mut moments: Vec<_> = own.filter(is_timed).collect();
    moments.iter().find(|claim| claim.evidence.as_deref() == Some(PREDICTION))?;
    moments.sort_by_key(|claim| claim.moment_s);
    let mile = if let [meet] = &replay.meets[..] { format!("&mile={}", meet.milepost) } else { String::new() };
    let link = format!("{}#t={}{mile}", replay.page, moment(moments[0].moment_s?));
    Some(TimedScene { title: &replay.about.title, link, moments })
}

fn printed_day<'a>(records: &Records, replay: &'a ScenarioRecords) -> Option<PrintedDay<'a>> {
    let printed: Vec<_> = records.printed_meets.iter().filter(|meet| meet.days.contains(&replay.about.day)).collect();
    let is_replayed = |printed: &PrintedMeet| {
        let mut same =
            replay.meets.iter().filter(|meet| meet.train_a == printed.train_a && meet.train_b == printed.train_b);
        same.any(|meet| {
            let found = GraphMeet { milepost: meet.milepost, time_s: meet.time_s, ..GraphMeet::default() };
            graph::agrees(&found, printed.milepost, printed.time_s)
        })
    };
    let agreeing = printed.iter().filter(|meet| is_replayed(meet)).count();
    let day = PrintedDay { title: &replay.about.title, page: &replay.page, printed: printed.len(), agreeing };
    (day.printed > 0).then_some(day)
}
