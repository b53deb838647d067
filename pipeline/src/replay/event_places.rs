//! Where each thing in a replay happened, on the tables' scale and by the posts of its line.

use std::collections::HashMap;

use trainsheet_engine::{Distance, Mileposts};

use crate::tables::{Event, Lock, Road, Signal, Switch, Tables, Wait, rounded};

/// A milepost, a line and a post.
type PostedPlace = (f64, Option<String>, Option<f64>);

/// The line of a train's head, and its milepost once it has come on.
pub(super) struct HeadPlace<'a> {
    pub milepost: Option<f64>,
    pub line: Option<&'a str>,
}

/// The places of every layout's signals, switches, locks and roads.
pub(super) struct ApparatusPlaces(HashMap<String, [HashMap<String, PostedPlace>; 4]>);

impl ApparatusPlaces {
    pub fn new(tables: &Tables) -> Self {
        let mut layouts: HashMap<_, [HashMap<_, _>; 4]> = HashMap::new();
        let mut add =
            |kind: usize, layout, name, place| _ = layouts.entry(layout).or_default()[kind].insert(name, place);
        tables
            .rows()
            .into_iter()
            .for_each(|row: Signal| add(0, row.layout, row.name, (row.milepost, row.line, row.post)));
        tables
            .rows()
            .into_iter()
            .for_each(|row: Switch| add(1, row.layout, row.name, (row.milepost, row.line, row.post)));
        tables
            .rows()
            .into_iter()
            .for_each(|row: Lock| add(2, row.layout, row.name, (row.milepost, row.line, row.post)));
        tables.rows().into_iter().for_each(|row: Road| add(3, row.layout, row.name, (row.milepost, None, row.post)));
        Self(layouts)
    }

    /// Gives each event the place of its apparatus, or else that of its train's head.
    pub fn locate<'a>(
        &self,
        layout: &str,
        mileposts: &Mileposts,
        head: impl Fn(&str, i64) -> Option<HeadPlace<'a>>,
        events: &mut [Event],
    ) {
        let Some([signals, switches, locks, roads]) = self.0.get(layout) else { return };
        for event in events {
            let apparatus = match event.kind.as_str() {
                "aspect" | "lighting" | "code" | "pass_signal" => signals.get(&event.object),
                "switch" => switches.get(&event.object),
                "lock" | "derail" => locks.get(&event.object),
                "gates" | "flashers" | "bell" => roads.get(&event.object),
                _ => None,
            };
            let at_the_head = || {
                let HeadPlace { milepost, line } = head(event.train.as_deref()?, event.time_s)?;
                Some((rounded(milepost?, 4), line.map(Into::into), post(mileposts, line, milepost?, 3)))
            };
            if let Some((milepost, line, post)) = apparatus.cloned().or_else(at_the_head) {
                (event.milepost, event.line, event.post) = (Some(milepost), line, post);
            }
        }
    }
}

pub(super) fn locate_waits<'a>(
    mileposts: &Mileposts,
    head: impl Fn(&str, i64) -> Option<HeadPlace<'a>>,
    waits: &mut [Wait],
) {
    for wait in waits {
        let line = head(&wait.train, wait.from_s).and_then(|place| place.line);
        (wait.line, wait.post) = (line.map(Into::into), wait.milepost.and_then(|at| post(mileposts, line, at, 3)));
    }
}

pub(super) fn post(mileposts: &Mileposts, line: Option<&str>, milepost: f64, decimals: i32) -> Option<f64> {
    Some(rounded(mileposts.on(line).number(Distance::miles(milepost)), decimals))
}
