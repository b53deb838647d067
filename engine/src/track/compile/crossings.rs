//! Divides the track circuits for roads, diamonds and named sections, and marks
//! diamonds and stop boards on the track that results.

use super::survey::{Crossing, FOULING, Survey};
use super::*;
use crate::track::plan::{InterlockingPlan, On};

/// Control points within this distance on both sides of a diamond are those of its interlocking.
const GUARDED_WITHIN: Distance = Distance::feet(2640.0);
/// How far apart two main tracks lie, along a line that crosses both.
const TRACK_SPACING: Distance = Distance::feet(30.0);

pub(super) fn stake_out(survey: &mut Survey, plan: &Plan) {
    for (index, road) in plan.roads.iter().enumerate() {
        for way in survey.ways_at(road.at) {
            divide(survey, way, Span::around(road.at, ISLAND), Element::Road(index));
            survey.ways[way].cuts.push(road.at);
        }
        for way in survey.ways.iter_mut().filter(|way| way.line.is_none()) {
            way.cuts.extend([road.at - road.approach, road.at + road.approach]);
        }
    }
    for (index, line) in plan.lines.iter().enumerate() {
        let element = Element::CrossingLine(index);
        let others = plan.lines[..index].iter().map(|other| other.span);
        if others.chain([plan.span]).any(|span| span.overlaps(line.span)) {
            survey.refuse(
                element,
                format!("{} needs mileposts of its own, apart from those of the other lines", line.name),
            );
        }
        survey.guarded.extend(guarding_points(plan, index));
        if is_interlocked(plan, index) {
            interlock(survey, plan, index);
            continue;
        }
        for (way, side) in diamond_ways(survey, plan, index) {
            divide(survey, way, Span::around(line.at[side], FOULING), element);
        }
    }
    for (index, section) in plan.sections.iter().enumerate() {
        let way = survey.find(section.on, Element::Section(index));
        if !survey.ways[way].span.overlaps(section.span) || !survey.ways[way].signalled {
            survey.refuse(Element::Section(index), format!("section {} is not on a track with circuits", section.name));
        }
        survey.ways[way].cuts.extend([section.span.from, section.span.to]);
    }
    for (index, board) in plan.boards.iter().enumerate() {
        let way = survey.find(board.on, Element::Board(index));
        check_plain(survey, way, Span::around(board.at, STANDOFF), Element::Board(index));
    }
}

pub(super) fn mark(layout: &mut Layout, plan: &Plan, survey: &Survey) {
    for (index, line) in plan.lines.iter().enumerate().filter(|&(index, _)| !is_interlocked(plan, index)) {
        let mut diamond = Diamond::new(&line.name, line.at, Element::CrossingLine(index));
        for (way, side) in diamond_ways(survey, plan, index) {
            for segment in layout.segments_within(way, Span::around(line.at[side], FOULING)) {
                layout.segments[segment].diamond = Some((layout.diamonds.next_idx(), side));
                diamond.segments[side].push(segment);
            }
        }
        layout.diamonds.push(diamond);
    }
    mark_slips(layout, plan, survey);
    for board in &plan.boards {
        let segments = layout.segments_within(survey.way(board.on), Span::around(board.at, STANDOFF));
        if let Some(Section::Track(track)) = segments.first().map(|&segment| layout.segments[segment].section) {
            let track = &mut layout.tracks[track];
            track.boards.push((board.direction, track.chainage.along(board.direction, board.at)));
        }
    }
}

/// Counts the curve of a slip as part of its diamond, on the side of the track that it leaves toward
/// higher mileposts. Its switches keep it from that track, and the diamond from the other and from the other curve.
fn mark_slips(layout: &mut Layout, plan: &Plan, survey: &Survey) {
    for (index, track) in plan.tracks.iter().enumerate() {
        let Some(diamond) = track.slip.filter(|&diamond| diamond < plan.diamonds.len()) else { continue };
        let way = survey.way(plan.on_track(index));
        let side = usize::from(survey.ways[way].joins[0] != Some(survey.crossings[diamond].ways[0]));
        for segment in layout.segments_within(way, track.span) {
            layout.segments[segment].diamond = Some((DiamondId::new(diamond), side));
            layout.diamonds[diamond].segments[side].push(segment);
        }
        layout.diamonds[diamond].curves += 1;
        layout.diamonds[diamond].points = track.span;
    }
}

/// From the control point before a diamond to the one after, if both are near and the other line
/// has no signals or boards of its own.
fn guarding_points(plan: &Plan, line: usize) -> Option<Span> {
    let own = plan.intermediates.iter().map(|signal| signal.on).chain(plan.boards.iter().map(|board| board.on));
    let is_worked = own.chain(plan.sections.iter().map(|section| section.on)).any(|on| on == On::Line(line));
    let at = plan.lines[line].at[0];
    let near = plan
        .holds
        .iter()
        .map(|hold| hold.at)
        .filter(|&hold| !is_worked && Span::around(at, GUARDED_WITHIN).contains(hold));
    Some(Span { from: near.clone().filter(|&hold| hold < at).max()?, to: near.filter(|&hold| hold > at).min()? })
}

fn is_interlocked(plan: &Plan, line: usize) -> bool {
    let takes_it_in = |each: &InterlockingPlan| each.line.is_none() && each.span.contains(plan.lines[line].at[0]);
    plan.interlockings.iter().any(takes_it_in) || guarding_points(plan, line).is_some()
}

/// Gives a crossing line a diamond on each main track, so that trains on those can pass together.
fn interlock(survey: &mut Survey, plan: &Plan, index: usize) {
    let (line, way) = (&plan.lines[index], survey.way(On::Line(index)));
    for (main, number) in survey.ways_at(line.at[0]).into_iter().zip(0..) {
        let at = [line.at[0], line.at[1] + TRACK_SPACING * number];
        survey.add_crossing(Crossing {
            name: line.name.clone(),
            ways: [main, way],
            at,
            element: Element::CrossingLine(index),
        });
    }
}

fn diamond_ways(survey: &Survey, plan: &Plan, line: usize) -> Vec<(usize, usize)> {
    let mains = survey.ways_at(plan.lines[line].at[0]).into_iter().map(|way| (way, 0));
    mains.chain([(survey.way(On::Line(line)), 1)]).collect()
}

/// Gives a length of plain track circuits of its own.
fn divide(survey: &mut Survey, way: usize, span: Span, element: Element) {
    check_plain(survey, way, span, element);
    if !survey.ways[way].signalled {
        survey.refuse(element, format!("it crosses {}, which has no track circuit", survey.ways[way].name));
    }
    survey.ways[way].cuts.extend([span.from, span.to]);
}

fn check_plain(survey: &mut Survey, way: usize, span: Span, element: Element) {
    let (posts, way) = (survey.posts(way), &survey.ways[way]);
    if !way.span.contains(span.from)
        || !way.span.contains(span.to)
        || way.placements.iter().any(|placement| placement.span.overlaps(span))
    {
        let message = format!("{} is not on plain track of {}", posts.name(span.from + span.length() / 2), way.name);
        survey.refuse(element, message);
    }
}

/// Finds the signals that are near a diamond or a road, once both are marked.
pub(super) fn mark_signals(layout: &mut Layout) {
    let crossings = layout.segments.iter().filter(|segment| segment.diamond.is_some() || segment.roads != [None; 2]);
    for signal in &mut layout.signals {
        let in_sight = Span::around(signal.at, layout.practice.sighting);
        signal.near_a_crossing = crossings.clone().any(|segment| segment.span.overlaps(in_sight));
    }
}
