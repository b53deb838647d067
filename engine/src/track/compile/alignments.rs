//! Gives each way the limits and grades that it has itself, or takes from the way that it leaves.

use super::survey::Survey;
use super::*;

/// Limits or grades, by milepost.
type Zones<T> = Vec<(Span, T)>;

/// The alignments, and which of them each way has.
type AlignmentsByWay = (IndexVec<AlignmentId, Alignment>, Vec<AlignmentId>);

/// One alignment for the main, and one for each way that has its own length, limits or grades.
pub(super) fn build(plan: &Plan, survey: &Survey) -> Result<AlignmentsByWay, Vec<PlanError>> {
    let leaders: Vec<_> = (0..survey.ways.len()).filter(|&way| survey.ways[way].follows == way).collect();
    let alignment = |&way: &usize| {
        let this = &survey.ways[way];
        let limits = with_approaches(survey, way, &|way| limits(plan, survey, way));
        let grades = with_approaches(survey, way, &|way| grades(plan, survey, way));
        let profile = Profile::new(&by_chainage(grades, this.chainage)).map_err(|errors| match way {
            0 => errors,
            _ => vec![PlanError::new(this.element, format!("two grades of {} overlap", this.name))],
        })?;
        Ok(Alignment { chainage: this.chainage, limits: Limits::new(&by_chainage(limits, this.chainage)), profile })
    };
    let alignments = leaders.iter().map(alignment).collect::<Result<_, Vec<PlanError>>>()?;
    let id = |follows: usize| AlignmentId::new(leaders.partition_point(|&leader| leader < follows));
    Ok((alignments, survey.ways.iter().map(|way| id(way.follows)).collect()))
}

fn limits(plan: &Plan, survey: &Survey, way: usize) -> Zones<Speed> {
    if way == 0 {
        return plan.limits.clone();
    }
    let (own, parent) = (survey.track_plan(plan, way), survey.ways[way].beside.unwrap_or(0));
    let inherited = own.is_none_or(|own| own.line.is_none()).then(|| limits(plan, survey, parent));
    own.iter().flat_map(|own| &own.limits).copied().chain(inherited.into_iter().flatten()).collect()
}

fn grades(plan: &Plan, survey: &Survey, way: usize) -> Zones<f64> {
    match survey.track_plan(plan, way) {
        _ if way == 0 => plan.grades.clone(),
        Some(own) if own.line.is_some() || !own.grades.is_empty() => own.grades.clone(),
        _ => grades(plan, survey, survey.ways[way].beside.unwrap_or(0)),
    }
}

/// A way's zones, and beyond each end those of the ways that a train goes on to. So an engineman
/// who is coming to a junction knows what lies past it.
fn with_approaches<T: Copy>(survey: &Survey, way: usize, zones_of: &dyn Fn(usize) -> Zones<T>) -> Zones<T> {
    let mut zones = Vec::new();
    let mut take = |way: usize, within: Span| {
        let overlapping = zones_of(way).into_iter().filter(|(span, _)| span.overlaps(within));
        zones.extend(
            overlapping
                .map(|(span, value)| (Span { from: span.from.max(within.from), to: span.to.min(within.to) }, value)),
        );
    };
    if way == 0 {
        return zones_of(0);
    }
    let edge = |way: usize, direction: Direction| match survey.ways[way].joins[!direction as usize] {
        Some(_) => direction.along(survey.ways[way].span.end(direction)),
        None => direction.along(Distance::UNLIMITED),
    };
    take(way, Span::between(edge(way, Direction::Down), edge(way, Direction::Up)));
    for direction in Direction::BOTH {
        let mut here = way;
        while let Some(next) = survey.ways[here].joins[!direction as usize] {
            take(next, Span::between(edge(here, direction), edge(next, direction)));
            here = next;
        }
    }
    zones
}

fn by_chainage<T>(zones: Zones<T>, chainage: Chainage) -> Zones<T> {
    zones.into_iter().map(|(span, value)| (chainage.of_span(span), value)).collect()
}

/// Slows each turnout that leads onto another alignment for the limits just beyond it. An engineman
/// does not know that he is to take the turnout until its signal tells him, and with it the speed.
pub(super) fn slow_turnouts(layout: &mut Layout) {
    let Practice { braking_distance, braking_speed, .. } = layout.practice;
    for switch in layout.switches.indices() {
        let (toe, leg) = (layout.switches[switch].toe, layout.switches[switch].legs[Position::Reverse as usize]);
        let (faces, segment) = (layout.switch_lanes(switch).1, &layout.segments[leg]);
        if segment.alignment == layout.segments[toe].alignment {
            continue;
        }
        let points = segment.extent.start(faces);
        let known = |speed: Speed| {
            let ahead = layout.alignments[layout.segments[toe].alignment]
                .limits
                .onward(faces, layout.segments[toe].extent.end(faces));
            ahead.take(1).any(|zone| zone.speed <= speed && zone.start <= layout.segments[toe].extent.end(faces))
        };
        let zones = layout.alignments[segment.alignment].limits.onward(faces, points.just_beyond());
        let allowed = zones.filter(|zone| zone.start - points < braking_distance && !known(zone.speed)).map(|zone| {
            let share = (zone.start - points).max(Distance::ZERO).in_feet() / braking_distance.in_feet();
            Speed::mph((zone.speed.in_mph().powi(2) + braking_speed.in_mph().powi(2) * share).sqrt())
        });
        layout.segments[leg].speed = allowed.fold(segment.speed, Speed::min);
    }
}
