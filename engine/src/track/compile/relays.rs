//! Reads the conditions of a plan's relays, and connects the relays to signals
//! and locks.

use std::iter::Peekable;

use super::survey::Survey;
use super::*;
use crate::track::plan::{Feed, Release};

const DEEPEST: usize = 32;

pub(super) fn wire(layout: &mut Layout, plan: &Plan, survey: &Survey) -> Result<(), Vec<PlanError>> {
    let mut terms = vec![("on duty".to_owned(), Contacts::OnDuty)];
    name_sections(layout, plan, survey);
    terms.extend(layout.sections.iter().map(|(name, circuits)| (name.clone(), Contacts::Occupied(circuits.clone()))));
    terms.extend(
        plan.relays.iter().enumerate().map(|(index, relay)| (relay.name.clone(), Contacts::Up(RelayId::new(index)))),
    );
    terms.extend(
        layout.signals.iter_enumerated().map(|(id, each)| (format!("signal {}", each.name), Contacts::Proceed(id))),
    );
    terms.extend(
        layout.switches.iter_enumerated().map(|(id, each)| (format!("switch {}", each.name), Contacts::Reversed(id))),
    );
    terms.extend(
        layout.locks.iter_enumerated().map(|(id, each)| (format!("lock {}", each.name), Contacts::Unlocked(id))),
    );
    let mut errors = Vec::new();
    for (index, relay) in plan.relays.iter().enumerate() {
        let feed = match &relay.feed {
            Feed::Circuit(text, delay) => parse(text, &terms).map(|condition| RelayFeed::Circuit(condition, *delay)),
            Feed::Setting(on) => Ok(RelayFeed::Setting(*on)),
            Feed::Lever => Ok(RelayFeed::Lever),
        };
        let feed = feed.map_err(|message| errors.push(PlanError::new(Element::Relay(index), message)));
        layout.relays.push(WiredRelay { name: relay.name.clone(), feed: feed.unwrap_or(RelayFeed::Lever) });
    }
    let mut find = |name: &String, element| {
        let found = plan.relays.iter().position(|relay| relay.name == *name).map(RelayId::new);
        errors.extend(found.is_none().then(|| PlanError::new(element, format!("there is no relay named {name}"))));
        found
    };
    for (index, own) in plan.overrides.iter().enumerate() {
        let names = [&own.wiring.clears, &own.wiring.caution, &own.wiring.restricting];
        let relays = names.map(|name| find(name.as_ref()?, Element::Override(index)));
        if let Some(signal) =
            layout.signals.iter_mut().find(|signal| signal.name == *own.name.as_ref().unwrap_or(&own.standard))
        {
            [signal.clears, signal.caution, signal.restricting] = relays;
        }
    }
    for (index, lock) in layout.locks.iter_mut().enumerate() {
        if let Release::Relay { free, indicator } = &lock.release {
            let [free, indicator] = [free, indicator].map(|name| find(name, Element::Connection(index)));
            lock.relays = free.zip(indicator).map(Into::into);
        }
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

/// A section gives its name to its plain circuits, the shorter of two sections first.
fn name_sections(layout: &mut Layout, plan: &Plan, survey: &Survey) {
    let mut sections: Vec<_> = plan.sections.iter().collect();
    sections.sort_by_key(|section| section.span.length());
    let mut named: Vec<_> = layout.roads.iter().flat_map(|road| road.islands.clone()).collect();
    named.extend(
        layout
            .switches
            .iter()
            .flat_map(|switch| [switch.toe, switch.legs[0]])
            .filter_map(|segment| layout.segments[segment].circuit),
    );
    for section in sections {
        let segments = layout.segments_within(survey.way(section.on), section.span);
        let mut circuits: Vec<_> =
            segments.into_iter().filter_map(|segment| layout.segments[segment].circuit).collect();
        circuits.dedup();
        for (&circuit, number) in circuits.iter().filter(|circuit| !named.contains(circuit)).zip(1..) {
            layout.circuits[circuit].name =
                if number == 1 { section.name.clone() } else { format!("{} {number}", section.name) };
        }
        named.extend(&circuits);
        layout.sections.push((section.name.clone(), circuits));
    }
}

fn parse(text: &str, terms: &[(String, Contacts)]) -> Result<Contacts, String> {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut parser = Parser { words: spaced.split_whitespace().peekable(), terms };
    let condition = parser.any(0)?;
    parser.words.next().map_or(Ok(condition), |word| Err(format!("\"{word}\" is out of place in the condition")))
}

/// `not` binds tighter than `and`, and `and` than `or`.
struct Parser<'a, I: Iterator<Item = &'a str>> {
    words: Peekable<I>,
    terms: &'a [(String, Contacts)],
}

impl<'a, I: Iterator<Item = &'a str>> Parser<'a, I> {
    fn take(&mut self, word: &str) -> bool {
        self.words.next_if_eq(&word).is_some()
    }

    fn any(&mut self, depth: usize) -> Result<Contacts, String> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.take("or") {
            let mut series = vec![self.contact(depth)?];
            while self.take("and") {
                series.push(self.contact(depth)?);
            }
            branches.push(Contacts::All(series));
        }
        Ok(Contacts::Any(branches))
    }

    fn contact(&mut self, depth: usize) -> Result<Contacts, String> {
        if depth > DEEPEST {
            return Err(format!("the condition is nested deeper than {DEEPEST}"));
        }
        if self.take("not") {
            return Ok(Contacts::Not(Box::new(self.contact(depth + 1)?)));
        }
        if self.take("(") {
            let inner = self.any(depth + 1)?;
            return if self.take(")") { Ok(inner) } else { Err("a bracket in the condition is never closed".into()) };
        }
        let words: Vec<_> =
            std::iter::from_fn(|| self.words.next_if(|word| !["and", "or", "not", "(", ")"].contains(word))).collect();
        let name = words.join(" ");
        let unknown = || {
            format!("\"{name}\" is no section or relay, nor `on duty`, nor `signal`, `switch` or `lock` with a name")
        };
        self.terms.iter().find(|(term, _)| *term == name).map(|(_, condition)| condition.clone()).ok_or_else(unknown)
    }
}
