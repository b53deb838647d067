//! Puts up the signals, each with its standard name and type unless the plan
//! gives another.

use super::survey::{Part, Stake, Way, tenths};
use super::*;
use crate::track::rulebook::Indication;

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
    Home {
        lever: String,
        letter: &'static str,
    },
    /// The milepost in tenths, odd for up and even for down; S on a siding.
    Automatic,
    Named(String),
}

/// Where automatic signals stand on a track.
pub(super) struct Location<'a> {
    pub at: Distance,
    pub only: Option<&'a (Direction, String)>,
    pub element: Element,
}

/// The plan's own automatic signals on a track; between them, as many more as
/// bring the blocks nearest the standard length; and where the track runs off
/// the layout, one that stands for the block beyond.
pub(super) fn locations<'a>(
    plan: &'a Plan,
    way: &Way,
    span: Span,
    stakes: &[Stake],
    open_ends: [bool; 2],
) -> Vec<Location<'a>> {
    let standard = |at| Location { at, only: None, element: way.element };
    let placed = |stake: &Stake| match stake.part {
        Part::Signal(index) => Some(Location {
            at: stake.span.from,
            only: plan.intermediates[index].only.as_ref(),
            element: stake.element,
        }),
        _ => None,
    };
    let mut signals: Vec<_> = stakes.iter().filter_map(placed).collect();
    let fixed: Vec<_> =
        [span.from].into_iter().chain(signals.iter().map(|signal| signal.at)).chain([span.to]).collect();
    let district = plan.districts.iter().find(|district| district.span.contains(span.from + span.length() / 2));
    let block = district.map_or(plan.practice.block_length, |district| district.block_length);
    for pair in fixed.windows(2) {
        let length = pair[1] - pair[0];
        let blocks = (length + block / 2).0 / block.0.max(1);
        for even in (1..blocks).map(|index| pair[0] + length * index / blocks) {
            // A signal that would fall within a hand-throw switch moves to its end.
            let switch = stakes.iter().find(|stake| stake.span.contains(even)).map(|stake| stake.element);
            let clear = stakes.iter().filter(|stake| Some(stake.element) == switch).map(|stake| stake.span.to).max();
            signals.push(standard(clear.unwrap_or(even)));
        }
    }
    let off_the_layout = |&(at, open): &(Distance, bool)| open && stakes.iter().all(|stake| !stake.span.contains(at));
    signals.extend([span.from, span.to].into_iter().zip(open_ends).filter(off_the_layout).map(|(at, _)| standard(at)));
    signals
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
        let mut standard = standard_name(post, at);
        while matches!(post.standard, Standard::Automatic) && standards.contains(&standard) {
            standard.push('A');
        }
        let district = plan.districts.iter().find(|district| district.span.contains(at));
        let types = district.map_or(plan.practice.signal_types, |district| district.signal_types);
        let own = plan.overrides.iter().find(|own| own.standard == standard);
        let name = own.and_then(|own| own.name.clone()).unwrap_or_else(|| standard.clone());
        let kind = own.and_then(|own| own.kind).unwrap_or(types[post.role as usize]);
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
        let (routes, in_rear, approach, approach_locking, roads, clears, caution, restricting) = Default::default();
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
            shortest_block: Distance::ZERO,
            segment,
            stop,
            in_rear,
            approach,
            approach_locking,
            near_a_crossing: false,
            roads,
            clears,
            caution,
            restricting,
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

fn standard_name(post: &Post, at: Distance) -> String {
    let up = post.direction == Direction::Up;
    match &post.standard {
        Standard::Home { lever, letter } => format!("{}{letter}{lever}", if up { "R" } else { "L" }),
        Standard::Named(name) => name.clone(),
        Standard::Automatic => {
            let (number, sign) = (tenths(at).abs(), if at < Distance::ZERO { "0" } else { "" });
            let number = number + i64::from((number % 2 != 0) != up);
            format!("{}{sign}{number}", if post.role == Role::Siding { "S" } else { "" })
        }
    }
}

/// A home signal is absolute; an automatic one is permissive if it can be.
fn most_restrictive(rulebook: &Rulebook, kind: SignalTypeId, home: bool) -> Option<AspectId> {
    let permissive = rulebook.best(kind, |indication| indication == Indication::StopAndProceed);
    permissive.filter(|_| !home).or(rulebook.best(kind, |indication| indication == Indication::Stop))
}
