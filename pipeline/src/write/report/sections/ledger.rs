//! The claims, each with its source, the moment that shows it and what it rests on.

use serde::Serialize;

use super::assumptions::Assumption;
use crate::analysis::evidence::KINDS;
use crate::tables::{Claim, Fact, Source};
use crate::write::report::dataset_records::Records;
use crate::write::report::records::{Groups, ScenarioRecords};
use crate::write::report::words::moment;

#[derive(Serialize)]
pub(in crate::write::report) struct LedgerEntry<'a> {
    pub claim: &'a Claim,
    source: Option<&'a Source>,
    /// The page of its scenario, at the moment that shows it.
    link: Option<String>,
    moment_s: Option<i64>,
    /// The number and the reason of each assumption that it names.
    assumptions: Vec<(usize, &'a str)>,
    /// The printed and derived values that it names: for each basis the first, and how many more share it.
    facts: Vec<(&'a Fact, usize)>,
    /// The parts of the dataset on whose assumptions its replay rests.
    parts: Vec<&'a str>,
}

pub(in crate::write::report) fn entries<'a>(
    records: &'a Records,
    assumptions: &[Assumption<'a>],
) -> Vec<LedgerEntry<'a>> {
    let named = Groups::new(&records.claim_facts, |row| &row.claim);
    let facts = Groups::new(records.facts.iter().filter(|fact| fact.basis != "assumed"), |fact| &fact.item);
    let entry = |claim: &'a Claim| {
        let replay = claim.scenario.as_ref().and_then(|scenario| records.replay(scenario));
        let shown = replay.and_then(|replay| shown_at(records, claim, replay));
        let link = |replay: &ScenarioRecords| match shown {
            Some((time_s, Some(milepost))) => format!("{}#t={}&mile={milepost}", replay.page, moment(time_s)),
            Some((time_s, None)) => format!("{}#t={}", replay.page, moment(time_s)),
            None => replay.page.clone(),
        };
        let parts = replay.into_iter().flat_map(|replay| [&*replay.about.layout, "line", "rulebook", "equipment"]);
        let own = assumptions.iter().filter(|assumption| assumption.claims.contains_key(&*claim.id));
        LedgerEntry {
            claim,
            source: records.sources.iter().find(|source| source.source == claim.source),
            link: replay.map(link),
            moment_s: shown.map(|(time_s, _)| time_s),
            assumptions: own.map(|assumption| (assumption.number, assumption.reason)).collect(),
            facts: by_basis(named.get(&claim.id).iter().flat_map(|row| facts.get(&row.item)).copied().collect()),
            parts: parts.filter(|part| assumptions.iter().any(|assumption| assumption.part == *part)).collect(),
        }
    };
    let mut entries: Vec<_> = records.claims.iter().map(entry).collect();
    entries.sort_by_key(|entry| interest(entry.claim));
    entries
}

/// Failures come first, and then predictions, conflicts, headlines and the rest by the strength of their evidence.
fn interest(claim: &Claim) -> impl Ord + use<> {
    let strength = KINDS.iter().position(|(kind, _)| claim.evidence.as_deref() == Some(kind));
    let is = |verdict: &str| claim.verdict == verdict;
    (!is("failed"), is("not-checkable"), strength != Some(0), !is("source-conflict"), !claim.headline, strength)
}

fn by_basis<'a>(mut facts: Vec<&'a Fact>) -> Vec<(&'a Fact, usize)> {
    let basis = |fact: &&'a Fact| (&fact.basis, &fact.source, &fact.locator, &fact.note);
    facts.sort_by_key(basis);
    facts.chunk_by(|a, b| basis(a) == basis(b)).map(|alike| (alike[0], alike.len() - 1)).collect()
}

/// The claim's own moment, or else that of its scenario's meet if there is just one; and where to look.
fn shown_at(records: &Records, claim: &Claim, replay: &ScenarioRecords) -> Option<(i64, Option<f64>)> {
    match (claim.moment_s, &replay.meets[..]) {
        (Some(time_s), _) => {
            let judged_then = records.expectations(replay).into_iter().filter(|(row, _)| row.time_s == Some(time_s));
            Some((time_s, judged_then.filter_map(|(_, mile)| mile).next()))
        }
        (None, [meet]) => Some((meet.time_s, Some(meet.milepost))),
        _ => None,
    }
}
