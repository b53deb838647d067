//! The events that a report shows. A busy day has millions, so those of the apparatus are kept small.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;

use super::groups::Groups;
use crate::tables::{Event, RailRow, Tables};

/// The kinds of event that a page shows.
const SHOWN: [&str; 18] = [
    "aspect",
    "lighting",
    "switch",
    "circuit",
    "section_locking",
    "gates",
    "flashers",
    "lamp",
    "lever",
    "enter",
    "leave",
    "take_track",
    "reverse",
    "arrive",
    "depart",
    "pass",
    "clear",
    "pass_signal",
];

/// Whether a page shows an event, by its kind and its object. Of the circuits, it shows those of interlockings.
pub(crate) fn is_shown(tables: &Tables) -> impl Fn(&str, &str) -> bool + Sync + use<> {
    let within = tables.rows::<RailRow>().into_iter().filter(|rail| rail.interlocking.is_some());
    let os_sections: BTreeSet<_> = within.filter_map(|rail| rail.circuit).collect();
    move |kind, object| SHOWN.contains(&kind) && (kind != "circuit" || os_sections.contains(object))
}

/// An event that concerns no train.
pub(super) struct ApparatusChange {
    pub time_s: i64,
    pub kind: Arc<str>,
    pub object: Arc<str>,
    pub value: Arc<str>,
    pub lamps: Option<Arc<str>>,
}

/// Each scenario's events of trains, under the trains' names in place of `train`; and its events of apparatus.
pub(super) fn by_scenario(tables: &Tables) -> BTreeMap<String, (Groups<Event>, Vec<ApparatusChange>)> {
    let (is_shown, mut texts) = (is_shown(tables), HashSet::<Arc<str>>::new());
    let mut shared = |text: &str| {
        texts.get(text).cloned().unwrap_or_else(|| {
            let text = Arc::<str>::from(text);
            texts.insert(text.clone());
            text
        })
    };
    let mut scenarios: BTreeMap<_, (Groups<_>, Vec<_>)> = BTreeMap::new();
    for mut event in tables.each_row::<Event>().filter(|event| is_shown(&event.kind, &event.object)) {
        let (movements, changes) = scenarios.entry(std::mem::take(&mut event.scenario)).or_default();
        if let Some(train) = event.train.take() {
            movements.push(&train, Event { dataset: String::new(), ..event });
        } else {
            let [kind, object, value] = [&event.kind, &event.object, &event.value].map(|text| shared(text));
            let lamps = event.lamps.as_deref().map(&mut shared);
            changes.push(ApparatusChange { time_s: event.time_s, kind, object, value, lamps });
        }
    }
    scenarios
}
