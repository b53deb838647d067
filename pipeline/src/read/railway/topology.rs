//! How a layout's track is joined up, as tables.

use std::collections::BTreeSet;

use trainsheet_engine::{Element, Layout, Rail, TrackKind};

use super::milepost::miles;
use super::plan::LayoutFile;
use crate::tables::{Diamond, InterlockingRow, RailRow, RouteSection, StationSite, rounded};

pub(crate) fn kind_word(kind: TrackKind) -> &'static str {
    match kind {
        TrackKind::Main => "main",
        TrackKind::Siding => "siding",
        TrackKind::Spur => "spur",
        TrackKind::Route => "route",
    }
}

pub(crate) fn rails(key: impl Fn() -> (String, String), line: &Layout, rails: &[Rail]) -> Vec<RailRow> {
    let row = |rail: &Rail| {
        let (dataset, layout) = key();
        let [from_signal, to_signal] = rail.signals.map(|signal| Some(line.signals[signal?].name.clone()));
        RailRow {
            dataset,
            layout,
            line: rail.line.clone(),
            kind: rail.kind.map_or("crossover", kind_word).into(),
            from_milepost: miles(rail.span.from),
            to_milepost: miles(rail.span.to),
            from_lane: rounded(rail.lanes[0], 3),
            to_lane: rounded(rail.lanes[1], 3),
            from_joint: rail.joints[0] as i64,
            to_joint: rail.joints[1] as i64,
            from_buffer: rail.buffers[0],
            to_buffer: rail.buffers[1],
            from_signal,
            to_signal,
            length_ft: rounded(rail.length.in_feet(), 1),
            signalled: rail.is_signalled,
            track: rail.track.map(|track| line.tracks[track].name.clone()),
            interlocking: rail.interlocking.map(|id| line.interlockings[id].name.clone()),
            circuit: rail.circuit.map(|circuit| line.circuits[circuit].name.clone()),
            switch: rail.leg_of.map(|(switch, _)| line.switches[switch].name.clone()),
            leg: rail.leg_of.map(|(_, is_reverse)| if is_reverse { "reverse" } else { "normal" }.into()),
            diamond: rail.diamond.map(|(diamond, _)| line.diamonds[diamond].name.clone()),
        }
    };
    rails.iter().map(row).collect()
}

pub(crate) fn interlockings(
    key: impl Fn() -> (String, String),
    line: &LayoutFile,
    rails: &[Rail],
) -> Vec<InterlockingRow> {
    let crosses = |rail: &&Rail| line.plan.lines.iter().any(|other| Some(&other.name) == rail.line.as_ref());
    let rows = line.layout.interlockings.iter_enumerated().map(|(id, interlocking)| {
        let own = || rails.iter().filter(|rail| rail.interlocking == Some(id));
        let spans = || own().filter(|rail| !crosses(rail)).map(|rail| rail.span);
        let (dataset, layout) = key();
        InterlockingRow {
            dataset,
            layout,
            name: interlocking.name.clone(),
            from_milepost: miles(spans().map(|span| span.from).min().unwrap_or(interlocking.span.from)),
            to_milepost: miles(spans().map(|span| span.to).max().unwrap_or(interlocking.span.to)),
            switches: own().filter(|rail| rail.leg_of.is_some_and(|(_, is_reverse)| is_reverse)).count() as i64,
            signal_levers: interlocking.levers.len() as i64,
            os_sections: BTreeSet::from_iter(own().map(|rail| rail.circuit)).len() as i64,
        }
    });
    let mut rows: Vec<_> = rows.collect();
    rows.sort_by(|a, b| a.from_milepost.total_cmp(&b.from_milepost));
    rows
}

pub(crate) fn route_sections(key: impl Fn() -> (String, String), line: &Layout, rails: &[Rail]) -> Vec<RouteSection> {
    let os_sections: BTreeSet<_> = rails.iter().filter_map(|rail| rail.interlocking.and(rail.circuit)).collect();
    let mut rows = Vec::new();
    for route in &line.routes {
        for (&circuit, seq) in route.circuits.iter().filter(|circuit| os_sections.contains(circuit)).zip(1..) {
            let (dataset, layout) = key();
            let (signal, track) = (line.signals[route.signal].name.clone(), line.tracks[route.track].name.clone());
            let os_section = line.circuits[circuit].name.clone();
            rows.push(RouteSection { dataset, layout, signal, track, seq, os_section });
        }
    }
    rows
}

/// A railway that crosses two main tracks has one row, for the first.
pub(crate) fn diamonds(
    key: impl Fn() -> (String, String),
    LayoutFile { plan, layout: line, .. }: &LayoutFile,
    rails: &[Rail],
    rows: &[RailRow],
) -> Vec<Diamond> {
    let row = |element: Element| {
        let (id, diamond) = line.diamonds.iter_enumerated().find(|(_, diamond)| diamond.element == element)?;
        let on = |side: usize| {
            let is_it = |rail: &Rail| rail.diamond == Some((id, side)) && rail.span.contains(diamond.at[side]);
            rails.iter().position(is_it).map(|rail| &rows[rail])
        };
        let (first, second, (dataset, layout)) = (on(0)?, on(1)?, key());
        let [milepost, own_milepost] = diamond.at.map(miles);
        Some(Diamond {
            dataset,
            layout,
            name: diamond.name.clone(),
            milepost,
            own_milepost,
            line: first.line.clone(),
            own_line: second.line.clone(),
            lane: rounded(first.lane_at(milepost), 2),
            own_lane: rounded(second.lane_at(own_milepost), 2),
            interlocking: first.interlocking.clone(),
            slip: [None, Some("single"), Some("double")][diamond.curves.min(2)].map(Into::into),
        })
    };
    let planned = (0..plan.diamonds.len()).map(|index| plan.diamond_element(index));
    (0..plan.lines.len()).map(Element::CrossingLine).chain(planned).filter_map(row).collect()
}

pub(crate) fn station_sites(
    key: impl Fn() -> (String, String),
    LayoutFile { plan, sites, .. }: &LayoutFile,
) -> Vec<StationSite> {
    let rows = plan.stations.iter().map(|station| {
        let (dataset, layout) = key();
        let milepost = sites.get(&station.name).and_then(|site| site.at).map(miles);
        StationSite { dataset, layout, station: station.name.clone(), line: station.line.clone(), milepost }
    });
    rows.collect()
}
