//! Each line of a layout as lengths of single track, double track and siding.

use std::cmp::Reverse;

use trainsheet_engine::{End, Loop, LoopKind, On, Plan, Purpose, Rail, Span, TrackPlan};

use super::milepost::miles;
use super::plan::LayoutFile;
use crate::tables::Stretch;

/// A length in which a line has a second track, so that trains can meet there.
struct PassingPlace<'a> {
    name: &'a str,
    span: Span,
    is_double: bool,
}

/// The main's come first, then those of other railways and of branches. Each line's are in order of milepost.
pub(crate) fn of(key: impl Fn() -> (String, String), line: &LayoutFile, rails: &[Rail]) -> Vec<Stretch> {
    let plan = &line.plan;
    let mut lines = vec![(None, plan.span)];
    for name in plan.lines.iter().map(|line| &line.name).chain(plan.tracks.iter().flat_map(|track| &track.line)) {
        let spans = rails.iter().filter(|rail| rail.line.as_ref() == Some(name)).map(|rail| rail.span);
        let whole = spans.reduce(|a, b| Span { from: a.from.min(b.from), to: a.to.max(b.to) });
        if lines.iter().all(|&(known, _)| known != Some(name)) {
            lines.extend(whole.map(|span| (Some(name), span)));
        }
    }
    let mut rows = Vec::new();
    for (on, whole) in lines {
        let mut add = |name: String, kind: &str, span: Span| {
            let ((dataset, layout), kind, line) = (key(), kind.into(), on.cloned());
            let (from_milepost, to_milepost) = (miles(span.from), miles(span.to));
            if span.from < span.to {
                rows.push(Stretch { dataset, layout, name, kind, from_milepost, to_milepost, line });
            }
        };
        let (mut from, mut behind) = (whole.from, None);
        for PassingPlace { name, span, is_double } in passing_places(line, rails, on, whole) {
            let before = behind.map_or(format!("below {name}"), |behind| format!("{behind}-{name}"));
            add(before, "single", Span { from, to: span.from });
            add(name.into(), if is_double { "double" } else { "siding" }, span);
            if span.to > from {
                (from, behind) = (span.to, Some(name));
            }
        }
        let last = behind.map_or(on.map_or("main", |name| name).into(), |behind| format!("above {behind}"));
        add(last, "single", Span { from, to: whole.to });
    }
    rows
}

/// Those of one line, in order. One that lies wholly within another is only a third track there.
fn passing_places<'a>(line: &'a LayoutFile, rails: &[Rail], on: Option<&String>, whole: Span) -> Vec<PassingPlace<'a>> {
    let plan = &line.plan;
    let is_beside = |each: &&Loop| on.is_none() && each.beside == On::Main && !matches!(each.kind, LoopKind::Route(..));
    let place = |each: &'a Loop| PassingPlace { name: &each.name, span: each.span, is_double: each.kind.doubles() };
    let mut places: Vec<_> = plan.loops.iter().filter(is_beside).map(place).collect();

    let tracks = || plan.tracks.iter().enumerate();
    let begins_it = tracks().filter(|(_, track)| on.is_some() && track.line.as_ref() == on);
    let through = begins_it.min_by_key(|(_, track)| Reverse(track.span.length())).map(|(index, _)| index);
    for (index, track) in tracks().filter(|&(index, _)| Some(index) != through) {
        if runs_beside(plan, track, whole) && line_of(line, rails, index) == on {
            places.push(PassingPlace {
                name: name(track),
                span: track.span,
                is_double: track.purpose == Purpose::Main,
            });
        }
    }

    places.sort_by_key(|place| (place.span.from, Reverse(place.span.to), !place.is_double));
    let mut kept: Vec<PassingPlace> = Vec::new();
    for place in places {
        if !kept.iter().any(|outer| place.span.to <= outer.span.to && (outer.is_double || !place.is_double)) {
            kept.push(place);
        }
    }
    kept
}

/// Whether a track is joined to its line, and each end is a switch or an end of the line. A stub or a crossover is not.
fn runs_beside(plan: &Plan, track: &TrackPlan, whole: Span) -> bool {
    let is_route = |on: On| matches!(on, On::Loop(index) if plan.loops.get(index).is_some_and(|each| matches!(each.kind, LoopKind::Route(..))));
    let is_at_the_end = [track.span.from <= whole.from, whole.to <= track.span.to];
    let mut ends = track.ends.iter().zip(is_at_the_end);
    track.purpose != Purpose::Crossover
        && ends.all(|(end, is_at_the_end)| if let End::Switch(on, _) = end { !is_route(*on) } else { is_at_the_end })
}

/// The line of one of the plan's tracks, which is that of the rails by which it leaves another.
fn line_of<'a>(LayoutFile { plan, layout, .. }: &'a LayoutFile, rails: &'a [Rail], track: usize) -> Option<&'a String> {
    let is_its_leg = |rail: &&Rail| {
        rail.leg_of.is_some_and(|(switch, is_reverse)| {
            is_reverse && layout.switches[switch].element == plan.track_element(track)
        })
    };
    rails.iter().find(is_its_leg).map_or(plan.tracks[track].line.as_ref(), |rail| rail.line.as_ref())
}

/// Track 2 of a station or a terminal, whose switches are named after the place, stands for all of it.
fn name(track: &TrackPlan) -> &str {
    let is_named_after = |place: &&str| {
        let is_its = |switch: &str| switch.starts_with(place) && !switch.starts_with(&track.name);
        track.ends.iter().any(|end| matches!(end, End::Switch(_, each) if is_its(&each.name)))
    };
    track.name.strip_suffix(" 2").filter(is_named_after).unwrap_or(&track.name)
}
