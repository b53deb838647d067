//! Puts up the signals, each with its standard name and type unless the plan
//! gives another.

use super::*;
use crate::rulebook::Indication;

/// A place for a signal: at the entrance to a segment.
pub(super) struct Post {
    pub segment: SegmentId,
    pub direction: Direction,
    pub role: Role,
    pub standard: Standard,
    pub element: Element,
}

/// How a signal is named.
pub(super) enum Standard {
    /// R for up or L for down, as the lever is thrown; then A for the straight
    /// track or D for the turnout where two signals share it; then its number.
    Home { lever: Option<String>, letter: &'static str },
    /// The milepost in tenths, odd for up and even for down; S on a siding.
    Automatic,
}

pub(super) fn tenths(milepost: Distance) -> i64 {
    milepost.0.div_euclid(Distance::miles(0.1).0)
}

pub(super) fn erect(layout: &mut Layout, plan: &Plan, mut posts: Vec<Post>) -> Result<(), Vec<PlanError>> {
    // The signal ahead comes first, so one pass carries a change to the rear.
    posts.sort_by_key(|post| (post.direction, -layout.segments[post.segment].span.start(post.direction), post.segment));
    let mut errors = Vec::new();
    let mut standards = Vec::new();
    for post in &posts {
        let segment = &layout.segments[post.segment];
        let at = post.direction.along(segment.span.start(post.direction));
        let control_point = match (segment.section, &post.standard) {
            (Section::Plant(point), Standard::Home { .. }) => Some(point),
            _ => None,
        };
        let mut standard = standard_name(post, at, control_point);
        while control_point.is_none() && standards.contains(&standard) {
            standard.push('A');
        }
        let own = plan.overrides.iter().find(|own| own.standard == standard);
        let name = own.and_then(|own| own.name.clone()).unwrap_or_else(|| standard.clone());
        let kind = own.and_then(|own| own.kind).unwrap_or(plan.practice.signal_types[post.role as usize]);
        standards.push(standard);
        if layout.signals.iter().any(|signal| signal.name == name) {
            errors.push(PlanError::new(post.element, format!("two signals are named {name}")));
        }
        let Some(stop) = most_restrictive(&layout.rulebook, kind, control_point.is_some()) else {
            let kind = &layout.rulebook.signal_types[kind].name;
            errors.push(PlanError::new(
                post.element,
                format!("signal {name} is of type {kind}, which has no aspect that holds a train there"),
            ));
            continue;
        };
        let (routes, in_rear, approach, approach_locking) = Default::default();
        let Post { segment, direction, role, element, .. } = *post;
        let signal = layout.signals.push(Signal {
            name,
            at,
            direction,
            role,
            kind,
            control_point,
            routes,
            element,
            segment,
            stop,
            in_rear,
            approach,
            approach_locking,
        });
        layout.segments[segment].signals[direction as usize] = Some(signal);
        if let Some(point) = control_point {
            layout.control_points[point].signals.push(signal);
        }
    }
    for (index, own) in plan.overrides.iter().enumerate().filter(|(_, own)| !standards.contains(&own.standard)) {
        let message =
            format!("no signal has the standard name {}; the names are {}", own.standard, standards.join(", "));
        errors.push(PlanError::new(Element::Override(index), message));
    }
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn standard_name(post: &Post, at: Distance, control_point: Option<ControlPointId>) -> String {
    let up = post.direction == Direction::Up;
    match &post.standard {
        Standard::Home { lever, letter } => {
            let number = || (102 + 2 * control_point.map_or(0, ControlPointId::index)).to_string();
            format!("{}{letter}{}", if up { "R" } else { "L" }, lever.clone().unwrap_or_else(number))
        }
        Standard::Automatic => {
            let number = tenths(at);
            let number = number + i64::from((number % 2 != 0) != up);
            format!("{}{number}", if post.role == Role::Siding { "S" } else { "" })
        }
    }
}

/// A home signal is absolute; an automatic one is permissive if it can be.
fn most_restrictive(rulebook: &Rulebook, kind: SignalTypeId, home: bool) -> Option<AspectId> {
    let permissive = rulebook.best(kind, |indication| indication == Indication::StopAndProceed);
    permissive.filter(|_| !home).or(rulebook.best(kind, |indication| indication == Indication::Stop))
}
