//! Finds each road's island and approach circuits by walking out from it.

use super::survey::Survey;
use super::*;

pub(super) fn protect(layout: &mut Layout, plan: &Plan, survey: &Survey) -> Result<(), Vec<PlanError>> {
    let mut errors = Vec::new();
    for (index, planned) in plan.roads.iter().enumerate() {
        let id = RoadId::new(index);
        let mut road = RoadCrossing { plan: planned.clone(), islands: Vec::new(), approaches: Vec::new() };
        for way in survey.ways_at(planned.at) {
            let island = layout.segments_within(way, Span::around(planned.at, ISLAND));
            road.islands.extend(island.iter().filter_map(|&segment| layout.segments[segment].circuit));
            for (&segment, direction) in
                island.iter().flat_map(|segment| Direction::BOTH.map(|direction| (segment, direction)))
            {
                if layout.segments[segment].span.start(direction) == direction.along(planned.at) {
                    layout.segments[segment].roads[direction as usize] = Some(id);
                    walk_out(layout, &mut road, segment, direction, Vec::new());
                }
            }
        }
        let homes: Vec<_> =
            road.approaches.iter().flat_map(|approach| &approach.homes).map(|&(home, _)| home).collect();
        for name in planned.held_by.iter().filter(|&name| homes.iter().all(|&home| layout.signals[home].name != *name))
        {
            errors.push(PlanError::new(
                Element::Road(index),
                format!("{name} is not a home signal within the approach to {}", planned.name),
            ));
        }
        for home in homes {
            add_once(&mut layout.signals[home].roads, id);
        }
        for &circuit in road.islands.iter().chain(road.approaches.iter().map(|approach| &approach.circuit)) {
            add_once(&mut layout.circuits[circuit].roads, id);
        }
        for route in
            layout.routes.iter_mut().filter(|route| route.circuits.iter().any(|circuit| road.islands.contains(circuit)))
        {
            route.roads.push(id);
        }
        for (&circuit, number) in road.islands.iter().zip(1..) {
            layout.circuits[circuit].name = format!("{} island {number}", planned.name);
        }
        layout.roads.push(road);
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn add_once<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if !list.contains(&item) {
        list.push(item);
    }
}

/// Takes in every track beyond `from`, away from the road, as far as the approach reaches.
fn walk_out(
    layout: &Layout,
    road: &mut RoadCrossing,
    from: SegmentId,
    away: Direction,
    mut homes: Vec<(SignalId, bool)>,
) {
    let here = &layout.segments[from];
    let Some(inner) = here.circuit.filter(|_| here.span.end(away) < away.along(road.plan.at) + road.plan.approach)
    else {
        return;
    };
    let home = here.signals[!away as usize].filter(|&signal| layout.signals[signal].control_point.is_some());
    homes.extend(home.map(|home| (home, road.plan.held_by.contains(&layout.signals[home].name))));
    let mut onward =
        [Position::Normal, Position::Reverse].map(|position| layout.beyond(from, away, |_| position)).to_vec();
    onward.dedup();
    for next in onward.into_iter().flatten() {
        if let Some(circuit) =
            layout.segments[next].circuit.filter(|&circuit| circuit != inner && !road.islands.contains(&circuit))
        {
            let facing = here.leg_of.filter(|&(switch, _)| {
                layout.segments[layout.switches[switch].toe].links[away as usize] == Link::Facing(switch)
            });
            // Trailed points do not change their lie, so a spring switch says nothing of where a train came from.
            let trailing =
                layout.segments[next].leg_of.filter(|&(switch, _)| layout.switches[switch].machine != Machine::Spring);
            let facing = facing.or(trailing);
            match road.approaches.iter_mut().find(|approach| approach.circuit == circuit) {
                Some(approach) => {
                    add_once(&mut approach.inner, (inner, facing));
                    // A circuit with two ways to the road is held only by what lies on both.
                    approach.homes.retain(|home| homes.contains(home));
                }
                None => road.approaches.push(Approach {
                    circuit,
                    toward: !away,
                    inner: vec![(inner, facing)],
                    homes: homes.clone(),
                }),
            }
        }
        walk_out(layout, road, next, away, homes.clone());
    }
}
