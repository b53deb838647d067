//! What had to be assumed, gathered under each reason.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;

use crate::tables::Fact;
use crate::write::report::dataset_records::Records;
use crate::write::report::records::Groups;

/// A reason's list of values stops here.
const MOST_FACTS: usize = 300;

/// The values that are assumed for one reason, in one part of a dataset.
#[derive(Serialize)]
pub(in crate::write::report) struct Assumption<'a> {
    /// Its number in the list, from 1.
    pub number: usize,
    /// A layout's name, `line`, `rulebook`, `equipment` or `scenes`; empty for the timetable and the rest.
    pub part: &'a str,
    /// What its values are of, in a few words: `Hooksett and 3 others`.
    pub subject: String,
    pub reason: &'a str,
    pub count: usize,
    facts: Vec<&'a Fact>,
    /// The id and the statement of each claim that names one of its values.
    pub claims: BTreeMap<&'a str, &'a str>,
}

pub(in crate::write::report) fn list(records: &Records) -> Vec<Assumption<'_>> {
    let mut groups: BTreeMap<(&str, &str), Vec<&Fact>> = BTreeMap::new();
    for fact in records.facts.iter().filter(|fact| fact.basis == "assumed") {
        groups.entry((part(records, fact), fact.note.as_deref().unwrap_or_default())).or_default().push(fact);
    }
    let resting = Groups::new(&records.claim_facts, |row| &row.item);
    let statements: BTreeMap<_, _> = records.claims.iter().map(|claim| (&*claim.id, &*claim.statement)).collect();
    let mut list = Vec::new();
    for ((part, reason), mut facts) in groups {
        let claims = facts
            .iter()
            .flat_map(|fact| resting.get(&fact.item))
            .filter_map(|row| statements.get_key_value(&*row.claim));
        let claims = claims.map(|(id, statement)| (*id, *statement)).collect();
        let (count, subject) = (facts.len(), subject(part, &facts));
        facts.truncate(MOST_FACTS);
        list.push(Assumption { number: list.len() + 1, part, subject, reason, count, facts, claims });
    }
    list
}

fn subject(part: &str, facts: &[&Fact]) -> String {
    let mut seen = BTreeSet::new();
    let things: Vec<_> =
        facts.iter().map(|fact| thing(&fact.item, part)).filter(|name| seen.insert(name.clone())).collect();
    let words = match &things[..] {
        _ if part == "rulebook" => "the rulebook".into(),
        [one] => one.clone(),
        [one, other] => format!("{one} and {other}"),
        _ => format!("{} and {} others", things[0], things.len() - 1),
    };
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `Hooksett` from `as-built: siding Hooksett, speed_mph`. The tag is kept if the name alone would say little.
fn thing(item: &str, part: &str) -> String {
    let Some((file, rest)) = item.split_once(": ").filter(|_| !part.is_empty()) else { return item.into() };
    let element = rest.rsplit_once(", ").map_or(rest, |(element, _)| element);
    match element.split_once(' ') {
        _ if part == "scenes" => file.into(),
        Some(("consist", name)) => format!("the {} consist", name.split(" vehicles ").next().unwrap_or(name)),
        Some((_, name)) if name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase) => name.into(),
        _ => element.into(),
    }
}

/// An item from a railway's file begins with the file's name and a colon.
fn part<'a>(records: &Records, fact: &'a Fact) -> &'a str {
    match fact.item.split_once(": ") {
        Some((scene, _)) if scene.starts_with("scenario ") => "scenes",
        Some((file, _)) if ["line", "rulebook", "equipment"].contains(&file) || records.layouts.contains_key(file) => {
            file
        }
        _ => "",
    }
}
